"""Lesson 2: Fading."""

import streamlit as st

from core.analysis.metrics import Metrics, measure
from core.figures.panels import Panels
from core.figures.styles import STYLES
from core.model.constellation import ComplexArray, bit_labels
from core.studies import lessons
from pages.figures.plot import draw
from pages.learn.lessons.lesson import Lesson, add_complex, slider
from pages.terms import TERMS


def _figure(sent: ComplexArray, received: ComplexArray) -> Panels:
    panels = Panels([2], 230, gap=0.1)
    colours, symbols = zip(*STYLES[:4], strict=True)
    marker = {"color": list(colours), "symbol": list(symbols), "size": 20, "opacity": 0.8}
    places = ["top center" if point.real > 0 else "bottom center" for point in sent[1]]
    look = {"mode": "markers+text", "text": bit_labels(4), "textposition": places, "marker": marker}
    for panel, (title, points) in enumerate((("Sent", sent), ("After the fade", received))):
        add_complex(panels, panel, points[0].real + 1j * points[1].real, **look)
        panels.square(panel, 1.3)
        panels.label(panel, title, "Channel 1", "Channel 2")
    return panels


def _about_the_mpd(metrics: Metrics) -> str:
    plain = measure(lessons.turned_qpsk(0)).mpd
    if not metrics.full_diversity:
        return (
            f"**The MPD of {metrics.mpd:.2f} is misleading here.** Some pairs differ in one coordinate only, "
            "so their product has a single factor, and a single fade erases their difference. Rotating the "
            "points lowers this number and still gives fewer errors."
        )
    return (
        f"**Why is the MPD now {metrics.mpd:.2f}, when it was {plain:.2f} at 0°?** At 0° it skipped the "
        "coordinate that two points shared, where a factor of 0 would have stood. Now every pair differs in "
        "both coordinates, so both channels must fade to confuse it. Compare MPDs only at equal diversity."
    )


def _show() -> None:
    with st.container(horizontal=True, gap="large"):
        gain = slider("Strength of channel 2", "fade", 30, 0, 100, "%%", step=5) / 100
        angle = slider("Rotate the points by", "turn", 0, 0, 45, "°")
    design = lessons.turned_qpsk(angle)
    (points, closest), metrics = lessons.faded(design, gain), measure(design)
    picture, figures = st.columns([3, 1], vertical_alignment="center")
    with picture:
        draw(_figure(design.unit, points), "QPSK before and after a fade")
    figures.metric("Smallest distance before the fade", f"{metrics.med:.2f}", help=TERMS["MED"])
    figures.metric("Smallest distance after it", f"{closest:.2f}")
    figures.metric(f"MPD, at diversity {metrics.diversity} of 2", f"{metrics.mpd:.2f}", help=TERMS["MPD"])
    st.markdown(_about_the_mpd(metrics))


LESSON = Lesson(
    "2 Fading",
    "Here the two coordinates of a point travel over separate channels, and a channel can **fade**, that is, "
    "become weak. The **diversity** is the smallest number of coordinates in which two points differ. The "
    "**minimum product distance (MPD)** multiplies a pair's distances in those coordinates, and takes the "
    "worst pair.",
    _show,
    "Set the strength of channel 2 to 0%, then rotate the points. Which angle separates them best?",
    "About 27° separates them best when one channel is lost altogether, and about 32° gives the largest "
    "MPD. The minimum Euclidean distance (MED) is the same at every angle, so rotating costs nothing in "
    "noise.",
)
