"""Exact union bounds on the error rate of one user with ML detection.

With g = log2 M · Eb/N0 / 4, a pair is confused with probability ½ erfc(√(g d²)) in AWGN, and
(1/π) ∫₀^{π/2} Π_k (1 + g d_k²/sin²θ)⁻¹ dθ in Rayleigh fading.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import erfc

from core.analysis.metrics import user_views
from core.model.constellation import ComplexArray, Design, FloatArray, IntArray, bits_per_symbol
from core.model.errors import check_choice, check_number

CHANNELS = ("awgn", "rayleigh")
SEARCH_DB = (-20.0, 160.0)
_BLOCK = 2**16  # coordinates handled at once


def quadrature(nodes: int) -> tuple[FloatArray, FloatArray]:
    """1/sin²θ and weights that turn the Rayleigh integral into a sum."""
    x, weights = np.polynomial.legendre.leggauss(nodes)
    return 1 / np.sin((x + 1) * np.pi / 4) ** 2, weights / 4


_COSECANT2, _WEIGHTS = quadrature(32)


def pair_error(gaps: FloatArray, g: float, channel: str) -> FloatArray:
    """The error probability of each pair, from its squared distances per dimension, (K, pairs)."""
    if channel == "awgn":
        return erfc(np.sqrt(g * gaps.sum(axis=0))) / 2
    terms = np.ones((gaps.shape[1], len(_WEIGHTS)))
    for row in gaps:
        terms /= 1 + np.outer(g * row, _COSECANT2)
    return (terms * _WEIGHTS).sum(axis=1)


def _pairs(points: ComplexArray) -> Iterator[tuple[FloatArray, IntArray]]:
    """Squared distances per dimension, and the bits in which the labels differ, a block at a time."""
    first, second = np.triu_indices(points.shape[1], 1)
    size = _BLOCK // max(1, len(points))
    for start in range(0, len(first), size):
        i, j = first[start : start + size], second[start : start + size]
        yield np.abs(points[:, i] - points[:, j]) ** 2, np.bitwise_count(i ^ j)


def union_bound(design: Design, ebn0_db: float, channel: str, *, symbols: bool = False) -> float:
    """An upper bound on the BER, or with `symbols` on the SER.

    For a codebook it is the mean over users, each alone on the channel.

    >>> from core.model.constellation import Constellation
    >>> f"{union_bound(Constellation(np.array([[1, -1]])), 9.6, 'awgn'):.1e}"
    '9.7e-06'
    """
    check_choice("The channel", channel, CHANNELS)
    check_number("Eb/N0 in dB", ebn0_db, -300, 300)
    bits, views = bits_per_symbol(design.m), user_views(design)
    g = bits * 10 ** (ebn0_db / 10) / 4
    total = sum(
        float((pair_error(gaps, g, channel) * (1 if symbols else flips / bits)).sum())
        for points in views
        for gaps, flips in _pairs(points)
    )
    return 2 * total / (design.m * len(views))


def ebn0_needed(design: Design, ber: float, channel: str) -> float:
    """The Eb/N0 in dB at which the union bound falls to `ber`; infinite if it never does."""
    from scipy.optimize import brentq  # slow to import, and no first page needs it

    check_number("The target BER", ber, 1e-15, 0.1)

    def excess(ebn0_db: float) -> float:
        return math.log(union_bound(design, ebn0_db, channel) + 1e-300) - math.log(ber)

    low, high = SEARCH_DB
    if excess(high) > 0:
        return math.inf
    return float(brentq(excess, low, high, xtol=1e-7)) if excess(low) > 0 else low


def ebn0_gain_db(design: Design, reference: Design, ber: float, channel: str) -> float:
    """How much less Eb/N0 `design` needs than `reference` to reach `ber`."""
    return ebn0_needed(reference, ber, channel) - ebn0_needed(design, ber, channel)
