"""The picker of Compare, Error rate and SCMA. The address always names the designs that it holds."""

from collections.abc import Callable, Sequence
from itertools import chain

import streamlit as st

from core.model.constellation import Design
from core.store import recent
from core.store.catalogue import Catalogue, named, numbered
from core.studies.comparison import made_by, with_plain_qam
from pages.shell.text import plain
from pages.widgets import shelf
from pages.widgets.controls import linked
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


def _rerun_soon() -> None:
    """Streamlit writes controls that another page has set into the address only when the browser reruns."""
    runs = iter([False])

    @st.fragment(run_every=0.7)
    def timer() -> None:
        if next(runs, True):
            st.rerun()

    timer()


def pick(title: str, address: str, example: Sequence[str], follow: Callable[[Design], bool]) -> list[Design]:
    """A page's title, and beside it the picker.

    Until the user or the address chooses, it holds the newest design that `follow` accepts, or `example`.
    """
    key, known, state = shelf.PICKERS[address], shelf.catalogue(), st.session_state
    given, lost, notes = st.query_params.get_all(key), list[str](), st.container()
    if state.pop(f"changed:{key}", False):
        designs = shelf.picked(key)
    elif given:
        designs, lost = _found(known, given)
        if given != state.get(f"written:{key}"):
            state[f"chosen:{key}"] = True
    elif f"chosen:{key}" in state:
        designs = shelf.picked(key)
    else:
        designs = _default(known, key, follow) or _found(known, example)[0]
    references = [known.reference(design) for design in designs] or [""]
    if references != given and not lost:
        st.query_params[key] = references
    state[f"written:{key}"], state[f"picked:{key}"] = references, designs

    shown = {design.name: design for design in designs}
    view = recent.View(address, [*shown], {name: st.query_params.get_all(name) for name in st.query_params})
    if designs and references != example and not lost and view != state.get("picker:view"):
        for design in designs:  # an address keeps its designs recent for as long as it is used
            known.keep(design)
        recent.remember_view(view, key)
        state["picker:view"] = view

    def changed() -> None:
        designs = [shown.get(name) or known.find(name) for name in state[key]]
        shelf.choose(key, [*filter(None, designs)])

    state[key] = [*shown]
    sizes = [*_ONE_DIMENSION, *(design.points.shape for design in designs)]
    with notes.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False):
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
    with notes:
        if lost:
            names = ", ".join(f"“{text.rpartition('~')[0] or text}”" for text in lost)
            st.info(
                plain(
                    f"This address names {names[:300]}, which is not among the recent or saved designs on "
                    "this computer. Make it again, or open its file on the Files page."
                )
            )
        warn_if_not_kept()
    if state.pop("shelf:arrived", False):
        with st.sidebar:
            _rerun_soon()
    return designs


def qam_input(designs: Sequence[Design]) -> list[Design]:
    """The designs, with plain Gray QAM added where it exists, unless the user turns that off."""
    more = with_plain_qam(designs)[: shelf.MOST_PICKED]
    if len(more) > len(designs) and st.toggle("Add plain Gray QAM", True, **linked("qam", "Gray QAM")):
        return more
    return [*designs]


def design_input(label: str, designs: Sequence[Design], key: str, default: int = 0) -> int:
    """The number of one of `designs`. The choice is in the address, and ends when the designs change."""
    names = [design.name for design in designs]
    if st.session_state.get(f"among:{key}", names) != names and key in st.session_state:
        st.session_state[key] = names[default]
    st.session_state[f"among:{key}"] = names
    return names.index(st.selectbox(label, names, default, key=key, bind="query-params"))
