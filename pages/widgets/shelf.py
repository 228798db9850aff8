"""The designs that pages pass to each other: keeping them, finding them again, and sending them on."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from core.model.constellation import Design
from core.store.catalogue import Catalogue, baseline_design, gallery_design
from core.store.recent import fingerprint
from core.studies.with_beko import example
from pages.shell.routes import go

__all__ = ["baseline_design", "gallery_design"]

MOST_PICKED = 8
PICKERS = {"compare": "designs", "error-rate": "designs", "scma": "codebooks"}
"""The query parameter of each page's picker. Pages that share one show the same designs."""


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
    """What the picker `key` holds, or is about to."""
    return st.session_state.get(f"picked:{key}", [])


def choose(key: str, designs: Sequence[Design]) -> None:
    """Set the picker `key`, from the next time it is drawn."""
    kept = {design.name: design for design in (catalogue().keep(design) for design in designs)}
    chosen = [*kept.values()][-MOST_PICKED:]
    st.session_state.update({f"picked:{key}": chosen, f"chosen:{key}": True, f"changed:{key}": True})


def send(address: str, designs: Sequence[Design], **settings: Any) -> None:
    """Open Compare, Error rate or SCMA with these designs picked, and with some of its controls set."""
    choose(PICKERS[address], designs)
    st.session_state["shelf:settings"] = settings
    go(address, **settings)
