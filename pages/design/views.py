"""The views of the Design page. Each begins with the top of the overview: the name, the figures and λ."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st

from core.methods.settings import DesignSettings
from core.reports.overview.scene import entry, link_of, scene
from core.store import gallery
from core.studies.lambda_curve import known_curve
from core.studies.lambda_verdict import against_beko
from core.studies.with_beko import EXAMPLE
from pages.design.details import show_coordinates, show_starts
from pages.design.overview import drawn_moves, show_overview
from pages.design.runs import NO_BEKO, current_subject, curve_of
from pages.design.subject import Subject, basis_of, take_wish
from pages.design.trade_off import show_trade_off
from pages.widgets import shelf

VIEWS: dict[str, Callable[[Subject], None]] = {
    "Overview": Subject.show_actions,
    "Trade-off": show_trade_off,
    "Points": show_coordinates,
    "All starts": show_starts,
}
_FRAMES = 101
_OWN = "This design is Beko's own. Choose another method to compare with it."


def _show_overview(subject: Subject, whole: bool) -> None:
    settings, beko = subject.settings, subject.beko.design if subject.beko else None
    known = known_curve(settings.k, settings.m)
    curve = known or (curve_of(settings.k, settings.m) if whole else "")
    shown = entry(subject.base, subject.run, beko, known, _FRAMES, subject.turn)
    shown["source"] = subject.source
    data = scene(shown, beko or (_OWN if settings.method == "beko" else NO_BEKO), curve, settings)
    data |= {"headOnly": not whole, "optimiser": settings.algorithm.title}
    data["moves"] = drawn_moves(subject.moves, subject.turn)
    if subject.moves and (design := subject.design):
        data["editedName"] = design.name
        data["editedSentence"] = against_beko(design, beko, link_of(settings)) if beko else ""
    show_overview(data, "design", take_wish, basis_of(settings))


def _note_on_gallery(subject: Subject) -> None:
    """Other pages show the gallery's CCCP design, so say why its gain differs from the default design's."""
    k, m = subject.base.k, subject.base.m
    if subject.base.name == replace(EXAMPLE, k=k, m=m).title and (EXAMPLE.method, k, m) in gallery.entries():
        stored = shelf.gallery_design(EXAMPLE.method, k, m)
        if not np.allclose(stored.unit, subject.base.unit, atol=1e-6):
            st.sidebar.caption(
                f"The gallery's “{stored.name}” comes from another random start, with other bit labels, so "
                "its gain can differ."
            )


def show_view(title: str, settings: DesignSettings) -> None:
    if subject := current_subject(settings):
        _show_overview(subject, whole=title == "Overview")
        VIEWS[title](subject)
        _note_on_gallery(subject)
