"""The generator, the series and the error counter, each against plain arithmetic."""

import numpy as np
import pytest
from numba import njit
from scipy import stats

from core.kernels.lanes import LANES, lane_rows, load, store
from core.kernels.random_lanes import box_muller, draw_normals, logarithm, new_state, next_word
from core.links.compiled.loop import add_errors
from core.links.compiled.resource_node import PEAK, RANGE_BITS, likelihood, pack, signal_scale, unpack


def test_rows_start_on_cache_lines():
    assert {lane_rows(rows).ctypes.data % (4 * LANES) for rows in range(1, 20)} == {0}


def test_generator_is_xoshiro128_plus_plus():
    @njit
    def fill(state, out):
        for row in range(len(out)):
            store(out, row, next_word(state))

    def rotate(x, by):
        return (x << by) | (x >> (32 - by))

    state, out = new_state(np.random.SeedSequence(3)), lane_rows(50, np.uint32)
    state[:, 0] = 1, 2, 3, 4
    s = state.copy()
    fill(state, out)
    assert out[:3, 0].tolist() == [641, 1573767, 3222811527]  # the published generator, from state 1, 2, 3, 4
    for row in out:
        assert np.array_equal(row, rotate(s[0] + s[3], 7) + s[0])
        shifted = s[1] << 9
        s[2] ^= s[0]
        s[3] ^= s[1]
        s[1] ^= s[2]
        s[0] ^= s[3]
        s[2] ^= shifted
        s[3] = rotate(s[3], 11)


def test_box_muller_is_exact_in_deep_fades_and_far_tails():
    generator = np.random.default_rng(0)
    coarse, fine = generator.integers(2**32, size=(2, 2000, LANES), dtype=np.uint32)
    coarse >>= generator.integers(33, size=coarse.shape, dtype=np.uint32)
    coarse[::2] = ~coarse[::2]
    out = lane_rows(4000)
    out[::2], out[1::2] = coarse.view(np.float32), fine.view(np.float32)
    njit(lambda out: box_muller(out, 0.0, 1.0))(out)
    uniform = (coarse + ((fine & 255) + 0.5) / 256) / 2**32
    exact = np.sqrt(-np.log(uniform)) * np.exp(2j * np.pi * (((fine >> 8) + 0.5) / 2**24 - 0.25))
    assert np.abs(exact).min() < 1e-5 and np.abs(exact).max() > 5
    assert np.abs((out[::2] + 1j * out[1::2]) / exact - 1).max() < 2e-6


def test_the_logarithm_is_exact_over_the_whole_range():
    values = np.geomspace(1e-37, 1e37, 200 * LANES, dtype=np.float32).reshape(-1, LANES)

    @njit
    def take_logarithms(rows):
        for row in range(len(rows)):
            store(rows, row, logarithm(load(rows, row)))
        return rows

    assert take_logarithms(values.copy()) == pytest.approx(np.log(values.astype(float)), rel=1e-6)


def test_normal_values_are_normal_and_independent():
    values = lane_rows(40_000)
    njit(lambda state, out: draw_normals(state, out, 0.0, 1.0))(new_state(np.random.SeedSequence(0)), values)
    assert stats.kstest(values.ravel() * np.sqrt(2), "norm").pvalue > 0.01
    neighbours = values.reshape(-1, 4 * LANES).T
    for series in neighbours, neighbours**2:
        assert np.abs(np.corrcoef(series) - np.eye(4 * LANES)).max() < 5 / np.sqrt(10_000)


def test_stored_likelihoods_are_within_about_one_percent_over_the_whole_range():
    @njit
    def evaluate(gaps, out):
        for row in range(0, len(gaps), 2):
            even, odd = load(gaps, row), load(gaps, row + 1)
            even, odd = unpack(pack(likelihood(PEAK - even * even), likelihood(PEAK - odd * odd)))
            store(out, row, even)
            store(out, row + 1, odd)

    gaps, out = np.linspace(0, 10, 1000 * LANES).reshape(-1, LANES), lane_rows(1000)
    gaps[-1] = 1e9
    evaluate((gaps * signal_scale(1.0)).astype(np.float32), out)
    assert out == pytest.approx(np.maximum(2.0**RANGE_BITS * np.exp(-(gaps**2)), 1), rel=0.011)


def test_known_errors_are_counted():
    sent, decided = np.random.default_rng(0).integers(8, size=(2, 3, LANES), dtype=np.uint32)
    tally = np.zeros(5, dtype=np.int64)
    njit(lambda tally, sent, decided: add_errors(tally, sent, decided, 2, 7))(tally, sent, decided)
    wrong = np.bitwise_count(sent ^ decided)[:, 2:7].astype(int)
    assert tally.tolist() == [np.count_nonzero(wrong), (wrong.sum(axis=0) ** 2).sum(), *wrong.sum(axis=1)]
