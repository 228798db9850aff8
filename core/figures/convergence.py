"""Figures of a design run: its convergence, and where its starts ended."""

from collections.abc import Sequence

import numpy as np

from core.figures.panels import LOG_AXIS, Panels
from core.figures.styles import RING, Style
from core.figures.trade_off import add_published
from core.methods.method import Method
from core.methods.results import DesignResult, Start, Trace


def solver_curves(trace: Trace, method: Method, style: Style) -> Panels:
    """All that each iteration records."""
    curves = {
        method.objective: trace.objective,
        "MED": trace.med,
        "MPD": trace.mpd,
        "Solver's energy ‖c‖²": trace.energy,
        "Solver's η": trace.eta,
        "Length of the step": np.maximum(trace.step, 1e-12),
    }
    panels, line = Panels([3, 3], 110, gap=0.1), {"color": style.colour, "width": 3}
    mode, hover = "lines+markers" if len(trace) < 8 else "lines", "iteration %{x}: %{y:.5g}<extra></extra>"
    for panel, (title, values) in enumerate(curves.items()):
        panels.add(panel, list(range(len(trace))), values.tolist(), mode=mode, line=line, hovertemplate=hover)
        panels.label(panel, title, x="Iteration")
        panels.x(panel).update({"tickformat": "d"} | ({"dtick": 1} if len(trace) < 8 else {"nticks": 5}))
        panels.y(panel).update(nticks=4, exponentformat="power")
    panels.y(len(curves) - 1).update(LOG_AXIS, dtick=2)
    return panels


def starts_cloud(results: Sequence[DesignResult], styles: Sequence[Style]) -> Panels:
    """Every start of each run in the MED–MPD plane, the chosen one ringed."""
    panels = Panels([1], 270, legend=True)

    def add(starts: Sequence[Start], **trace: object) -> None:
        words = [f"start {start.index}, {start.stop.value}" for start in starts]
        hover = "%{hovertext}<br>MED %{x:.4f}, MPD %{y:.4g}<extra></extra>"
        panels.add(
            0, [s.med for s in starts], [s.mpd for s in starts], hovertext=words, hovertemplate=hover, **trace
        )

    for result, style in zip(results, styles, strict=True):
        look = style.marker(9) | {"opacity": 0.6}
        add(result.starts, marker=look, name=f"{result.settings.algorithm.title} starts", showlegend=True)
    add([result.chosen for result in results], marker=RING, name="Chosen", showlegend=True)
    add_published(panels, results[0].settings.k, results[0].settings.m)
    meds = [start.med for result in results for start in result.starts]
    if max(meds) - min(meds) < 0.01:
        panels.x(0)["range"] = [min(meds) - 0.012, max(meds) + 0.012]
    panels.y(0).update(rangemode="tozero", exponentformat="power")
    return panels
