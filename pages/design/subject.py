"""The design that every view of the Design page shows."""

from dataclasses import dataclass

import streamlit as st

from core.methods.results import DesignResult, Trace
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, Design
from core.studies.with_beko import WithBeko
from pages.shell import address
from pages.widgets import shelf
from pages.widgets.design_view import actions


@dataclass(frozen=True)
class Subject:
    """What the page shows.

    Parameters
    ----------
    settings : what the controls say.
    design : the result of those settings, or the design that the address names as `point`.
    trace : how it converged, or its points alone if it has no `result`.
    result : the run that made `design`, if it was made here.
    beko : the run to compare with; None if the design is Beko's own, or if that run was stopped.
    """

    settings: DesignSettings
    design: Constellation
    trace: Trace
    result: DesignResult | None
    beko: DesignResult | None

    @property
    def designs(self) -> list[Design]:
        """This design and Beko's, under their names in recent work."""
        both = [self.design, self.beko.design] if self.beko else [self.design]
        return [shelf.keep(design, passing=True) for design in both[::-1]][::-1]

    def show_actions(self) -> None:
        """The buttons, which open other pages on the link that the design is for."""
        design, *company = self.designs
        link = self.settings.used_link if "link" in self.settings.algorithm.parameters else None
        actions(design, "design", company, link=link)


def subject_of(run: WithBeko) -> Subject:
    """A design that the address names stays until one of the controls is moved."""
    settings, point = run.result.settings, address.read("point", "")
    last_settings, last_point = st.session_state.get("design:last", (settings, point))
    if point == last_point and settings != last_settings:
        address.write({"point": None})
        point = ""
    st.session_state["design:last"] = settings, point
    named = shelf.find(point) if point else None
    if isinstance(named, Constellation) and (named.k, named.m) == (settings.k, settings.m):
        return Subject(settings, named, run.result.trace.only_first(named.unit), None, run.beko)
    if point and address.read("view", "") != "Trade-off":  # whose search may yet find it
        address.reject("point", run.result.design.name)
    return Subject(settings, run.result.design, run.result.trace, run.result, run.beko)
