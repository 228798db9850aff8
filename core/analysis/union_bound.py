"""Union bounds on the error rate of one user with ML detection, from each channel's exact pair error."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.metrics import user_views
from core.analysis.pairs import estimated_pairs
from core.analysis.secant import crossing_db
from core.channels import AnyChannel, Channel, as_channel
from core.channels.noise import at_each_ebn0, noise_power
from core.model.constellation import (
    Codebook,
    ComplexArray,
    Design,
    FloatArray,
    IntArray,
    as_design,
    bits_per_symbol,
)
from core.model.errors import check_number

_LOWEST_DB = -20.0
_BLOCK = 2**16  # coordinates handled at once


def _pair_errors(
    points: ComplexArray, channel: Channel, power: float
) -> Iterator[tuple[FloatArray, IntArray]]:
    """P(i → j) + P(j → i), and the bits in which the labels differ, for a block of pairs at a time."""
    first, second = np.triu_indices(points.shape[1], 1)
    size = _BLOCK // max(1, len(points))
    for start in range(0, len(first), size):
        i, j = first[start : start + size], second[start : start + size]
        if channel.estimation_error:
            errors = sum(estimated_pairs(channel, points, *pair, power).errors() for pair in ((i, j), (j, i)))
        else:
            errors = 2 * channel.pair_error(np.abs(points[:, i] - points[:, j]) ** 2, 1 / (4 * power))
        yield np.asarray(errors), np.bitwise_count(i ^ j)


def _views(design: Design, channel: Channel) -> list[ComplexArray]:
    """Each user's points. Correlation depends on how far apart its resources are, so those between stay."""
    if isinstance(design, Codebook) and channel.correlated:
        spans = [np.flatnonzero(column) for column in design.graph.T]
        return [design.unit[span[0] : span[-1] + 1, :, user] for user, span in enumerate(spans)]
    return user_views(design)


def union_bound(
    design: Design | ArrayLike,
    ebn0_db: ArrayLike,
    channel: AnyChannel,
    *,
    symbols: bool = False,
    rice_factor: float | None = None,
    antennas: int | None = None,
) -> Any:
    """An upper bound on the BER: Σ_{i≠j} Hamming(i, j)·P(i → j) / (M·log2 M).

    With `symbols` it bounds the SER: Σ_{i≠j} P(i → j) / M. For a codebook it is the mean over users, each
    alone on the channel. A number gives a float, and a list of Eb/N0 an array. A link's code is not used.

    >>> f"{union_bound([[1, -1]], 9.6, 'awgn'):.1e}"
    '9.7e-06'
    """
    design, model = as_design(design), as_channel(channel, rice_factor=rice_factor, antennas=antennas)
    m, bits, views = design.m, bits_per_symbol(design.m), _views(design, model)

    def bound(value_db: float) -> float:
        total = sum(
            float((errors * (1 if symbols else flips / bits)).sum())
            for points in views
            for errors, flips in _pair_errors(points, model, noise_power(m, value_db))
        )
        return total / (m * len(views))

    return at_each_ebn0(bound, ebn0_db)


def ebn0_needed(
    design: Design | ArrayLike,
    ber: float,
    channel: AnyChannel,
    *,
    rice_factor: float | None = None,
    antennas: int | None = None,
) -> float:
    """The Eb/N0 in dB at which union_bound(Eb/N0) = `ber`; infinite if the bound never falls so low.

    >>> round(ebn0_needed([[1, -1]], 1e-5, "rayleigh", antennas=2), 1)
    21.3
    """
    design, channel = as_design(design), as_channel(channel, rice_factor=rice_factor, antennas=antennas)
    check_number("The target BER", ber, 1e-15, 0.1)

    def excess(ebn0_db: float) -> float:
        return math.log(ber) - math.log(union_bound(design, ebn0_db, channel) + 1e-300)

    return max(crossing_db(excess, guess_db=15.0, slope=0.5, within_db=1e-6), _LOWEST_DB)


def ebn0_gain_db(design: Design, reference: Design, ber: float, channel: AnyChannel) -> float:
    """How much less Eb/N0 `design` needs than `reference` to reach `ber`."""
    return ebn0_needed(reference, ber, channel) - ebn0_needed(design, ber, channel)
