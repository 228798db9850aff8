"""The pages and their addresses. Users share these addresses, so one that is released never changes."""

from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage


class Route(NamedTuple):
    script: str
    title: str


ROUTES = {
    "home": Route("pages/home/home.py", "Home"),
    "design": Route("pages/design/design.py", "Design"),
    "compare": Route("pages/design/compare.py", "Compare"),
    "trade-off": Route("pages/design/trade_off.py", "Trade-off"),
    "error-rate": Route("pages/link/error_rate.py", "Error rate"),
    "scma": Route("pages/link/scma.py", "SCMA"),
    "sweep": Route("pages/work/sweep.py", "Sweep"),
    "files": Route("pages/work/files.py", "Files"),
    "lessons": Route("pages/learn/lessons.py", "Lessons"),
    "paper": Route("pages/learn/paper.py", "The paper"),
    "glossary": Route("pages/learn/glossary.py", "Glossary"),
}


def navigation() -> StreamlitPage:
    # No icons: Streamlit would make a page's icon the tab's, and fetch it from the network.
    pages = [
        st.Page(route.script, title=route.title, url_path=address, default=address == "home")
        for address, route in ROUTES.items()
    ]
    return st.navigation(pages, position="top")


def go(address: str, **settings: str) -> None:
    """Switch to a page, with some of its keyed widgets set."""
    st.session_state.update(settings)
    st.switch_page(ROUTES[address].script)
