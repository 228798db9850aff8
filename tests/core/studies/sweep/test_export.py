import io
import json
from html.parser import HTMLParser

import pandas as pd
import pytest

from core.reports import sweep_page
from core.reports.sweep import SWEEP_FORMATS, export_bytes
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


@pytest.mark.parametrize(("suffix", "read"), [(".csv", pd.read_csv), (".XLSX", pd.read_excel)])
def test_a_spreadsheet_holds_every_row_in_full(plan, finished, suffix, read):
    sweep = finished(plan(ebn0_db=(5,)))
    table, rows = read(io.BytesIO(export_bytes(sweep, suffix))), list(sweep.journal.rows())
    assert list(table["Run"]) == list(range(1, 13))
    assert list(table["λ"].isna()) == [row.case.method == "beko" for row in rows]
    assert list(table["MPD"]) == pytest.approx([row.metrics["mpd"] for row in rows], rel=1e-14)
    assert list(table["BER at 5 dB, high"]) == pytest.approx([row.ber[0]["ci_high"] for row in rows])


def test_latex_has_the_main_columns(plan, finished):
    text = export_bytes(finished(plan()), ".tex").decode()
    assert all(heading in text for heading in ("Method", r"$\lambda$", "MED", "MPD"))
    assert text.count("CCCP") + text.count("Beko") == 12


def test_the_report_stands_alone_and_keeps_a_name_as_text(plan, finished):
    name = '</title><b>=1+1 ![a](b) <img src="x"> &amp;'
    sweep = finished(plan(ms=(4, 6), methods=("cccp", "ber"), ebn0_db=(5,), name=name))
    page = Page(export_bytes(sweep, ".html"))
    assert page.texts.count(name) == 2
    assert not {"b", "img", "link"} & set(page.tags)
    assert not page.links
    assert [page.tags.count(tag) for tag in ("script", "figure", "tr")] == [2, 4, 13]
    assert [len(figure["data"]) for figure in page.figures] == [1, 3] * 4
    assert page.figures[1]["data"][0]["y"] != page.figures[3]["data"][0]["y"]
    assert any(text.startswith("The largest MPD") for text in page.texts)
    assert TERMS["MED"] in page.texts
    assert f"{sweep.journal.row(5).metrics['med']:.4f}" in page.texts
    assert any(text.startswith("Runs 6, 12 failed: Bit labels") for text in page.texts)


def test_a_long_report_says_that_it_leaves_pictures_out(plan, finished, monkeypatch):
    monkeypatch.setattr(sweep_page, "MOST_PICTURES", 1)
    page = Page(export_bytes(finished(plan(lambdas=tuple(n / 20 for n in range(12)), seeds=(0,))), ".html"))
    assert page.tags.count("figure") == 1
    assert any("the Sweep page draws any other" in text for text in page.texts)


@pytest.mark.parametrize("suffix", SWEEP_FORMATS)
def test_a_sweep_with_no_rows_exports_its_headings(plan, suffix):
    data = export_bytes(create_sweep(plan()), suffix)
    assert "MED" in (pd.read_excel(io.BytesIO(data)).columns if suffix == ".xlsx" else data.decode())
