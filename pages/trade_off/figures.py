"""The Trade-off page's figure: the MED–MPD plane, the Eb/N0 plane, and both distances against λ."""

import math
from collections.abc import Sequence

from core.analysis.bounds import med_bound, mpd_bound
from core.methods.settings import METHODS
from core.studies.frontier import DIRECT, LAMBDAS, FrontierPoint, unbeaten
from pages.design.figures import add_published
from pages.figures.plot import Panels
from pages.figures.styles import GREY, METHOD_STYLES
from pages.shell.text import plot_text

_PLANES = ((0, "med", "mpd"), (1, "awgn_db", "rayleigh_db"))
_DOMAINS = ([0, 0.36], [0.43, 0.72], [0.79, 1], [0.79, 1])


def frontier_figure(points: Sequence[FrontierPoint], k: int, m: int, ringed: int | None = None) -> Panels:
    """Each marker's `customdata` is its place in `points`."""
    panels = Panels([4], 320, legend=True)
    for panel, domain in enumerate(_DOMAINS):
        panels.x(panel)["domain"] = domain
    panels.y(2)["domain"], panels.y(3)["domain"] = [0.57, 1], [0, 0.43]

    def add(panel: int, chosen: Sequence[FrontierPoint], x: str, y: str, method: str, **more: object) -> None:
        style = METHOD_STYLES[method]
        symbols = [style.symbol + "-open" * point.unbounded for point in chosen]
        panels.add(
            panel,
            [getattr(p, x) for p in chosen] or [None],
            [getattr(p, y) for p in chosen] or [None],
            marker={"color": style.colour, "symbol": symbols or style.symbol, "size": 12, "opacity": 0.9},
            customdata=[points.index(p) for p in chosen],
            hovertext=[plot_text(p.design.name) for p in chosen],
            hovertemplate="%{hovertext}<br>%{x:.4g}, %{y:.4g}<extra></extra>",
            name=METHODS[method],
            legendgroup=method,
            **more,
        )

    edge = unbeaten([point for point in points if point.method in DIRECT])
    line = {"color": METHOD_STYLES["mpd"].colour, "width": 2}
    panels.add(
        0,
        [p.med for p in edge],
        [p.mpd for p in edge],
        mode="lines",
        line=line,
        hoverinfo="skip",
        name="Direct frontier",
        showlegend=True,
    )
    add_published(panels, 0, k, m)
    for method in ("beko", *DIRECT, "cccp"):
        for panel, x, y in _PLANES:
            add(
                panel,
                [point for point in points if point.method == method],
                x,
                y,
                method,
                showlegend=panel == 0,
            )
    for point in [] if ringed is None else [points[ringed]]:
        ring = {"symbol": "circle-open", "size": 28, "color": GREY, "line": {"width": 3}}
        for panel, x, y in _PLANES:
            panels.add(panel, [getattr(point, x)], [getattr(point, y)], marker=ring, hoverinfo="skip")
    framed = [point for point in points if not point.unbounded]  # runaway designs would squeeze the rest
    _add_bounds(panels, framed, k, m)

    along = sorted((point for point in points if point.method == "cccp"), key=lambda point: point.lam or 0)
    for panel, name in ((2, "med"), (3, "mpd")):
        add(
            panel,
            along,
            "lam",
            name,
            "cccp",
            mode="lines+markers",
            line={"color": METHOD_STYLES["cccp"].colour},
        )
        panels.data[-1]["marker"]["size"] = 8
        panels.x(panel).update(
            type="log", range=[math.log10(min(LAMBDAS)) - 0.15, math.log10(max(LAMBDAS)) + 0.15], dtick=1
        )
        panels.y(panel).update(nticks=4, exponentformat="power")
        _frame(panels.y(panel), [getattr(point, name) for point in along], 0.2)
        panels.label(panel, f"CCCP's {name.upper()}", x="λ" if panel == 3 else "")
        if runaway := [point.lam for point in along if point.unbounded]:
            shade = {"type": "rect", "x0": runaway[0], "x1": 2 * max(LAMBDAS), "y0": 0, "y1": 1}
            panels.shape(panel, fillcolor="rgba(138,138,138,0.22)", yref=f"y{panel + 1} domain", **shade)
    panels.x(2)["showticklabels"] = False
    if any(point.unbounded for point in along):
        panels.note(2, "unbounded", 1, 1, xanchor="right", yanchor="top")
    panels.label(0, "Distances: up and right is better", "MED", "MPD")
    panels.label(1, "Eb/N0 for BER 1e-5: less is better", "In noise alone, dB", "In fading, dB")
    _frame(panels.x(1), [point.awgn_db for point in framed])
    _frame(panels.y(1), [point.rayleigh_db for point in framed])
    return panels


def _frame(axis: dict[str, object], values: Sequence[float], room: float = 0.07) -> None:
    """Fit an axis to the values, but not so tightly that rounding errors fill it."""
    if values:
        margin = max(room * (max(values) - min(values)), 0.005 * max(values))
        axis["range"] = [min(values) - margin, max(values) + margin]


def _add_bounds(panels: Panels, points: Sequence[FrontierPoint], k: int, m: int) -> None:
    """The corner that no design can pass; where it is far off, it is named instead of drawn."""
    med, mpd = med_bound(m), mpd_bound(k, m)
    meds, mpds = [point.med for point in points] or [med], [point.mpd for point in points] or [mpd]
    right, top = (med if med < 1.12 * max(meds) else max(meds)), (mpd if mpd < 1.7 * max(mpds) else max(mpds))
    margin = max(0.06 * (right - min(meds)), 0.01)
    panels.x(0)["range"] = [min(meds) - margin, right + margin]
    panels.y(0).update(range=[0, 1.17 * top], exponentformat="power")
    line = {"color": GREY, "dash": "dash", "width": 2}
    panels.add(
        0,
        [0, med, med],
        [mpd, mpd, 0],
        mode="lines",
        line=line,
        hoverinfo="skip",
        name="Upper bounds",
        showlegend=right == med or top == mpd,
    )
    panels.note(0, f"Upper bounds: MED {med:.3f}, MPD {mpd:.3g}", 0.01, 1, xanchor="left", yanchor="top")
