"""A user's link, and the Eb/N0 that a design needs on it."""

import math
from dataclasses import dataclass

import numpy as np

from core.analysis.information import SAMPLES, ebn0_for_rate
from core.analysis.secant import crossing_db
from core.channels import Awgn, Channel, Rayleigh, Rician
from core.channels.channel import quadrature
from core.channels.coding import CODE_RATES
from core.methods.settings import TARGET_BER
from core.model.constellation import Constellation, bits_per_symbol
from core.model.errors import check_number, check_whole
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M

_ROUGH_SAMPLES = 2**13
_COSECANT2, _WEIGHTS = quadrature(8)  # enough for 0.005 dB at a BER of 1e-5
_MOST_PAIRS = 512


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The link for which a design is chosen.

    Parameters:
        k: K, the number of complex dimensions, from 1 to 12.
        m: M, the number of points, a power of two up to 256.
        rice_factor: the power of the line of sight over the scattered power; 0 is Rayleigh and inf is AWGN.
        antennas: the number of receive antennas, from 1 to 8.
        code_rate: information bits per coded bit, or None for a link with no code.

    >>> Scenario(k=2, m=16, rice_factor=5, antennas=2).channel.label
    'Rician fading, Rice factor 5, 2 antennas'
    """

    k: int
    m: int
    rice_factor: float = 0.0
    antennas: int = 1
    code_rate: float | None = None

    def __post_init__(self) -> None:
        check_whole("K", self.k, 1, MAX_DESIGN_K)
        check_whole("M", self.m, 2, MAX_DESIGN_M)
        bits_per_symbol(int(self.m))
        if self.code_rate is not None:
            check_number("The code rate", self.code_rate, *CODE_RATES)
        _ = self.channel  # it checks its own settings

    @property
    def channel(self) -> Channel:
        if self.rice_factor in (0, math.inf):
            return (Awgn if self.rice_factor else Rayleigh)(antennas=self.antennas)
        return Rician(rice_factor=self.rice_factor, antennas=self.antennas)


def _bound_db(design: Constellation, channel: Channel, guess_db: float, rough: bool) -> float:
    """The Eb/N0 at which the union bound is the target BER. It is `ebn0_needed` with a coarser integral."""
    first, second = np.triu_indices(design.m, 1)
    gaps = np.abs(design.unit[:, first] - design.unit[:, second]) ** 2 * bits_per_symbol(design.m) / 4
    weights = np.bitwise_count(first ^ second) * (2 / design.m / bits_per_symbol(design.m))

    def errors(ebn0_db: float, nodes: slice = slice(None)) -> np.ndarray:
        terms = _WEIGHTS[nodes]
        for row in gaps:
            terms = terms * channel.factor(np.outer(10 ** (ebn0_db / 10) * row, _COSECANT2[nodes]))[0]
        return terms.sum(axis=1) * weights

    if rough and len(weights) > _MOST_PAIRS:
        # Keep each pair that matters at the guess, and let an even selection stand for all the others.
        terms = errors(guess_db, slice(-1, None)) + 1e-300
        order = np.argsort(terms)
        chances = np.minimum(1, terms[order] / terms.sum() * _MOST_PAIRS)
        taken = np.diff(np.floor(0.5 + np.cumsum(chances)), prepend=0) > 0
        gaps, weights = gaps[:, order[taken]], weights[order[taken]] / chances[taken]
    return crossing_db(lambda db: math.log(TARGET_BER / (errors(db).sum() + 1e-300)), guess_db, 1.0)


def needed_db(design: Constellation, scenario: Scenario, guess_db: float = 8.0, rough: bool = False) -> float:
    """The Eb/N0 at which the GMI carries the code rate or, with no code, the union bound is 1e-5.

    A `rough` value is quicker, and is good to about 0.05 dB if `guess_db` is within a few dB of it.

    >>> from core.methods.baselines import baseline
    >>> round(needed_db(baseline("qam", 1, 2), Scenario(k=1, m=2, rice_factor=math.inf)), 2)
    9.59
    """
    if scenario.code_rate is None:
        return _bound_db(design, scenario.channel, guess_db, rough)
    samples = _ROUGH_SAMPLES if rough else SAMPLES
    return ebn0_for_rate(design, scenario.code_rate, scenario.channel, samples=samples, guess_db=guess_db)
