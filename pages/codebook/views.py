"""A codebook on the Codebook page: during its search, and when it is finished or stored."""

from functools import lru_cache
from typing import Any

import pandas as pd
import streamlit as st

from core.figures.codebook import MOST_RESOURCES, MOST_SUMS, beside_mapping, overview
from core.figures.scma import factor_graph, user_codebooks
from core.methods.joint.results import CodebookProgress, CodebookResult
from core.methods.joint.settings import CodebookSettings
from core.methods.results import Stop
from core.model.constellation import Codebook
from core.studies.codebooks import papers_constellation, user_figures
from pages.codebook import summary
from pages.figures.plot import draw
from pages.shell import jobs
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.channel import channel_controls
from pages.widgets.controls import group_input
from pages.widgets.design_view import actions
from pages.widgets.tables import show_table

VIEWS = ("Overview", "Beside the paper's mapping", "Each user", "Codewords")
_OVERVIEW = "Sums on each resource"
_PLAY_MS = 2400

_user_figures = lru_cache(maxsize=16)(user_figures)


def show_live(job: jobs.Job, settings: CodebookSettings) -> None:
    goal, mapping = settings.objective, summary.mapping_score(settings)

    def view(progress: CodebookProgress | None) -> None:
        if progress:
            bars = summary.bars(settings, summary.Scores(progress.score, mapping), "The best so far")
            draw(overview(settings, progress.points, bars), _OVERVIEW)

    def status(progress: CodebookProgress) -> tuple[float, str]:
        return progress.fraction, f"Searching. {goal.score_title}: {goal.describe(progress.score)} so far."

    jobs.watch(job, status, view, seconds=0.3)


def _beside_mapping(settings: CodebookSettings, design: Codebook) -> None:
    with st.spinner("Searching for each user's phase rotation…"):
        mapping = summary.mapped(settings)
    if mapping is None:
        st.info("The gallery has no CCCP design for these users, so there is no mapping to compare with.")
        return
    draw(beside_mapping(settings, design.unit, mapping.unit), "Sums beside the paper's mapping")
    st.caption(TERMS["The paper's mapping"])


def _each_user(settings: CodebookSettings, design: Codebook, score: float) -> None:
    with st.spinner("Computing each user's error rate…"):
        users = _user_figures(design, settings.model, settings.objective.med_from(score))
    columns = {"Power": [f"{power:.3f}" for power in users.powers]}
    columns |= {"BER": [f"{ber:.1e}" for ber in users.bers]} if users.bers else {}
    show_table(pd.DataFrame(columns, [f"User {n + 1}" for n in range(design.users)]).T, index=True)
    st.caption(f"The mean power is 1. {plain(users.source)} Below, lines join users to their resources.")
    draw(factor_graph(settings.matrix), "Factor graph")


def show_finished(
    settings: CodebookSettings, shown: CodebookResult | Codebook, header: Any, heading: Any
) -> None:
    """`shown` is a search's result or the gallery's codebook. `heading` lies in the top row, `header`."""
    goal, mapping = settings.objective, summary.mapping_score(settings)
    if isinstance(shown, CodebookResult):
        known, trace = summary.Scores(shown.score, mapping, shown.start_score), shown.trace
        heading.caption(shown.explanation)
        if shown.stop == Stop.CANCELLED:
            st.sidebar.button("Run again to the end", type="primary", on_click=jobs.drop, args=("codebook",))
        design: Any = shelf.keep(shown.design, passing=True)
    else:
        known, trace, design = summary.Scores(shown.recipe["score"], mapping), None, shown
        heading.caption("This codebook comes with the program. It is the best that a long search found.")
    header.metric(goal.score_title, goal.describe(known.ours), help=TERMS[goal.term], width="content")
    with st.sidebar:
        st.caption(
            "The receiver sees the sum of the users' codewords on each resource. Two sums may coincide on "
            "one resource if they differ on another."
        )
        if (job := jobs.current(summary.MAPPING_JOB)) and not job.ended.is_set():
            jobs.rerun_after(job)
    st.markdown(summary.verdict(settings, known), help=TERMS["The paper's mapping"])

    def main() -> None:
        panels = overview(settings, design.unit, summary.bars(settings, known), trace)
        draw(panels, _OVERVIEW, play=_PLAY_MS // max(1, len(panels.frames)))

    parts = (
        main,
        lambda: _beside_mapping(settings, design),
        lambda: _each_user(settings, design, known.ours),
        lambda: draw(
            user_codebooks(design, group_input("Users", design.users, 6, "users")), "Each user's codewords"
        ),
    )
    for tab, show in zip(st.tabs(VIEWS, key="codebook-view", bind="query-params"), parts, strict=True):
        if tab.open:
            with tab:
                show()
    actions(design, "codebook", papers_constellation(settings), **channel_controls(settings.model))
    if design.resources > MOST_RESOURCES or design.m ** int(settings.matrix.sum(axis=1).max()) > MOST_SUMS:
        st.caption(
            f"The plots show at most {MOST_SUMS:,} sums on each of the first {MOST_RESOURCES} resources."
        )
