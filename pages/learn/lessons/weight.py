"""Lesson 4: What λ buys."""

import streamlit as st

from core.analysis.metrics import measure
from core.channels import CHANNELS
from core.figures.panels import Panels
from core.figures.points import add_points, reach_of
from core.figures.styles import STYLES
from core.methods.settings import MAX_LAMBDA
from core.model.errors import InputError
from core.studies import lessons
from core.studies.alignment import align
from pages.figures.plot import draw
from pages.learn.lessons.lesson import BLUE, ORANGE, Lesson
from pages.shell import address, controls
from pages.terms import TERMS

_USUAL = 0.5


def _weight(text: str) -> float:
    if not 0 <= (lam := float(text)) <= MAX_LAMBDA:
        raise InputError(f"λ must be from 0 to {MAX_LAMBDA:g}.")
    return lam


def _figure(lambdas: list[float], lam: float) -> Panels:
    panels, names = Panels([4], 200, gap=0.06), [f"{value:g}" for value in lambdas]
    points = lessons.design_at(lam).design.unit
    points = align(points, lessons.design_at(_USUAL).design.unit)(points)
    for panel, row in enumerate(points):
        add_points(panels, panel, row, STYLES[0], reach_of(points))
        panels.label(panel, f"Dimension {panel + 1}")
    for panel, (channel, ebn0_db) in enumerate(lessons.ERRORS_AT_DB.items(), len(points)):
        errors = [lessons.errors_per_million(value, channel) for value in lambdas]
        panels.add(panel, names, errors, mode="lines+markers", line={"color": BLUE}, hoverinfo="x+y")
        chosen = {"color": ORANGE, "size": 15}
        panels.add(panel, [f"{lam:g}"], [errors[lambdas.index(lam)]], marker=chosen, hoverinfo="skip")
        panels.label(
            panel, f"{CHANNELS[channel].title}, {ebn0_db} dB", "λ, in unequal steps", "Errors per million"
        )
        panels.x(panel).update(type="category", nticks=7, tickangle=0)
        panels.y(panel)["rangemode"] = "tozero"
    return panels


def _show() -> None:
    lambdas = sorted({*lessons.stored_lambdas(), address.read("weight", _USUAL, _weight)})
    lam = controls.choice(
        "λ, the weight on fading", "weight", lambdas, _USUAL, st.select_slider, help=TERMS["λ"]
    )
    with st.spinner("Designing. The very first run also compiles the solver."):
        draw(_figure(lambdas, lam), "The design and its errors at each λ")
    metrics = measure(lessons.design_at(lam).design)
    with st.container(horizontal=True):
        st.metric("Minimum Euclidean distance (MED)", f"{metrics.med:.3f}", help=TERMS["MED"])
        st.metric("Minimum product distance (MPD)", f"{metrics.mpd:.3f}", help=TERMS["MPD"])
        for channel in lessons.ERRORS_AT_DB:
            errors = lessons.errors_per_million(lam, channel)
            label = f"Errors per million in {CHANNELS[channel].title}"
            st.metric(label, f"{errors:,}", help=TERMS["True error rate"])


LESSON = Lesson(
    "4 What λ buys",
    "The weight **λ** tells the convex-concave procedure (CCCP) how much to keep the points apart in "
    "each single dimension. The curves show how many of a million sent points are mistaken, in additive "
    "white Gaussian noise (**AWGN**) and when each dimension also fades at random (**Rayleigh fading**).",
    _show,
    "Raise λ step by step. Up to which λ do the errors in fading fall without more errors in noise?",
    "Up to about 1.5, where the MED has only just begun to fall. A larger λ removes few further errors in "
    "fading, and by λ = 5 it has more than doubled those in noise. Above λ = 6, CCCP runs away and the MED "
    "no longer counts at all. The Glossary explains this under “Unbounded”.",
)
