"""The picker of Compare, Error rate and SCMA. The address always names the designs that it holds."""

from collections.abc import Callable, Sequence
from itertools import chain

import streamlit as st

from core.model.constellation import Design
from core.store import recent
from core.store.catalogue import Catalogue, named, numbered
from core.studies.comparison import made_by
from pages.shell.text import plain
from pages.widgets import shelf
from pages.widgets.recent import warn_if_not_kept

_ONE_DIMENSION = [(1, m) for m in (2, 4, 8, 16, 64)]


def _found(known: Catalogue, references: Sequence[str]) -> tuple[list[Design], list[str]]:
    """The designs under names that differ, and the references that lead nowhere."""
    designs: dict[str, Design] = {}
    lost = []
    for text in [*filter(None, dict.fromkeys(references))][: shelf.MOST_PICKED]:
        if design := known.find(text):
            name = design.name
            name = next(free for free in chain([name], numbered(name)) if free not in designs)
            designs[name] = named(design, name)
        else:
            lost.append(text)
    return [*designs.values()], lost


def _default(known: Catalogue, key: str, follow: Callable[[Design], bool]) -> list[Design]:
    """This tab's newest design, or else the designs last shown in any tab, or else the newest design."""

    def newest(designs: Sequence[Design | None] | map) -> list[Design]:
        fit = (
            d for d in designs if d and made_by(d) != "beko" and known.reference(d) != d.name and follow(d)
        )
        return next(([design] for design in fit), [])

    last = next((view.query[key] for view in recent.recent_views() if key in view.query), [])
    return newest(shelf.made_here()) or _found(known, last)[0] or newest(map(known.find, known.own))


def _designs(
    known: Catalogue, key: str, default: Callable[[], list[Design]]
) -> tuple[list[Design], list[str]]:
    """What a button or the picker has just set, or else what the address names, or else what it held before.

    The address is then rewritten to name exactly these designs, unless it names some that are lost.
    """
    state, given, lost = st.session_state, st.query_params.get_all(key), list[str]()
    if state.pop(f"changed:{key}", False):
        designs = shelf.picked(key)
    elif given:
        designs, lost = _found(known, given)
        if given != state.get(f"written:{key}"):
            state[f"chosen:{key}"] = True
    else:
        designs = shelf.picked(key) if f"chosen:{key}" in state else default()
    references = [known.reference(design) for design in designs] or [""]
    # Streamlit would write the controls that a button has set only at the user's next action.
    sent = {name: str(value) for name, value in state.pop("shelf:settings", {}).items()}
    if sent or (references != given and not lost):
        st.query_params.update({key: references, **sent})
    state[f"written:{key}"], state[f"picked:{key}"] = references, designs
    return designs, lost


def remember_page(address: str, example: Sequence[str]) -> None:
    """Add a page to recent work, once its controls are drawn, unless it shows the untouched example."""
    key, query = shelf.PICKERS[address], {name: st.query_params.get_all(name) for name in st.query_params}
    designs = shelf.picked(key)
    view = recent.View(address, [design.name for design in designs], query)
    if query != {key: example} and view != st.session_state.get("picker:view"):
        known = shelf.catalogue()
        for design in designs:  # they stay recent for as long as an address uses them
            known.keep(design)
        recent.remember_view(view, key)
        st.session_state["picker:view"] = view


def pick(title: str, address: str, example: Sequence[str], follow: Callable[[Design], bool]) -> list[Design]:
    """A page's title, and beside it the picker.

    Until the user or the address chooses, it holds the newest design that `follow` accepts, or `example`.
    """
    key, known, state = shelf.PICKERS[address], shelf.catalogue(), st.session_state
    designs, lost = _designs(known, key, lambda: _default(known, key, follow) or _found(known, example)[0])
    shown = {design.name: design for design in designs}

    def changed() -> None:
        designs = [shown.get(name) or known.find(name) for name in state[key]]
        shelf.choose(key, [*filter(None, designs)])

    state[key] = [*shown]
    sizes = [*_ONE_DIMENSION, *(design.points.shape for design in designs)]
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False):
        st.title(title, anchor=False, width="content")
        st.multiselect(
            "Designs",
            [*dict.fromkeys([*known.names(sizes), *shown])],
            key=key,
            max_selections=shelf.MOST_PICKED,
            select_all=False,
            on_change=changed,
            placeholder="Pick designs. Type a size such as 2,8 to search.",
            label_visibility="collapsed",
        )
    with st.container():  # always there, so that what follows keeps its place on the page
        if lost:
            names = ", ".join(f"“{text.rpartition('~')[0] or text}”" for text in lost)
            st.info(
                plain(
                    f"This address names {names[:300]}, which is not among the recent or saved designs on "
                    "this computer. Make it again, or open its file on the Files page."
                )
            )
        warn_if_not_kept()
    return designs
