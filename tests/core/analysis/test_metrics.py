import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.analysis.bounds import med_bound, mpd_bound
from core.analysis.metrics import closest_pairs, measure, pair_distances, spectrum
from core.model.constellation import Codebook, Constellation
from core.model.errors import InputError
from core.model.ranges import parse_values
from core.store.published import table_one
from core.store.sources import load_source

QAM16 = np.array([[a + 1j * b for a in (-3, -1, 1, 3) for b in (-3, -1, 1, 3)]])


def random_points(k, m, seed):
    return np.random.default_rng(seed).normal(size=(k, m, 2)).view(complex)[..., 0]


def test_16_qam_has_its_textbook_figures():
    metrics = measure(Constellation(QAM16))
    assert metrics.med == pytest.approx(2 / math.sqrt(10))
    assert metrics.med_kissing == metrics.mpd_kissing == 24
    assert metrics.papr_db == pytest.approx(10 * math.log10(1.8))
    distances, counts = spectrum(pair_distances(QAM16).euclidean)
    assert distances[:3] == pytest.approx([2, 2 * math.sqrt(2), 4])
    assert counts[:3].tolist() == [24, 18, 16]
    assert counts.sum() == 120


def test_rotated_qpsk_has_the_product_distance_of_boutros_and_viterbo():
    turned = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]) * np.exp(0.5j * math.atan(2))
    metrics = measure(Constellation(np.array([turned.real, turned.imag])))
    assert metrics.mpd == pytest.approx(2 / math.sqrt(5))
    assert metrics.full_diversity


def test_the_simplex_meets_both_bounds():
    metrics = measure(Constellation(np.array([[1, 1j, -1, -1j], [1, -1, 1, -1], [1, -1j, -1, 1j]])))
    assert metrics.med == pytest.approx(med_bound(4))
    assert metrics.med_gap_db == pytest.approx(0, abs=1e-9)
    assert measure(Constellation(np.array([[1, -1]] * 3))).mpd == pytest.approx(mpd_bound(3, 2))


def test_coinciding_coordinates_flatter_the_mpd_and_show_in_the_diversity():
    metrics = measure(Constellation(np.array([[1, 1, -1, -1], [1, -1, 1, -1 + 1e-9]])))
    assert metrics.mpd == pytest.approx(math.sqrt(2))
    assert metrics.mpd > mpd_bound(2, 4)
    assert (metrics.diversity, metrics.mpd_gap_db) == (1, None)


@given(st.integers(1, 5), st.integers(2, 12), st.integers(0, 999), st.sampled_from([1e-200, 1, 1e200]))
def test_metrics_match_plain_loops_at_any_scale_and_obey_the_bounds(k, m, seed, scale):
    points = random_points(k, m, seed)
    unit = points / math.sqrt((abs(points) ** 2).sum() / m)
    gaps = {(i, j): abs(unit[:, i] - unit[:, j]) for i, j in itertools.combinations(range(m), 2)}
    metrics, (nearest, flattest) = measure(Constellation(points * scale)), closest_pairs(unit)
    assert metrics.med == pytest.approx(min(math.hypot(*gap) for gap in gaps.values()))
    assert metrics.mpd == pytest.approx(min(map(math.prod, gaps.values())))
    assert metrics.min_element_distance == pytest.approx(min(map(min, gaps.values())))
    assert (math.hypot(*gaps[nearest]), math.prod(gaps[flattest])) == pytest.approx(
        (metrics.med, metrics.mpd)
    )
    assert metrics.med <= metrics.med_bound
    assert metrics.mpd <= metrics.mpd_bound


def test_a_codebook_has_the_figures_of_its_worst_user():
    points = np.zeros((2, 2, 2))
    points[0, :, 0], points[1, :, 1] = [1, -1], [3, -3]
    metrics = measure(Codebook(points))
    assert (metrics.k, metrics.med) == (1, pytest.approx(2 / math.sqrt(5)))


@pytest.mark.parametrize(("k", "m"), [size for size in table_one() if size[0] <= 3])
def test_the_authors_files_give_the_published_table(reference, k, m):
    metrics = measure(load_source(str(reference / "wen" / f"MPD_MAX_{k}x{m}_ver4.mat")))
    assert (metrics.med, metrics.mpd) == pytest.approx(
        (table_one()[k, m].med, table_one()[k, m].mpd), abs=1e-4
    )


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([[1, 2], [3]], "one length"),
        ([1, 2], "K×M"),
        ([[1]], "from 2 to 4,096, not 1"),
        ([[1, math.nan]], "finite"),
        ([[0.0, 1, -0.0]], "points 0 and 2"),
        (np.ones((65, 2)) * [1, 2], "from 1 to 64, not 65"),
    ],
)
def test_bad_points_are_refused_with_the_cause(points, cause):
    with pytest.raises(InputError, match=cause):
        Constellation(points)


def test_ranges_include_their_end():
    assert parse_values("0:0.1:0.3", "x") == (0, 0.1, 0.2, 0.3)
    assert parse_values("3:-1:1; 2", "x") == (3, 2, 1)


@pytest.mark.parametrize("text", ["", "a", "1:0:2", "2:1", "1:2:3:4", "nan", "0:1e-300:1e300"])
def test_bad_ranges_are_refused_by_name(text):
    with pytest.raises(InputError, match="Eb/N0"):
        parse_values(text, "Eb/N0")
