import shutil

import numpy as np
import pytest

from core.analysis.multiuser_bound import multiuser_bound, multiuser_ebn0_needed
from core.files import ReadOptions
from core.links.curves import BerSettings
from core.links.links import ScmaLink
from core.links.monte_carlo import simulate
from core.methods.joint.settings import CodebookSettings
from core.store import gallery
from core.store.gallery import entry_settings
from core.store.published import codebook_record
from core.store.sources import load_source
from tests.exact import listed_med, searched_med

LEAST_MEDS = {
    "scma-med-4x6-4": 1.358,
    "scma-med-equal-4x6-4": 1.32,
    "scma-med-4x6-8": 0.80,
    "scma-med-equal-4x6-8": 0.74,
    "scma-med-5x10-4": 1.12,
    "scma-med-equal-5x10-4": 1.04,
    "scma-med-4x6-16": 0.40,
    "scma-med-equal-4x6-16": 0.28,
}
RECORD_FILES = {
    "scma-med-4x6-4": "Huang_MED130",
    "scma-med-4x6-8": "LPCB_A84",
    "scma-med-4x6-16": "LPCB_M164",
    "scma-med-5x10-4": "LPCB_A42_5x10",
    "scma-awgn-4x6-4": "Huang_MED130",
    "scma-awgn-4x6-8": "LPCB_A84",
    "scma-awgn-5x10-4": "LPCB_A42_5x10",
    "scma-downlink-4x6-4": "NearOPT_downLink",
    "scma-downlink-4x6-8": "StartQAM_M8",
    "scma-downlink-5x10-4": "HUAWEI_M4F5x10",
    "scma-uplink-4x6-4": "NearOPT_upLink",
    "scma-uplink-4x6-8": "Chen_uplink_M8",
    "scma-uplink-5x10-4": "HUAWEI_M4F5x10",
}


def public_file(reference, name):
    return load_source(str(reference / "codebooks" / f"{RECORD_FILES[name]}.mat"), ReadOptions(variable="CB"))


def simulated(codebook, channel, ebn0_db, iterations, errors):
    settings = BerSettings(ebn0_db=(ebn0_db,), min_errors=errors, max_bits=10**9)
    return simulate([ScmaLink(codebook, channel, iterations)], settings)[0].points[0]


def test_the_two_exact_searches_agree():
    design = gallery.load("scma-awgn-4x6-4")
    assert searched_med(design, 1.5) == pytest.approx(listed_med(design))


@pytest.mark.parametrize(("name", "least"), LEAST_MEDS.items())
def test_each_med_entry_meets_its_target_by_an_independent_search(name, least):
    design = gallery.load(name)
    assert searched_med(design, design.recipe["score"] + 1e-5) == pytest.approx(
        design.recipe["score"], abs=1e-6
    )
    assert design.recipe["score"] >= least


@pytest.mark.parametrize("name", sorted({*LEAST_MEDS, *RECORD_FILES}))
def test_each_entry_is_what_its_recipe_says_and_beats_the_record(name):
    design, settings = gallery.load(name), entry_settings(name)
    assert name.replace("-equal", "") == f"scma-{settings.goal}-{settings.graph}-{settings.m}"
    assert np.array_equal(design.graph, settings.matrix)
    assert settings.equal_power == ("equal" in name or settings.goal != "med")
    if settings.equal_power:
        assert (abs(design.points) ** 2).sum(axis=0).mean(axis=0) == pytest.approx(1)
    if settings.goal != "med":
        assert multiuser_ebn0_needed(design, 1e-5, settings.goal) == pytest.approx(
            design.recipe["score"], abs=1e-4
        )
    assert settings.objective.gain_db(design.recipe["score"], codebook_record(settings).score) > 0.02


@pytest.mark.parametrize("name", RECORD_FILES)
def test_each_record_is_the_score_of_its_public_file(reference, name):
    settings = entry_settings(name)
    score = settings.objective.score(public_file(reference, name), settings)
    assert round(score, 4 if settings.goal == "med" else 2) == codebook_record(settings).score


@pytest.mark.parametrize(("goal", "ebn0_db", "iterations"), [("awgn", 10, 10), ("downlink", 22, 6)])
def test_mpa_makes_fewer_errors_than_with_the_public_file(reference, goal, ebn0_db, iterations):
    name = f"scma-{goal}-4x6-4"
    ours, theirs = (
        simulated(d, goal, ebn0_db, iterations, 2000)
        for d in (gallery.load(name), public_file(reference, name))
    )
    assert ours.ber < 0.95 * theirs.ber


@pytest.mark.parametrize(("goal", "ebn0_db"), [("awgn", 10), ("downlink", 22), ("uplink", 20)])
def test_mpa_comes_close_to_the_bound_at_high_ebn0(goal, ebn0_db):
    design = gallery.load(f"scma-{goal}-4x6-4")
    assert 0.6 < simulated(design, goal, ebn0_db, 20, 400).ber / multiuser_bound(design, ebn0_db, goal) < 1.25


def test_a_codebook_is_rebuilt_and_kept_only_if_it_is_better(tmp_path, monkeypatch, conlab):
    name = "scma-uplink-4x6-4"
    shutil.copy(gallery.FOLDER / f"{name}.json", tmp_path)
    monkeypatch.setattr(gallery, "FOLDER", tmp_path)
    assert "stored one stays" in conlab("gallery", "rebuild", name, "--starts", 1, "--hops", 0).out
    assert "so stored" in conlab("gallery", "rebuild", "SCMA-med-4x6-2", "--starts", 2).out
    assert entry_settings("scma-med-4x6-2") == CodebookSettings(m=2, starts=2)
