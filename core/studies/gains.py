"""Values of Eb/N0 with their margins, the gains between them, and when a gain is a tie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.links.curves import BerCurve, BerPoint

TIE_DB = 0.05
_WIDEST_MARGIN_DB = 3.0  # beyond this, the power is not known within a factor of two


@dataclass(frozen=True)
class Decibels:
    """An Eb/N0 that a design needs, or a gain.

    Parameters
    ----------
    db : the value in dB. An Eb/N0 is infinite if the target is never reached.
    margin_db : half the width of its 95% interval, in dB; 0 for a value that is computed exactly. Text
        leaves out a margin below `TIE_DB`.

    >>> str(Decibels(3.456)), str(Decibels(3.456, 0.12))
    ('3.46 dB', '3.46 ± 0.12 dB')
    """

    db: float
    margin_db: float = 0.0

    def __str__(self) -> str:
        if self.db == math.inf:
            return "never"
        margin = f" ± {self.margin_db:.2f}" if self.margin_db >= TIE_DB else ""
        return f"{round(self.db, 2) + 0.0:.2f}{margin} dB"

    def __abs__(self) -> "Decibels":
        return Decibels(abs(self.db), self.margin_db)

    @property
    def tied(self) -> bool:
        """Whether a gain is too small to matter, or lies within its own margin."""
        return abs(self.db) < max(TIE_DB, self.margin_db)

    @property
    def ahead(self) -> bool:
        """Whether a gain is positive, and no tie."""
        return self.db > 0 and not self.tied

    def words(self, rival: str = "") -> str:
        """A gain, as it follows the word "needs".

        >>> Decibels(-0.5).words(), Decibels(0.5).words("Beko"), Decibels(0.5, 0.6).words("Beko")
        ('0.50 dB more', '0.50 dB less power than Beko', 'about the same power as Beko')
        """
        if self.tied:
            return f"about the same power as {rival}" if rival else "about the same"
        amount = f"{abs(self) if math.isfinite(self.db) else 'far'} {'less' if self.db > 0 else 'more'}"
        return f"{amount} power than {rival}" if rival else amount


def gain(ours: Decibels, theirs: Decibels) -> Decibels:
    """How much less Eb/N0 `ours` is than `theirs`. Independent margins a and b give the margin √(a² + b²).

    >>> str(gain(Decibels(10, 0.3), Decibels(12, 0.4)))
    '2.00 ± 0.50 dB'
    """
    saved = 0.0 if ours.db == theirs.db else theirs.db - ours.db
    return Decibels(saved, math.hypot(ours.margin_db, theirs.margin_db))


def rate_of(point: BerPoint, of: str) -> tuple[float, float, float]:
    """A point's "ber" or "bler", and the ends of its 95% interval."""
    if of == "ber":
        return point.ber, *point.interval
    return point.bler or 0.0, point.bler_low or 0.0, point.bler_high or 1.0


def around(curve: BerCurve, target: float, of: str) -> tuple[BerPoint, BerPoint] | None:
    """The first two neighbours between which a curve falls through `target`, once both are counted."""
    for pair in pairwise(curve.points):
        above, below = (rate_of(point, of)[0] for point in pair)
        if above >= target >= below and above > below:
            return pair if all(point.stop in ("min-errors", "max-bits") for point in pair) else None
    return None


def _slope(curve: BerCurve, pair: tuple[BerPoint, BerPoint], of: str) -> float:
    """How fast the logarithm of the error rate falls between two neighbours, per dB.

    Where their intervals overlap, a steep fall may be chance. The slope is then at most that from the nearest
    earlier point whose interval lies clear above the lower one's.
    """
    rate, _, high = rate_of(end := pair[1], of)
    clear = [p for p in curve.points if p.ebn0_db < end.ebn0_db and rate_of(p, of)[1] > high]
    return min(math.log(rate_of(p, of)[0] / rate) / (end.ebn0_db - p.ebn0_db) for p in (pair[0], *clear[-1:]))


def crossing(curve: BerCurve, target: float, of: str = "ber") -> Decibels | None:
    """The Eb/N0 at which a simulated curve falls through `target`, with its 95% margin.

    The logarithm of the error rate is taken as straight between the two points around the target. If the
    crossing lies the share s of the way between them, and their logarithms have the margins a and b, then
    its margin is √((1 − s)² a² + s² b²) over the slope. The result is None if there are no such points, if
    the lower one has no errors, or if they have so few that the margin would exceed 3 dB.
    """
    if (pair := around(curve, target, of)) is None or not rate_of(pair[1], of)[0]:
        return None
    above, below = (rate_of(point, of) for point in pair)
    fall, step = math.log(above[0] / below[0]), pair[1].ebn0_db - pair[0].ebn0_db
    share = math.log(above[0] / target) / fall
    a, b = (math.log(high / low) / 2 for _, low, high in (above, below))
    margin = math.hypot((1 - share) * a, share * b) / _slope(curve, pair, of)
    return Decibels(pair[0].ebn0_db + share * step, margin) if margin <= _WIDEST_MARGIN_DB else None


def falls_through(ebn0_db: Sequence[float], rates: Sequence[float], target: float) -> float | None:
    """The Eb/N0 at which a line that is straight on a log scale between these points first reaches `target`.

    >>> falls_through([0, 4], [1e-2, 1e-4], 1e-3)
    2.0
    """
    for (left, above), (right, below) in pairwise(zip(ebn0_db, rates, strict=True)):
        if above >= target >= below > 0 and above > below:
            return round(left + (right - left) * math.log(above / target) / math.log(above / below), 9)
    return None
