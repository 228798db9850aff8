"""Lesson 2: Fading."""

import streamlit as st

from core.analysis.metrics import measure
from core.model.constellation import ComplexArray, bit_labels
from core.studies import lessons
from pages.figures.plot import Panels, draw
from pages.figures.styles import STYLES
from pages.lessons.lesson import Lesson, add_complex, kept
from pages.terms import TERMS


def _figure(sent: ComplexArray, received: ComplexArray) -> Panels:
    panels = Panels([2], 280, gap=0.1)
    for panel, (title, points) in enumerate((("Sent", sent), ("After the fade", received))):
        look = {
            "color": [style.colour for style in STYLES[:4]],
            "symbol": [style.symbol for style in STYLES[:4]],
        }
        places = ["top center" if point.real > 0 else "bottom center" for point in sent[1]]
        add_complex(
            panels,
            panel,
            points[0].real + 1j * points[1].real,
            mode="markers+text",
            text=bit_labels(4),
            textposition=places,
            marker=look | {"size": 20, "opacity": 0.8},
        )
        panels.square(panel, 1.3)
        panels.label(panel, title, "Channel 1", "Channel 2")
    return panels


def _show() -> None:
    left, right = st.columns(2, gap="large")
    gain = left.slider("Strength of channel 2", 0, 100, 30, 5, "%d%%", **kept("fade")) / 100
    angle = right.slider("Turn the points by", 0, 45, 0, 1, "%d°", **kept("turn"))
    design = lessons.turned_qpsk(angle)
    (points, closest), metrics = lessons.faded(design, gain), measure(design)
    picture, figures = st.columns([3, 1], vertical_alignment="center")
    with picture:
        draw(_figure(design.unit, points), "QPSK before and after a fade")
    figures.metric("Closest two, after the fade", f"{closest:.2f}")
    figures.metric("MED before it", f"{metrics.med:.2f}", help=TERMS["MED"])
    figures.metric(
        f"MPD, at diversity {metrics.diversity} of 2", f"{metrics.mpd:.2f}", help=TERMS["Diversity"]
    )


LESSON = Lesson(
    "2 Fading",
    "Here each coordinate of a point travels over its own channel. When one channel fades, points "
    "that differ only in that coordinate collide.",
    _show,
    "Fade channel 2 to nothing, then turn the points. Which turn parts them best, and what happens "
    "to the MED?",
    "About 27° parts them best in a total fade, and about 32° gives the largest MPD. The MED never "
    "changes: turning is free. At 0° the MPD looks large only because it skips the coordinate that "
    "two points share.",
)
