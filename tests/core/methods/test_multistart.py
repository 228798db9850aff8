import json
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import load_source, measure
from core.methods.catalogue import METHODS
from core.methods.multistart import optimise
from core.methods.results import Start, Stop
from core.methods.settings import DesignSettings
from core.model.errors import InputError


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


@pytest.mark.parametrize("method", METHODS)
def test_numpy_numbers_are_taken_as_plain_ones(method):
    values = {
        "k": np.int8(1),
        "m": np.int64(4),
        "starts": np.uint16(1),
        "hops": np.int32(0),
        "lam": np.float32(0.5),
    }
    design = optimise(DesignSettings(method=method, **values)).design
    assert json.loads(json.dumps(design.recipe))["m"] == 4


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("source", ["gallery:mpd-2x8", "gallery:ber-2x16", "baseline:star-qam-2x8"])
def test_a_given_start_is_never_made_worse(method, source):
    given = load_source(source)
    settings = DesignSettings(k=2, m=given.m, method=method, starts=1, hops=1, lam=0.05)
    result = optimise(settings, start_from=given)
    before, after = (settings.algorithm.score(design, settings) for design in (given, result.design))
    assert after >= before - 1e-12 or (method == "cccp" and measure(result.design).mpd > measure(given).mpd)
    assert result.design.recipe["from"]["name"] == given.name
    assert result.chosen.med == pytest.approx(measure(result.design).med)


def test_a_start_that_the_search_cannot_better_comes_back_as_it_was():
    given = load_source("gallery:mpd-3x16")
    result = optimise(DesignSettings(k=3, m=16, lam=1000, starts=1), start_from=given)
    assert result.stop == Stop.UNCHANGED
    assert result.design.points == pytest.approx(given.unit)


def test_a_start_below_the_minimum_med_is_brought_up_to_it():
    settings = DesignSettings(k=2, m=8, method="mpd", min_med=1.4, starts=2, hops=2)
    assert optimise(settings, start_from=load_source("baseline:star-qam-2x8")).chosen.med >= 1.4 - 1e-12
