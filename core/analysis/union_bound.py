"""Union bounds on the error rate of one user with ML detection, from each channel's exact pair error."""

import math
from collections.abc import Iterator

import numpy as np

from core.analysis.metrics import user_views
from core.analysis.secant import crossing_db
from core.channels import Channel, as_channel
from core.model.constellation import ComplexArray, Design, FloatArray, IntArray, bits_per_symbol
from core.model.errors import check_number

_LOWEST_DB = -20.0
_BLOCK = 2**16  # coordinates handled at once


def _pairs(points: ComplexArray) -> Iterator[tuple[FloatArray, IntArray]]:
    """Squared distances per dimension, and the bits in which the labels differ, a block at a time."""
    first, second = np.triu_indices(points.shape[1], 1)
    size = _BLOCK // max(1, len(points))
    for start in range(0, len(first), size):
        i, j = first[start : start + size], second[start : start + size]
        yield np.abs(points[:, i] - points[:, j]) ** 2, np.bitwise_count(i ^ j)


def union_bound(
    design: Design,
    ebn0_db: float,
    channel: str | Channel,
    *,
    symbols: bool = False,
    rice_factor: float | None = None,
    antennas: int | None = None,
) -> float:
    """An upper bound on the BER: Σ_{i≠j} Hamming(i, j)·P(i → j) / (M·log2 M).

    With `symbols` it bounds the SER: Σ_{i≠j} P(i → j) / M. For a codebook it is the mean over users, each
    alone on the channel.

    >>> from core.model.constellation import Constellation
    >>> f"{union_bound(Constellation(np.array([[1, -1]])), 9.6, 'awgn'):.1e}"
    '9.7e-06'
    """
    channel = as_channel(channel, rice_factor=rice_factor, antennas=antennas)
    check_number("Eb/N0 in dB", ebn0_db, -300, 300)
    bits, views = bits_per_symbol(design.m), user_views(design)
    g = bits * 10 ** (ebn0_db / 10) / 4
    total = sum(
        float((channel.pair_error(gaps, g) * (1 if symbols else flips / bits)).sum())
        for points in views
        for gaps, flips in _pairs(points)
    )
    return 2 * total / (design.m * len(views))


def ebn0_needed(
    design: Design,
    ber: float,
    channel: str | Channel,
    *,
    rice_factor: float | None = None,
    antennas: int | None = None,
) -> float:
    """The Eb/N0 in dB at which union_bound(Eb/N0) = `ber`; infinite if the bound never falls so low.

    >>> from core.model.constellation import Constellation
    >>> round(ebn0_needed(Constellation(np.array([[1, -1]])), 1e-5, "rayleigh", antennas=2), 1)
    21.3
    """
    channel = as_channel(channel, rice_factor=rice_factor, antennas=antennas)
    check_number("The target BER", ber, 1e-15, 0.1)

    def excess(ebn0_db: float) -> float:
        return math.log(ber) - math.log(union_bound(design, ebn0_db, channel) + 1e-300)

    return max(crossing_db(excess, guess_db=15.0, slope=0.5, within_db=1e-6), _LOWEST_DB)


def ebn0_gain_db(design: Design, reference: Design, ber: float, channel: str | Channel) -> float:
    """How much less Eb/N0 `design` needs than `reference` to reach `ber`."""
    return ebn0_needed(reference, ber, channel) - ebn0_needed(design, ber, channel)
