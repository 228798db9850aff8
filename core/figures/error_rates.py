"""Error-rate curves: bounds, and simulated points with their intervals.

No curve hides another: markers are hollow and differ in shape, and each line has wider gaps than the one
drawn before it.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from core.analysis.union_bound import union_bound
from core.channels import Channel
from core.figures.panels import LOG_AXIS, Panels, Spec, plot_text
from core.figures.styles import Style
from core.links.curves import BerCurve, BerPoint
from core.model.constellation import Design

READING = (
    "Markers are simulated, with 95% intervals. An arrow means that no error was seen, so the rate lies "
    "below that marker."
)
RATES = {"ber": "Bit error rate", "bler": "Block error rate"}
_DASHES = ("solid", "15px,7px", "8px,8px", "4px,7px", "2px,6px", "6px,13px", "3px,14px", "2px,11px")


def _place(panels: Panels, name: str) -> int:
    """The number of this design among those of the figure."""
    return [*dict.fromkeys([*filter(None, (t.get("legendgroup") for t in panels.data)), name])].index(name)


def line_look(panels: Panels, name: str, style: Style) -> Spec:
    """The line, markers and legend entry of a design."""
    place = _place(panels, name)
    return {
        "line": {"color": style.colour, "width": 2.5, "dash": _DASHES[place % len(_DASHES)]},
        "marker": {"color": style.colour, "symbol": f"{style.symbol}-open", "size": 11, "line": {"width": 2}},
        "name": plot_text(name),
        "legendgroup": name,
    }


def add_line(
    panels: Panels, panel: int, x: Any, y: Any, name: str, style: Style, what: str, faint: bool = False
) -> Spec:
    """A computed curve, such as a bound. A `faint` one stands behind the simulated line of its design."""
    look = line_look(panels, name, style)
    look["line"]["width"] = 1.5 if faint else 2.5
    hover = f"{what} at %{{x:.1f}} dB: %{{y:.3~g}}<extra></extra>"
    return panels.add(panel, x, y, mode="lines", opacity=0.6 if faint else 1, hovertemplate=hover, **look)


def ber_axes(
    panels: Panels, panel: int, title: str, ebn0_db: Sequence[float], lowest: float, of: str = "ber"
) -> None:
    panels.label(panel, title, "Eb/N0 (dB)", RATES[of])
    margin = max(0.2, (max(ebn0_db) - min(ebn0_db)) / 40)
    panels.x(panel).update(range=[min(ebn0_db) - margin, max(ebn0_db) + margin], zeroline=False)
    panels.y(panel).update(LOG_AXIS, range=[math.log10(lowest), 0.25 if of == "bler" else 0])


def rate_of(point: BerPoint, of: str) -> tuple[float, float, float]:
    """The error rate, and the ends of its interval."""
    return (
        (point.ber, *point.interval)
        if of == "ber"
        else (point.bler or 0.0, point.bler_low or 0.0, point.bler_high or 1.0)
    )


def lowest_shown(curves: Sequence[BerCurve], target: float, of: str = "ber") -> float:
    """Room for the target, and for every point."""
    rates = [rate_of(point, of) for curve in curves for point in curve.points]
    return min([target / 10, *((rate or high) / 5 for rate, _, high in rates)])


@lru_cache(maxsize=64)
def _bound(
    design: Design, channel: Channel | str, low: float, high: float
) -> tuple[list[float], list[float]]:
    values = np.linspace(low, high, 31).tolist()
    return values, [min(1.0, max(union_bound(design, value, channel), 1e-30)) for value in values]


def add_bound(
    panels: Panels,
    panel: int,
    design: Design,
    style: Style,
    channel: Channel | str,
    ebn0_db: Sequence[float],
    **more: object,
) -> None:
    """One user's union bound, computed at once."""
    x, y = _bound(design, channel, min(ebn0_db) - 0.7, max(ebn0_db) + 0.7)
    add_line(panels, panel, x, y, design.name, style, "Union bound").update(more)


def add_points(
    panels: Panels,
    panel: int,
    placed: Sequence[tuple[float, BerPoint]],
    name: str,
    style: Style,
    joined: bool = True,
    of: str = "ber",
) -> Spec:
    """Simulated points, each at its x. Of those with no errors, only the first is drawn."""
    look, rows = line_look(panels, name, style), [(x, *rate_of(point, of), point) for x, point in placed]
    seen, unseen = [row for row in rows if row[1]], [row for row in rows if not row[1]][:1]
    x, rate, low, high, points = zip(*seen, strict=True) if seen else ((),) * 5
    bars = {"array": np.subtract(high, rate).tolist(), "arrayminus": np.subtract(rate, low).tolist()}
    counts = [
        f"{p.bit_errors:,} errors in {p.bits:,} bits"
        if of == "ber"
        else f"{p.block_errors:,} errors in {p.blocks:,} blocks"
        for p in points
    ]
    trace = panels.add(
        panel,
        [*x] or [None],  # an empty trace would have no entry in the legend
        [*rate] or [None],
        mode="lines+markers" if joined else "markers",
        error_y=bars | {"color": style.colour, "thickness": 1.5, "width": 0, "symmetric": False},
        hovertext=counts,
        hovertemplate="At %{x}: %{y:.2e}<br>%{hovertext}<extra></extra>",
        **look,
    )
    for at, _, _, limit, _ in unseen:
        hover = "At %{x}: no errors, so below %{y:.1e}<extra></extra>"
        arrow = {
            "text": ["↓"],
            "textposition": "bottom center",
            "textfont": {"color": style.colour, "size": 16},
        }
        panels.add(panel, [at], [limit], mode="markers+text", hovertemplate=hover, **arrow, **look)
    return trace


def add_curve(
    panels: Panels,
    panel: int,
    curve: BerCurve | None,
    name: str,
    style: Style,
    joined: bool,
    legend: bool,
    of: str = "ber",
) -> None:
    placed = [(point.ebn0_db, point) for point in (curve.points if curve else ())]
    add_points(panels, panel, placed, name, style, joined, of)["showlegend"] = legend
