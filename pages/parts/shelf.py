"""Every design a tab can pick, by a unique name: its own, the saved ones, the gallery and the baselines."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial

import numpy as np
import streamlit as st

from core import gallery
from core.baselines import TITLES, baseline, baseline_names
from core.constellation import Design
from core.files.library import Library
from core.published import table_one
from pages.parts.routes import go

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
    fixed: dict[str, Callable[[], Design]] = {}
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
    go(address)


def pick(key: str, example: Sequence[str], follow: Callable[[Design], bool]) -> list[Design]:
    """A picker kept in the URL. Until the user chooses, it shows the newest own design that suits,
    else `example`.
    """
    known, state = catalogue(), st.session_state
    linked = [] if f"picked:{key}" in state else st.query_params.get_all(key)
    if any(name and name not in known for name in linked):
        st.info(
            "This link names a design that was never saved. Open the Design page's link to make it again."
        )
    if any(name in known for name in linked) and f"chosen:{key}" not in state:
        choose(key, linked)
    newest = [name for name, design in own().items() if follow(design)][-1:]
    wanted = [name for name in state.get(f"chosen:{key}", newest or example) if name in known]
    state[key] = state[f"picked:{key}"] = wanted
    names = st.multiselect(
        "Designs",
        list(known),
        key=key,
        bind="query-params",
        max_selections=MOST_PICKED,
        select_all=False,
        on_change=lambda: choose(key, state[key]),
        placeholder="Type to search, for example 2,8",
        help="Your own designs come first, then saved ones, the precomputed gallery and known baselines.",
    )
    return [known[name]() for name in names]
