"""The list of recent work: designs, comparisons and simulations."""

from datetime import datetime
from textwrap import shorten
from typing import Any

import streamlit as st

from core.store.recent import recent_views
from core.store.records import trouble
from pages.shell.routes import PAGE_AT, ROUTES, link_to
from pages.shell.text import plain
from pages.widgets import shelf


def warn_if_not_kept() -> None:
    if sentence := trouble():
        st.warning(plain(sentence), icon=":material/info:")


def show_recent(most: int = 10) -> int:
    """Links to the `most` newest pieces of work, or nothing if there is none. Returns how many there are."""
    warn_if_not_kept()
    rows: list[tuple[float, str, str, dict[str, Any]]] = []
    for view in recent_views():
        if view.address in PAGE_AT:
            title = ROUTES[PAGE_AT[view.address]].title
            rows.append((view.used, view.address, f"{title}: {'; '.join(view.names)}", view.query))
    for name, item in shelf.catalogue().own.items():
        rows.append((item.used, "compare", name, {"designs": [f"{name}~{item.fingerprint}"]}))
    for used, address, words, query in sorted(rows, key=lambda row: -row[0])[:most]:
        label = f"{datetime.fromtimestamp(used):%d %b, %H:%M} · {shorten(words, 110, placeholder='…')}"
        link_to(address, query, plain(label))
    return len(rows)
