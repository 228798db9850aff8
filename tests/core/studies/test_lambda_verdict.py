import re

import pytest

from core.analysis.required import required_ebn0
from core.methods.settings import DesignSettings
from core.store.published import table_one
from core.studies import stored_needs
from core.studies.design_cache import known_design, shipped
from core.studies.lambda_curve import known_curve
from core.studies.lambda_verdict import against_beko, on_curve, on_lambda
from core.studies.stored_needs import AWGN, FADING, power_needed


def test_the_power_of_every_shipped_design_is_stored(monkeypatch):
    """If this or the next fails after a change to CCCP, run `python -m core.studies.lambda_curve`."""
    monkeypatch.setattr(stored_needs, "_computed", None)
    for run in (run for size in table_one() for run in shipped(*size)):
        assert power_needed(run.design, AWGN).db < power_needed(run.design, FADING).db


@pytest.mark.parametrize("link", [FADING, AWGN])
def test_the_stored_power_is_the_true_one(link):
    for run in (*shipped(2, 16)[:4], shipped(3, 8)[-1]):
        assert power_needed(run.design, link).db == pytest.approx(
            required_ebn0(run.design, link).db, abs=0.04
        )


@pytest.mark.parametrize(("k", "m"), table_one())
def test_every_view_recommends_the_lambda_that_needs_the_least_power(k, m):
    curve, beko = known_curve(k, m), known_design(DesignSettings(k=k, m=m, method="beko")).design
    best = min(curve.points, key=lambda point: power_needed(point.design, FADING).db)
    lam, saved = re.search(
        r"λ = ([\d.]+) is best in fading.* needs (.+?) power", on_curve(curve, beko)
    ).groups()
    assert float(lam) == best.lam
    assert f"needs **{saved} power" in against_beko(best.design, beko)
    assert on_lambda(best.run, curve).startswith("No other λ")
    assert all(
        on_lambda(point.run, curve).startswith(("No other λ", f"λ = {lam} ")) for point in curve.points
    )


def test_two_designs_that_never_reach_the_target_are_not_called_equal():
    beko, ours = (run.design for run in shipped(2, 8)[:2])
    assert "no power is enough" in against_beko(ours, beko, FADING.replace(estimation_error=0.05))
