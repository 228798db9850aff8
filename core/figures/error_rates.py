"""Error-rate curves: bounds, and simulated points with their intervals.

No curve hides another: markers are hollow and differ in shape, and each line has wider gaps than the one
drawn before it.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.analysis.error_rate import ErrorRate, error_rate, has_error_rate
from core.figures.panels import LOG_AXIS, Panels, Spec, grid, plot_text
from core.figures.styles import GREY, STYLES, Style, choose_styles
from core.files.curves import ImportedCurve
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve, BerPoint
from core.links.links import ScmaLink, SingleUserLink
from core.studies.gains import falls_through, rate_of
from core.studies.link_bounds import has_bound, link_bound
from core.studies.simulations import Run

READING = (
    "Markers are simulated, with 95% intervals. An arrow at the foot of the plot means that no error was "
    "seen there."
)
RATES = {"ber": "Bit error rate", "bler": "Block error rate"}
BOUND, TRUE, SIMULATED, UNSEEN = "Union bound", "True rate", "Simulated, 95% interval", "↓ No errors seen"
ARROW = "<b>↓</b>"
_CLOSE_DB = 3.0  # the enlarged panel shows the designs this close to the best
_IMPORTED = GREY, ("cross", "x", "circle", "square", "triangle-up", "diamond")
_UNMARKED = {"color": "rgba(0,0,0,0)", "opacity": 0}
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
    """A computed curve, such as a bound. A `faint` one stands behind a better line of its design."""
    look = line_look(panels, name, style)
    look["line"]["width"] = 1.2 if faint else 2.5
    hover = f"{what} at %{{x:.1f}} dB: %{{y:.3~g}}<extra></extra>"
    return panels.add(panel, x, y, mode="lines", meta=what, hovertemplate=hover, **look)


def add_key(panels: Panels) -> None:
    """End the legend with what each kind of line and marker means."""
    kinds = {item["meta"]: item for item in panels.data[::-1] if "meta" in item}
    if any(note["text"] == ARROW for note in panels.layout["annotations"]):
        kinds[UNSEEN] = {}
    for kind, trace in sorted(kinds.items(), key=lambda pair: (pair[0] == UNSEEN, pair[0] == SIMULATED)):
        look: Spec = {"mode": trace.get("mode", "markers"), "showlegend": True, "legendrank": 2000}
        look["line"] = {"color": GREY, "width": trace.get("line", {}).get("width", 0)}
        look["marker"] = Style(GREY, "circle").marker(9, hollow=True) if trace else _UNMARKED
        panels.add(0, [None], [None], name=kind, **look)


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
    return min([target / 10, *(rate / 5 for rate, _, _ in rates if rate)])


def add_points(
    panels: Panels,
    panel: int,
    placed: Sequence[tuple[float, BerPoint]],
    name: str,
    style: Style,
    joined: bool = True,
    of: str = "ber",
) -> Spec:
    """Simulated points, each at its x. The first with no errors gets an arrow at the foot of the panel.

    A marker at its upper limit would make the curve seem to rise or to level off.
    """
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
        meta=SIMULATED,
        hovertext=counts,
        hovertemplate="At %{x}: %{y:.2e}<br>%{hovertext}<extra></extra>",
        **look,
    )
    for at, _, _, limit, _ in unseen:
        notes, foot = panels.layout["annotations"], {"yanchor": "bottom", "name": name}
        below = sum(n["text"] == ARROW and (n["x"], n["xref"]) == (at, trace["xaxis"]) for n in notes)
        hover = f"{look['name']}: no errors at {at:g}, so the rate is below {limit:.1e}"
        font = {"color": style.colour, "size": 20}
        panels.note(
            panel,
            ARROW,
            at,
            0,
            xref=trace["xaxis"],
            yshift=18 * below - 4,
            font=font,
            hovertext=hover,
            **foot,
        )
    return trace


def span_of(curves: Sequence[BerCurve | Run]) -> tuple[float, float]:
    """The Eb/N0 shown for these curves. SCMA's bounds go on to rates that simulation cannot reach."""
    values = [value for curve in curves for value in curve.settings.ebn0_db]
    further = any(isinstance(curve.link, ScmaLink) and has_bound(curve.link) for curve in curves)
    return min(values), max(values) + ((max(values) - min(values) + 4) / 3 if further else 0)


def computed_lines(link: AnyLink, span: tuple[float, float]) -> Lines:
    """What is known of a link's error rate without simulating it. For SCMA this can take seconds."""
    values, found = np.linspace(max(span[0] - 1, -30), min(span[1] + 1, 100), 31).tolist(), {}
    if isinstance(link, SingleUserLink) and has_error_rate(link.design, link.model):
        found[TRUE] = error_rate(link.design, values, link.model, precision=0.02).ber
    if not isinstance(link, CodedLink) and has_bound(link):
        found[BOUND] = link_bound(link, values)
    return {kind: (values, np.clip(rates, 1e-30, 10).tolist()) for kind, rates in found.items()}


def imported_name(curve: ImportedCurve) -> str:
    return f"{curve.name[:36]} (imported)"


