"""Lesson 3: CCCP."""

from functools import partial

import numpy as np
import streamlit as st

from core.figures.panels import Panels
from core.figures.styles import GREY
from core.model.constellation import ComplexArray
from core.studies import lessons
from core.studies.lessons import linearised_limit
from pages.figures.plot import draw
from pages.learn.lessons.lesson import BLUE, ORANGE, RED, Lesson, add_complex, slider
from pages.shell import controls


def _figure(before: ComplexArray, after: ComplexArray, stage: int) -> Panels:
    """Stage 0 shows the disc round the point A, 1 adds the straight edge, 2 the move."""
    panels, reach = Panels([1], 270), 1.1 + float(np.abs(before).max())  # room for the disc
    a, b = lessons.watched_pair()
    add = partial(add_complex, panels, 0)
    disc = before[a] + np.exp(2j * np.pi * np.linspace(0, 1, 80))
    add(disc, mode="lines", fill="toself", fillcolor="rgba(213,94,0,0.25)", line={"color": RED})
    if stage:
        place, outward = linearised_limit(complex(before[b]), complex(before[a]))
        corners = place + outward * 30 * np.array([1j, -1j, -1 - 1j, -1 + 1j, 1j])
        edge = {"color": GREY, "width": 3}
        add(corners, mode="lines", fill="toself", fillcolor="rgba(138,138,138,0.2)", line=edge)
    if stage == 2:
        for start, end in zip(before, after, strict=True):
            add(np.array([start, end]), mode="lines", line={"color": ORANGE, "width": 3})
        add(after, marker={"color": ORANGE, "size": 14, "symbol": "diamond"})
    names = [{a: "<b>A</b>", b: "<b>B</b>"}.get(index, "") for index in range(len(before))]
    labels = {"text": names, "textposition": "top center", "textfont": {"size": 18}}
    add(before, mode="markers+text", marker={"color": BLUE, "size": 14}, **labels)
    panels.square(0, reach)
    panels.x(0)["range"] = [-1.6 * reach, 1.6 * reach]
    return panels


def _show() -> None:
    frames = lessons.plane_steps()
    stages = {"The constraint": 0, "The straight line": 1, "The move": 2}
    with st.container(horizontal=True, gap="large"):
        step = slider("Iteration", "step", 1, 1, len(frames) - 1)
        stage = controls.choice("Show", "stage", stages, widget=st.segmented_control, width="stretch")
    picture, words = st.columns([2, 1], vertical_alignment="center")
    with picture:
        draw(_figure(frames[step - 1], frames[step], stage), "One step of CCCP")
    words.markdown(
        (
            "Point B must stay outside the disc of radius 1 around point A, and the same holds for every "
            "other pair. The allowed region has a hole, so it is not convex and the problem is hard.",
            "CCCP replaces the disc by a straight line, which B may not cross. The line forbids everything "
            "that the disc forbids, so the points stay far enough apart, and the problem is now convex. "
            "Every other pair has a line of its own.",
            "All points move as near to the centre as the lines allow, and each line moves along with its "
            "pair. The next iteration draws new lines from the new points.",
        )[stage]
    )
    before, after = (float(np.vdot(frame, frame).real) for frame in frames[step - 1 : step + 1])
    words.metric("Total energy", f"{before:.3f} → {after:.3f}" if stage == 2 else f"{before:.3f}")


LESSON = Lesson(
    "3 CCCP",
    "The **convex-concave procedure (CCCP)** lowers the energy of a constellation, the sum of its points' "
    "squared distances from the centre, while every two points stay at least 1 apart. That problem is hard, "
    "so each iteration solves a **convex** one in its place, which has a single valley and is easy. This "
    "lesson considers noise alone, and the next one adds fading.",
    _show,
    "Show the straight line and go through the iterations. Where does the line end up?",
    "It ends up touching the disc at point B. The line then no longer holds B back more than the disc "
    "does, so the points stop moving, and CCCP has converged.",
)
