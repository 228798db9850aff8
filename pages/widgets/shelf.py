"""Every design a tab can pick, by a unique name: its own, the saved ones, the gallery and the baselines."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial

import numpy as np
import streamlit as st

from core.methods.baselines import TITLES, baseline, baseline_names
from core.model.constellation import Design
from core.store import gallery
from core.store.library import Library
from core.store.published import table_one
from core.studies.comparison import made_by
from core.studies.with_beko import example as stored_example
from pages.shell.routes import go
from pages.shell.text import plain

MOST_KEPT = 100
MOST_PICKED = 8

gallery_design = cache(gallery.load_entry)
baseline_design = lru_cache(maxsize=128)(baseline)


def own() -> dict[str, Design]:
    """The designs made or opened in this tab, oldest first."""
    return st.session_state.setdefault("shelf", {})


@lru_cache(maxsize=256)
def _named(design: Design, name: str) -> Design:
    """The same object each time, so that what is cached about a design stays cached."""
    return design if design.name == name else replace(design, name=name)


def catalogue() -> dict[str, Callable[[], Design]]:
    first = [run.design for run in (stored_example().result, stored_example().beko) if run]
    fixed: dict[str, Callable[[], Design]] = {d.name: partial(_named, d, d.name) for d in first}
    sizes = [*table_one(), (1, 2), (1, 4), (1, 8), (1, 16), (1, 64)]
    saved = Library().entries()
    sizes += [d.points.shape for d in (*own().values(), *(e.design for e in saved)) if d.points.ndim == 2]
    for k, m in dict.fromkeys(sizes):
        for entry in gallery.entries_of_size(k, m):
            fixed[gallery.entry_title(*entry)] = partial(gallery_design, *entry)
        for name in baseline_names(k, m):
            fixed[f"{TITLES[name]} ({k},{m})"] = partial(baseline_design, name, k, m)
    found: dict[str, Callable[[], Design]] = {n: partial(_named, d, n) for n, d in reversed(own().items())}
    for item in reversed(saved):
        name = _free(f"{item.design.name}, saved", found.__contains__)
        found[name] = partial(_named, item.design, name)
    return found | fixed


def _free(name: str, taken: Callable[[str], bool]) -> str:
    name = " ".join(name.split())[:200] or "Unnamed"
    return next(n for i in range(1, 10**6) if not taken(n := name if i == 1 else f"{name} #{i}"))


def _picked(key: str) -> list[str]:
    return st.session_state.get(f"chosen:{key}", st.session_state.get(f"picked:{key}", []))


def keep(design: Design) -> Design:
    """Put a design on this tab's shelf, unless it can be picked already; returns it under its unique name."""
    known = catalogue()
    name = _free(design.name, lambda n: n in known and not np.array_equal(known[n]().points, design.points))
    if name in known and name not in own():
        return known[name]()
    kept = own()[name] = own().pop(name) if name in own() else _named(design, name)
    picked = {n for key in ("designs", "codebooks") for n in _picked(key)}
    for old in [n for n in own() if n not in picked][:-MOST_KEPT]:
        del own()[old]
    return kept


def choose(key: str, names: Sequence[str]) -> None:
    """Set the picker `key`, from the next time it is drawn."""
    st.session_state[f"chosen:{key}"] = list(dict.fromkeys(names))[-MOST_PICKED:]


def add(key: str, *names: str) -> None:
    """Add to what the picker `key` holds."""
    choose(key, [*_picked(key), *names])


def send(address: str, designs: Sequence[Design]) -> None:
    """Open Compare, Error rate or SCMA with these designs picked."""
    choose("codebooks" if address == "scma" else "designs", [keep(design).name for design in designs])
    st.session_state["shelf:arrived"] = (
        "compare:task" not in st.session_state
    )  # a rerun would hide its outcome
    go(address)


def _rerun_soon() -> None:
    """Streamlit writes a picker into the address only in a run that the browser asks for."""
    runs = iter([False])

    @st.fragment(run_every=0.7)
    def timer() -> None:
        if next(runs, True):
            st.rerun()

    timer()


def pick(title: str, key: str, example: Sequence[str], follow: Callable[[Design], bool]) -> list[Design]:
    """A page's title, and beside it a picker that is kept in the URL.

    Until the user chooses, it holds the newest own design that `follow` accepts, or else `example`.
    """
    known, state = catalogue(), st.session_state
    linked = [] if f"picked:{key}" in state else st.query_params.get_all(key)
    if any(name and name not in known for name in linked):
        lost = ", ".join(f"“{name}”" for name in linked if name not in known)
        st.info(
            plain(f"{lost[:300]} was never saved, so it ended with its tab. Make it again, and press Save.")
        )
    if any(name in known for name in linked) and f"chosen:{key}" not in state:
        choose(key, linked)
    newest = [name for name, design in own().items() if follow(design) and made_by(design) != "beko"][-1:]
    wanted = [name for name in state.get(f"chosen:{key}", newest or example) if name in known]
    state[key] = state[f"picked:{key}"] = wanted
    row = st.container(horizontal=True, vertical_alignment="center", gap="medium", wrap=False)
    row.title(title, anchor=False, width="content")
    names = row.multiselect(
        "Designs",
        list(known),
        key=key,
        bind="query-params",
        max_selections=MOST_PICKED,
        select_all=False,
        on_change=lambda: choose(key, state[key]),
        placeholder="Pick designs; type a size such as 2,8 to search",
        label_visibility="collapsed",
    )
    if names != wanted:  # the browser's Back button has restored an earlier address
        choose(key, names or wanted)
        st.rerun()
    if state.pop("shelf:arrived", False):
        with st.sidebar:
            _rerun_soon()
    return [known[name]() for name in names]
