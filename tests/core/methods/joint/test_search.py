import threading
from dataclasses import replace

import numpy as np
import pytest

from core.analysis.metrics import user_powers
from core.analysis.multiuser_bound import multiuser_ebn0_needed
from core.methods.baselines import baseline
from core.methods.effort import core_seconds, usable_workers
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import CodebookSettings
from core.methods.multistart import design_codebook
from core.methods.results import Stop
from core.model.constellation import Codebook
from core.model.errors import InputError
from core.store import gallery
from core.store.sources import load_source
from tests.exact import listed_med

SMALL = CodebookSettings(graph="1101;1011;0110", starts=2, hops=1)


@pytest.mark.parametrize(
    ("graph", "m", "power", "med"),
    [
        ("1;1", 4, "equal", (8 / 3) ** 0.5),  # the simplex
        ("11;11", 4, "equal", 2**0.5),  # QPSK on each resource
        ("11", 4, "free", 0.8**0.5),  # 16-QAM
        ("111", 4, "free", (2 / 7) ** 0.5),  # 64-QAM
    ],
)
def test_known_designs_are_reached(graph, m, power, med):
    result = design_codebook(CodebookSettings(graph=graph, m=m, power=power, starts=4, hops=1))
    assert listed_med(result.design) == pytest.approx(result.score)
    assert result.score >= med - 1e-4


@pytest.mark.parametrize("seed", [0, 1, 2**32 - 1])
def test_a_quarter_of_the_default_search_passes_the_published_record(seed):
    settings = CodebookSettings(seed=seed)
    design = design_codebook(replace(settings, starts=settings.start_count // 4)).design
    assert listed_med(design) > 1.2972
    assert user_powers(design) == pytest.approx(np.ones(6))


@pytest.mark.parametrize("goal", GOALS)
def test_the_result_is_on_its_graph_and_the_same_on_any_number_of_workers(goal):
    settings, seen = replace(SMALL, goal=goal, power="free"), []
    one, three = (
        design_codebook(settings, workers=1),
        design_codebook(settings, workers=3, progress=seen.append),
    )
    assert np.array_equal(one.design.points, three.design.points)
    assert np.array_equal(one.design.graph, settings.matrix)
    assert one.score == pytest.approx(GOALS[goal].score(one.design, settings), abs=1e-6)
    assert (one.stop, seen[-1].fraction) == (Stop.SEARCHED, 1)
    assert GOALS[goal].gain_db(one.score, one.trace.score[0]) > 0
    assert CodebookSettings.from_recipe(dict(one.design.recipe)).recipe() == settings.recipe()


def test_free_power_goes_to_the_user_who_needs_it():
    free, equal = (
        design_codebook(replace(SMALL, graph="111;110", goal="uplink", power=power))
        for power in ("free", "equal")
    )
    assert user_powers(free.design).argmax() == 2  # the only user with one resource
    assert free.score < equal.score - 1


def test_a_design_for_a_channel_beats_there_the_design_for_another():
    plain = replace(SMALL, goal="uplink")
    rician = replace(plain, link=plain.link.replace(rice_factor=30, antennas=2, line_of_sight="shared"))
    ours, other = design_codebook(rician), design_codebook(plain)
    assert ours.score < multiuser_ebn0_needed(other.design, 1e-5, rician.used_link) - 0.1
    assert other.score < multiuser_ebn0_needed(ours.design, 1e-5, "uplink") - 0.1


@pytest.mark.parametrize("goal", ["med", "awgn", "uplink"])
@pytest.mark.parametrize("before", [True, False])
def test_a_cancelled_search_gives_its_best_so_far(goal, before):
    settings, cancel = replace(SMALL, goal=goal, starts=10_000), threading.Event()
    if before:
        cancel.set()
    result = design_codebook(settings, cancel=cancel, progress=lambda _: cancel.set())
    assert (result.stop, result.design.name[-9:]) == (Stop.CANCELLED, "(stopped)")
    assert result.score == pytest.approx(GOALS[goal].score(result.design, settings), abs=1e-6)


@pytest.mark.parametrize("goal", GOALS)
def test_a_start_is_improved_and_never_made_worse(goal):
    settings = CodebookSettings(goal=goal, starts=1, hops=0)
    improved = design_codebook(settings, start_from=baseline("star-qam", 2, 4))
    assert GOALS[goal].gain_db(improved.score, improved.start_score) > 0.4
    best = gallery.load(f"scma-{goal}-4x6-4")
    again = design_codebook(settings, start_from=Codebook(best.points[:, :, ::-1]))
    assert GOALS[goal].gain_db(again.score, best.recipe["score"]) > -1e-5
    assert again.score == pytest.approx(GOALS[goal].score(again.design, settings), abs=1e-6)


def test_a_start_with_unequal_powers_is_kept_where_equal_powers_cannot_match_it():
    best = gallery.load("scma-med-4x6-4")
    result = design_codebook(CodebookSettings(starts=1, hops=0), start_from=best)
    assert result.stop == Stop.UNCHANGED
    assert np.array_equal(result.design.points, best.points)
    assert "free power" in result.explanation


def test_a_start_in_which_users_collide_is_mended():
    same = Codebook(np.tile(np.array([1, 1j, -1j, -1])[None, :, None], (2, 1, 3)))
    result = design_codebook(CodebookSettings(graph="111;111", starts=2, hops=1), start_from=same)
    assert result.start_score == 0
    assert listed_med(result.design) > 1


def test_the_published_record_is_improved(reference):
    huang = load_source(str(reference / "codebooks" / "Huang_MED130.mat"))
    assert listed_med(design_codebook(CodebookSettings(starts=4), start_from=huang).design) > 1.3


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"graph": "4x7"}, "4x6, 5x10 or a matrix"),
        ({"graph": "10;10"}, "user 2 has none"),
        ({"m": 6}, "power of two"),
        ({"m": 256}, "hypotheses"),
        ({"goal": "best"}, "one of med, awgn"),
        ({"power": 1}, "one of equal, free"),
        ({"rice_factor": -1}, "Rice factor"),
        ({"antennas": 9}, "antennas"),
        ({"starts": 0}, "starts"),
        ({"graph": "5x10", "m": 16}, "too many error patterns"),
        ({"goal": "downlink", "m": 16}, "2 GB"),
        ({"goal": "uplink", "graph": np.eye(2)[:, [0, 1] * 10], "m": 4}, "2 GB"),
    ],
)
def test_bad_or_too_large_settings_are_refused_at_once(values, message):
    with pytest.raises(InputError, match=message):
        core_seconds(CodebookSettings(**values))


def test_a_large_search_uses_fewer_workers_to_save_memory():
    assert usable_workers(CodebookSettings(goal="uplink", m=16, starts=64), 64) < 4


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"m": 8}, "must have M = 8"),
        ({"graph": "5x10"}, "10 users on 5"),
        ({"graph": "111000;111000;000111;000111"}, "resources"),
    ],
)
def test_a_start_that_does_not_fit_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        design_codebook(CodebookSettings(**values), start_from=gallery.load("scma-med-4x6-4"))
