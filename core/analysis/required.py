"""The Eb/N0 that a design truly needs on a link. Rankings and statements of a gain are made of this."""

import math
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.error_rate import EBN0_RANGE_DB, has_error_rate, log_error_rate
from core.analysis.information import SAMPLES, ebn0_for_rate
from core.analysis.outage import outage_boundary
from core.analysis.union_bound import ebn0_needed
from core.channels import AnyChannel, Channel, as_channel, as_link
from core.model.constellation import (
    Codebook,
    Constellation,
    Design,
    as_constellation,
    as_design,
    bits_per_symbol,
)
from core.model.errors import check_number

_MARGIN_DB, _ROUGH_MARGIN_DB = 0.02, 0.08
_FINEST, _MIDDLING, _COARSEST = 0.005, 0.04, 0.1  # the precision of an error rate
_MISMATCH_DB = 0.04  # the GMI of a mismatched detector varies more from sample to sample
_ROUGH_SAMPLES = 2**13
_MOST_STEPS, _WIDEST_DB, _LAST_STEP_DB = 30, 3.0, 0.25
_FLATTEST = 0.01  # the least fall of ln BER in a dB that counts as a fall


class Required(NamedTuple):
    """What a design needs.

    Parameters
    ----------
    db : Eb/N0 in dB; infinite if none is enough.
    margin_db : half the width of its 95% interval. For "gmi" it is the samples' accuracy, and for "bound" 0.
    basis : what is reached there. Without a code it is the true "error rate", or else the union "bound". With
        one it is the code rate, by the "gmi", or in slow fading the "outage".
    """

    db: float
    margin_db: float
    basis: str


def ebn0_for_error_rate(
    design: Constellation, channel: Channel, ber: float, margin_db: float, seed: int = 0
) -> tuple[float, float]:
    """The Eb/N0 and its margin, by Newton's rule on ln BER. Rough values give the slope for a fine one."""
    (lowest, highest), seeds = EBN0_RANGE_DB, count(_MOST_STEPS * 4 * seed)

    def excess(ebn0_db: float, precision: float) -> tuple[float, float]:
        log_ber, margin = log_error_rate(design, ebn0_db, channel, precision, next(seeds))
        return log_ber - math.log(ber), margin

    if channel.estimation_error and excess(highest, _MIDDLING)[0] >= 0:
        return math.inf, 0.0
    at, slope, close = 12.0 + (8.0 / channel.antennas if channel.fades else 0.0), 0.5, False
    low, high = lowest + _WIDEST_DB, highest - _WIDEST_DB
    for _ in range(_MOST_STEPS):
        reach = min(max(0.25 / slope, 0.05), _WIDEST_DB)  # far enough for the slope to stand out
        (above, first), (below, second) = (
            excess(at + side * reach, _MIDDLING if close else _COARSEST) for side in (-1, 1)
        )
        slope = max((above - below) / (2 * reach), _FLATTEST)
        move = (above + below) / 2 / slope
        if min(above, below) > 2 * max(first, second):
            low = at
        elif max(above, below) < -2 * max(first, second):
            high = at
        at += min(max(move, -20), 20)
        if not low < at < high:  # Newton's rule can circle round the shoulder that a line of sight gives
            at, move = (low + high) / 2, math.inf
        if close and abs(move) <= reach / 2:
            for _ in range(3):  # near an error floor the curve bends, and one step may not be enough
                left, margin = excess(at, min(max(margin_db * slope, _FINEST), _MIDDLING))
                at = min(at + left / slope, highest)
                if abs(left / slope) < _LAST_STEP_DB:
                    break
            slope_margin = math.hypot(first, second) / (2 * reach * slope)
            return at, math.hypot(margin, left * slope_margin) / slope
        close = abs(move) <= 3 * reach
    return math.inf, 0.0  # the target lies on the error floor, or beyond the highest Eb/N0


@lru_cache(maxsize=4096)
def _required(
    data: bytes, k: int, channel: Channel, code_rate: float | None, ber: float, rough: bool
) -> Required:
    design = Constellation(np.frombuffer(data, complex).reshape(k, -1))
    margin_db = _ROUGH_MARGIN_DB if rough else _MARGIN_DB
    if code_rate is None:
        return Required(*ebn0_for_error_rate(design, channel, ber, margin_db), "error rate")
    if channel.slow:
        boundary = outage_boundary(design, code_rate, channel)
        return Required(boundary.ebn0_db, boundary.margin_db, "outage")
    needed = ebn0_for_rate(design, code_rate, channel, samples=_ROUGH_SAMPLES if rough else SAMPLES)
    return Required(needed, margin_db + (_MISMATCH_DB if channel.estimation_error else 0), "gmi")


def required_ebn0(
    design: Design | ArrayLike, link: AnyChannel, ber: float = 1e-5, *, rough: bool = False
) -> Required:
    """The Eb/N0 at which one user's true BER is `ber`, or at which an ideal code of the link's rate works.

    The union bound stands in for a design that is too large for `error_rate`, and for a codebook, whose users
    it takes one at a time. A `rough` result is quicker, and good to about 0.1 dB.

    >>> needed = required_ebn0([[1, -1]], "rayleigh")  # 1/(4γ) = 1e-5
    >>> round(needed.db), needed.margin_db < 0.05, needed.basis
    (44, True, 'error rate')
    """
    design, channel, code_rate = as_design(design), as_channel(link), as_link(link).coding.code_rate
    check_number("The target BER", ber, 1e-15, 0.1)
    bits_per_symbol(design.m)
    if code_rate is None and (isinstance(design, Codebook) or not has_error_rate(design, channel)):
        return Required(ebn0_needed(design, ber, channel), 0.0, "bound")
    design = as_constellation(design, "; conlab information takes both")
    return _required(design.points.tobytes(), design.k, channel, code_rate, float(ber), rough)
