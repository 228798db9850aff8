"""The trade-off between MED and MPD. A marker's `customdata` is the name of its design."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.figures.panels import Panels, Spec, grid, plot_text
from core.figures.points import add_points, reach_of
from core.figures.styles import GREY, METHOD_STYLES, REGION_COLOURS, REGION_NAMES, RING, Style
from core.methods.catalogue import METHODS
from core.model.constellation import Constellation
from core.store.published import table_one
from core.studies.comparison import made_by
from core.studies.frontier import DIRECT, Frontier, distances, unbeaten
from core.studies.lambda_curve import CurvePoint, LambdaCurve, Region
from core.studies.lambda_verdict import best_point
from core.studies.stored_needs import AWGN, FADING, power_needed
from core.studies.with_beko import SHORT_SEARCH

_PIXELS = complex(500, 300)  # about the size of the main plot, for keeping labels apart
_OFFSETS = (np.array([[22], [40], [60], [82]]) * np.exp(2j * np.pi * (np.arange(12) / 12 - 0.25))).ravel()

Place = tuple[float | None, float | None]


def stretch_label(points: Sequence[CurvePoint]) -> str:
    """The λ of a point, or the range of λ over which the figures stay the same."""
    return f"{points[0].lam:g}–{points[-1].lam:g}" if len(points) > 1 else f"{points[0].lam:g}"


def add_published(panels: Panels, k: int, m: int) -> list[tuple[float, float]]:
    """Names the axes, and adds and returns the two points of Table I, where it has this size."""
    panels.label(0, x="MED (larger is better in AWGN)", y="MPD (larger is better in fading)")
    row = table_one().get((k, m))
    places = {"CCCP": (row.med, row.mpd), "Beko": (row.beko_med, row.beko_mpd)} if row else {}
    for name, (med, mpd) in places.items():
        look = Style(METHOD_STYLES[name.lower()].colour, "hexagram-open").marker(23)
        panels.add(0, [med], [mpd], marker=look, name=f"{name}, published", showlegend=True)
    return list(places.values())


def _add(panels: Panels, panel: int, places: dict[Constellation, Place], **more: object) -> None:
    if places:
        panels.add(
            panel,
            *map(list, zip(*places.values(), strict=True)),
            customdata=[design.name for design in places],
            hovertext=[plot_text(design.name) for design in places],
            hovertemplate="%{hovertext}<br>%{x:.4g}, %{y:.4g}<extra></extra>",
            **more,
        )


def _add_designs(panels: Panels, frontier: Frontier, places: dict[Constellation, Place]) -> None:
    """Outlines of several sizes lie under the solid markers, so that designs which coincide all show."""

    def series(designs: Sequence[Constellation], name: str, look: Spec) -> None:
        own = {design: places[design] for design in designs if design in places}
        _add(panels, 0, own, name=name, showlegend=True, marker=look)

    for method, size in zip(DIRECT, (19, 13, 16), strict=True):
        made = [design for design in frontier.direct if made_by(design) == method]
        series(made, METHODS[method].title, METHOD_STYLES[method].marker(size, hollow=True))
    if frontier.beko:
        series([frontier.beko.design], "Beko", METHOD_STYLES["beko"].marker(14))
    for region in Region if frontier.curve else ():
        along = [point.design for point in frontier.curve.points if point.region == region]  # type: ignore[union-attr]
        series(along, f"CCCP: {REGION_NAMES[region]}", {"color": REGION_COLOURS[region], "size": 9})


def _add_ring(panels: Panels, place: Place, **more: object) -> None:
    panels.add(0, [place[0]], [place[1]], marker=RING, hoverinfo="skip", **more)


def _add_line(panels: Panels, panel: int, places: Sequence[Place], line: Spec, **more: object) -> None:
    if places:
        panels.add(
            panel, *map(list, zip(*places, strict=True)), mode="lines", line=line, hoverinfo="skip", **more
        )


def _label_lambdas(panels: Panels, curve: LambdaCurve, others: Sequence[tuple[float, float]]) -> None:
    """Each stretch's λ, at the end of a short line that points to where there is most room."""
    (x0, x1), (y0, y1) = panels.x(0)["range"], panels.y(0)["range"]

    def pixel(med: float, mpd: float) -> complex:
        return complex((med - x0) / (x1 - x0) * _PIXELS.real, (y1 - mpd) / (y1 - y0) * _PIXELS.imag)

    corners = [pixel(point.med, point.mpd) for point in curve.points]
    line = [a + (b - a) * part for a, b in pairwise(corners) for part in (0.25, 0.5, 0.75)]
    taken = [(pixel(*place), 7.0) for place in others] + [(place, 0.0) for place in line]
    for group in curve.stretches():
        text = stretch_label(group)
        text, point = f"λ = {text}" if group[0] is curve.points[0] else text, group[0]
        half, places = 3.6 * len(text), pixel(point.med, point.mpd) + _OFFSETS
        covered = sum(
            (abs((places - centre).real) < half + width + 3) & (abs((places - centre).imag) < 16)
            for centre, width in taken
        )
        outside = (abs(places.real - _PIXELS.real / 2) > _PIXELS.real / 2 - half) | (places.imag < 8)
        best = int(np.argmin(np.where(outside, covered + 9, covered)))
        taken.append((places[best], half))
        arrow = {"ax": _OFFSETS[best].real, "ay": _OFFSETS[best].imag, "arrowwidth": 1, "arrowcolor": GREY}
        font = {"size": 13, "color": REGION_COLOURS[point.region], "weight": 600}
        label = {"x": point.med, "y": point.mpd, "text": text, "font": font, "standoff": 4, "borderpad": 0}
        panels.layout["annotations"].append(label | arrow | {"arrowhead": 0})


