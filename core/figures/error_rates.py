"""Error-rate curves: bounds, and simulated points with their intervals.

No curve hides another: markers are hollow and differ in shape, and each line has wider gaps than the one
drawn before it.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from core.analysis.error_rate import ErrorRate
from core.figures.panels import LOG_AXIS, Panels, Spec, grid, plot_text
from core.figures.styles import STYLES, Style, choose_styles
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve, BerPoint
from core.links.links import ScmaLink
from core.studies.gains import rate_of
from core.studies.link_bounds import has_bound, link_bound
from core.studies.simulations import Run

READING = (
    "Markers are simulated, with 95% intervals. An arrow means that no error was seen, so the rate lies "
    "below that marker."
)
RATES = {"ber": "Bit error rate", "bler": "Block error rate"}
BOUND = "Union bound"
_LOWEST_BOUND = 1e-8
_DASHES = ("solid", "15px,7px", "8px,8px", "4px,7px", "2px,6px", "6px,13px", "3px,14px", "2px,11px")

Lines = Mapping[str, tuple[Sequence[float], Sequence[float]]]
"""The computed curves of one link: for each kind, such as BOUND, its Eb/N0 in dB and its error rates."""


def line_look(panels: Panels, name: str, style: Style) -> Spec:
    """The line, markers and legend entry of a design."""
    place = [*dict.fromkeys([*filter(None, (t.get("legendgroup") for t in panels.data)), name])].index(name)
    return {
        "line": {"color": style.colour, "width": 2.5, "dash": _DASHES[place % len(_DASHES)]},
        "marker": style.marker(11, hollow=True),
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


def lowest_shown(curves: Sequence[BerCurve], target: float, of: str = "ber") -> float:
    """Room for the target, and for every point."""
    rates = [rate_of(point, of) for curve in curves for point in curve.points]
    return min([target / 10, *((rate or high) / 5 for rate, _, high in rates)])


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


def span_of(curves: Sequence[BerCurve | Run]) -> tuple[float, float]:
    """The Eb/N0 shown for these curves. SCMA's bounds go on to rates that simulation cannot reach."""
    values = [value for curve in curves for value in curve.settings.ebn0_db]
    further = any(isinstance(curve.link, ScmaLink) and has_bound(curve.link) for curve in curves)
    return min(values), max(values) + ((max(values) - min(values) + 4) / 3 if further else 0)


def computed_lines(link: AnyLink, span: tuple[float, float]) -> Lines:
    """What is known of a link's error rate without simulating it. For SCMA this can take seconds."""
    if isinstance(link, CodedLink) or not has_bound(link):
        return {}
    values = np.linspace(max(span[0] - 1, -30), min(span[1] + 1, 100), 31).tolist()
    return {BOUND: (values, np.clip(link_bound(link, values), 1e-30, 10).tolist())}


def error_rates(
    rows: Sequence[Sequence[BerCurve]],
    styles: Mapping[str, Style],
    lines: Mapping[str, Lines],
    target: float | None = None,
    of: str = "ber",
) -> Panels:
    """A panel for each row of curves. `styles` goes by the design's name, and `lines` by the link's key."""
    panels, named = Panels(grid(len(rows)), 235, legend=True, gap=0.1), set[str]()
    lowest = lowest_shown([curve for row in rows for curve in row], target or 1e-2, of)
    for panel, row in enumerate(rows):
        for curve in row:
            name, many, own = curve.link.design.name, curve.link.users > 1, lines.get(curve.link.key, {})
            for kind, (x, y) in own.items():
                add_line(panels, panel, x, y, name, styles[name], kind, faint=many)
                lowest = min(lowest, _LOWEST_BOUND) if many else lowest
            placed = [(point.ebn0_db, point) for point in curve.points]
            trace = add_points(panels, panel, placed, name, styles[name], many or not own, of)
            trace["showlegend"] = name not in named
            named.add(name)
        ber_axes(panels, panel, row[0].link.model.label, span_of(row), lowest, of)
        if target:
            panels.level(panel, target)
    panels.hide(*range(len(rows), panels.count))
    return panels


def true_figure(rate: ErrorRate) -> Panels:
    """One curve of the true error rate."""
    order = np.argsort(np.ravel(rate.ebn0_db))
    x, y = np.ravel(rate.ebn0_db)[order].tolist(), np.ravel(rate.ber)[order].clip(1e-30).tolist()
    panels = Panels([1], 235, legend=True)
    line = add_line(panels, 0, x, y, rate.name, STYLES[0], "True error rate")
    line.update(mode="lines+markers", showlegend=True)
    ber_axes(panels, 0, rate.label, x, min(y) / 5)
    return panels


def simulated_figure(curves: Sequence[BerCurve], target: float | None = None) -> Panels:
    """A panel for each channel, with the computed lines. If every link has a code, it shows block errors."""
    labels = dict.fromkeys(curve.link.model.label for curve in curves)
    rows = [[curve for curve in curves if curve.link.model.label == label] for label in labels]
    designs = [curve.link.design for curve in curves]
    styles = dict(zip((design.name for design in designs), choose_styles(designs), strict=True))
    lines = {curve.link.key: computed_lines(curve.link, span_of(row)) for row in rows for curve in row}
    of = "bler" if all(isinstance(curve.link, CodedLink) for curve in curves) else "ber"
    return error_rates(rows, styles, lines, target, of)
