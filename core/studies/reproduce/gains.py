"""How much less Eb/N0 one design needs than another, with the uncertainty of that figure."""

import math
from typing import NamedTuple

import numpy as np

from core.links.curves import BerCurve, ebn0_at


class Gain(NamedTuple):
    """A gain in dB, which lies within `margin_db` of `db`."""

    db: float
    margin_db: float

    def __str__(self) -> str:
        return f"{signed(self.db)} ± {math.ceil(10 * self.margin_db - 1e-9) / 10:.1f}"

    def verdict(self, low: float, high: float) -> str:
        """Where the whole interval lies, against a claim that the gain is between `low` and `high`.

        >>> [Gain(db, 0.3).verdict(3, 5) for db in (2.0, 2.9, 3.1, 4.0, 6.0)]
        ['we measure less', 'borderline', 'borderline', 'agrees', 'we measure more']
        """
        least, most = self.db - self.margin_db, self.db + self.margin_db
        if most < low:
            return "we measure less"
        if least > high:
            return "we measure more"
        return "agrees" if low <= least and most <= high else "borderline"


def bound_gain(db: float) -> Gain:
    """A gain by the single-user bound, which leaves out the other SCMA users: good to 10%, or 0.1 dB."""
    return Gain(db, max(0.1, 0.1 * abs(db)))


def signed(db: float | None) -> str:
    """
    >>> signed(1.26), signed(-0.01), signed(None)
    ('+1.3', '+0.0', '–')
    """
    return "–" if db is None else f"{round(db, 1) + 0.0:+.1f}"


def simulated_gain(ours: BerCurve | None, theirs: BerCurve | None, ber: float) -> Gain | None:
    """The gain at `ber` with its 95% margin, √(a² + b²) for curves whose crossings have margins a and b."""
    first, second = _crossing(ours, ber), _crossing(theirs, ber)
    if first is None or second is None:
        return None
    return Gain(second[0] - first[0], math.hypot(first[1], second[1]))


def _crossing(curve: BerCurve | None, ber: float) -> tuple[float, float] | None:
    """The Eb/N0 at `ber`, and its margin: the margin of log BER there, divided by the curve's slope."""
    ebn0_db = ebn0_at(curve, ber) if curve and curve.finished else None
    if curve is None or ebn0_db is None:
        return None
    points = [point for point in curve.points if point.bit_errors]
    after = max(1, int(np.searchsorted([point.ebn0_db for point in points], ebn0_db)))
    left, right = points[after - 1], points[after]
    step = right.ebn0_db - left.ebn0_db
    share = (ebn0_db - left.ebn0_db) / step
    margins = [math.log(point.ci_high / point.ci_low) / 2 for point in (left, right)]
    slope = math.log(left.ber / right.ber) / step
    return ebn0_db, math.hypot((1 - share) * margins[0], share * margins[1]) / slope
