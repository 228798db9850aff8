"""Error rate: one user, in AWGN and on a channel of the user's choice."""

from dataclasses import replace

import streamlit as st

from core.channels import as_channel
from core.links.links import SingleUserLink
from core.model.constellation import Constellation, Design, is_power_of_two
from core.model.errors import InputError
from core.store.gallery import entry_title
from pages.figures.styles import styles_for
from pages.shell import jobs
from pages.shell.text import plain
from pages.widgets import simulation
from pages.widgets.channel import channel_input, code_input
from pages.widgets.controls import qam_input
from pages.widgets.error_view import show_error_rates
from pages.widgets.information_view import show_information
from pages.widgets.picker import pick, remember_page
from pages.widgets.scene import Scene
from pages.widgets.tables import reference_input

EXAMPLE = [entry_title(name, 3, 8) for name in ("cccp", "beko")]

picked = pick(
    "Error rate",
    "error-rate",
    EXAMPLE,
    lambda design: isinstance(design, Constellation) and is_power_of_two(design.m),
)
with st.sidebar:
    chosen = channel_input(label="Channel, shown beside AWGN")
    code_rate, block = code_input()
channels = [*dict.fromkeys([as_channel("awgn", antennas=chosen.antennas), chosen])]

designs: list[Design] = []
for design in picked:
    try:
        designs.append(SingleUserLink(design, chosen).design)  # type: ignore[arg-type]
    except InputError as error:
        st.warning(plain(f"“{design.name}” is left out. {error}"))
if not designs:
    jobs.drop("error-rate")
    st.info("Pick one or more constellations in the box above.")
    st.stop()

with st.sidebar:
    designs = qam_input(designs)
    reference = reference_input(designs)
    target = simulation.target_input("target", "1e-5", bool(code_rate))
    links = [[SingleUserLink(design, channel) for design in designs] for channel in channels]  # type: ignore[arg-type]
    with st.expander("Simulation settings"):
        values = [
            simulation.ebn0_input(f"Eb/N0 in {channel.title}", key, row, target, code_rate, block)
            for channel, row, key in zip(channels, links, ("noise", "fading"), strict=False)
        ]
        limits = simulation.limits_input()
settings = [[replace(limits, ebn0_db=own) for own in row] for row in values]
scene = Scene("error-rate", links, settings, styles_for(designs), reference, target, code_rate, block)

errors, information = st.tabs(["Error rate", "Information"], key="plot", bind="query-params")
if errors.open:
    with errors:
        show_error_rates(scene, "Error rate")
if information.open:
    with information:
        show_information(scene)
remember_page("error-rate", EXAMPLE)
