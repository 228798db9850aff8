import io
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import core
from core.figures.frames import design_row
from core.figures.points import dimensions
from core.figures.styles import STYLES
from core.reports.citations import bibtex
from core.reports.origin import Origin, command_line, program
from core.reports.paper import Look
from core.reports.report import Report, figure_report
from core.store.recent import fingerprint

NAMES = ["50%_a&b\\input", "=1+1", "}{$^~#\n\\end{tabular}", "[λ] Müller ąð 星座 😀", "W" * 70, "a b " * 20]
CCCP, CHEN = core.load_source("gallery:cccp-2x16"), core.load_source("baseline:chen-2x4")
LINK = core.LinkSettings("rician", rice_factor=2)


def report(names=NAMES[:2]):
    count = len(names)
    summary = {
        "Design": names,
        "K": 2,
        "Eb/N0 (dB)": np.arange(count) + 9.5,
        "Gain (dB)": np.arange(count) / -3,
    }
    runs = pd.DataFrame({"Design": names * 2, "Seed": [0] * count + [1] * count, "MED": 1.0})
    origin = Origin([CCCP], [LINK], [0, 1], [["ber", CCCP, CHEN]])
    return Report("A/b", runs, pd.DataFrame(summary), [f"{names[0]} wins."], origin)


def table_lines(report, look=None):
    return [line for line in report.to_bytes(".tex", look).decode().splitlines() if line[0] != "%"]


def test_a_workbook_begins_with_the_summary_and_ends_with_how_it_was_made():
    book = openpyxl.load_workbook(io.BytesIO(report().to_bytes(".xlsx")))
    assert book.sheetnames == ["Summary", "Runs", "Settings"]
    assert list(book["Summary"].values)[1:] == [(NAMES[0], 2, 9.5, 0), (NAMES[1], 2, 10.5, -1 / 3)]
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} == {"s", "n"}
    settings = dict(book["Settings"].values)
    assert (
        settings["Made with"] == program() and settings["Link"] == LINK.label and settings["Seeds"] == "0, 1"
    )
    assert fingerprint(CCCP) in settings["Design"]
    assert settings["Command"] == "conlab ber gallery:cccp-2x16 baseline:chen-2x4 -o A-b.xlsx"


def test_a_csv_file_is_one_plain_table_whose_last_column_begins_with_the_answer():
    table = pd.read_csv(io.BytesIO(report().to_bytes(".csv")))
    assert table["Seed"].tolist() == [0, 0, 1, 1]
    assert table["About"][0] == f"{NAMES[0]} wins." and "Eb/N0 (dB) 9.5" in table["About"][1]
    assert fingerprint(CCCP) in table["About"][3] and "conlab ber" in table["About"][3]


def test_latex_has_even_digits_and_says_once_what_all_rows_share():
    lines = table_lines(report())
    assert lines[5:7] == [
        r"50\%\_a\&b\textbackslash{}input & $9.50$ & $0.00$ \\",
        r"=1+1 & $10.50$ & $-0.33$ \\",
    ]
    assert "K = 2." in lines[-2]


def test_the_user_chooses_the_columns():
    look = Look(columns=("Gain (dB)", "Design"))
    assert table_lines(report(), look)[6] == r"$-0.33$ & =1+1 \\"
    assert table_lines(report(), Look(columns=("Design", "Seed")))[-3] == r"=1+1 & $1$ \\"
    assert list(pd.read_csv(io.BytesIO(report().to_bytes(".csv", look)))) == ["Design", "About"]
    with pytest.raises(core.InputError, match="no column 'Colour'; the columns are Design; K"):
        report().to_bytes(".csv", Look(columns=("Colour",)))


@pytest.mark.slow
def test_latex_compiles_within_a_column_and_keeps_the_ebn0(typeset):
    wide = Report("All metrics", pd.DataFrame(map(design_row, [CCCP, CHEN])))
    rates = Report("Rates", pd.DataFrame({"ebn0_db": [0, 2.5], "ber": [0.08, 0], "x": [np.inf, None]}))
    ten = Look(columns=tuple(wide.columns[:10]))
    pieces = [each.to_bytes(".tex") for each in (report(NAMES), wide, rates)] + [wide.to_bytes(".tex", ten)]
    widths, pages = typeset(pieces)
    assert max(widths[:3]) <= 252 < widths[3] <= 516
    assert b"both columns" in pieces[3] and b"one column" in pieces[1]
    assert "50%" in pages[0] and "input" in pages[0] and "U+661F" in pages[0]
    assert "AWGN" in pages[1] and "Rayleigh" in pages[1]


@pytest.mark.parametrize("word", [*NAMES[:2], "it's", 'a"b', "$HOME `x`", "", "a|b;c"])
def test_a_shell_reads_the_command_as_it_was_meant(word):
    assert shlex.split(command_line(["ber", word])) == ["conlab", "ber", word]


def test_bibtex_has_the_papers_behind_what_was_used_and_no_others():
    text = bibtex(Origin([core.optimise_labels(CCCP)], [LINK]))
    assert "2112.02537" in text and text.count("@") == 2
    text = bibtex(Origin([core.build_codebook(CHEN)], [LINK.replace(code_rate=0.5)]))
    assert (
        all(word in text for word in ("Nikopour", "Chen and J.-W. Chen", "38.212")) and "Haifeng" not in text
    )
    assert text.count("{") == text.count("}")


def test_the_citation_file_names_this_version():
    root = Path(__file__).parents[3]
    version = (root / "pyproject.toml").read_text("utf-8").split('version = "')[1].split('"')[0]
    assert f"\nversion: {version}\n" in (root / "CITATION.cff").read_text("utf-8")


def test_a_saved_figure_names_its_size_and_lambda():
    mine = core.Constellation(CCCP.points, "Mine", CCCP.recipe)
    assert Origin([mine]).subject.startswith("Mine, K = 2, M = 16, λ = ")
    assert Origin([CHEN]).subject == "Chen (2,4)"
    assert Origin([CCCP, mine]).subject == "K = 2, M = 16"
    for name in ("Points", "Points of Mine"):
        saved = figure_report(dimensions(mine.unit, STYLES[0]), name, Origin([mine]))
        assert "K = 2, M = 16, λ = 0.5" in saved.heading and "K-2-M-16-λ-0.5" in saved.filename(".png")
