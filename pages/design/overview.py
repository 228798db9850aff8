"""The Design page's main picture: the points beside Beko's, the convergence, and the λ curve.

overview.js draws it as plain SVG, because Plotly takes too long over so many panels to animate them.
"""

import re
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from core.figures.points import reach_of
from core.figures.styles import METHOD_STYLES, REGION_COLOURS, REGION_NAMES
from core.figures.trade_off import stretch_label
from core.methods.results import DesignResult, Trace
from core.methods.settings import DesignSettings
from core.model.constellation import ComplexArray, Constellation
from core.studies.frontier import distances
from core.studies.lambda_curve import LambdaCurve
from pages.design.history import Picture
from pages.shell import address

MOST_FRAMES, MOST_COORDINATES = 101, 30_000
_KEY = "design:overview"
_CHARTS, _LAYOUT, _STYLE = (
    Path(__file__).with_name(name).read_text("utf-8") for name in ("charts.js", "overview.js", "overview.css")
)
_SCRIPT = _CHARTS + re.sub(r"(?m)^import .*", "", _LAYOUT)  # a component is one module


def _planes(points: ComplexArray) -> list[Any]:
    """Each dimension as x, y, x, y, …, in thousandths."""
    return np.rint(1000 * np.ascontiguousarray(points).view(float)).astype(int).tolist()


def _figures(design: Constellation) -> dict[str, Any]:
    return dict(zip(("med", "mpd"), distances(design), strict=True))


def _curve(curve: LambdaCurve, settings: DesignSettings) -> dict[str, Any]:
    fewer = f"{curve.starts} of the usual {curve.default_starts} starts"
    points = [
        {"lam": group[-1].lam, "label": stretch_label(group), "med": group[0].med, "mpd": group[0].mpd}
        | {"colour": REGION_COLOURS[group[0].region], "region": REGION_NAMES[group[0].region]}
        for group in curve.stretches()
    ]
    usual = DesignSettings(k=settings.k, m=settings.m, lam=settings.lam).recipe() == settings.recipe()
    return {
        "points": points,
        "remark": fewer if curve.starts < curve.default_starts else "" if usual else "default settings",
        "clickable": "lam" in settings.algorithm.parameters,
    }


def show_overview(
    settings: DesignSettings,
    trace: Trace,
    curve: LambdaCurve | str,
    beko: tuple[DesignResult, Picture] | str,
    now: Picture | None = None,
    before: Picture | None = None,
) -> None:
    """Text in place of `curve` or `beko` says why it is missing. Without `now`, the run is still going."""
    count = int(np.clip(MOST_COORDINATES // trace.points[0].size, 8, MOST_FRAMES)) if now else 1
    shown = np.unique(((len(trace) - 1) * np.linspace(1, 0, count) ** 2).round().astype(int))
    shown = np.arange(len(trace)) if len(trace) <= count else shown
    frames = now.drawn(trace.points[shown]) if now else trace.points[shown]
    others = [] if isinstance(beko, str) else [beko[1].drawn()]
    data: dict[str, Any] = {
        "name": "Overview" if now else "The run so far",
        "live": now is None,
        "colour": METHOD_STYLES[settings.method].colour,
        "bekoColour": METHOD_STYLES["beko"].colour,
        "iterations": shown.tolist(),
        "frames": _planes(frames),
        "med": trace.med.tolist(),
        "mpd": trace.mpd.tolist(),
        "curve": curve if isinstance(curve, str) else _curve(curve, settings),
        "beko": beko if isinstance(beko, str) else _figures(beko[0].design) | {"planes": _planes(others[0])},
    }
    if before and before.design.points.shape == frames[-1].shape:
        others.append(before.drawn())
        data["previous"] = _figures(before.design) | {"planes": _planes(others[-1])}
    data["reach"] = 100 * np.ceil(10 * 0.92 * reach_of(frames[-1], *others))

    def clicked() -> None:
        # A click can arrive after the picture has left the page.
        if value := st.session_state.get(_KEY, {}).get("clicked"):
            address.write({"lambda": float(value[0]), "point": None})
            st.rerun()  # during a run, the click would redraw only the live view

    component = st.components.v2.component("conlab_overview", js=_SCRIPT, css=_STYLE, isolate_styles=False)
    component(key=_KEY, data=data, on_clicked_change=clicked)
