"""SCMA: several users on shared resources."""

from dataclasses import replace

import streamlit as st

from core.channels import SCMA_CHANNELS
from core.links.detectors import DETECTORS
from core.links.links import ScmaLink
from core.model.constellation import Codebook, Design, is_power_of_two
from core.model.errors import InputError
from core.model.graph import GRAPHS, format_graph, parse_graph
from core.store.gallery import entry_title
from pages.figures.styles import styles_for
from pages.scma import structure, views
from pages.scma.rivals import cautions, rivals
from pages.shell import jobs
from pages.shell.text import plain
from pages.widgets import simulation
from pages.widgets.channel import channel_input, code_input
from pages.widgets.controls import design_input, linked
from pages.widgets.error_view import show_error_rates
from pages.widgets.information_view import show_information
from pages.widgets.picker import pick, remember_page
from pages.widgets.scene import Scene
from pages.widgets.scma_systems import codebook_of, graph_to_suit
from pages.widgets.tables import reference_input

EXAMPLE = [entry_title("cccp", 2, 4)]
AUTOMATIC, OWN = "To suit the design", "My own"


def suits(design: Design) -> bool:
    return is_power_of_two(design.m) and (isinstance(design, Codebook) or (design.k == 2 and design.m <= 16))


picked = pick("SCMA", "scma", EXAMPLE, suits)
with st.sidebar:
    subject = st.container()
    channel = channel_input(SCMA_CHANNELS, "uplink")
    code_rate, block = code_input()
    choice = st.selectbox("Factor graph", [AUTOMATIC, *GRAPHS, OWN], **linked("graph", "Factor graph"))
    text = format_graph(GRAPHS[choice]) if choice in GRAPHS else graph_to_suit(picked)
    if choice == OWN:
        label, example = "One row of 0s and 1s for each resource", format_graph(GRAPHS["4x6"])
        text = st.text_area(label, example, 130, 40_000, **linked("matrix", "Factor graph"))
    compared = st.toggle("Add the baselines", True, **linked("rivals", "SCMA baselines"))
    gains = st.container()
    with st.expander("Detector"):
        meanings = "\n\n".join(f"**{name}.** {kind.description}" for name, kind in DETECTORS.items())
        detector = st.selectbox(
            "Detector", list(DETECTORS), key="detector", bind="query-params", help=meanings
        )
        rounds = st.slider("MPA iterations", 1, 20, 6, **linked("iterations", "MPA"))
if text is not None:
    parse_graph(text)  # a wrong graph is reported once, not for each design

designs: list[Design] = []
links: list[ScmaLink] = []
for design in [*picked, *(rivals(picked) if compared and picked else ())]:
    try:
        with st.spinner("Searching for each user's phase rotation…"):
            links.append(ScmaLink(codebook_of(design, text, channel), channel, rounds, detector))
        designs.append(design)
    except InputError as error:
        if design in picked:
            st.warning(plain(f"“{design.name}” is left out. {error}"))
if not links:
    jobs.drop("scma")
    st.info("In the box above, pick a codebook, or a constellation that fits the factor graph.")
    st.stop()

with gains:
    reference = reference_input(designs)
with st.sidebar, st.expander("Simulation settings"):
    target = simulation.target_input("scma-target", "1e-4", bool(code_rate))
    key = "scma-fading" if channel.fading.fades else "scma-noise"
    values = simulation.ebn0_input("Eb/N0", key, links, target, code_rate, block)
    limits = simulation.limits_input()
settings = [replace(limits, ebn0_db=own) for own in values]
scene = Scene("scma", [links], [settings], styles_for(designs), reference, target, code_rate, block)


def one() -> int:
    """The design of a tab that shows only one."""
    with subject:
        return design_input("Design shown in this tab", designs, "shown")


PARTS = {
    "Error rate": lambda: show_error_rates(scene, "SCMA error rate"),
    "Each user": lambda: views.each_user(scene, one()),
    "Information": lambda: show_information(scene),
    "Iterations": lambda: views.iterations(scene, one()),
    "Factor graph": lambda: structure.graph(designs[number := one()], links[number]),
    "Codebooks": lambda: structure.codebooks(links[one()].codebook),
    "Superimposed points": lambda: structure.sums(links[number := one()], scene.styles[number]),
}
for tab, show in zip(st.tabs(list(PARTS), key="part", bind="query-params"), PARTS.values(), strict=True):
    if tab.open:
        with tab:
            show()
for note in cautions(picked, designs, links, compared):
    st.caption(plain(note))
remember_page("scma", EXAMPLE)
