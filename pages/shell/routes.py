"""The pages and their addresses. Users share addresses, so every released one opens what it named.

The page at /NAME is the script pages/NAME/page.py. If its addresses have changed since a release, then
pages/NAME/released.py has a function `upgrade(address, query)`, which gives the query of today. It is called
for every address that arrives, so it leaves today's unchanged.
"""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

import streamlit as st

from pages.shell.address import Query, as_query, leave_for


class Route(NamedTuple):
    """A page.

    Parameters
    ----------
    title : its name in the top bar.
    former : the addresses of released pages that have become views of this one.
    """

    title: str
    former: tuple[str, ...] = ()


HOME = "home"
ROUTES = {
    HOME: Route("Home"),
    "design": Route("Design", former=("trade-off",)),
    "compare": Route("Compare", former=("choose", "error-rate")),
    "scma": Route("SCMA", former=("codebook",)),
    "sweep": Route("Sweep"),
    "files": Route("Files"),
    "learn": Route("Learn", former=("lessons", "paper", "glossary")),
}
PAGE_AT = {address: page for page, route in ROUTES.items() for address in (page, *route.former)}


def script(page: str) -> str:
    return f"pages/{page}/page.py"


def today(address: str, query: Query) -> tuple[str, Query]:
    """The page and the query that show what an address of any release named.

    >>> today("paper", {"depth": ["Full"]})
    ('learn', {'depth': ['Full'], 'view': ['The paper']})
    """
    page = PAGE_AT[address]
    module = f"pages.{page}.released"
    return page, import_module(module).upgrade(address, dict(query)) if find_spec(module) else query


def navigation() -> st.Page:
    """The top bar, and the page that was asked for. The logo leads to Home."""
    # No icons: Streamlit would make a page's icon the tab's, and fetch it from the network.
    pages = [
        st.Page(
            script(page) if address == page else f"pages/_{address}.py",
            title=ROUTES[page].title,
            url_path=address,
            default=address == HOME,
            visibility="visible" if address == page != HOME else "hidden",
        )
        for address, page in PAGE_AT.items()
    ]
    return st.navigation(pages, position="top")


def link_to(address: str, query: Query, label: str, **more: Any) -> None:
    """Draw a link to an address of any release."""
    page, whole = today(address, query)
    st.page_link(script(page), label=label, query_params=whole, **more)


def go(address: str, query: Mapping[str, object] | None = None) -> None:
    """Open an address of any release, with exactly this query."""
    page, whole = today(address, as_query(query or {}))
    leave_for(page, whole)
    st.switch_page(script(page), query_params=whole)