def _fit(axis: Spec, values: Sequence[float], room: float = 0.08) -> None:
    """Fit an axis to the values, but not so tightly that rounding errors fill it."""
    margin = max(room * (max(values) - min(values)), 0.008 * max(values))
    axis.update(range=[min(values) - margin, max(values) + margin], exponentformat="power")


def frontier_figure(frontier: Frontier, k: int, m: int, ringed: Constellation) -> Panels:
    """MPD against MED. Of the short searches, only those on the frontier are drawn.

    Values of λ that share their figures have one marker, which stands for the one that is best in fading.
    """
    panels, edge = Panels([1], 290, legend=True), unbeaten(frontier.designs)
    panels.layout["legend"].update(font={"size": 13}, y=1.01)
    hidden = {d for d in frontier.direct if d.name.endswith(SHORT_SEARCH)}
    places = {d: distances(d) for d in frontier.designs if d not in hidden or d in edge or d is ringed}
    stretches = frontier.curve.stretches() if frontier.curve else []
    covered = {point.design for group in stretches for point in group if point is not best_point(group)}
    line = {"color": GREY, "width": 2, "dash": "dot"}
    _add_line(panels, 0, [places[design] for design in edge], line, name="Frontier", showlegend=True)
    if frontier.curve:
        along = [(point.med, point.mpd) for point in frontier.curve.points]
        _add_line(panels, 0, along, {"color": METHOD_STYLES["cccp"].colour, "width": 1.5})
    published = add_published(panels, k, m)
    _add_ring(panels, distances(ringed), name="This design", showlegend=ringed not in places)
    _add_designs(panels, frontier, {d: place for d, place in places.items() if d not in covered})
    marked = [*places.values(), *published, distances(ringed)]
    _fit(panels.x(0), [med for med, _ in marked])
    _fit(panels.y(0), [mpd for _, mpd in marked], 0.12)
    if frontier.curve:
        _label_lambdas(panels, frontier.curve, marked)
    return panels


def points_figure(design: Constellation, style: Style) -> Panels:
    """A small plane for each dimension."""
    rows = grid(design.k, 5)
    panels = Panels(rows, {1: 230, 2: 230, 3: 150}.get(design.k, 95), gap=0.09)
    panels.layout["margin"].update(l=35, b=25)
    panels.stack = False
    panels.hide(*range(design.k, panels.count))
    reach = reach_of(design.unit)
    step = float(f"{0.7 * reach:.1g}")  # one number on each side of 0
    for panel in range(design.k):
        added = add_points(panels, panel, design.unit[panel], style, reach)
        panels.label(panel, f"Dimension {panel + 1}")
        if design.k > 3:
            added["marker"]["size"] /= 2
        if design.k > 2:
            for axis in (panels.x(panel), panels.y(panel)):
                axis.update(dtick=step, tickfont={"size": 10}, tickangle=0)
    return panels


def power_figure(frontier: Frontier, ringed: Constellation) -> Panels:
    """The Eb/N0 that each design needs, and CCCP's two distances against λ."""
    panels = Panels([3], 280, legend=True)

    def needed(design: Constellation) -> Place:
        return power_needed(design, AWGN).db, power_needed(design, FADING).db

    places = {design: needed(design) for design in frontier.designs}
    _add_ring(panels, needed(ringed))
    _add_designs(panels, frontier, places)
    panels.label(0, "Eb/N0 needed for a BER of 1e-5", "In AWGN, dB", "In Rayleigh fading, dB")
    points = frontier.curve.points if frontier.curve else ()
    look = {"color": [REGION_COLOURS[point.region] for point in points], "size": 9}
    for panel, name in ((1, "med"), (2, "mpd")):
        values = {point.design: (f"{point.lam:g}", getattr(point, name)) for point in points}
        line = {"color": METHOD_STYLES["cccp"].colour, "width": 1.5}
        _add(panels, panel, values, mode="lines+markers", marker=look, line=line)  # type: ignore[arg-type]
        panels.x(panel)["type"] = "category"
        _fit(panels.y(panel), [value for _, value in values.values()] or [1])
        panels.label(panel, f"CCCP's {name.upper()}", "λ, in unequal steps")
    return panels
