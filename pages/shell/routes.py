"""The pages and their addresses. Users share these addresses, so one that is released never changes."""

from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from core.model.paths import APP_ROOT


class Route(NamedTuple):
    script: str
    title: str


ROUTES = {
    "home": Route("pages/home/page.py", "Home"),
    "design": Route("pages/design/page.py", "Design"),
    "choose": Route("pages/choose/page.py", "Choose a design"),
    "compare": Route("pages/compare/page.py", "Compare"),
    "trade-off": Route("pages/trade_off/page.py", "Trade-off"),
    "error-rate": Route("pages/error_rate/page.py", "Error rate"),
    "scma": Route("pages/scma/page.py", "SCMA"),
    "codebook": Route("pages/codebook/page.py", "Codebook"),
    "sweep": Route("pages/sweep/page.py", "Sweep"),
    "files": Route("pages/files/page.py", "Files"),
    "lessons": Route("pages/lessons/page.py", "Lessons"),
    "paper": Route("pages/paper/page.py", "The paper"),
    "glossary": Route("pages/glossary/page.py", "Glossary"),
}
ROUTES = {address: route for address, route in ROUTES.items() if (APP_ROOT / route.script).exists()}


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
