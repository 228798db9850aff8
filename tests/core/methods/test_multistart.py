import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.methods.catalogue import METHODS
from core.methods.multistart import optimise
from core.methods.results import Start, Stop
from core.methods.settings import DesignSettings
from core.model.errors import InputError
from core.studies.frontier import trace_frontier, unbeaten
from core.studies.with_beko import EXAMPLE, design_with_beko, example


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_alone_decides_the_design(method):
    settings = DesignSettings(k=2, m=8, method=method, starts=6, hops=2, min_med=1.2, seed=7)
    one, three = optimise(settings, workers=1), optimise(settings, workers=3, progress=lambda _: None)
    assert np.array_equal(one.design.points, three.design.points)
    assert one.starts == three.starts
    assert not np.array_equal(optimise(replace(settings, seed=8)).design.points, one.design.points)
    again = optimise(DesignSettings.from_recipe(dict(one.design.recipe)))
    assert np.array_equal(again.design.points, one.design.points)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("workers", [1, 2])
def test_cancel_keeps_the_best_so_far(method, workers):
    cancel, seen = threading.Event(), []

    def progress(update):
        seen.append(update.fraction)
        if len(update.starts) >= 2:
            cancel.set()

    settings = DesignSettings(k=2, m=16, method=method, starts=10_000)
    result = optimise(settings, workers=workers, progress=progress, cancel=cancel)
    assert result.stop == Stop.CANCELLED
    assert 2 <= len(result.starts) < 10_000
    assert result.chosen == choose(result.starts, settings)
    assert all(0 <= fraction < 1 for fraction in seen)


def test_cancel_before_the_first_step_still_gives_a_design():
    cancel = threading.Event()
    cancel.set()
    result = optimise(DesignSettings(k=2, m=4), cancel=cancel)
    assert (result.stop, result.design.points.shape) == (Stop.CANCELLED, (2, 4))


def choose(starts, settings):
    return settings.algorithm.choose(starts, settings)


def starts_of(pairs, runs_away=False):
    return [
        Start(index, med, mpd, -mpd, 1, Stop.UNBOUNDED if runs_away and index % 2 else Stop.CONVERGED)
        for index, (med, mpd) in enumerate(pairs)
    ]


def test_the_rule_takes_the_best_mpd_near_the_best_med_and_beko_ignores_mpd():
    starts, settings = starts_of([(1.0, 0.1), (0.996, 0.3), (0.99, 0.9)]), DesignSettings(k=2, m=4)
    assert choose(starts, settings).index == 1
    assert choose(starts, replace(settings, method="beko")).index == 0


@given(
    st.lists(
        st.tuples(st.floats(0.99, 1), st.floats(0, 1)), min_size=1, max_size=30, unique_by=lambda p: p[1]
    ),
    st.booleans(),
)
def test_dropping_traces_early_never_changes_the_choice(pairs, runs_away):
    settings, held = DesignSettings(k=2, m=4), []
    for start in starts_of(pairs, runs_away):
        held = settings.algorithm.contenders([*held, start], settings)
    assert choose(held, settings) == choose(starts_of(pairs, runs_away), settings)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 13}, "K must be a whole number from 1 to 12, not 13"),
        ({"m": 257}, "M must be a whole number from 2 to 256, not 257"),
        ({"lam": float("nan")}, "λ must be a number"),
        ({"lam": -1}, "not -1"),
        ({"starts": 0}, "starts"),
        ({"method": "best"}, "not 'best'"),
        ({"method": "ber", "m": 6}, "power of two, such as 4 or 8, not 6"),
        ({"method": "mpd", "min_med": 2.5}, "minimum MED"),
    ],
)
def test_bad_settings_name_the_rule_and_the_value(change, message):
    with pytest.raises(InputError, match=message):
        DesignSettings(**{"k": 2, "m": 4} | change)


def test_the_stored_example_is_what_the_default_settings_give():
    stored, fresh = example().result, design_with_beko(EXAMPLE).result
    assert stored.settings == replace(EXAMPLE, starts=EXAMPLE.start_count)
    assert stored.chosen.med == pytest.approx(fresh.chosen.med, rel=1e-4)
    assert stored.chosen.mpd == pytest.approx(fresh.chosen.mpd, rel=1e-2)
    assert len(stored.starts) == len(fresh.starts)


def test_the_direct_frontier_lies_above_cccp_and_beko():
    updates = []
    frontier = trace_frontier(2, 4, progress=updates.append)
    assert frontier.fraction == 1
    assert len(updates[1].points) < len(frontier.points)
    edge = unbeaten([point for point in frontier.points if point.method in ("med", "mpd")])
    for point in frontier.points:
        assert any(best.med >= point.med - 1e-3 and best.mpd >= point.mpd - 1e-3 for best in edge)
    along = {point.lam: point.unbounded for point in frontier.points if point.method == "cccp"}
    assert (along[0.5], along[2.0], along[100.0]) == (False, True, True)
