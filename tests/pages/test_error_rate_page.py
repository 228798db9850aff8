import numpy as np
import pytest

from core.model.constellation import Constellation
from core.store.library import Library

QUICK = {"bits": "1e5"}


def counts(app, slot):
    return [point.bits for curve in app.session_state[f"job:{slot}"].result() for point in curve.points]


def test_error_rate_shows_bounds_points_gains_and_the_definition(open_page, figures, words):
    app = open_page("error-rate", **QUICK)
    traces = figures(app)["Bit error rate in noise and in fading"]["data"]
    assert sum(trace["mode"] == "lines" for trace in traces) == 4
    assert sum(bool(trace.get("error_y", {}).get("array")) for trace in traces) == 4
    assert any(
        trace["x"] and trace.get("marker", {}).get("symbol") == "triangle-down-open" for trace in traces
    )
    assert "gain" in app.table[0].value.iloc[0, 3]
    assert "N0 = 1 / (log₂ M · Eb/N0)" in words(app)


def test_run_longer_adds_to_the_counts(open_page, press):
    app = open_page("error-rate", **QUICK)
    before, after = counts(app, "error-rate"), counts(press(app, "Run longer"), "error-rate")
    assert all(a >= b for a, b in zip(after, before, strict=True))
    assert max(after) >= 400_000 > max(before)


@pytest.mark.parametrize(
    ("address", "query", "cause"),
    [
        ("error-rate", {"designs": "Three, saved"}, "power of two, such as 2 or 4"),
        ("error-rate", {"fading": "ten"}, "not 'ten'"),
        ("scma", {"codebooks": "Three, saved"}, "power of two"),
        ("scma", {"codebooks": "CCCP (3,8), precomputed", "graph": "4x6"}, "needs a design with K = 2"),
        ("scma", {"codebooks": "CCCP (2,64), precomputed", "graph": "5x10"}, "use M ≤ 32"),
        ("scma", {"graph": "My own", "matrix": "110;0x1"}, "row 2 has 'x'"),
    ],
)
def test_what_does_not_fit_gets_a_sentence(open_page, words, address, query, cause):
    Library().save(Constellation(np.array([[1, 2j, -1]]), "Three"))
    assert cause in words(open_page(address, **query, **QUICK))
