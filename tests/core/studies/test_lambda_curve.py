import pytest

from core.analysis.metrics import measure
from core.methods.multistart import optimise
from core.methods.settings import DesignSettings
from core.store.published import table_one
from core.studies import lambda_curve as curves
from core.studies.design_cache import known_design, shipped
from core.studies.frontier import SHORT_SEARCH, distances, trace_frontier, unbeaten
from core.studies.lambda_curve import Region, curve_seconds, known_curve, lambda_curve


@pytest.mark.parametrize(("k", "m"), table_one())
def test_every_size_of_the_table_ships_its_curve_with_the_default_settings(k, m):
    curve = known_curve(k, m)
    regions = [point.region for point in curve.points]
    assert regions == sorted(regions, key=list(Region).index)
    assert (regions[0], curve.region(0.5), regions[-1]) == ("free", "free", "runaway")
    assert known_design(DesignSettings(k=k, m=m, method="beko"))
    for point in curve.points:
        assert DesignSettings(k=k, m=m, lam=point.lam).recipe().items() <= point.design.recipe.items()
        metrics = measure(point.design)
        assert (metrics.med, metrics.mpd) == pytest.approx((point.med, point.mpd))
    assert next(point.med for point in curve.points if point.lam == 0.5) > 0.995 * table_one()[k, m].med


def test_shipped_runs_are_what_their_settings_give():
    """If this fails after a change to CCCP, run `python -m core.studies.lambda_curve`."""
    for stored in (*shipped(2, 4)[:5], shipped(2, 8)[3], known_design(DesignSettings(k=2, m=16))):
        fresh = optimise(stored.settings)
        assert (fresh.chosen.med, fresh.chosen.mpd) == pytest.approx(
            (stored.chosen.med, stored.chosen.mpd), rel=2e-3
        )
        assert fresh.starts[0].objective == pytest.approx(stored.starts[0].objective, rel=1e-4)


def test_values_of_lambda_at_which_nothing_changes_form_one_stretch():
    curve = known_curve(2, 8)  # MED √2 and MPD √(2/3), as in Table I, over a long stretch
    flat = [point for point in curve.points if point.mpd == pytest.approx((2 / 3) ** 0.5, rel=1e-3)]
    assert len(flat) > 5
    assert flat in curve.stretches()


def test_another_size_is_computed_once_and_then_known():
    assert known_curve(1, 4) is None
    runaway = [point.lam for point in lambda_curve(1, 4).points if point.region == Region.RUNAWAY]
    assert 0.7 < runaway[0] <= 1  # QPSK at D_E = 1 has t = √2 and η = 1, so 2λη = t at λ = 0.707
    assert (known_curve(1, 4).starts, curve_seconds(1, 4)) == (known_curve(1, 4).default_starts, 0)


def test_a_slow_size_uses_fewer_starts():
    assert 1 <= curves._plan(4, 32)[0].starts < DesignSettings(k=4, m=32).start_count
    assert curve_seconds(4, 32) <= curves.QUICK_SECONDS


def test_the_direct_frontier_lies_above_cccp_and_beko():
    updates = []
    frontier = trace_frontier(2, 4, progress=updates.append)
    assert frontier.fraction == 1
    assert len(updates[0].designs) < len(frontier.designs)
    assert all(design.name.endswith((SHORT_SEARCH, "precomputed")) for design in frontier.direct)
    edge = list(map(distances, unbeaten(frontier.direct)))
    for med, mpd in map(distances, frontier.designs):
        assert any(best_med >= med - 1e-3 and best_mpd >= mpd - 1e-3 for best_med, best_mpd in edge)
