"""The controls that describe the user's link."""

import math

import streamlit as st

from core.channels import Rayleigh
from core.studies.ranking.needs import Scenario
from core.studies.ranking.table import RICE_FACTORS
from pages.widgets.channel import code_input, parameters_input
from pages.widgets.controls import linked, size_sliders

SIGHTS = {{0: "Rayleigh", math.inf: "AWGN"}.get(factor, f"{factor:g}"): factor for factor in RICE_FACTORS}


def link_input() -> tuple[Scenario, int]:
    """The link, and the information bits in a block of its code."""
    k, m = size_sliders()
    sight = st.select_slider(
        "Line of sight, as a Rice factor", list(SIGHTS), "5", **linked("sight", "Line of sight")
    )
    antennas = parameters_input(Rayleigh()).antennas
    code_rate, block = code_input()
    return Scenario(k=k, m=m, rice_factor=SIGHTS[sight], antennas=antennas, code_rate=code_rate), block
