"""Links that differ from a given one in one respect, for plots of what that changes."""

import math

import numpy as np

from core.channels.settings import LinkSettings

RICE_FACTORS = (0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, math.inf)
SIGHTS = ("Rayleigh", *map(str, RICE_FACTORS[1:-1]), "AWGN")


def by_line_of_sight(link: LinkSettings) -> list[LinkSettings]:
    """The link at each of `RICE_FACTORS`, from Rayleigh fading to AWGN.

    >>> by_line_of_sight(LinkSettings("awgn", antennas=2))[1].label
    'Rician fading, Rice factor 1, 2 antennas'
    """
    between = [link.replace(channel="rician", rice_factor=factor) for factor in RICE_FACTORS[1:-1]]
    return [link.replace(channel="rayleigh"), *between, link.replace(channel="awgn")]


def place_of_sight(link: LinkSettings) -> float | None:
    """Where a link lies among `by_line_of_sight`, as an index that may be fractional; None if nowhere.

    >>> place_of_sight(LinkSettings("rician", rice_factor=4)), place_of_sight(LinkSettings("awgn"))
    (3.5, 12.0)
    """
    factor = {"rayleigh": 0, "awgn": 1e4}.get(link.channel, link.rice_factor)
    knots = np.minimum(RICE_FACTORS, 1e4)
    return None if factor is None else float(np.interp(factor, knots, range(len(knots))))
