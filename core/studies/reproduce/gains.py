"""How much less Eb/N0 one design needs than another, with the uncertainty of that figure."""

import math
from dataclasses import astuple
from typing import NamedTuple

from core.links.curves import BerCurve
from core.studies.gains import crossing, gain


class Gain(NamedTuple):
    """A gain.

    Parameters
    ----------
    db, margin_db : its value, and how far the truth may lie from it, both in dB.
    """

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


def shared_gain(db: float) -> Gain:
    """The gain of one user alone, taken for that of SCMA, which has other users too: to 10%, or 0.1 dB."""
    return Gain(db, max(0.1, 0.1 * abs(db)))


def signed(db: float | None) -> str:
    """
    >>> signed(1.26), signed(-0.01), signed(None)
    ('+1.3', '+0.0', '–')
    """
    return "–" if db is None else f"{round(db, 1) + 0.0:+.1f}"


def simulated_gain(ours: BerCurve | None, theirs: BerCurve | None, ber: float) -> Gain | None:
    """The gain at `ber` with its 95% margin, if both curves are finished and cross it."""
    first, second = (crossing(curve, ber) if curve and curve.finished else None for curve in (ours, theirs))
    return Gain(*astuple(gain(first, second))) if first and second else None
