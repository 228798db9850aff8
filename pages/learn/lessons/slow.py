"""Lesson 8: Slow fading."""

import streamlit as st

from core.channels import LinkSettings
from core.figures.code_rates import needed_by_rate
from core.studies import behind_a_code
from core.studies.behind_a_code import gain_db
from pages.figures.plot import draw
from pages.learn.lessons.coding import gain_over_qam
from pages.learn.lessons.lesson import Lesson, mark_rate, rate_slider
from pages.shell import controls
from pages.shell.routes import link_to
from pages.terms import TERMS

_CORRELATIONS = (0, 0.5, 0.8, 0.9, 0.99, 1)


def _show() -> None:
    with st.container(horizontal=True, gap="large"):
        rate = rate_slider(0.8)
        correlation = controls.choice(
            "Correlation between the two dimensions",
            "alike",
            _CORRELATIONS,
            0,
            st.select_slider,
            help=TERMS["Correlation"],
        )
    links = {speed: LinkSettings(fading=speed, correlation=correlation) for speed in ("fast", "slow")}
    picture, figures = st.columns([3, 1], vertical_alignment="center")
    with picture:
        panels = needed_by_rate([*links.values()], 225, ("Fast fading", "Slow fading"))
        for panel in range(len(links)):
            mark_rate(panels, panel, rate)
        draw(panels, "The Eb/N0 needed in fast and in slow fading")
    for speed, link in links.items():
        about = TERMS["Outage"] if speed == "slow" else behind_a_code.HOW_COMPUTED
        with figures:
            gain_over_qam(f"In {speed} fading", gain_db("cccp", link, rate), about)
    query = {"view": ["Ranking"], "beside": ["Fading and code rate"], "K": ["2"], "M": ["16"]}
    link_to("compare", query, "See the map of which design wins on which link", icon=":material/grid_view:")


LESSON = Lesson(
    "8 Slow fading",
    "If nothing moves, one fade lasts for a whole code block, and the code cannot average it out. A block "
    "that meets too deep a fade is lost, which is an **outage**. The right-hand curves show the energy per "
    "bit (Eb/N0) at which an ideal code loses 1% of the blocks. Lower is better.",
    _show,
    "From which code rate on does CCCP beat Gray QAM in slow fading? Then raise the correlation to 1.",
    "From about 0.6. Gray QAM sends half of its bits in each dimension, so above rate 1/2 the code cannot "
    "replace a dimension that fades. CCCP sends every bit in both. At a correlation of 1 the two dimensions "
    "fade together, so no design has any diversity, and that gain is gone.",
)