def _add_imported(panels: Panels, panel: int, curves: Sequence[ImportedCurve], of: str) -> None:
    """Grey, with small solid markers, which none of our own curves has."""
    colour, symbols = _IMPORTED
    names = list(dict.fromkeys(curve.name for curve in curves))
    for curve in (curve for curve in curves if curve.of == of):
        look = line_look(panels, imported_name(curve), Style(colour, "circle"))
        look["marker"] = Style(colour, symbols[names.index(curve.name) % len(symbols)]).marker(9) | {
            "maxdisplayed": 20
        }
        look["line"] |= {"width": 1.8, "dash": "dashdot"}
        hover = "%{fullData.name}<br>At %{x:.2f} dB: %{y:.2e}<extra></extra>"
        panels.add(
            panel, curve.db, curve.rates, mode="lines+markers", showlegend=True, hovertemplate=hover, **look
        )


def _enlarge(panels: Panels, panel: int, target: float, fades: bool) -> None:
    """Turn a panel into a close view of where the best curves cross the target."""
    traces = [trace for trace in panels.data if trace["xaxis"] == f"x{panel + 1}" and None not in trace["x"]]
    found = {
        trace["legendgroup"]: at
        for trace in traces
        if (at := falls_through(trace["x"], trace["y"], target)) is not None
    }
    panels.y(panel).update(range=[math.log10(target) + side for side in (-0.6, 0.6)])
    panels.y(panel).update(dtick="D2", minorloglabels="complete")
    if known := sorted(found.values()):
        last, margin = max(at for at in known if at <= known[0] + _CLOSE_DB), 1.8 if fades else 0.8
        panels.x(panel)["range"] = [known[0] - margin, last + margin]


def error_rates(
    rows: Sequence[Sequence[BerCurve]],
    styles: Mapping[str, Style],
    lines: Mapping[str, Lines],
    target: float | None = None,
    imported: Sequence[ImportedCurve] = (),
) -> Panels:
    """A panel for each row of curves. `styles` goes by the design's name, and `lines` by the link's key.

    Behind a code these show block errors, and further panels show bit errors. One row without a code is
    shown again, enlarged near the `target`. The `imported` curves are laid over the last row.
    """
    curves = [curve for row in rows for curve in row]
    main = "bler" if all(isinstance(curve.link, CodedLink) for curve in curves) else "ber"
    shown, enlarged = [(row, main) for row in rows], bool(target and len(rows) == 1 and main == "ber")
    shown += [(row, "ber") for row in rows] if main == "bler" or enlarged else []
    panels = Panels(grid(len(shown), 3), 235, legend=True, gap=0.1)
    panels.extra = range(len(rows), len(shown))
    imported = [replace(curve, of=curve.of or main) for curve in imported]
    kinds = {kind for own in lines.values() for kind in own}
    for panel, (row, of) in enumerate(shown):
        lowest = lowest_shown(curves, target or 1e-2, of)
        for curve in row:
            name, many, own = curve.link.design.name, curve.link.users > 1, lines.get(curve.link.key, {})
            for kind, (x, y) in own.items():
                add_line(
                    panels, panel, x, y, name, styles[name], kind, kind == BOUND and (many or TRUE in kinds)
                )
                lowest = min(lowest, _LOWEST_BOUND) if many else lowest
            placed = [(point.ebn0_db, point) for point in curve.points]
            add_points(panels, panel, placed, name, styles[name], many or not own, of)["showlegend"] = True
        others = [curve for curve in imported if curve.of == of] if row is rows[-1] else []
        _add_imported(panels, panel, imported if others else [], of)
        span = [*span_of(row), *(curve.db[end] for curve in others for end in (0, -1))]
        lowest = min([lowest, *(max(min(curve.rates) / 2, 1e-12) for curve in others)])
        title = "The same, enlarged near the target" if enlarged and panel else row[0].link.settings.label
        ber_axes(panels, panel, title, span, lowest, of)
        if target and of == main:
            panels.level(panel, target)
    if target and enlarged:
        _enlarge(panels, 1, target, curves[0].link.settings.channel != "awgn")
    named = set()
    for trace in (trace for trace in panels.data if trace["showlegend"]):
        trace["showlegend"] = trace["legendgroup"] not in named
        named.add(trace["legendgroup"])
    add_key(panels)
    panels.hide(*range(len(shown), panels.count))
    return panels


def true_figure(rate: ErrorRate) -> Panels:
    """One curve of the true error rate."""
    order = np.argsort(np.ravel(rate.ebn0_db))
    x, y = np.ravel(rate.ebn0_db)[order].tolist(), np.ravel(rate.ber)[order].clip(1e-30).tolist()
    panels = Panels([1], 235, legend=True)
    line = add_line(panels, 0, x, y, rate.name, STYLES[0], TRUE)
    line.update(mode="lines+markers", showlegend=True)
    ber_axes(panels, 0, rate.label, x, min(y) / 5)
    return panels


def simulated_figure(
    curves: Sequence[BerCurve], target: float | None = None, imported: Sequence[ImportedCurve] = ()
) -> Panels:
    """`error_rates` with a row for each link, once it has computed their lines."""
    links = dict.fromkeys(curve.link.settings for curve in curves)
    rows = [[curve for curve in curves if curve.link.settings == link] for link in links]
    designs = [curve.link.design for curve in curves]
    styles = dict(zip((design.name for design in designs), choose_styles(designs), strict=True))
    lines = {curve.link.key: computed_lines(curve.link, span_of(row)) for row in rows for curve in row}
    return error_rates(rows, styles, lines, target, imported)
