"""Lesson 4: What λ buys."""

import numpy as np
import streamlit as st

from core.analysis.metrics import measure
from core.methods.results import Stop
from core.model.constellation import ComplexArray, FloatArray
from core.studies import lessons
from pages.figures.plot import Panels, draw
from pages.figures.points import add_points, reach_of
from pages.figures.styles import STYLES
from pages.lessons.lesson import BLUE, RED, Lesson, kept
from pages.terms import TERMS

LAMBDAS = [
    0,
    0.05,
    0.1,
    0.2,
    0.25,
    0.3,
    0.4,
    0.5,
    0.6,
    0.7,
    0.8,
    0.9,
    1,
    1.25,
    1.5,
    2,
    3,
    4,
    5,
    7.5,
    10,
    20,
    50,
    100,
]


def _figure(points: ComplexArray, scales: FloatArray, objective: FloatArray, runaway: bool) -> Panels:
    panels = Panels([3], 260)
    for panel, row in enumerate(points):
        add_points(panels, panel, row, STYLES[0], reach_of(points))
        panels.label(panel, f"Dimension {panel + 1}")
    colour = RED if runaway else BLUE
    panels.add(
        2,
        scales.tolist(),
        objective.tolist(),
        mode="lines",
        line={"color": colour, "width": 3},
        hoverinfo="skip",
    )
    panels.add(2, [scales[0]], [objective[0]], marker={"color": colour, "size": 13}, hoverinfo="skip")
    panels.label(
        2,
        "It runs away" if runaway else "It rests at the smallest size",
        "Size, times the smallest allowed",
        "t − λη",
    )
    return panels


def _show() -> None:
    lam = float(st.select_slider("λ, weight on fading", LAMBDAS, 0.5, help=TERMS["λ"], **kept("weight")))
    with st.spinner("Designing. The very first run also compiles the solver, once."):
        result = lessons.design_at(lam)
    metrics, scales = measure(result.design), np.linspace(1, 8, 60)
    picture, figures = st.columns([4, 1], vertical_alignment="center")
    with picture:
        objective = lessons.objective_along_scale(result.design, lam, scales)
        draw(
            _figure(result.design.unit, scales, objective, result.stop == Stop.UNBOUNDED),
            "What λ does",
        )
    figures.metric("MED", f"{metrics.med:.3f}", help=TERMS["MED"])
    figures.metric("MPD", f"{metrics.mpd:.3f}", help=TERMS["MPD"])
    figures.metric(
        "Closest in one dimension", f"{metrics.min_element_distance:.3f}", help=TERMS["Element-wise distance"]
    )


LESSON = Lesson(
    "4 What λ buys",
    "CCCP lowers t − λη: the size of the constellation, less λ times its smallest squared gap in any "
    "one dimension.",
    _show,
    "Raise λ step by step. When does the curve on the right stop rising from its left end, and what "
    "happens to the MED?",
    "Between λ = 5 and 10. Growing then always pays, since η grows with the square of the size, so "
    "the distance limit stops mattering and the MED collapses. The MPD falls too: more λ is not "
    "always more MPD.",
)
