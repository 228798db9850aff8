"""The weighted errors of `Tilting`'s draws, `LANES` samples at a time, and the same in plain NumPy.

Both give, for each draw, the mean over its samples of flips[i, j] / Σ_l flips[i, l]·exp(−tilts[i, l]·Δ_l).
The antennas of a dimension enter Δ only through Σ|ĥ|² and Σ ĥ*·n. The kernel uses each noise with both signs,
of which about one gives an error; that halves the variance.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.analysis.information_kernel import exp2
from core.analysis.tilting import Draws, Tilting
from core.channels.gaussian import complex_normal
from core.kernels.lanes import (
    LANES,
    Lanes,
    Rows,
    floats,
    if_less,
    kernel,
    lane_rows,
    larger,
    load,
    step,
    store,
)
from core.kernels.random_lanes import draw_normals, new_state
from core.model.constellation import ComplexArray, FloatArray, IntArray

SAMPLES_A_DRAW = 4 * LANES
_LARGEST_EXPONENT = 60.0


class _Workspace(NamedTuple):
    """The design, the laws of the draws, and the samples in hand.

    Parameters
    ----------
    points : (K, M), in units of √N_k.
    flips : (M, M), as in `Tilting`.
    tilts : (M, M), the λ of each pair.
    laws : (laws, K, 2 + 6B), `Draws.laws`, in real and imaginary parts.
    antennas : as in `Draws`.
    factors : (M, 3K + 2), for the point sent, |d|² and 2d by dimension, flips and tilt.
    normals : (4K, LANES), z, then z′.
    estimates : (2K, LANES).
    sums : (6K, LANES), Σ|ĥ|² and Σ ĥ*·n of each dimension, with z′ and then with −z′.
    """

    points: ComplexArray
    flips: FloatArray
    tilts: FloatArray
    laws: NDArray[np.float32]
    antennas: int
    factors: NDArray[np.float32]
    normals: Rows
    estimates: Rows
    sums: Rows


@step
def _choose_sent(work: _Workspace, sent: int) -> None:
    k, m = work.points.shape
    for point in range(m):
        for dimension in range(k):
            gap = work.points[dimension, sent] - work.points[dimension, point]
            work.factors[point, 3 * dimension] = gap.real * gap.real + gap.imag * gap.imag
            work.factors[point, 3 * dimension + 1] = 2 * gap.real
            work.factors[point, 3 * dimension + 2] = 2 * gap.imag
        work.factors[point, 3 * k] = work.flips[sent, point]
        work.factors[point, 3 * k + 1] = work.tilts[sent, point] / -math.log(2.0)


@step
def _product(
    work: _Workspace, law: int, row: int, matrix: int, vector: Rows, first: int
) -> tuple[Lanes, Lanes]:
    """One row of one of a law's three matrices, times the vector that begins at entry `first`."""
    band, real, imaginary = work.laws.shape[2] // 6, floats(0.0), floats(0.0)
    for column in range(band):
        at, entry = 2 + 2 * (matrix * band + column), 2 * (first + (row if band == 1 else column))
        a, b = work.laws[law, row, at], work.laws[law, row, at + 1]
        x, y = load(vector, entry), load(vector, entry + 1)
        real, imaginary = real + a * x - b * y, imaginary + a * y + b * x
    return real, imaginary


@step
def _add_antenna(sums: Rows, row: int, a: Lanes, b: Lanes, x: Lanes, y: Lanes) -> None:
    """For the estimate a + jb and the noise x + jy."""
    store(sums, row, load(sums, row) + a * a + b * b)
    store(sums, row + 1, load(sums, row + 1) + a * x + b * y)
    store(sums, row + 2, load(sums, row + 2) + a * y - b * x)


