"""Links that are examples, and links that differ from a given one, for plots of what that changes."""

import math
from typing import Any

import numpy as np

from core.channels.settings import LinkSettings

RICE_FACTORS = (0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, math.inf)
SIGHTS = (*map(str, RICE_FACTORS[:-1]), "∞")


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


DESCRIBED = {
    "A sensor that does not move": LinkSettings(fading="slow", code_rate=3 / 4),
    "A fast train": LinkSettings("rician", rice_factor=3, estimation_error=0.03, code_rate=1 / 2),
    "Adjacent subcarriers indoors": LinkSettings(
        fading="slow", profile="tdl-a", delay_spread=30e-9, spacing=30e3, code_rate=3 / 4
    ),
    "A fixed dish": LinkSettings("awgn", code_rate=3 / 4),
    "The paper's link": LinkSettings(),
}
"""Examples to begin with. Their numbers are plausible choices, not measurements."""

MAP_RATES = (None, 1 / 3, 1 / 2, 3 / 4, 8 / 9)
_KINDS: dict[str, dict[str, Any]] = {
    "No fading": {"channel": "awgn"},
    "Line of sight": {"channel": "rician"},
    "Fast": {},
    "Slow": {"fading": "slow"},
    "Slow and correlated": {"fading": "slow", "correlation": 0.9},
}


def by_kind_and_rate(link: LinkSettings) -> dict[str, list[LinkSettings]]:
    """For each kind of fading, a link at each of `MAP_RATES`. They have the antennas of `link`.

    >>> by_kind_and_rate(LinkSettings("awgn", antennas=2))["Slow"][2]
    LinkSettings('rayleigh', antennas=2, fading='slow', code_rate=0.5)
    """
    return {
        title: [LinkSettings(**kind, antennas=link.antennas, code_rate=rate) for rate in MAP_RATES]
        for title, kind in _KINDS.items()
    }


def on_subcarriers(link: LinkSettings) -> LinkSettings:
    """The link itself if it has a delay profile, and otherwise the nearest one that has."""
    if link.profile:
        return link
    gaussian = any(own.name == "profile" for own in link.parameters)
    return (link if gaussian else link.replace(channel="rayleigh")).replace(profile="tdl-b")


def by_spacing(link: LinkSettings) -> dict[float, LinkSettings]:
    """A link on subcarriers, at spacings in hertz from almost full correlation to almost none."""
    spacings = (float(f"{share / link.delay_spread:.3g}") for share in 2.0 ** np.arange(-9, 2))
    return {spacing: link.replace(spacing=spacing) for spacing in spacings}


def without_correlation(link: LinkSettings) -> LinkSettings:
    return link.replace(profile=None)
