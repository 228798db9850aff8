import io
import json
import shlex
from html.parser import HTMLParser

import pandas as pd
import pytest

from core.methods.baselines import baseline
from core.reports import sweep_page
from core.reports.sweep import sweep_report
from core.store.recent import fingerprint
from core.studies.sweep.need import Need
from core.studies.sweep.store import create_sweep
from core.studies.terms import TERMS


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.links, self.texts, self.figures = [], [], [], []
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]
        self.figures += [json.loads(value) for name, value in attributes if name == "data-figure"]

    def handle_data(self, text):
        self.texts.append(text)


def export_bytes(sweep, suffix):
    return sweep_report(sweep, Need()).to_bytes(suffix)


@pytest.mark.parametrize("suffix", [".csv", ".XLSX"])
def test_a_spreadsheet_holds_every_row_in_full(plan, finished, suffix):
    sweep = finished(plan(ebn0_db=(5,)))
    file, rows = io.BytesIO(export_bytes(sweep, suffix)), list(sweep.journal.rows())
    table = pd.read_csv(file) if suffix == ".csv" else pd.read_excel(file, "Runs")
    assert list(table["Fingerprint"].astype(str)) == [fingerprint(row.design()) for row in rows]
    assert list(table["Run"]) == list(range(1, 13))
    assert list(table["λ"].isna()) == [row.case.method == "beko" for row in rows]
    assert list(table["MPD"]) == pytest.approx([row.metrics["mpd"] for row in rows], rel=1e-14)
    assert list(table["BER at 5 dB, high"]) == pytest.approx([row.ber[0]["ci_high"] for row in rows])


def test_latex_has_the_summary_with_its_ebn0_and_gain(plan, finished):
    sweep = finished(plan())
    text, summary = export_bytes(sweep, ".tex").decode(), sweep_report(sweep, Need()).summary
    assert "It fits one column" in text and "% The winner is " in text
    for name in ("Eb/N0 (dB)", "Mean Eb/N0 (dB)", "Spread (dB)", "Gain (dB)"):
        assert all(f"{value:.2f}" in text for value in summary[name]), name


@pytest.mark.parametrize(
    "changes",
    [
        {"channel": "rician", "link": {"rice_factor": (2, 7), "code_rate": (2 / 3,)}, "name": "-a $b"},
        {"methods": (), "designs": (baseline("chen", 2, 4),), "ebn0_db": (-1, 2), "information": True},
        {"graphs": ("11;11",), "goals": ("med",), "channel": "awgn", "power": "free", "iterations": 2},
    ],
    ids=["links", "own design", "SCMA"],
)
def test_the_command_in_a_workbook_makes_it_again(plan, finished, conlab, tmp_path, monkeypatch, changes):
    monkeypatch.chdir(tmp_path)
    report = sweep_report(finished(plan(**{"ms": (4,), "seeds": (3,)} | changes)), Need(max_papr=9))
    sheets = pd.read_excel(io.BytesIO(report.to_bytes(".xlsx")), None)
    assert list(sheets) == ["Summary", "Runs", "Settings"]
    _, *words = shlex.split(dict(sheets["Settings"].to_numpy())["Command"])
    assert "show" not in words and conlab(*words).code == 0
    again = pd.read_excel(words[-1], None)
    assert again["Summary"].equals(sheets["Summary"])
    assert again["Runs"].drop(columns="Seconds").equals(sheets["Runs"].drop(columns="Seconds"))


def test_the_report_stands_alone_and_keeps_a_name_as_text(plan, finished):
    name = '</title><b>=1+1 ![a](b) <img src="x"> &amp;'
    sweep = finished(plan(ms=(4, 6), methods=("cccp", "ber"), ebn0_db=(5,), name=name))
    page = Page(export_bytes(sweep, ".html"))
    assert page.texts.count(name) == 2
    assert not {"b", "img"} & set(page.tags)
    assert page.links == ["data:,"]
    assert [page.tags.count(tag) for tag in ("script", "table")] == [2, 2]
    assert [len(figure["data"]) for figure in page.figures[1:]] == [1, 3] * 4
    assert page.figures[2]["data"][0]["y"] != page.figures[4]["data"][0]["y"]
    assert any(text.startswith("The winner is") for text in page.texts)
    assert any(text.startswith("The largest MPD") for text in page.texts)
    assert TERMS["MED"] in page.texts
    assert f"{sweep.journal.row(5).metrics['med']:.4g}" in page.texts
    assert any(text.startswith("Runs 6, 12 failed: Bit labels") for text in page.texts)


def test_a_long_report_says_that_it_leaves_pictures_out(plan, finished, monkeypatch):
    monkeypatch.setattr(sweep_page, "MOST_PICTURES", 1)
    page = Page(export_bytes(finished(plan(lambdas=tuple(n / 20 for n in range(12)), seeds=(0,))), ".html"))
    assert len(page.figures) == 1 + 2
    assert any("the Sweep page draws any other" in text for text in page.texts)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".html"])
def test_a_sweep_with_no_rows_exports_its_headings(plan, suffix):
    data = export_bytes(create_sweep(plan()), suffix)
    assert "MED" in (pd.read_excel(io.BytesIO(data)).columns if suffix == ".xlsx" else data.decode())
