"""The controls of a joint design."""

from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from core.channels import LinkSettings
from core.channels.catalogue import scma_channels
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import POWERS, CodebookSettings
from core.methods.settings import MAX_ITERATIONS, MAX_STARTS
from core.model.constellation import Codebook, Design
from core.model.limits import MAX_SEED
from core.studies.codebooks import stored_codebook
from pages.shell import controls
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.link import link_input

_RANDOM, _STORED, _SEARCH = "Random codebooks", "Stored", "New search"
_SIZES = [2, 4, 8, 16, 32]


class Request(NamedTuple):
    """What the user asks to see.

    Parameters
    ----------
    settings : the system, the goal and the length of the search.
    stored : the gallery's codebook, if that is to be shown.
    start : a design to improve.
    """

    settings: CodebookSettings
    stored: Codebook | None
    start: Design | None


def _start_input(settings: CodebookSettings) -> Design | None:
    """The user's own designs that have the size of this system, or of one of its users."""
    catalogue, (resources, users) = shelf.catalogue(), settings.matrix.shape
    shapes = (resources, settings.m, users), (settings.matrix.sum(axis=0).max(), settings.m)
    names = sorted(name for name, own in catalogue.own.items() if own.shape in shapes)
    choice = controls.choice("Start from", "start", [_RANDOM, *names], help=TERMS["Start from"])
    return None if choice == _RANDOM else catalogue.find(choice)


def codebook_request(graph: str, link_row: Any) -> Request:
    """Draws the controls. The goal sets the channel, and the rest of the link is the page's own."""
    label = "M, codewords of each user"
    m = controls.choice(label, "codewords", _SIZES, CodebookSettings.m, st.select_slider, help=TERMS["M"])
    about = "\n\n".join(f"**{goal.title}.** {goal.description}" for goal in GOALS.values())
    goal = controls.choice("Goal", "goal", GOALS, title=lambda goal: goal.title, help=about)
    link = LinkSettings(goal.channel)
    if "link" in goal.parameters:
        listed = {name: channel for name, channel in scma_channels().items() if channel.kind == goal.channel}
        with link_row:
            link = link_input(link, "", listed, [own.name for c in listed.values() for own in c.parameters])
    radio: dict[str, Any] = {"widget": st.radio, "horizontal": True}
    power = controls.choice(
        "Users' powers", "power", [*POWERS], title=POWERS.__getitem__, help=TERMS["Users' powers"], **radio
    )
    settings = CodebookSettings(graph=graph, m=m, goal=goal.name, power=power, link=link)
    stored, about = stored_codebook(settings), TERMS["Stored codebook"]
    kinds = [_STORED, _SEARCH]
    if stored and controls.choice("Codebook to show", "show", kinds, help=about, **radio) == _STORED:
        st.caption("Choose New search to watch the sums move apart, or to improve a design of your own.")
        return Request(settings, stored, None)
    with st.expander("Search settings"):
        start = _start_input(settings)
        starts = controls.number(
            "Starts",
            "codebook-starts",
            None,
            1,
            MAX_STARTS,
            placeholder="Set by the size",
            help=TERMS["Starts"],
        )
        hops = controls.number("Hops", "codebook-hops", settings.hops, 0, MAX_ITERATIONS, help=TERMS["Hops"])
        seed = controls.number("Seed", "codebook-seed", 0, 0, MAX_SEED, help=TERMS["Seed"])
    return Request(replace(settings, starts=starts, hops=hops, seed=seed), None, start)
