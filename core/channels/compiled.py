"""A channel's factor F(s) = E[exp(−s Σ|h|²)] for optimisers that numba compiles."""

from functools import lru_cache

import numpy as np

from core.channels.channel import Channel
from core.kernels.compiler import compiled
from core.model.constellation import FloatArray

_STEP, _KNOTS = 1 / 32, 2048  # a table covers ln(1 + s) from 0 to 64


@lru_cache(maxsize=32)
def law_of(channel: Channel) -> FloatArray:
    """The channel as numbers for `factor_at`.

    Gains √a + CN(0, b) at L antennas give (a, b, L). Any other law gives a table of ln F and its slope
    against ln(1 + s).
    """
    if channel.powers is not None:
        return np.array([*channel.powers, channel.antennas], dtype=float)
    s = np.expm1(_STEP * np.arange(_KNOTS))
    value, slope = channel.transform(s)
    value = np.maximum(value, 1e-300)
    return channel.antennas * np.column_stack([np.log(value), _STEP * (1 + s) * slope / value]).ravel()


@compiled(inline="always")
def factor_at(law: FloatArray, s: float) -> tuple[float, float]:
    """F(s) and its rate of decay −F′(s)/F(s), which stays finite where F underflows.

    >>> from core.channels.rayleigh import Rayleigh
    >>> factor_at(law_of(Rayleigh(antennas=2)), 1.0)
    (0.25, 1.0)
    """
    if len(law) == 3:
        direct, scattered, antennas = law[0], law[1], law[2]
        share = 1 / (1 + scattered * s)
        value = share if direct == 0 else share * np.exp(-direct * s * share)
        if antennas > 1:
            value = value ** int(antennas)
        return value, antennas * share * (scattered + direct * share)
    place = min(np.log1p(s) / _STEP, _KNOTS - 1.001)
    at, t = 2 * int(place), place - int(place)
    rise, left, right = law[at + 2] - law[at], law[at + 1], law[at + 3]
    square, cube = 3 * rise - 2 * left - right, left + right - 2 * rise  # Hermite's cubic
    slope = left + t * (2 * square + 3 * t * cube)
    return np.exp(law[at] + t * (left + t * (square + t * cube))), -slope / (_STEP * (1 + s))
