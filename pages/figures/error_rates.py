"""Error-rate curves: bounds, and simulated points with their intervals."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from core.analysis.union_bound import union_bound
from core.links.curves import BerCurve
from core.model.constellation import Design
from core.studies.comparison import has_quick_bound
from pages.figures.plot import LOG_AXIS, Panels
from pages.figures.styles import Style, numbered
from pages.shell.text import plot_text

READING = (
    "Markers are simulated, with 95% intervals; an open triangle is an upper limit, where no error was seen."
)


def ber_axes(panels: Panels, panel: int, title: str, ebn0_db: Sequence[float], lowest: float) -> None:
    panels.label(panel, title, "Eb/N0, dB", "Bit error rate")
    panels.x(panel).update(range=[min(ebn0_db) - 0.7, max(ebn0_db) + 0.7], zeroline=False)
    panels.y(panel).update(LOG_AXIS, range=[math.log10(lowest), 0])


def lowest_shown(curves: Sequence[BerCurve], target: float) -> float:
    """Room for the target, and for every point."""
    return min(
        [target / 10, *((point.ber or point.ci_high) / 3 for curve in curves for point in curve.points)]
    )


@lru_cache(maxsize=64)
def _bound(design: Design, channel: str, low: float, high: float) -> tuple[list[float], list[float]]:
    values = np.linspace(low, high, 31).tolist()
    return values, [min(1.0, max(union_bound(design, value, channel), 1e-30)) for value in values]


def add_bound(
    panels: Panels,
    panel: int,
    design: Design,
    style: Style,
    channel: str,
    ebn0_db: Sequence[float],
    **more: object,
) -> None:
    if has_quick_bound(design):
        x, y = _bound(design, channel, min(ebn0_db) - 0.7, max(ebn0_db) + 0.7)
        look = {
            "line": {"color": style.colour, "width": 2.5},
            "name": plot_text(design.name),
            "legendgroup": design.name,
        }
        panels.add(
            panel, x, y, mode="lines", hovertemplate="union bound %{y:.2e}<extra></extra>", **(look | more)
        )


def add_curve(
    panels: Panels, panel: int, curve: BerCurve | None, name: str, style: Style, joined: bool, legend: bool
) -> None:
    points = curve.points if curve else ()
    seen, unseen = [p for p in points if p.bit_errors], [p for p in points if not p.bit_errors]
    bars = {"array": [p.ci_high - p.ber for p in seen], "arrayminus": [p.ber - p.ci_low for p in seen]}
    panels.add(
        panel,
        [p.ebn0_db for p in seen] or [None],
        [p.ber for p in seen] or [None],
        mode="lines+markers" if joined else "markers",
        line={"color": style.colour, "width": 2.5},
        marker={"color": style.colour, "symbol": style.symbol, "size": 10},
        error_y=bars | {"color": style.colour, "thickness": 1.5, "width": 4, "symmetric": False},
        hovertext=[f"{p.bit_errors:,} errors in {p.bits:,} bits" for p in seen],
        hovertemplate="%{x} dB: %{y:.2e}<br>%{hovertext}<extra></extra>",
        name=plot_text(name),
        legendgroup=name,
        showlegend=legend,
    )
    panels.add(
        panel,
        [p.ebn0_db for p in unseen],
        [p.ci_high for p in unseen],
        legendgroup=name,
        marker={"color": style.colour, "symbol": "triangle-down-open", "size": 12, "line": {"width": 2}},
        hovertemplate="%{x} dB: no errors, so below %{y:.1e}<extra></extra>",
    )


def per_user(curve: BerCurve) -> Panels:
    panels = Panels([1], 280, legend=True)
    for user in range(curve.link.users):
        seen = [p for p in curve.points if p.user_errors[user]]
        style = numbered(user)
        panels.add(
            0,
            [p.ebn0_db for p in seen],
            [p.user_ber[user] for p in seen],
            mode="lines+markers",
            marker={"color": style.colour, "symbol": style.symbol, "size": 9},
            name=f"User {user + 1}",
            showlegend=curve.link.users <= 16,
        )
    ber_axes(panels, 0, "", curve.settings.ebn0_db, lowest_shown([curve], 1e-3))
    return panels


def against_iterations(curves: Sequence[BerCurve], counts: Sequence[int], style: Style) -> Panels:
    """One curve for each number of iterations, each with a single point."""
    panels = Panels([1], 240)
    done = [(count, curve.points[0]) for count, curve in zip(counts, curves, strict=False) if curve.points]
    bars = {"array": [p.ci_high - p.ber for _, p in done], "arrayminus": [p.ber - p.ci_low for _, p in done]}
    panels.add(
        0,
        [count for count, _ in done],
        [p.ber or p.ci_high for _, p in done],
        mode="lines+markers",
        marker={
            "color": style.colour,
            "size": 11,
            "symbol": [style.symbol if p.ber else "triangle-down-open" for _, p in done],
        },
        error_y=bars | {"symmetric": False},
        hovertemplate="%{x} iterations: %{y:.2e}<extra></extra>",
    )
    panels.label(0, x="MPA iterations", y="Bit error rate")
    panels.x(0).update(range=[0.5, max(counts) + 0.5], dtick=1)
    panels.y(0).update(LOG_AXIS, dtick="D2", minorloglabels="complete")
    return panels
