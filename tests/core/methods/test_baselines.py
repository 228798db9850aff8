import subprocess
import sys
from itertools import permutations

import numpy as np
import pytest

from core.analysis.metrics import measure, pair_distances
from core.analysis.union_bound import ebn0_needed
from core.files import load
from core.methods.baselines import TITLES, baseline, baseline_names, gray_psk, gray_qam
from core.model.errors import InputError

# MED and MPD of the published codebooks: Yu et al. 2018, and Chen and Chen 2020.
PUBLISHED = [
    ("star-qam", 4, 1.2173, 0.7216, "StarQAM.mat"),
    ("star-qam", 8, 0.4364, 0.0859, "StartQAM_M8.mat"),
    ("star-qam", 16, 0.2169, 0.0212, "StarQAM_M16.mat"),
    ("chen", 4, 1.4142, 1.0000, "NearOPT_upLink.mat"),
    ("chen", 8, 1.3333, 0.7697, "Chen_uplink_M8.mat"),
]


@pytest.mark.parametrize(("name", "m", "med", "mpd", "file"), PUBLISHED)
def test_distances_are_the_published_ones(name, m, med, mpd, file):
    metrics = measure(baseline(name, 2, m))
    assert (metrics.med, metrics.mpd) == pytest.approx((med, mpd), abs=1.5e-4)
    assert metrics.full_diversity


@pytest.mark.parametrize(("name", "m", "med", "mpd", "file"), PUBLISHED)
def test_every_distance_is_that_of_the_published_file(reference, name, m, med, mpd, file):
    design, codebook = baseline(name, 2, m), load(reference / "codebooks" / file)
    ours, theirs = pair_distances(design.unit), pair_distances(codebook.user_points(0))
    assert np.sort(ours.euclidean) == pytest.approx(np.sort(theirs.euclidean), abs=1e-3)
    assert np.sort(ours.product) == pytest.approx(np.sort(theirs.product), abs=1e-3)
    assert ebn0_needed(design, 1e-5, "rayleigh") <= ebn0_needed(codebook, 1e-5, "rayleigh") + 0.005


@pytest.mark.parametrize(("m", "with_published_labels_db"), [(4, 24.84), (8, 26.17)])
def test_no_labelling_beats_that_of_chen(m, with_published_labels_db):
    design = baseline("chen", 2, m)
    i, j = np.triu_indices(m, 1)
    labels = np.array(list(permutations(range(m))))
    costs = np.bitwise_count(labels[:, i] ^ labels[:, j]) @ pair_distances(design.unit).product ** -2.0
    assert costs[0] == pytest.approx(costs.min())
    assert ebn0_needed(design, 1e-5, "rayleigh") <= with_published_labels_db


@pytest.mark.parametrize("alphabet", [gray_qam, gray_psk])
@pytest.mark.parametrize("m", [2, 4, 8, 16, 32, 64])
def test_neighbours_differ_in_one_bit(alphabet, m):
    gaps = pair_distances(alphabet(m)[None]).euclidean
    i, j = np.triu_indices(m, 1)
    assert set(np.bitwise_count(i ^ j)[gaps < gaps.min() + 1e-9]) == {1}


@pytest.mark.parametrize(("k", "m", "each"), [(1, 16, 16), (2, 4, 2), (2, 16, 4), (2, 64, 8), (3, 64, 4)])
def test_plain_qam_has_the_error_rate_of_one_of_its_dimensions(k, m, each):
    design, alone = baseline("qam", k, m), baseline("repeated-qam", 1, each)
    assert measure(design).med == pytest.approx(measure(alone).med / np.sqrt(k))
    assert measure(design).diversity == 1
    assert ebn0_needed(design, 1e-9, "awgn") == pytest.approx(ebn0_needed(alone, 1e-9, "awgn"), abs=1e-3)


@pytest.mark.parametrize("k", [1, 2, 5])
def test_repetition_has_the_textbook_distances(k):
    for name, med in ("repeated-qam", np.sqrt(6 / 15)), ("repeated-psk", 2 * np.sin(np.pi / 16)):
        metrics = measure(baseline(name, k, 16))
        assert (metrics.med, metrics.mpd) == pytest.approx((med, (med / np.sqrt(k)) ** k))


@pytest.mark.parametrize(("k", "m"), [(2, 4), (2, 8), (2, 64), (3, 4), (3, 16), (5, 32), (12, 256)])
def test_rotated_qam_has_full_diversity(k, m):
    assert measure(baseline("rotated-qam", k, m)).full_diversity


def test_rotation_of_two_qpsk_symbols_reaches_the_algebraic_product_distance():
    metrics = measure(baseline("rotated-qam", 2, 16))
    assert (metrics.med, metrics.mpd) == pytest.approx((1.0, 0.5))  # d_P = d²/2 for the rotation of Z[i]²


@pytest.mark.parametrize("k", [1, 2, 3, 13])
@pytest.mark.parametrize("m", [2, 4, 6, 16, 32])
def test_the_names_offered_are_those_that_build(k, m):
    for name, title in TITLES.items():
        if name in baseline_names(k, m):
            design = baseline(name, k, m)
            assert (design.k, design.m, design.name) == (k, m, f"{title} ({k},{m})")
            assert design.recipe == {"method": "baseline", "baseline": name}
        else:
            with pytest.raises(InputError, match=f"{title} needs K .* not K = {k} and M = {m}"):
                baseline(name, k, m)


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(InputError, match=r"star-qam, chen.*'jiang'"):
        baseline("jiang", 2, 4)


def test_baselines_and_links_load_without_numba(pytestconfig):
    code = (
        "import sys, core.methods.baselines, core.links.scma, core.links.monte_carlo\n"
        "print('numba' in sys.modules)"
    )
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=pytestconfig.rootpath, capture_output=True, text=True
    )
    assert run.stdout.strip() == "False", run.stderr
