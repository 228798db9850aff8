import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.analysis.metrics import pair_distances
from core.studies.alignment import align
from core.studies.design_cache import shipped


def scrambled(points, rng):
    k, m = points.shape
    rows = np.where(rng.random((k, 1)) < 0.5, points.conj(), points) * np.exp(2j * np.pi * rng.random((k, 1)))
    return rows[rng.permutation(k)][:, rng.permutation(m)]


def furthest(points, target):
    """The largest distance from a point to the nearest one of the target."""
    return np.linalg.norm(points[:, :, None] - target[:, None], axis=0).min(axis=1).max()


@given(st.integers(1, 6), st.integers(2, 40), st.integers(0, 999))
def test_a_scrambled_copy_is_put_back(k, m, seed):
    rng = np.random.default_rng(seed)
    target = rng.normal(size=(k, 2 * m)).view(complex)
    points = scrambled(target, rng)
    assert furthest(align(points, target)(points), target) < 1e-9


@pytest.mark.parametrize("size", [(2, 4), (2, 8), (2, 16), (3, 8), (9, 16)])
def test_symmetric_designs_are_put_back_despite_a_small_change(size):
    rng = np.random.default_rng(1)
    for result in shipped(*size):
        target = result.design.unit
        points = scrambled(target + 0.001 * rng.normal(size=target.shape), rng)
        assert furthest(align(points, target)(points), target) < 0.02, result.design.name


def test_aligning_changes_no_distance_and_takes_whole_runs():
    frames = np.random.default_rng(2).normal(size=(4, 3, 16)).view(complex)
    turn = align(frames[-1], frames[0])
    for before, after in zip(frames, turn(frames), strict=True):
        assert pair_distances(after).euclidean == pytest.approx(pair_distances(before).euclidean)
        assert pair_distances(after).product == pytest.approx(pair_distances(before).product)
