"""MATLAB and Octave scripts."""

import re
from functools import partial

from core.files.about import variable_name
from core.files.contents import Contents
from core.files.formats.delimited import ask_about_line_ends
from core.files.formats.format import File, Format
from core.files.formats.scripts.matlab_syntax import parse_matlab
from core.files.formats.scripts.matlab_values import MatlabValues
from core.files.formats.scripts.tables import is_in_language, read_script
from core.files.formats.scripts.writing import literal, printable_name, script
from core.files.options import Account
from core.model.constellation import Codebook, Design

_WRAPPED = re.compile(r"(?<=[\dij]),[ \t]*\n(?=\s*[-+.\d])")


def _read(file: File, account: Account) -> Contents:
    """In MATLAB a line end starts a row even after a comma, but pasted text may only look like MATLAB."""
    text, wanted = file.text, account.asked.line_ends
    if wanted is None and file.suffix != ".m" and _WRAPPED.search(text):
        raise ask_about_line_ends()
    account.record(line_ends=wanted)
    text = _WRAPPED.sub(", ...\n", text) if wanted == "wrap" else text
    return read_script(text, parse_matlab, MatlabValues())


def _write(design: Design) -> bytes:
    name, by_user = variable_name(design), isinstance(design, Codebook)
    quoted = printable_name(design).replace("'", "''")
    lines = [f"{name}_name = '{quoted}';"]
    pages = design.points.transpose(2, 0, 1) if by_user else design.points[None]
    if by_user:
        lines.append(f"{name} = zeros({', '.join(map(str, design.points.shape))});")
    for user, page in enumerate(pages.tolist(), 1):
        rows = ["    " + ", ".join(literal(number, "i") for number in row) + ";" for row in page]
        lines += [f"{name}(:, :, {user}) = [" if by_user else f"{name} = [", *rows, "];"]
    return script(design, ".m", "%", f"{name}(n, m, j)" if by_user else f"{name}(k, m)", lines)


MATLAB = Format(
    name="matlab",
    title="MATLAB or Octave script",
    suffix=".m",
    recognises=partial(is_in_language, "matlab", [".m"]),
    read=_read,
    write=_write,
    is_program=True,
)
