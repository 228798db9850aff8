"""Figures of a design run: its convergence, and where its starts ended."""

from collections.abc import Sequence

import numpy as np

from core.methods.results import DesignResult, Start, Trace
from core.methods.settings import CCCP_METHODS, METHODS
from core.store.published import table_one
from pages.figures.plot import LOG_AXIS, Panels, Spec
from pages.figures.points import add_overlay, add_points, reach_of
from pages.figures.styles import GREY, METHOD_STYLES, Style

MOST_FRAMES = 101
_OBJECTIVES = {"cccp": "Objective t − λη", "beko": "Objective t", "ber": "Eb/N0 in fading, dB"}


def _curves(trace: Trace, method: str) -> list[tuple[str, np.ndarray]]:
    objective = [(_OBJECTIVES[method], trace.objective)] if method in _OBJECTIVES else []
    return [*objective, ("MED", trace.med), ("MPD", trace.mpd)]


def _add_curve(panels: Panels, panel: int, title: str, values: np.ndarray, style: Style) -> None:
    line = {"color": style.colour, "width": 3}
    hover = "iteration %{x}: %{y:.5g}<extra></extra>"
    panels.add(panel, list(range(len(values))), values.tolist(), mode="lines", line=line, hovertemplate=hover)
    panels.label(panel, title)
    panels.x(panel).update(
        range=[-0.03 * len(values) - 0.1, 1.03 * len(values) - 0.8], tickformat="d", nticks=5
    )
    panels.x(panel).update({"dtick": 1} if len(values) < 8 else {})
    panels.y(panel).update(nticks=4, exponentformat="power")


def convergence(trace: Trace, method: str, style: Style, playable: bool = False) -> Panels:
    """The points on the left and the curves on the right; `playable` adds Play and a slider over the
    iterations.
    """
    k, curves = trace.points.shape[1], _curves(trace, method)
    planes = k if k <= 2 else 1
    panels = Panels([planes + len(curves)], 300)
    panels.layout["margin"]["l"] = 40
    reach = max(reach_of(trace.points[-1]), 0.8 * reach_of(trace.points))
    for plane in range(planes):
        panels.x(plane)["domain"] = [0.68 * plane / planes, 0.68 * (plane + 1) / planes - 0.045]
        if k <= 2:
            add_points(panels, plane, trace.points[-1, plane], style, reach)
        else:
            add_overlay(panels, plane, trace.points[-1], reach, "", legend=False)
        panels.label(plane, f"Dimension {plane + 1}" if k <= 2 else f"All {k} dimensions, a colour each")
    for row, (_, values) in enumerate(curves):
        panels.add(
            planes + row,
            [len(trace) - 1],
            [values[-1]],
            marker={"color": style.colour, "size": 11},
            hoverinfo="skip",
        )
    for row, (title, values) in enumerate(curves):
        panel, top = planes + row, 1 - row * 1.12 / len(curves)
        _add_curve(panels, panel, title, values, style)
        panels.x(panel).update(domain=[0.71, 1], showticklabels=row == len(curves) - 1)
        panels.y(panel)["domain"] = [max(0.0, top - 1.12 / len(curves) + 0.12), top]
    panels.label(panels.count - 1, x="Iteration")
    if playable:
        _add_player(panels, trace, [values for _, values in curves])
    return panels


