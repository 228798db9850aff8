"""Lesson 6: Why users collide."""

import numpy as np
import streamlit as st

from core.figures.panels import Panels
from core.figures.styles import GREY
from core.studies import lessons
from pages.figures.plot import draw
from pages.learn.lessons.lesson import BLUE, ORANGE, RED, Lesson, add_complex, slider
from pages.terms import TERMS


def _figure(shared: lessons.SharedResource) -> Panels:
    panels = Panels([3], 240, legend=True)
    for panel, (points, colour) in enumerate(zip(shared.users, (BLUE, ORANGE), strict=True)):
        add_complex(panels, panel, points, marker={"color": colour, "size": 14})
    for name, chosen, look in (
        ("A sum that only one pair of messages gives", ~shared.collides, {"color": GREY}),
        ("A collision: several pairs give this sum", shared.collides, {"color": RED, "symbol": "x"}),
    ):
        add_complex(panels, 2, shared.sums[chosen], marker=look | {"size": 12}, name=name, showlegend=True)
    titles = "User 1 sends one of", "User 2 sends one of", "The receiver sees the sum"
    for panel, title in enumerate(titles):
        panels.square(panel, 2.2)
        panels.label(panel, title)
    return panels


def _show() -> None:
    with st.container(horizontal=True, gap="large"):
        angle = slider("Phase rotation of user 2", "phase", 0, 0, 90, "°")
        power = slider("Power of user 2, relative to user 1", "share", 100, 5, 100, "%%", step=5)
    shared = lessons.shared_resource(angle, power / 100)
    picture, figures = st.columns([4, 1], vertical_alignment="center")
    with picture:
        draw(_figure(shared), "Two users and their sums")
    figures.metric("Pairs that collide", f"{np.count_nonzero(shared.collides)} of {len(shared.sums)}")
    figures.metric("Superimposed MED", f"{shared.med:.2f}", help=TERMS["Superimposed MED"])


LESSON = Lesson(
    "6 Why users collide",
    "When two users send on the same resource, such as one subcarrier, the receiver sees only the sum of "
    "their points. Users **collide** if two different pairs of messages give the same sum, and then no "
    "amount of power can tell them apart. The distance between the two closest sums is the **superimposed "
    "minimum Euclidean distance (MED)**.",
    _show,
    "Each user's own points are as far apart as they can be. How can you separate all 16 sums?",
    "Rotating user 2 by 30° gives a superimposed MED of 0.73. Leaving the rotation at 0° and lowering its "
    "power to 25% does better, 0.89, because the sums then form a square grid. So a good constellation for "
    "one user does not make a good system. The SCMA page therefore designs all users together.",
)
