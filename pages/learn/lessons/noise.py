"""Lesson 1: Noise."""

import streamlit as st

from core.analysis.metrics import measure
from core.figures.panels import Panels
from core.figures.styles import GREY
from core.studies import lessons
from core.studies.lessons import NoiseCloud
from pages.figures.plot import draw
from pages.learn.lessons.lesson import BLUE, ORANGE, RED, Lesson, add_complex, slider
from pages.terms import TERMS


def _figure(cloud: NoiseCloud) -> Panels:
    panels = Panels([1], 250, legend=True)
    sent, right, wrong = cloud.design.unit[0], cloud.received[~cloud.wrong], cloud.received[cloud.wrong]
    for name, points, marker in (
        ("Received", right, {"color": BLUE, "size": 4, "opacity": 0.45}),
        ("Taken for another point", wrong, {"color": RED, "size": 8, "symbol": "x"}),
        ("Sent", sent, {"color": ORANGE, "size": 13, "line": {"color": "black", "width": 1.5}}),
    ):
        add_complex(panels, 0, points, marker=marker, name=name, showlegend=True)
    panels.square(0, 1.5)
    panels.x(0).update(range=[-2.4, 2.4], zerolinecolor=GREY, zerolinewidth=2)
    panels.y(0).update(zerolinecolor=GREY, zerolinewidth=2)
    panels.label(0, x="The grey lines are the receiver's decision boundaries")
    return panels


def _show() -> None:
    with st.container(horizontal=True, gap="large"):
        angle = slider("Angle between neighbours", "squeeze", 50, 20, 90, "°", step=5)
        ebn0_db = slider("Signal strength, Eb/N0", "strength", 7, 0, 16, " dB", help=TERMS["Eb/N0"])
    cloud = lessons.noise_cloud(lessons.squeezed_qpsk(angle), ebn0_db)
    picture, figures = st.columns([2, 1], vertical_alignment="center")
    with picture:
        draw(_figure(cloud), "Four points received in noise")
    figures.metric("MED", f"{measure(cloud.design).med:.2f}", help=TERMS["MED"])
    figures.metric("Wrong decisions", f"{cloud.wrong.sum()} of {len(cloud.wrong)}")


LESSON = Lesson(
    "1 Noise",
    "A transmitter sends two bits by choosing one of four points, which together form a **constellation**. "
    "Noise moves what arrives, and the receiver decides for the nearest point. Most errors happen between "
    "the two closest points, whose distance is the **minimum Euclidean distance (MED)**. The signal "
    "strength **Eb/N0** is the energy per bit divided by the noise density.",
    _show,
    "At the same signal strength, which angle gives the fewest errors?",
    "90°, where the points form a square. This is quadrature phase-shift keying (QPSK), and it has the "
    "largest MED for this energy. A design with half the MED needs four times the power, which is 6 dB more.",
)
