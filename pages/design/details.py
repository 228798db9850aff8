"""The views Points and All starts."""

import statistics

import streamlit as st

from core.figures.convergence import solver_curves, starts_cloud
from core.figures.points import overlay
from core.reports.origin import Origin
from core.store.published import table_one
from pages.design.subject import Subject
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell import controls
from pages.shell.text import figure
from pages.widgets.design_view import show_points
from pages.widgets.tables import show_metrics


def show_coordinates(subject: Subject) -> None:
    design, kinds = subject.designs[0], ["Each dimension", "Overlay", "All metrics"]
    kind = controls.choice("Show", "show", kinds, widget=st.segmented_control, label_visibility="collapsed")
    if kind == "All metrics":
        show_metrics(subject.designs)
        if row := table_one().get((subject.base.k, subject.base.m)):
            st.caption(
                f"Table I publishes an MED of {row.med:g} and an MPD of {row.mpd:g} for CCCP, and "
                f"{row.beko_med:g} and {row.beko_mpd:g} for Beko."
            )
    elif kind == "Overlay":
        draw(overlay(design.unit), "All dimensions in one plane", origin=Origin([design]))
    else:
        show_points(design, "design", 260)
        st.caption("These are the coordinates as saved. The overview may show them rotated or reflected.")
    subject.show_actions()


def show_starts(subject: Subject) -> None:
    if subject.moves or not (result := subject.run):
        st.info("This design does not come from a run on this page, so it has no starts to show.")
        return
    styles, origin, method = styles_for(subject.designs), Origin([subject.base]), result.settings.algorithm
    left, right = st.columns([2, 3], gap="medium")
    with left:
        runs = [result, subject.beko] if subject.beko else [result]
        draw(starts_cloud(runs, styles), "All starts", origin=origin)
    with right:
        draw(solver_curves(result.trace, method, styles[0]), "Convergence", origin=origin)
    words = f"Of {len(result.starts)} starts, the chosen one has {method.rule}."
    if mpds := [start.mpd for start in subject.beko.starts] if subject.beko else []:
        words += (
            f" Beko's method ignores MPD, so its MPD changes with the random start. Over {len(mpds)} starts "
            f"it ranged from {figure(min(mpds))} to {figure(max(mpds))}, with a median of "
            f"{figure(statistics.median(mpds))}."
        )
    st.caption(words)
    subject.show_actions()
