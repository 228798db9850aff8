"""One metric over the settings of a sweep, as a grid for a heat map or a line plot.

Only seeds are ever averaged: each cell belongs to one K, M, method and λ.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from core.methods.settings import METHODS
from core.model.constellation import FloatArray
from core.model.errors import check_choice
from core.studies.sweep.columns import Metric
from core.studies.sweep.plan import SweepPlan

MOST_LINES = 8

_NO_LAMBDA = -1.0
_CCCP = METHODS["cccp"]


@dataclass(frozen=True, eq=False)
class Grid:
    """Each array is (lines, columns) and taken over the seeds; NaN marks a cell with no result."""

    metric: Metric
    across: str
    held: str  # the settings that vary in the sweep but not in this grid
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


def axes_of(plan: SweepPlan) -> dict[str, tuple[Any, ...]]:
    """The settings that take several values, the one that best suits a horizontal axis first."""
    values = _values(plan)
    varying = [name for name in ("M", "λ", "K", "Method") if len(values[name]) > 1] or ["M"]
    return {name: values[name] for name in sorted(varying, key=lambda n: (n == "Method", -len(values[n])))}


def axes_to_hold(plan: SweepPlan, across: str) -> list[str]:
    """The settings to hold at one value so that no more than `MOST_LINES` lines are left."""
    others, held = [name for name in axes_of(plan) if name != across], dict[str, Any]()
    for name in sorted(others, key=["K", "M", "λ", "Method"].index):
        if len(_lines(plan, across, held)) > MOST_LINES:
            held[name] = _values(plan)[name][0]
    return list(held)


def views_of(plan: SweepPlan, across: str) -> Iterator[dict[str, Any]]:
    """Values to hold, whose grids together cover the sweep."""
    names, values = axes_to_hold(plan, across), _values(plan)
    return (dict(zip(names, held, strict=True)) for held in product(*(values[name] for name in names)))


def summarise(
    plan: SweepPlan, table: pd.DataFrame, metric: Metric, across: str, held: Mapping[str, Any]
) -> Grid:
    """One column for each value of `across`, and one line for each combination of the settings not `held`.

    A method that has no λ shows the same result at every λ.
    """
    check_choice("The horizontal axis", across, _values(plan))
    values = table[metric.title].astype(float)
    if metric.key == "mpd":
        values = values.mask(table["Diversity"].astype(float) < table["K"], 0.0)
    keys = [table["Method"], table["K"], table["M"], table["λ"].fillna(_NO_LAMBDA)]
    groups = values.groupby(keys).agg(["mean", "min", "max", "count"])
    found = dict(zip(groups.index, groups.to_numpy(), strict=True))
    columns, lines = _values(plan)[across], _lines(plan, across, held)
    cells = np.full((4, len(lines), len(columns)), np.nan)
    for (i, line), (j, value) in product(enumerate(lines.values()), enumerate(columns)):
        at = {**line, across: value}
        key = at["Method"], at["K"], at["M"], at["λ"] if at["Method"] == _CCCP else _NO_LAMBDA
        cells[:, i, j] = found.get(key, np.nan)
    return Grid(metric, across, _label(held), [value_text(value) for value in columns], list(lines), *cells)


def value_text(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"


def _values(plan: SweepPlan) -> dict[str, tuple[Any, ...]]:
    methods = tuple(METHODS[method] for method in plan.methods)
    return {"Method": methods, "K": plan.ks, "M": plan.ms, "λ": plan.lambdas or (_NO_LAMBDA,)}


def _lines(plan: SweepPlan, across: str, held: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The settings of each line, by its label."""
    values = {name: (held[name],) if name in held else each for name, each in _values(plan).items()}
    del values[across]
    lines: dict[str, dict[str, Any]] = {}
    for combination in product(*values.values()):
        line = dict(zip(values, combination, strict=True))
        unused = "λ" if line.get("Method", _CCCP) != _CCCP else ""
        named = {name: value for name, value in line.items() if len(values[name]) > 1 and name != unused}
        lines.setdefault(_label(named) or line.get("Method", "All methods"), line)
    return lines


def _label(settings: Mapping[str, Any]) -> str:
    return ", ".join(v if name == "Method" else f"{name} = {value_text(v)}" for name, v in settings.items())
