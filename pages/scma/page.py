"""SCMA: several users on shared resources."""

import streamlit as st

from core.links.links import DETECTORS, ScmaLink
from core.model.constellation import Design
from core.model.errors import InputError
from core.model.graph import GRAPHS, format_graph, parse_graph
from core.store.gallery import entry_title
from pages.figures.styles import styles_for
from pages.scma import views
from pages.shell import jobs
from pages.shell.text import plain
from pages.widgets import simulation
from pages.widgets.controls import linked
from pages.widgets.picker import pick
from pages.widgets.scma_systems import cautions, codebook_of, graph_to_suit, rivals
from pages.widgets.tables import reference_input

CHANNELS = {"Uplink": "uplink", "Downlink": "downlink", "AWGN": "awgn"}
AUTOMATIC, OWN = "To suit the design", "My own"
TABS = ("Error rate", "Each user", "Iterations", "Factor graph", "Codebooks", "Superimposed points")

picked = pick(
    "SCMA",
    "scma",
    [entry_title("cccp", 2, 4)],
    lambda d: d.points.ndim == 3 or (d.points.shape[0] == 2 and d.m <= 16),
)
with st.sidebar:
    subject = st.container()
    channel = CHANNELS[st.selectbox("Channel", list(CHANNELS), **linked("channel", "SCMA channel"))]
    choice = st.selectbox("Factor graph", [AUTOMATIC, *GRAPHS, OWN], **linked("graph", "Factor graph"))
    text = format_graph(GRAPHS[choice]) if choice in GRAPHS else graph_to_suit(picked)
    if choice == OWN:
        text = st.text_area(
            "A row of 0 and 1 for each resource",
            format_graph(GRAPHS["4x6"]),
            130,
            40_000,
            **linked("matrix", "Factor graph"),
        )
    compared = st.toggle(
        "Add Beko, Star-QAM and Chen",
        True,
        key="rivals",
        bind="query-params",
        help="Those that exist at the first design's size.",
    )
    rounds = st.slider("MPA iterations", 1, 20, 6, **linked("iterations", "MPA"))
    typed = simulation.ebn0_input(
        "Eb/N0", *(("scma-noise", "0:2:16") if channel == "awgn" else ("scma-fading", "0:3:27"))
    )
    with_limits = simulation.limits_input()
    more = st.expander("Detector and gains")
    with more:
        detector = st.selectbox("Detector", DETECTORS, **linked("detector", "Detector"))
        target = simulation.target_input("scma-target", "1e-4")
    st.caption(simulation.DEFINITION)
if text is not None:
    parse_graph(text)  # a wrong graph is reported once, not for each design
settings = with_limits(typed)

designs: list[Design] = []
links: list[ScmaLink] = []
for design in [*picked, *(rivals(picked) if compared and picked else ())]:
    try:
        with st.spinner("Turning the users apart…"):
            links.append(ScmaLink(codebook_of(design, text, channel), channel, rounds, detector))
        designs.append(design)
    except InputError as error:
        if design in picked:
            st.warning(plain(f"{design.name} is left out. {error}"))
if not links:
    jobs.drop("scma")
    st.info("Pick a constellation or a codebook that fits above.")
    st.stop()

for note in cautions(picked, designs, links, compared):
    st.caption(plain(note))
styles, names = styles_for(designs), [design.name for design in designs]
with more:
    reference = reference_input(designs)
tabs = st.tabs(TABS, key="part", bind="query-params")
shown = next(number for number, tab in enumerate(tabs) if tab.open)
with tabs[shown]:
    one = names.index(subject.selectbox("Design shown", names)) if shown else 0
    (
        lambda: views.error_rate(links, styles, settings, target, reference.name),
        lambda: views.each_user(links, one, settings),
        lambda: views.iterations(links[one], styles[one], settings),
        lambda: views.graph(designs[one], links[one]),
        lambda: views.codebooks(links[one].codebook),
        lambda: views.sums(links[one], styles[one]),
    )[shown]()
