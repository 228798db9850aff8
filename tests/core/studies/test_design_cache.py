import subprocess
import sys
import threading
from dataclasses import replace
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest

from core import CodebookSettings, load_source
from core.methods import driver
from core.methods.driver import search
from core.methods.multistart import optimise
from core.methods.results import Stop
from core.methods.settings import DesignSettings
from core.store.runs import REPLAY_STEP
from core.studies import design_cache
from core.studies.design_cache import cached_design, finished_starts, known_design
from core.studies.with_beko import EXAMPLE, design_with_beko, seconds_with_beko

SMALL = DesignSettings(k=2, m=8, lam=1.0, starts=3)


def test_a_cached_run_is_the_run_itself():
    assert known_design(SMALL) is None
    cached_design(SMALL)
    cached, fresh = known_design(replace(SMALL, lam=1)), optimise(SMALL)
    assert np.array_equal(cached.design.points, fresh.design.points)
    assert (cached.design.name, cached.design.recipe) == (fresh.design.name, fresh.design.recipe)
    assert (cached.starts, cached.chosen, cached.stop) == (fresh.starts, fresh.chosen, fresh.stop)
    assert np.array_equal(cached.trace.mpd, fresh.trace.mpd)
    assert abs(cached.trace.points - fresh.trace.points).max() < REPLAY_STEP


@pytest.mark.parametrize(
    "change", [{"lam": 1.5}, {"seed": 1}, {"starts": 4}, {"epsilon": 1e-3}, {"method": "beko"}]
)
def test_other_settings_are_another_design(change):
    cached_design(SMALL)
    assert known_design(replace(SMALL, **change)) is None
    assert known_design(replace(SMALL, hops=3))  # CCCP has no hops


def test_new_code_does_not_reuse_old_runs(monkeypatch):
    cached_design(SMALL)
    monkeypatch.setattr(design_cache, "code_version", lambda *_: "newer")
    assert known_design(SMALL) is None


def test_a_stopped_run_is_not_cached():
    cancel = threading.Event()
    cancel.set()
    assert cached_design(SMALL, cancel=cancel).stop == Stop.CANCELLED
    assert known_design(SMALL) is None


@pytest.mark.parametrize("kept", [0, 3, 900, -30])
def test_a_damaged_record_is_computed_again(kept):
    right, key = cached_design(SMALL), design_cache._key(SMALL)
    design_cache._CACHE.put(key, design_cache._CACHE.get(key)[:kept])
    assert np.array_equal(cached_design(SMALL).design.points, right.design.points)


def test_beko_beside_a_design_is_the_design_of_that_method():
    assert seconds_with_beko(EXAMPLE) == 0 < seconds_with_beko(SMALL)
    own = design_with_beko(replace(EXAMPLE, method="beko"))
    assert own.beko is None
    assert own.result.design is design_with_beko(EXAMPLE).beko.design


@pytest.mark.parametrize("source", [None, "baseline:star-qam-2x4", "gallery:scma-med-4x6-4"])
def test_a_cached_codebook_is_the_search_itself(source):
    settings, start = CodebookSettings(starts=2, hops=0), source and load_source(source)
    fresh, cached = cached_design(settings, start_from=start), known_design(settings, start)
    assert np.array_equal(cached.design.points, fresh.design.points)
    for name in ("design.name", "design.recipe", "score", "scores", "start_score", "stop"):
        assert attrgetter(name)(cached) == attrgetter(name)(fresh)
    assert known_design(settings, load_source("baseline:chen-2x4")) is None


@pytest.mark.slow
def test_the_cache_notices_a_change_in_any_folder_that_a_search_imports():
    program = """
import sys, core
core.design_codebook(core.CodebookSettings(graph="11", goal="awgn", starts=1, hops=0))
print(*{name.split(".")[1] for name in sys.modules if name.startswith("core.")})
"""
    root = Path(design_cache.__file__).parents[2]
    used = subprocess.check_output([sys.executable, "-c", program], cwd=root, text=True).split()
    assert "links" in used and set(used) <= set(design_cache._CODE)


def stop_after(count, settings, monkeypatch, held_up=None):
    """Run through the cache until `count` starts have begun; gives the result, and those starts' numbers."""
    cancel, begun, kind = threading.Event(), [], type(settings.algorithm)
    begin = kind.begin

    def counted(self, settings, index, given):
        begun.append(index)
        if len(begun) == count:
            cancel.set()
        if index == held_up:
            assert cancel.wait(60)
        return begin(self, settings, index, given)

    with monkeypatch.context() as patch:
        patch.setattr(kind, "begin", counted)
        return cached_design(settings, cancel=cancel, workers=1 if held_up is None else 2), begun


@pytest.mark.parametrize("held_up", [None, 1])
@pytest.mark.parametrize(
    "settings", [CodebookSettings(starts=12, hops=0), DesignSettings(k=2, m=16, starts=12)]
)
def test_a_stopped_search_goes_on_from_its_finished_starts(settings, held_up, monkeypatch):
    first, begun = stop_after(6, settings, monkeypatch, held_up)
    finished = set(begun[:5]) - {held_up}
    assert (first.stop, finished_starts(settings)) == (Stop.CANCELLED, len(finished))
    assert known_design(settings) is None
    second, begun = stop_after(3, settings, monkeypatch)
    assert second.stop == Stop.CANCELLED and not finished & set(begun)
    finished |= set(begun[:2])
    last, begun = stop_after(0, settings, monkeypatch)
    assert set(begun) == set(range(12)) - finished
    whole = search(settings)
    assert np.array_equal(last.design.points, whole.design.points)
    assert (last.design.name, last.design.recipe) == (whole.design.name, whole.design.recipe)
    assert [start.objective for start in last.starts] == [start.objective for start in whole.starts]
    assert finished_starts(settings) == 0 and known_design(settings)


def test_a_search_that_is_killed_has_remembered_its_starts(monkeypatch):
    monkeypatch.setattr(driver, "_REMEMBER_SECONDS", -1)
    monkeypatch.setattr(driver, "_REPORT_SECONDS", -1)
    with pytest.raises(ZeroDivisionError):
        cached_design(SMALL, workers=1, progress=lambda run: 1 / (run.watched - 2))
    assert finished_starts(SMALL) == 2
    assert np.array_equal(cached_design(SMALL).design.points, optimise(SMALL).design.points)
