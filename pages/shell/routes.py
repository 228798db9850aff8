"""The pages and their addresses. Users share these addresses, so one that is released never changes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import streamlit as st


class Route(NamedTuple):
    """`group` is the menu that holds the page; a page with none stands in the top bar itself."""

    script: str
    title: str
    group: str = ""


ROUTES = {
    "home": Route("pages/home/page.py", "Home"),
    "design": Route("pages/design/page.py", "Design"),
    "files": Route("pages/files/page.py", "Files"),
    "trade-off": Route("pages/trade_off/page.py", "Trade-off", "Explore"),
    "choose": Route("pages/choose/page.py", "Choose a design", "Explore"),
    "sweep": Route("pages/sweep/page.py", "Sweep", "Explore"),
    "compare": Route("pages/compare/page.py", "Compare", "Evaluate"),
    "error-rate": Route("pages/error_rate/page.py", "Error rate", "Evaluate"),
    "scma": Route("pages/scma/page.py", "SCMA", "Multi-user"),
    "codebook": Route("pages/codebook/page.py", "Codebook", "Multi-user"),
    "lessons": Route("pages/lessons/page.py", "Lessons", "Learn"),
    "paper": Route("pages/paper/page.py", "The paper", "Learn"),
    "glossary": Route("pages/glossary/page.py", "Glossary", "Learn"),
}


def navigation() -> st.Page:
    # No icons: Streamlit would make a page's icon the tab's, and fetch it from the network.
    groups: dict[str, list[st.Page]] = {}
    for address, route in ROUTES.items():
        page = st.Page(route.script, title=route.title, url_path=address, default=address == "home")
        groups.setdefault(route.group, []).append(page)
    return st.navigation(groups, position="top")


def go(address: str, query: Mapping[str, str | Sequence[str]] | None = None, **settings: object) -> None:
    """Switch to a page. `query` goes into its address, and `settings` into its keyed widgets."""
    st.session_state.update(settings)
    st.switch_page(ROUTES[address].script, query_params=dict(query or {}))
