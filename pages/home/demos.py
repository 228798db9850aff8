"""The examples on the Home page. Each opens another page, whatever settings that page last had."""

import streamlit as st

from core.store.gallery import entry_title
from pages.shell.routes import go

DEMOS = {
    "design": ("Watch a design converge", "Move the sliders, and see random points become a constellation."),
    "trade-off": ("See the trade-off", "Find out what protection against fading costs in noise."),
    "choose": ("Choose a design", "Describe your link, and see which design needs the least power."),
    "lessons": ("Start the lessons", "Learn the ideas from short experiments, beginning with noise."),
    "compare": ("Compare designs", "See designs for noise, for fading and for both side by side."),
    "error-rate": ("Measure error rates", "Simulate three designs, and watch their error curves appear."),
    "scma": ("Simulate six users", "Six users share four subcarriers, which is called SCMA."),
    "codebook": ("Design a codebook", "Optimise the points of all SCMA users together."),
}
"""Each one's button and sentence, by the released address that opens its view."""

_PICKED = {
    "compare": {"designs": [("beko", 2, 16), ("cccp", 2, 16), ("ber", 2, 16)]},
    "error-rate": {"designs": [("cccp", 3, 8), ("beko", 3, 8), ("ber", 3, 8)]},
    "scma": {"codebooks": [("ber", 2, 4)]},
}
_COLUMNS = 4


def show_demos() -> None:
    places = [column for _ in range(0, len(DEMOS), _COLUMNS) for column in st.columns(_COLUMNS)]
    for (address, (label, words)), place in zip(DEMOS.items(), places, strict=False):
        if place.button(label, width="stretch", type="primary" if address == "design" else "secondary"):
            picked = _PICKED.get(address, {})
            go(address, {key: [entry_title(*entry) for entry in picked[key]] for key in picked})
        place.caption(words)
