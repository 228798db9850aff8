"""The pages and their addresses. Users share these addresses, so one that is released never changes."""

from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage


class Route(NamedTuple):
    section: str
    script: str
    title: str
    icon: str


ROUTES = {
    "home": Route("", "pages/home/home.py", "Home", "home"),
    "design": Route("", "pages/design/design.py", "Design", "tune"),
    "compare": Route("", "pages/design/compare.py", "Compare", "compare_arrows"),
    "trade-off": Route("", "pages/design/trade_off.py", "Trade-off", "balance"),
    "error-rate": Route("Simulate", "pages/link/error_rate.py", "Error rate", "ssid_chart"),
    "scma": Route("Simulate", "pages/link/scma.py", "SCMA", "hub"),
    "sweep": Route("Work", "pages/work/sweep.py", "Sweep", "grid_on"),
    "files": Route("Work", "pages/work/files.py", "Files and saved designs", "folder_open"),
    "lessons": Route("Learn", "pages/learn/lessons.py", "Lessons", "school"),
    "paper": Route("Learn", "pages/learn/paper.py", "The paper, checked", "fact_check"),
    "glossary": Route("Learn", "pages/learn/glossary.py", "Glossary", "menu_book"),
}


def navigation() -> StreamlitPage:
    sections: dict[str, list[StreamlitPage]] = {}
    for address, route in ROUTES.items():
        icon = f":material/{route.icon}:"
        page = st.Page(
            route.script, title=route.title, icon=icon, url_path=address, default=address == "home"
        )
        sections.setdefault(route.section, []).append(page)
    return st.navigation(sections, position="top")


def go(address: str, **settings: str) -> None:
    """Switch to a page, with some of its keyed widgets set."""
    st.session_state.update(settings)
    st.switch_page(ROUTES[address].script)