def _add_player(panels: Panels, trace: Trace, curves: list[np.ndarray]) -> None:
    shown = np.unique(np.linspace(0, len(trace) - 1, MOST_FRAMES).round().astype(int)).tolist()
    for q in shown:
        points = trace.points[q] if q == shown[-1] else trace.points[q].round(4)  # fewer digits to send
        data = [{"x": row.real.tolist(), "y": row.imag.tolist()} for row in points]
        data += [{"x": [q], "y": [float(values[q])]} for values in curves]
        panels.frames.append({"name": str(q), "data": data, "traces": list(range(len(data)))})

    def timing(milliseconds: int) -> Spec:
        move = {"duration": milliseconds, "easing": "linear"}
        return {"mode": "immediate", "frame": {"duration": milliseconds, "redraw": False}, "transition": move}

    steps = [{"label": str(q), "method": "animate", "args": [[str(q)], timing(0)]} for q in shown]
    play = {
        "label": "▶ Play",
        "method": "animate",
        "args": [None, timing(int(np.clip(7000 / len(shown), 90, 450)))],
    }
    pause = {"label": "Pause", "method": "animate", "args": [[None], timing(0)]}
    place = {"y": 0, "yanchor": "top", "xanchor": "left"}
    look = {
        "bgcolor": "#E8EBF0",
        "font": {"color": "#1A1C24", "size": 14},
        "showactive": False,
        "direction": "left",
    }
    panels.layout["updatemenus"] = [
        {"type": "buttons", "buttons": [play, pause], "x": 0, "pad": {"t": 45}} | place | look
    ]
    slider = {
        "steps": steps,
        "active": len(steps) - 1,
        "x": 0.2,
        "len": 0.44,
        "pad": {"t": 45},
        "bgcolor": GREY,
    }
    slider |= {"currentvalue": {"visible": False}, "minorticklen": 0, "tickcolor": GREY}
    panels.layout["sliders"] = [slider | place]
    panels.layout["margin"]["b"] += 45
    panels.layout["height"] += 45


def solver_curves(trace: Trace, method: str, style: Style) -> Panels:
    """The rest of what each iteration records."""
    curves = [("Energy ‖c‖²", trace.energy)] if method in CCCP_METHODS else []
    curves += [("η", trace.eta), ("Step", np.maximum(trace.step, 1e-12))]
    panels = Panels([len(curves)], 170)
    for panel, (title, values) in enumerate(curves):
        _add_curve(panels, panel, title, values, style)
        panels.label(panel, x="Iteration")
    panels.y(len(curves) - 1).update(LOG_AXIS, dtick=2)
    return panels


def add_published(panels: Panels, panel: int, k: int, m: int, legend: bool = True) -> None:
    """The two points of Table I, where it has this size."""
    if row := table_one().get((k, m)):
        for name, med, mpd, method in (
            ("CCCP", row.med, row.mpd, "cccp"),
            ("Beko", row.beko_med, row.beko_mpd, "beko"),
        ):
            look = {
                "symbol": "hexagram-open",
                "size": 20,
                "color": METHOD_STYLES[method].colour,
                "line": {"width": 2},
            }
            hover = f"{name}, published<br>MED %{{x}}, MPD %{{y}}<extra></extra>"
            panels.add(
                panel,
                [med],
                [mpd],
                marker=look,
                name=f"{name}, published",
                showlegend=legend,
                hovertemplate=hover,
            )


def starts_cloud(results: Sequence[DesignResult], styles: Sequence[Style]) -> Panels:
    """Every start of each run in the MED–MPD plane, the chosen one ringed."""
    panels = Panels([1], 290, legend=True)

    def add(starts: Sequence[Start], **trace: object) -> None:
        words = [f"start {start.index}, {start.stop.value}" for start in starts]
        hover = "%{hovertext}<br>MED %{x:.4f}, MPD %{y:.4g}<extra></extra>"
        panels.add(
            0, [s.med for s in starts], [s.mpd for s in starts], hovertext=words, hovertemplate=hover, **trace
        )

    for result, style in zip(results, styles, strict=True):
        look = {"color": style.colour, "symbol": style.symbol, "size": 9, "opacity": 0.6}
        add(result.starts, marker=look, name=f"{METHODS[result.settings.method]} starts", showlegend=True)
    ring = {"symbol": "circle-open", "size": 26, "color": GREY, "line": {"width": 3}}
    add([result.chosen for result in results], marker=ring, name="Chosen", showlegend=True)
    add_published(panels, 0, results[0].settings.k, results[0].settings.m)
    meds = [start.med for result in results for start in result.starts]
    if max(meds) - min(meds) < 0.01:
        panels.x(0)["range"] = [min(meds) - 0.012, max(meds) + 0.012]
    panels.label(0, x="MED: further right is safer in noise", y="MPD: higher is safer in fading")
    panels.y(0).update(rangemode="tozero", exponentformat="power")
    return panels