@step
def _receive(work: _Workspace, law: int, state: Rows) -> None:
    k, sums = len(work.points), work.sums
    for row in range(len(sums)):
        store(sums, row, 0.0)
    for _ in range(work.antennas):
        draw_normals(state, work.normals, 0.0, 1.0)
        for row in range(k):
            a, b = _product(work, law, row, 0, work.normals, 0)
            store(work.estimates, 2 * row, a + work.laws[law, row, 0])
            store(work.estimates, 2 * row + 1, b + work.laws[law, row, 1])
        for row in range(k):
            x, y = _product(work, law, row, 1, work.normals, k)
            a, b = _product(work, law, row, 2, work.estimates, 0)
            c, d = load(work.estimates, 2 * row), load(work.estimates, 2 * row + 1)
            _add_antenna(sums, 3 * row, c, d, x - a, y - b)
            _add_antenna(sums, 3 * (k + row), c, d, 0.0 - x - a, 0.0 - y - b)


@step
def _weigh(work: _Workspace, start: int) -> Lanes:
    factors, width = work.factors, len(work.sums) >> 1
    least, wrong, mixture = floats(np.inf), floats(0.0), floats(0.0)
    for point in range(len(factors)):
        first = second = third = floats(0.0)
        for row in range(0, width, 3):
            first += factors[point, row] * load(work.sums, start + row)
            second += factors[point, row + 1] * load(work.sums, start + row + 1)
            third += factors[point, row + 2] * load(work.sums, start + row + 2)
        metric, flips = first + second + third, factors[point, width]
        wrong, least = if_less(metric, least, flips, wrong), if_less(metric, least, metric, least)
        exponent = larger(metric * factors[point, width + 1], -_LARGEST_EXPONENT)
        mixture += flips * exp2(if_less(exponent, _LARGEST_EXPONENT, exponent, _LARGEST_EXPONENT))
    return wrong / mixture


@kernel
def _weigh_draws(work: _Workspace, sent: IntArray, law: IntArray, state: Rows, totals: Rows) -> None:
    for draw in range(len(sent)):
        if draw == 0 or sent[draw] != sent[draw - 1]:
            _choose_sent(work, sent[draw])
        for _ in range(SAMPLES_A_DRAW // LANES // 2):
            _receive(work, law[draw], state)
            store(totals, draw, load(totals, draw) + _weigh(work, 0) + _weigh(work, len(work.sums) >> 1))


def weighted_errors(tilting: Tilting, draws: Draws, seed: np.random.SeedSequence) -> FloatArray:
    (k, m), totals = tilting.points.shape, lane_rows(len(draws.sent))
    work = _Workspace(
        points=np.ascontiguousarray(tilting.points),
        flips=tilting.flips,
        tilts=tilting.tilts,
        laws=np.ascontiguousarray(draws.laws, np.complex64).view(np.float32),
        antennas=draws.antennas,
        factors=np.zeros((m, 3 * k + 2), np.float32),
        normals=lane_rows(4 * k),
        estimates=lane_rows(2 * k),
        sums=lane_rows(6 * k),
    )
    _weigh_draws(work, draws.sent, draws.law, new_state(seed), totals)
    return totals.sum(axis=1, dtype=float) / SAMPLES_A_DRAW


def plain_weighted_errors(tilting: Tilting, draws: Draws, seed: np.random.SeedSequence) -> FloatArray:
    """The plain twin of `weighted_errors`, with other random numbers."""
    generator, k, means = np.random.default_rng(seed), len(tilting.points), []
    for sent, law in zip(draws.sent, draws.laws[draws.law], strict=True):
        matrices = np.split(law[:, 1:], 3, axis=1)
        root, noise_root, pull = (each if each.shape[1] == k else np.diag(each[:, 0]) for each in matrices)
        normals = complex_normal(generator, (2, SAMPLES_A_DRAW, draws.antennas, k))
        estimates = law[:, 0] + normals[0] @ root.T
        noise = (normals[1] @ noise_root.T - estimates @ pull.T)[..., None]
        faded = estimates[..., None] * (tilting.points[:, [sent]] - tilting.points)
        metrics = (np.abs(faded + noise) ** 2 - np.abs(noise) ** 2).sum(axis=(1, 2))
        mixture = np.exp(-np.clip(tilting.tilts[sent] * metrics, -100, 100)) @ tilting.flips[sent]
        means.append((tilting.flips[sent, metrics.argmin(axis=1)] / mixture).mean())
    return np.array(means)
