import re

import pytest

from core.analysis.union_bound import ebn0_needed
from core.methods.settings import DesignSettings
from core.studies.design_cache import known_design
from core.studies.lambda_curve import known_curve
from core.studies.lambda_verdict import against_beko, on_curve, on_lambda


@pytest.mark.parametrize(("k", "m"), [(2, 16), (3, 4), (3, 16)])
def test_every_view_recommends_the_lambda_that_needs_the_least_power(k, m):
    curve, beko = known_curve(k, m), known_design(DesignSettings(k=k, m=m, method="beko")).design
    needs = {point.lam: ebn0_needed(point.design, 1e-5, "rayleigh") for point in curve.points}
    best = min(needs, key=needs.get)
    lam, saved = re.search(
        r"λ = ([\d.]+) is best in fading.* needs ([\d.]+) dB", on_curve(curve, beko)
    ).groups()
    assert float(lam) == best
    for lam, needed in needs.items():
        run = known_design(DesignSettings(k=k, m=m, lam=lam))
        tied = needed - needs[best] < 0.05
        assert ("No λ of the curve needs less" if tied else f"λ = {best:g} needs") in on_lambda(run, curve)
        assert lam != best or f"{saved} dB less power" in against_beko(run.design, beko, run.settings)
