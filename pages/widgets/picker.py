"""The picker of Compare and SCMA. The address always names the designs that it holds."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import streamlit as st

from core.model.constellation import Design
from core.store import recent
from core.studies.comparison import made_by, quoted
from pages.shell import address
from pages.widgets import shelf
from pages.widgets.recent import warn_if_not_kept

_ONE_DIMENSION = [(1, m) for m in (2, 4, 8, 16, 64)]
_TABS = ("view", "show", "plot", "part")


def _usual(key: str, example: Sequence[Design], follow: Callable[[Design], bool]) -> Sequence[Design]:
    """This tab's newest design, or else the designs last shown in any tab, or else the newest design."""
    known = shelf.catalogue()

    def newest(designs: Iterable[Design | None]) -> list[Design]:
        fit = (
            d for d in designs if d and made_by(d) != "beko" and known.reference(d) != d.name and follow(d)
        )
        return next(([design] for design in fit), [])

    last = next((view.query[key] for view in recent.recent_views() if key in view.query), [])
    shown = [*filter(None, map(known.find, last))]
    return newest(shelf.made_here()) or shown or newest(map(known.find, known.own)) or example


def held(key: str, example: Sequence[Design], follow: Callable[[Design], bool]) -> list[Design]:
    """The designs that the address names. Until it does, the newest that `follow` accepts, or `example`."""
    if not (given := address.read_all(key)):
        shelf.choose(key, _usual(key, example, follow))
    known, designs = shelf.catalogue(), shelf.picked(key)
    if lost := [text.rpartition("~")[0] or text for text in given if text and not known.find(text)]:
        why = (
            f"{quoted(lost)[:300]} is not among the recent or saved designs on this computer. Make it again, "
            "or open its file on the Files page."
        )
        address.reject(key, quoted([design.name for design in designs]) if designs else "no design", why)
    address.write({key: [known.reference(design) for design in designs]})
    return designs


def show_heading(title: str, key: str, designs: Sequence[Design]) -> None:
    """A page's title, and beside it the picker."""
    known = shelf.catalogue()
    sizes = [*_ONE_DIMENSION, *(design.points.shape for design in designs)]
    offered = {name: name for name in known.names(sizes)}
    offered |= {name: f"{name}~{item.fingerprint}" for name, item in known.own.items()}
    offered |= {design.name: known.reference(design) for design in designs}
    names = [design.name for design in designs]
    address.attach(key, names, lambda now: [offered.get(n, n) for n in now])
    row = st.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False)
    row.title(title, anchor=False, width="content")
    row.container(key="picker").multiselect(
        "Designs",
        [*offered],
        names,  # also as the default, for a browser that draws the box late
        key=key,
        max_selections=shelf.MOST_PICKED,
        select_all=False,
        placeholder="Pick designs. Type a size such as 2,8 to search.",
        label_visibility="collapsed",
        wrap=True,
    )
    with st.container():  # always there, so that what follows keeps its place on the page
        warn_if_not_kept()


def link_row() -> Any:
    """The place for the link. It must be the last thing before the tabs of the views."""
    return st.container(key="link-row", horizontal=True, horizontal_alignment="right")


def remember_page(page: str, example: Sequence[Design]) -> None:
    """Add a page to recent work, once its controls are drawn, unless it shows the untouched example."""
    key, query = shelf.PICKERS[page], address.query()
    designs = shelf.picked(key)
    view = recent.View(page, [design.name for design in designs], query)
    untouched = query[key] == [design.name for design in example] and set(query) <= {key, *_TABS}
    if designs and not untouched and view != st.session_state.get("picker:view"):
        shelf.references(designs)  # they stay recent for as long as an address uses them
        recent.remember_view(view, key, st.session_state.get("picker:view"))
        st.session_state["picker:view"] = view
