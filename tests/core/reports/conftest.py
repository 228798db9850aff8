import re
import subprocess

import pytest


@pytest.fixture
def typeset(program, tmp_path):
    """Compile pieces of LaTeX in IEEEtran. Gives the width of each in points, and the text of the pages."""
    from pypdf import PdfReader

    def run(pieces):
        body = []
        for number, piece in enumerate(pieces):
            (tmp_path / f"piece{number}.tex").write_bytes(piece)
            body.append(rf"\setbox0\hbox{{\input{{piece{number}}}\unskip}}\typeout{{WIDTH \the\wd0}}")
            body.append(r"\noindent\box0\clearpage")
        start = r"\documentclass{IEEEtran}\usepackage{pgfplots}\begin{document}\onecolumn"
        (tmp_path / "letter.tex").write_text("\n".join([start, *body, r"\end{document}"]))
        command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        done = subprocess.run([*command, "letter"], cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1500:]
        pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "letter.pdf").pages]
        return [float(width) for width in re.findall(r"WIDTH ([\d.]+)pt", done.stdout)], pages

    return run
