"""The controls that describe the user's link."""

import math

import streamlit as st

from core.channels.channel import MAX_ANTENNAS
from core.links.code.rules import BLOCK_RANGE, COMMON_RATES, DEFAULT_BLOCK
from core.model.ranges import parse_rate
from core.studies.ranking.needs import Scenario
from core.studies.ranking.table import RICE_FACTORS
from pages.widgets.controls import linked, size_sliders

NO_CODE = "No code"
SIGHTS = {{0: "Rayleigh", math.inf: "AWGN"}.get(factor, f"{factor:g}"): factor for factor in RICE_FACTORS}


def link_input() -> tuple[Scenario, int]:
    """The link, and the information bits in a block of its code."""
    k, m = size_sliders()
    sight = st.select_slider(
        "Line of sight, as a Rice factor", list(SIGHTS), "5", **linked("sight", "Line of sight")
    )
    antennas = st.number_input(
        "Receive antennas", 1, MAX_ANTENNAS, 1, **linked("receive-antennas", "Receive antennas")
    )
    rate = st.selectbox("Code rate", [NO_CODE, *COMMON_RATES], **linked("rate", "Code rate"))
    block = DEFAULT_BLOCK
    if rate != NO_CODE:
        label = "Block length for the simulation"
        block = st.number_input(label, *BLOCK_RANGE, DEFAULT_BLOCK, 8, **linked("length", "Block length"))
    code_rate = None if rate == NO_CODE else parse_rate(rate)
    return Scenario(k=k, m=m, rice_factor=SIGHTS[sight], antennas=antennas, code_rate=code_rate), block
