"""One metric over the settings of a sweep, as a grid for a heat map or a line plot.

Only seeds are ever averaged: each cell belongs to one case.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from core.model.constellation import FloatArray
from core.studies.sweep.case import value_text
from core.studies.sweep.columns import Metric, place_styles
from core.studies.sweep.plan import SweepPlan

MOST_LINES = 8


@dataclass(frozen=True, eq=False)
class Grid:
    """A metric's values, with NaN in each cell that has no result.

    Parameters
    ----------
    metric, across : what is shown, and the heading of the setting that changes from column to column.
    held : the settings that vary in the sweep but not in this grid, in words.
    columns, lines : their labels.
    mean, low, high, seeds : (lines, columns), the mean, the range and the count of the repeats.
    """

    metric: Metric
    across: str
    held: str
    columns: list[str]
    lines: list[str]
    mean: FloatArray
    low: FloatArray
    high: FloatArray
    seeds: FloatArray

    @property
    def title(self) -> str:
        return self.metric.title + (f" for {self.held}" if self.held else "")

    @property
    def flat(self) -> bool:
        """The results differ by too little to print, so a scale fitted to them would show only rounding."""
        return self.empty or bool(
            np.nanmax(self.high) - np.nanmin(self.low) <= 1e-5 * abs(np.nanmin(self.low))
        )

    @property
    def empty(self) -> bool:
        return bool(np.isnan(self.mean).all())

    @property
    def log(self) -> bool:
        return self.metric.log and bool((self.mean > 0).any())

    @property
    def curves(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The mean, and the lengths of the bars below and above it. A log scale has no place for 0."""
        mean = np.where(self.mean > 0, self.mean, np.nan) if self.log else self.mean
        low = np.where(self.low > 0, self.low, mean / 10) if self.log else self.low
        return mean, np.maximum(mean - low, 0), np.maximum(self.high - mean, 0)

    @property
    def shades(self) -> FloatArray:
        """From 0 for the smallest mean to 1 for the largest; differences too small to print count as none."""
        values = np.log10(self.curves[0]) if self.log else self.mean
        if self.empty:
            return values
        least, span = np.nanmin(values), np.nanmax(values) - np.nanmin(values)
        shades = (values - least) / span if span > 1e-5 * abs(least) else values * 0 + 0.5
        return np.where(self.mean == 0, 0.0, shades) if self.log else shades

    @property
    def extremes(self) -> list[str]:
        """The means at the two ends of `shades`, as text."""
        return [self.metric.style % pick(self.curves[0]) for pick in (np.nanmin, np.nanmax)]

    def cell(self, line: int, column: int) -> tuple[str, str]:
        """The mean as text, and the range over seeds where they differ."""
        if math.isnan(self.mean[line, column]):
            return "", ""
        mean, low, high = (self.metric.style % a[line, column] for a in (self.mean, self.low, self.high))
        return mean, "" if low == high else f"{low} – {high}"


@lru_cache(maxsize=32)
def axes_of(plan: SweepPlan) -> dict[str, tuple[Any, ...]]:
    """The settings that take several values, the one that best suits a horizontal axis first."""
    values = _values(plan)
    varying = [axis for axis in values if len(values[axis]) > 1 and not (axis == "K" and plan.graphs)] or [
        "M"
    ]
    order = sorted(varying, key=lambda axis: (axis == "Method", -len(values[axis]), axis != "M", axis != "λ"))
    return {axis: values[axis] for axis in order}


def axes_to_hold(plan: SweepPlan, across: str) -> list[str]:
    """The settings to hold at one value so that no more than `MOST_LINES` lines are left."""
    axes, held = axes_of(plan), dict[str, Any]()
    others = [axis for axis in _values(plan) if axis in axes and axis != across]
    for axis in sorted(others, key=lambda axis: (axis == "Method", axis == "λ")):
        if len(_lines(plan, across, held)) > MOST_LINES:
            held[axis] = axes[axis][0]
    return list(held)


def views_of(plan: SweepPlan, across: str) -> Iterator[dict[str, Any]]:
    """Values to hold, whose grids together cover the sweep."""
    names, values = axes_to_hold(plan, across), axes_of(plan)
    return (dict(zip(names, held, strict=True)) for held in product(*(values[name] for name in names)))


def finished_repeats(plan: SweepPlan, table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the seeds with which every case has run, so that none is judged before its rivals."""
    turns = (table["Run"].to_numpy() - 1) // len(plan.cases)
    return table[np.bincount(turns)[turns] == len(plan.cases)]


def by_case(plan: SweepPlan, table: pd.DataFrame, column: str) -> FloatArray:
    """(4, cases): the mean, the lowest, the highest and the count over the seeds; NaN with no result."""
    values = table[column].astype(float)
    if column == "MPD":
        values = values.mask(table["Diversity"].astype(float) < table["K"], 0.0)
    groups = values.groupby((table["Run"] - 1) % len(plan.cases)).agg(["mean", "min", "max", "count"])
    return groups.reindex(range(len(plan.cases))).to_numpy(float).T


def summarise(
    plan: SweepPlan, table: pd.DataFrame, metric: Metric, across: str, held: Mapping[str, Any]
) -> Grid:
    """One column for each value of `across`, and one line for each combination of the settings not `held`.

    A method that has no λ shows the same result at every λ.
    """
    found, lines = by_case(plan, table, metric.title), _lines(plan, across, held)
    columns = {value: column for column, value in enumerate(_values(plan)[across])}
    cells = np.full((4, len(lines), len(columns)), np.nan)
    for line, indices in enumerate(lines.values()):
        for index in indices:
            value = plan.cases[index].place.get(across)
            cells[:, line, slice(None) if value is None else [columns[value]]] = found[:, [index]]
    return Grid(metric, across, label(held), [value_text(value) for value in columns], list(lines), *cells)


def label(settings: Mapping[str, Any]) -> str:
    """
    >>> label({"Method": "CCCP", "λ": 0.5})
    'CCCP, λ = 0.5'
    """
    return ", ".join(v if name == "Method" else f"{name} = {value_text(v)}" for name, v in settings.items())


@lru_cache(maxsize=32)
def _values(plan: SweepPlan) -> dict[str, tuple[Any, ...]]:
    """The values of every setting, in the order of the table's columns."""
    places = [case.place for case in plan.cases]
    return {axis: tuple(dict.fromkeys(p[axis] for p in places if axis in p)) for axis in place_styles(plan)}


def _lines(plan: SweepPlan, across: str, held: Mapping[str, Any]) -> dict[str, list[int]]:
    """The indices of the cases on each line, by its label."""
    free, lines = axes_of(plan).keys() - {across, *held}, dict[str, list[int]]()
    for index, case in enumerate(plan.cases):
        place = case.place
        if all(place.get(axis, value) == value for axis, value in held.items()):
            name = label({axis: value for axis, value in place.items() if axis in free})
            lines.setdefault(name or ("All methods" if across == "Method" else case.title), []).append(index)
    return lines
