"""The design that every view of the Design page shows.

It is the result of the controls, unless the address names another as `point`. The edits are in `moved`.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import streamlit as st

from core.files.names import safe_filename
from core.methods.results import DesignResult
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, Design, as_constellation
from core.reports.overview.demo import page_opening_on
from core.reports.overview.scene import Data
from core.reports.overview.turns import turn_of
from core.store.recent import fingerprint
from core.studies.alignment import Alignment
from core.studies.editing import Move, edited
from core.studies.lambda_curve import known_curve
from core.studies.with_beko import EXAMPLE, WithBeko, named_design, run_behind
from pages.design.overview import read_moves, write_moves
from pages.shell import address
from pages.widgets import shelf
from pages.widgets.design_view import actions


@dataclass(frozen=True)
class Subject:
    """What the page shows.

    Parameters
    ----------
    settings : what the controls say.
    base : the design before the user's moves, under its name in recent work.
    source : its reference in the address; empty if it is the result of `settings`.
    turn : how the overview draws it.
    moves : the user's moves.
    run : the run that made `base`, if that is known.
    beko : the run to compare with; None if the design is Beko's own, or if that run was stopped.
    """

    settings: DesignSettings
    base: Constellation
    source: str
    turn: Alignment
    moves: tuple[Move, ...]
    run: DesignResult | None
    beko: DesignResult | None

    @cached_property
    def design(self) -> Constellation | None:
        """The design after the moves, or None if two of its points coincide."""
        design = edited(self.base, self.moves)
        return as_constellation(shelf.catalogue().as_saved(design)) if design and self.moves else design

    @property
    def designs(self) -> list[Design]:
        """This design, and Beko's."""
        return [
            self.design or self.base,
            *([shelf.keep(self.beko.design, passing=True)] if self.beko else []),
        ]

    def show_actions(self) -> None:
        """The buttons, which open other pages on the link that the design is for."""
        if not (design := self.design):
            st.caption("Move the two points apart to save, compare or download this design.")
            return
        link = self.settings.used_link if "link" in self.settings.algorithm.parameters else None
        with st.container(horizontal=True):
            with st.container(width="content"):
                actions(design, "design", self.designs[1:], link=link)
            page, name = partial(page_opening_on, design), safe_filename(design.name, ".html")
            st.download_button("Download as a web page", page, name, "text/html", on_click="ignore")


def basis_of(settings: DesignSettings) -> str:
    """The settings that the overview cannot change. Moves that were made under others are out of date."""
    return repr(replace(settings, lam=0))


def take_wish(wish: Data) -> None:
    """λ goes into the address at once. The moves follow in `subject_of`, which knows their design."""
    lam = None if wish["lam"] == EXAMPLE.lam else float(wish["lam"])
    address.write({"lambda": lam, "point": wish["source"] or None})
    if not wish["moves"]:
        address.write({"moved": None})
    st.session_state.update({"design:wish": wish, "design:last": None})
    st.rerun()  # during a run, the change would redraw only the live view


def _asked() -> tuple[list[str], list[str]]:
    return address.read_all("point"), address.read_all("moved")


def named_point(settings: DesignSettings) -> Constellation | None:
    """The design that the address names. A move of a control ends it, but edits last while the size does."""
    asked = _asked()
    last_asked, last = st.session_state.get("design:last") or (None, None)
    if last and asked == last_asked and settings != last.settings:
        kept = last.moves and (settings.k, settings.m) == (last.base.k, last.base.m)
        address.write({"point": shelf.reference(last.base)} if kept else {"point": None, "moved": None})
    if not (point := address.read_all("point")):
        return None
    named = shelf.find(point[-1])
    if isinstance(named, Constellation) and (named.k, named.m) == (settings.k, settings.m):
        return named
    if address.read("view", "") != "Trade-off":  # whose search may yet find it
        address.reject("point", settings.title)
        address.write({"moved": None})
    return None


def subject_of(settings: DesignSettings, named: Constellation | None, runs: WithBeko) -> Subject:
    """With a `named` design, `runs` holds only Beko's. A wish to optimise is left in the session."""
    state = st.session_state
    beko: DesignResult | None
    if named:
        base = as_constellation(shelf.catalogue().as_saved(named))
        run, beko = run_behind(named), runs.result
    else:
        base = as_constellation(shelf.keep(named_design(runs.result), passing=True))
        run, beko = runs.result, runs.beko
    optimised, turn = state.get("design:optimised", (None, None))
    if optimised and fingerprint(optimised.design) == fingerprint(base):
        run = optimised
    else:
        turn = turn_of(base, known_curve(base.k, base.m))
    if wish := state.get("design:wish"):
        current = wish["basis"] == basis_of(settings)
        write_moves("moved", wish["moves"] if current else [], turn)
        state.update({"design:optimise": current and wish["optimise"], "design:wish": None})
    source = address.read("point", "") if named else ""
    subject = Subject(settings, base, source, turn, read_moves("moved", base), run, beko)
    state["design:last"] = _asked(), subject
    return subject
