"""Lesson 7: Does the gain survive a code?"""

import streamlit as st

from core.channels import CHANNELS
from core.figures.code_rates import needed_by_rate
from core.studies import behind_a_code
from core.studies.behind_a_code import TITLES, gain_db, in_words
from pages.figures.plot import draw
from pages.learn.lessons.lesson import Lesson, mark_rate, rate_slider
from pages.shell import controls
from pages.shell.routes import link_to


def gain_over_qam(where: str, gain: float, help: str) -> None:
    """Show CCCP's gain in dB over Gray QAM, after the words `where`."""
    label = f"{where}, {TITLES['cccp']} needs"
    st.metric(label, in_words(gain), "power than Gray QAM", delta_color="off", delta_arrow="off", help=help)


def _show() -> None:
    names = {channel.title: name for name, channel in CHANNELS.items()}
    with st.container(horizontal=True, gap="large"):
        rate = rate_slider(0.5)
        channel = controls.choice("Channel", "over", names, "rayleigh", st.segmented_control, width="stretch")
    picture, figures = st.columns([2, 1], vertical_alignment="center")
    with picture:
        panels = needed_by_rate([channel], 225)
        mark_rate(panels, 0, rate)
        draw(panels, "The Eb/N0 needed at each code rate")
    for label, at in (("With no code", None), (f"At code rate {rate:g}", rate)):
        with figures:
            gain_over_qam(label, gain_db("cccp", channel, at), behind_a_code.HOW_COMPUTED)
    with figures:
        link_to("choose", {}, "Choose a design for your own link", icon=":material/arrow_forward:")


LESSON = Lesson(
    "7 Does the gain survive a code?",
    "Real links add an error-correcting code, whose **code rate** is the fraction of the sent bits that "
    "carry information. The curves show the energy per bit (Eb/N0) that three designs of 16 points need "
    "behind an ideal code, so lower is better. **Gray QAM** (quadrature amplitude modulation) is the usual "
    "square grid, **CCCP** is the paper's design, and **Best BER** was optimised for its bit error rate.",
    _show,
    "In Rayleigh fading, raise the code rate. From which rate on does the paper's design beat Gray QAM?",
    "From about 0.9. A strong code spreads each bit over many fades, so the constellation no longer has "
    "to. What counts then is that neighbouring points differ in few bits, and CCCP does not choose the "
    "bits of its points at all. The Best BER design does, so it matches Gray QAM at low rates and beats it "
    "at high ones. All this is for fading that is new in every symbol; the next lesson slows it down.",
)
