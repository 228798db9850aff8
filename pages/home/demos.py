"""The examples on the Home page. Each opens another page with that page's default settings."""

from typing import NamedTuple

import streamlit as st

from core.store.gallery import entry_title
from pages.shell.routes import go


class Demo(NamedTuple):
    """An example.

    Parameters
    ----------
    label, words : its button, and the sentence below that.
    address : the page that it opens, by the address of any release.
    designs : the gallery entries that the page opens with.
    """

    label: str
    words: str
    address: str
    designs: tuple[tuple[str, int, int], ...] = ()


DEMOS = (
    Demo(
        "Watch a design converge", "Move the sliders, and see random points become a constellation.", "design"
    ),
    Demo("See the trade-off", "Find out what protection against fading costs in noise.", "trade-off"),
    Demo("Choose a design", "Describe your link, and see which design needs the least power.", "choose"),
    Demo("Start the lessons", "Learn the ideas from short experiments, beginning with noise.", "lessons"),
    Demo(
        "Compare designs",
        "See designs for noise, for fading and for both side by side.",
        "compare",
        (("beko", 2, 16), ("cccp", 2, 16), ("ber", 2, 16)),
    ),
    Demo(
        "Measure error rates",
        "Simulate three designs, and watch their error curves appear.",
        "error-rate",
        (("cccp", 3, 8), ("beko", 3, 8), ("ber", 3, 8)),
    ),
    Demo(
        "Simulate six users",
        "Six users share four subcarriers, which is called SCMA.",
        "scma",
        (("ber", 2, 4),),
    ),
    Demo("Design a codebook", "Optimise the points of all SCMA users together.", "codebook"),
)
_COLUMNS = 4


def show_demos() -> None:
    places = [column for _ in range(0, len(DEMOS), _COLUMNS) for column in st.columns(_COLUMNS)]
    for demo, place in zip(DEMOS, places, strict=False):
        if place.button(demo.label, width="stretch", type="primary" if demo is DEMOS[0] else "secondary"):
            names = [entry_title(*entry) for entry in demo.designs]
            go(demo.address, {"codebooks" if demo.address == "scma" else "designs": names or None})
        place.caption(demo.words)
