"""The list of recent work: designs, comparisons, simulations and sweeps."""

from datetime import datetime
from itertools import islice
from typing import Any

import streamlit as st

from core.store.recent import recent_views
from core.store.records import trouble
from core.studies.sweep.store import list_sweeps
from core.studies.sweep.wording import title
from pages.shell.routes import PAGE_AT, ROUTES, link_to
from pages.shell.text import plain
from pages.widgets import shelf


def _short(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def warn_if_not_kept() -> None:
    if sentence := trouble():
        st.warning(plain(sentence), icon=":material/info:")


def show_unfinished_sweeps(most: int = 2) -> None:
    """Links to the newest sweeps that are running, or that were interrupted."""
    states = ((sweep, sweep.status()) for sweep in list_sweeps()[0])
    for sweep, status in islice((pair for pair in states if pair[1].state != "finished"), most):
        name = _short(title(sweep.plan), 30)
        link_to("sweep", {"sweep": [sweep.id]}, plain(f"Sweep “{name}”. {status}"), icon=":material/pending:")


def show_recent(most: int = 10) -> int:
    """Links to the `most` newest pieces of work, or nothing if there is none. Returns how many there are."""
    warn_if_not_kept()
    rows: list[tuple[float, str, str, dict[str, Any]]] = []
    for view in recent_views():
        if view.address in PAGE_AT:
            page = ROUTES[PAGE_AT[view.address]].title
            rows.append((view.used, view.address, f"{page}: {'; '.join(view.names)}", view.query))
    for name, item in shelf.catalogue().own.items():
        rows.append((item.used, "compare", name, {"designs": [f"{name}~{item.fingerprint}"]}))
    for sweep in list_sweeps()[0]:
        rows.append(
            (sweep.created.timestamp(), "sweep", f"Sweep: {title(sweep.plan)}", {"sweep": [sweep.id]})
        )
    for used, address, words, query in sorted(rows, key=lambda row: -row[0])[:most]:
        label = f"{datetime.fromtimestamp(used):%d %b, %H:%M} · {_short(words, 110)}"
        link_to(address, query, plain(label))
    return len(rows)
