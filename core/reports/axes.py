"""The range and the numbers of a printed axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from core.figures.panels import Spec
from core.model.constellation import FloatArray
from core.reports.paper import plain_text


class Maths(str):
    """Text of our own in which $…$ is a formula. Users' text is never of this type."""


@dataclass(frozen=True)
class Axis:
    """One axis of a panel.

    Parameters
    ----------
    label : its title.
    low, high : its ends, in the units of the data.
    log : whether it is logarithmic.
    ticks : the text at each numbered place.
    categories : the names at 0, 1, 2 and so on, if its values are names.
    """

    label: str
    low: float
    high: float
    log: bool
    ticks: dict[float, str]
    categories: Sequence[str] = ()

    def places(self, values: Sequence[Any]) -> FloatArray:
        """Plotly's values as numbers, with NaN for what cannot be drawn."""
        return _numbers(values, self.categories, self.log)

    def at(self, share: float) -> float:
        """The value at a share of the way along."""
        return (
            self.low * (self.high / self.low) ** share
            if self.log
            else self.low + share * (self.high - self.low)
        )

    def share(self, values: Any) -> Any:
        """The inverse of `at`."""
        if self.log:
            return np.log(values / self.low) / math.log(self.high / self.low)
        return (values - self.low) / (self.high - self.low)


def _numbers(values: Sequence[Any], categories: Sequence[str], log: bool) -> FloatArray:
    numbers = np.array([categories.index(str(v)) for v in values] if categories else list(values), float)
    return np.where(np.isfinite(numbers) & ((numbers > 0) | (not log)), numbers, np.nan)


def _power(value: float) -> Maths:
    digits, exponent = f"{value:.1e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}{{\\times}}"
    return Maths(f"${factor}10^{{{int(exponent)}}}$" if value else "$0$")


def _ticks(low: float, high: float, log: bool, most: int, whole: bool) -> dict[float, str]:
    if log and high - low >= 0.7:
        powers = range(math.floor(low), math.ceil(high) + 1)
        step = math.ceil((high - low) / (most + 3))
        values = [
            f * 10.0**p for p in powers if p % step == 0 for f in ((1, 2, 5) if high - low < 1.8 else (1,))
        ]
        return {value: _power(value) for value in values if low - 1e-9 <= math.log10(value) <= high + 1e-9}
    low, high = sorted((10**low, 10**high) if log else (low, high))
    found = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    digits = max(0, -math.floor(math.log10(found[1] - found[0]) + 1e-9))
    values = [round(float(value), digits) + 0.0 for value in found if low <= value <= high]
    if max(abs(low), abs(high)) < 1e-3 and high - low > 0.3 * high:
        return {value: _power(value) for value in values}
    return {value: Maths(f"${value:.{digits}f}$") for value in values}


def axis_of(spec: Spec, values: Sequence[Any], most_ticks: int, from_zero: bool = False) -> Axis:
    """From Plotly's description of an axis, and all the values along it."""
    log, label = spec.get("type") == "log", plain_text(spec.get("title", {}).get("text", ""))
    if "Eb/N0" in label and not set(label) & set("$\\"):
        label = Maths(label.replace("Eb/N0", "$E_b/N_0$"))
    named = spec.get("type") == "category" or any(isinstance(value, str) for value in values)
    categories = list(dict.fromkeys(map(str, [*spec.get("categoryarray", ()), *values]))) if named else []
    numbers = _numbers(values, categories, log)
    numbers = np.log10(numbers) if log else numbers
    if "range" in spec:
        low, high = spec["range"]
    elif categories:
        low, high = -0.5, len(categories) - 0.5
    else:
        known = [*numbers[~np.isnan(numbers)].tolist()] or [0.0]
        known += [0.0] if not log and (from_zero or spec.get("rangemode") == "tozero") else []
        room = max(0.09 * (max(known) - min(known)), 1e-3 * max(map(abs, known))) or 0.5
        low, high = min(known) - (room if min(known) else 0), max(known) + room
    ticks: dict[float, str]
    if "ticktext" in spec:
        ticks = dict(zip(map(float, spec["tickvals"]), map(plain_text, spec["ticktext"]), strict=True))
    elif categories:
        ticks = dict(
            list(enumerate(map(plain_text, categories)))[:: math.ceil(len(categories) / (most_ticks + 1))]
        )
    else:
        ticks = _ticks(low, high, log, most_ticks, spec.get("tickformat") == "d" or spec.get("dtick") == 1)
    low, high = (10.0**low, 10.0**high) if log else (low, high)
    return Axis(
        label, float(low), float(high), log, {} if spec.get("visible") is False else ticks, categories
    )
