"""The Codebook page's controls, all kept in the URL."""

from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from core.channels import as_scma_channel
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import POWERS, CodebookSettings
from core.methods.settings import MAX_ITERATIONS, MAX_STARTS
from core.model.constellation import Codebook, Design
from core.model.graph import GRAPHS
from core.studies.codebooks import stored_codebook
from pages.widgets import shelf
from pages.widgets.channel import parameters_input
from pages.widgets.controls import linked, listed_input, seed_input

_OWN, _RANDOM = "My own", "Random codebooks"
_STORED, _SEARCH = "Stored", "New search"
_SIZES = [2, 4, 8, 16, 32]


class Request(NamedTuple):
    """`stored` is the gallery's codebook, if that is to be shown, and `start` a design to improve."""

    settings: CodebookSettings
    stored: Codebook | None
    start: Design | None


def _graph_input() -> str:
    names = {name: "{1} users on {0} resources".format(*graph.shape) for name, graph in GRAPHS.items()}
    titled = {title: name for name, title in names.items()}
    choice = st.selectbox("Factor graph", [*titled, _OWN], **linked("system", "Factor graph"))
    if choice != _OWN:
        return titled[choice]
    label = "One row of 0s and 1s for each resource"
    return st.text_area(label, "1 1 0 1\n1 0 1 1\n0 1 1 0", 100, 40_000, **linked("rows", "Factor graph"))


def _start_input(settings: CodebookSettings) -> Design | None:
    """The user's own designs that have the size of this system, or of one of its users."""
    catalogue, (resources, users) = shelf.catalogue(), settings.matrix.shape
    shapes = (resources, settings.m, users), (settings.matrix.sum(axis=0).max(), settings.m)
    names = sorted(name for name, own in catalogue.own.items() if own.shape in shapes)
    choice = st.selectbox("Start from", [_RANDOM, *names], **linked("start", "Start from"))
    return None if choice == _RANDOM else catalogue.find(choice)


def codebook_request() -> Request:
    """Draws the controls."""
    graph = _graph_input()
    m = st.select_slider("M, codewords of each user", _SIZES, CodebookSettings.m, **linked("codewords", "M"))
    goal, values = listed_input("Goal", GOALS, "goal"), dict[str, Any]()
    if goal.parameters:
        values = parameters_input(as_scma_channel(goal.channel), "codebook-").settings
    powers = {title: name for name, title in POWERS.items()}
    power = st.radio("Users' powers", list(powers), horizontal=True, **linked("power", "Users' powers"))
    settings = CodebookSettings(graph=graph, m=m, goal=goal.name, power=powers[power], **values)
    stored = stored_codebook(settings)
    options = {"horizontal": True, **linked("show", "Stored codebook")}
    if stored and st.radio("Codebook to show", [_STORED, _SEARCH], **options) == _STORED:
        st.caption("Choose New search to watch the sums move apart, or to improve a design of your own.")
        return Request(settings, stored, None)
    with st.expander("Search settings"):
        start = _start_input(settings)
        starts = st.number_input(
            "Starts",
            1,
            MAX_STARTS,
            None,
            placeholder="Set by the size",
            **linked("codebook-starts", "Starts"),
        )
        hops = st.number_input("Hops", 0, MAX_ITERATIONS, settings.hops, **linked("codebook-hops", "Hops"))
        return Request(
            replace(settings, starts=starts, hops=hops, seed=seed_input("codebook-seed")), None, start
        )
