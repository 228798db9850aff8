import inspect
from dataclasses import replace

import pytest

from core.methods.cccp.paper import paper_cccp
from core.studies.reproduce import run
from pages.learn.paper.parts import PARTS

LEAST_TRACES = {
    "Points at K = 2": 8,
    "MPD gain": 6,
    "Error rate at K = 3": 14,
    "Uplink SCMA": 16,
    "With a code": 6,
}


@pytest.fixture
def shorter_curves(monkeypatch):
    """A tenth of the bits is enough to draw every curve. `test_claims` checks the figures at full length."""
    simulate = run.simulate

    def shorter(links, limits, **options):
        tenth = replace(limits, min_errors=limits.min_errors // 10, max_bits=limits.max_bits // 10)
        return simulate(links, tenth, **options)

    monkeypatch.setattr(run, "simulate", shorter)


@pytest.mark.usefixtures("shorter_curves")
def test_the_paper_page_shows_every_part(open_page, settle, figures, words):
    app = open_page("paper", depth="Quick", check="Table I")  # a link of the first release
    assert (app.session_state["depth"], app.session_state["check"]) == ("Quick", "Table I")
    app.query_params["check"] = "The claims"
    assert "Of the paper's 12 claims" in words(settle(app))
    assert "more behind a code of rate 1/2" in words(app)
    assert all(name in "".join(app.table[0].value.iloc[:, 0]) for name in ("Jiang", "Gray QAM"))
    for title in PARTS:
        app.query_params["check"] = title
        traces = [trace for figure in figures(settle(app)).values() for trace in figure["data"]]
        filled = [trace for trace in traces if len(trace["y"]) >= 4 and None not in trace["y"]]
        assert len(filled) >= LEAST_TRACES[title] if title in LEAST_TRACES else app.table or app.code, title
    assert app.code[0].value == inspect.getsource(paper_cccp).strip()


def test_the_full_check_is_announced_first(open_page):
    assert "This may take" in open_page("paper", depth="Full").info[0].value
