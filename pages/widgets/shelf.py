"""The designs that pages pass to each other: keeping them, finding them again, and sending them on."""

from collections.abc import Sequence
from itertools import chain

import streamlit as st

from core.channels import LinkSettings
from core.model.constellation import Design
from core.store.catalogue import Catalogue, baseline_design, gallery_design, named, numbered
from core.store.library import Library
from core.store.recent import fingerprint
from core.studies.with_beko import example
from pages.shell import address
from pages.shell.routes import go

__all__ = ["baseline_design", "gallery_design"]

MOST_PICKED = 8
PICKERS = {"compare": "designs", "scma": "codebooks"}
"""The query parameter of each page's picker."""


def catalogue() -> Catalogue:
    return Catalogue(run.design for run in (example().result, example().beko) if run)


def made_here() -> list[Design]:
    """The last few designs that this tab has kept, the newest first."""
    return [*reversed(st.session_state.get("shelf:kept", {}).values())]


def keep(design: Design, passing: bool = False) -> Design:
    """Put a design into recent work, and return it under its unique name. See `recent.remember`."""
    kept = st.session_state.setdefault("shelf:kept", {})  # so that a rerun need not touch the disk
    key = (fingerprint(design), design.name, passing)
    kept[key] = kept.pop(key, None) or catalogue().keep(design, passing)
    for old in list(kept)[:-4]:
        del kept[old]
    return kept[key]


def save(design: Design, name: str) -> Design:
    """Keep a design for good. Returns it under the name that it has from now on, on every page."""
    st.session_state.pop("shelf:kept", None)
    return Library().save_as(design, catalogue().free_name(name, design))


def forget(design: Design) -> None:
    """Take a design that `keep` returned out of recent work."""
    catalogue().forget(design)
    st.session_state.pop("shelf:kept", None)


def reference(design: Design) -> str:
    """Keeps the design, and gives the text for an address by which `find` reopens it in any tab."""
    known = catalogue()
    return known.reference(known.keep(design))


def find(text: str) -> Design | None:
    return catalogue().find(text)


def picked(key: str) -> list[Design]:
    """What the picker `key` of this page holds, under names that differ."""
    known, designs = catalogue(), dict[str, Design]()
    for design in filter(None, map(known.find, [*dict.fromkeys(address.read_all(key))][:MOST_PICKED])):
        name = next(free for free in chain([design.name], numbered(design.name)) if free not in designs)
        designs[name] = named(design, name)
    return [*designs.values()]


def references(designs: Sequence[Design]) -> list[str]:
    """Keeps the designs, and gives what a picker's address holds for as many as it has room for."""
    return [*dict.fromkeys(map(reference, designs))][:MOST_PICKED]


def choose(key: str, designs: Sequence[Design]) -> None:
    """Set the picker `key` of this page."""
    address.write({key: references(designs)})


def send(page: str, designs: Sequence[Design], view: str, link: LinkSettings | None = None) -> None:
    """Open a view of Compare or SCMA with these designs picked, and on this link."""
    go(page, {PICKERS[page]: references(designs), "view": view, **(link.to_query() if link else {})})
