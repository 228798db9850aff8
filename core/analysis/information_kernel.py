"""The entropy that is left after a symbol is received, for `LANES` samples of noise and fading at a time.

Entropies are in bits. Distances are in units of the noise, so that a likelihood is exp(−distance²).
The likelihoods are the leaves of a binary tree in which each node is the sum of its two children. Level b of
that tree splits the labels by bit b, so all the bits' probabilities together cost only 2M additions.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.kernels.lanes import (
    LANES,
    Lanes,
    Rows,
    floats,
    from_bits,
    if_less,
    kernel,
    lane_rows,
    larger,
    load,
    step,
    store,
    to_float,
    truncate,
)
from core.kernels.random_lanes import logarithm
from core.model.constellation import ComplexArray, FloatArray, IntArray, bits_per_symbol

_NEGLIGIBLE = 60.0  # a likelihood is never taken below 2⁻⁶⁰ of the largest
_BITS_A_NAT = 1 / math.log(2.0)
_HELD_BLOCKS = 32


class Workspace(NamedTuple):
    """The points, the samples, and what is known about the block of `LANES` samples in hand.

    Parameters
    ----------
    points : (M, 2K), real and imaginary parts in turn, in units of the noise.
    noise, gains : (blocks · 2K, LANES), and the moduli (blocks · K, LANES).
    tree : (2M, LANES), in which row 1 is the root, and row M + j the likelihood of point j.
    surprise : (2 log2 M, LANES), in which row 2b + v is −log2 P(bit b = v).
    totals : (4,), the sums over samples of H(X | y) and of Σ_b H(bit b | y), then those of `_add_surprises`.
    """

    points: NDArray[np.float32]
    noise: Rows
    gains: Rows
    tree: Rows
    surprise: Rows
    totals: FloatArray


def workspace(x: FloatArray, noise_power: float, noise: Rows, gains: Rows) -> Workspace:
    """For real (M, 2K) points, CN(0, 1) `noise`, and noise of that power in each complex dimension."""
    return Workspace(
        points=np.ascontiguousarray(x / math.sqrt(noise_power), dtype=np.float32),
        noise=noise,
        gains=gains,
        tree=lane_rows(2 * len(x)),
        surprise=lane_rows(2 * bits_per_symbol(len(x))),
        totals=np.zeros(4),
    )


@step
def exp2(exponent: Lanes) -> Lanes:
    """2^exponent, for exponents from −126 to 126."""
    whole = truncate(exponent + 127.5)
    x = (exponent + 127.0 - to_float(whole)) * math.log(2.0)
    series = 1.0 + x * (1.0 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120)))))
    return series * from_bits(whole << 23)


@step
def add_entropies(work: Workspace, block: int, sent: int) -> Lanes:
    """Receive point `sent` with one block of samples; add to the totals and return Σ_b H(bit b | y)."""
    points, noise, gains, tree, surprise = work.points, work.noise, work.gains, work.tree, work.surprise
    m, width = points.shape
    least = floats(np.inf)
    for point in range(0, m, 2):  # two at a time, which share their loads
        even = odd = floats(0.0)
        for column in range(width):
            row = block * width + column
            gain, offset, own = load(gains, row >> 1), load(noise, row), points[sent, column]
            even_gap = gain * (own - points[point, column]) + offset
            odd_gap = gain * (own - points[point + 1, column]) + offset
            even += even_gap * even_gap
            odd += odd_gap * odd_gap
        store(tree, m + point, even)
        store(tree, m + point + 1, odd)
        nearer = if_less(even, odd, even, odd)
        least = if_less(nearer, least, nearer, least)
    weighted = floats(0.0)
    for leaf in range(m, 2 * m):
        exponent = larger((least - load(tree, leaf)) * _BITS_A_NAT, -_NEGLIGIBLE)
        likelihood = exp2(exponent)
        store(tree, leaf, likelihood)
        weighted += likelihood * exponent
    for bit in range(len(surprise) // 2 - 1, -1, -1):
        zeros = ones = floats(0.0)
        for node in range(1 << bit, 2 << bit):
            left, right = load(tree, 2 * node), load(tree, 2 * node + 1)
            store(tree, node, left + right)
            zeros += left
            ones += right
        store(surprise, 2 * bit, zeros)
        store(surprise, 2 * bit + 1, ones)
    inverse, bitwise = 1.0 / load(tree, 1), floats(0.0)
    for row in range(len(surprise)):
        probability = load(surprise, row) * inverse
        store(surprise, row, logarithm(probability) * -_BITS_A_NAT)
        bitwise += probability * load(surprise, row)
    _add_lanes(work, 0, logarithm(load(tree, 1)) * _BITS_A_NAT - weighted * inverse)
    _add_lanes(work, 1, bitwise)
    return bitwise


@step
def _add_lanes(work: Workspace, total: int, values: Lanes) -> None:
    store(work.tree, 0, values)  # the tree leaves its row 0 free
    subtotal = np.float32(0.0)
    for lane in range(LANES):
        subtotal += work.tree[0, lane]
    work.totals[total] += subtotal


@step
def _add_surprises(work: Workspace, sent: int) -> None:
    """After `add_entropies`, add −log2 of the belief in the point sent, and in each of its bits.

    Their means are the entropies if the detector's model is true, and are larger if it is not.
    """
    m, bits, bitwise = len(work.points), len(work.surprise) // 2, floats(0.0)
    for bit in range(bits):
        bitwise += load(work.surprise, 2 * bit + ((sent >> (bits - 1 - bit)) & 1))
    _add_lanes(work, 2, logarithm(load(work.tree, 1) / load(work.tree, m + sent)) * _BITS_A_NAT)
    _add_lanes(work, 3, bitwise)


@kernel
def sum_entropies(work: Workspace, mismatched: bool = False) -> None:
    """Send each point with an equal, consecutive share of the samples."""
    m, width = work.points.shape
    blocks = len(work.noise) // width
    for block in range(blocks):
        add_entropies(work, block, block * m // blocks)
        if mismatched:
            _add_surprises(work, block * m // blocks)


@kernel
def _sum_held(
    work: Workspace,
    noise: Rows,
    numbers: IntArray,
    laws: NDArray[np.float32],
    mismatched: bool,
    sums: FloatArray,
) -> None:
    m, width = work.points.shape
    runs = len(noise) // width // _HELD_BLOCKS
    for draw in range(len(numbers)):
        for total in range(4):
            work.totals[total] = 0.0
        for dimension in range(width >> 1):
            store(work.gains, dimension, laws[draw, dimension, 0])
        run, turn = numbers[draw] % runs, (numbers[draw] * 0x9E3779B1 >> 16) % m
        for block in range(_HELD_BLOCKS):
            sent, first = (block * m // _HELD_BLOCKS) ^ turn, (run * _HELD_BLOCKS + block) * width
            for dimension in range(width >> 1):
                row, spread = 2 * dimension, laws[draw, dimension, 1]
                a, b = laws[draw, dimension, 2], laws[draw, dimension, 3]
                x, y = work.points[sent, row], work.points[sent, row + 1]
                store(work.noise, row, load(noise, first + row) * spread + (a * x - b * y))
                store(work.noise, row + 1, load(noise, first + row + 1) * spread + (a * y + b * x))
            add_entropies(work, 0, sent)
            if mismatched:
                _add_surprises(work, sent)
        sums[0, draw], sums[1, draw] = work.totals[2 * mismatched], work.totals[2 * mismatched + 1]


def held_entropies(
    x: FloatArray,
    noise: Rows,
    numbers: IntArray,
    gains: FloatArray,
    spreads: FloatArray,
    errors: ComplexArray | None,
) -> FloatArray:
    """(2, draws): the entropy of the point and of its bits, for gains that hold, from a few samples each.

    A detector that expects `gains`·x + CN(0, 1) receives (`gains` + `errors`)·x + `spreads`·CN(0, 1). These
    are (draws, K). A draw's number chooses its samples of `noise`, so that their errors average out.
    """
    wrong = np.zeros(gains.shape, complex) if errors is None else errors
    laws = np.stack([gains, spreads, wrong.real, wrong.imag], axis=2).astype(np.float32, order="C")
    work, sums = (
        workspace(x, 1.0, lane_rows(x.shape[1]), lane_rows(x.shape[1] // 2)),
        np.zeros((2, len(laws))),
    )
    _sum_held(work, noise, numbers, laws, errors is not None, sums)
    return sums / (_HELD_BLOCKS * LANES)
