"""A joint design: during its search, and when it is finished or stored."""

from functools import lru_cache
from typing import Any, cast

import pandas as pd
import streamlit as st

from core.figures.codebook import MOST_RESOURCES, MOST_SUMS, beside_mapping, overview
from core.figures.scma import factor_graph, user_codebooks
from core.methods.effort import wall_seconds
from core.methods.joint.results import CodebookProgress, CodebookResult
from core.methods.joint.settings import CodebookSettings
from core.model.constellation import Codebook
from core.reports.origin import Origin
from core.reports.report import Report
from core.studies.codebooks import papers_constellation, user_figures
from core.studies.design_cache import cached_design, finished_starts, known_design
from pages.figures.plot import draw
from pages.scma.designing import summary
from pages.scma.designing.controls import codebook_request
from pages.shell import address, controls, jobs
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.controls import group_input
from pages.widgets.design_view import save_button
from pages.widgets.downloads import download_design, download_report
from pages.widgets.tables import show_table

VIEWS = ("Overview", "Beside the paper's mapping", "Each user", "Codewords")
_OVERVIEW = "Sums on each resource"
_PLAY_MS = 2400

_user_figures = lru_cache(maxsize=16)(user_figures)


def _watch(job: jobs.Job, settings: CodebookSettings, mapping: float | None) -> bool:
    goal = settings.objective

    def view(progress: CodebookProgress | None) -> None:
        if progress:
            bars = summary.bars(settings, summary.Scores(progress.score, mapping), "The best so far")
            draw(overview(settings, progress.points, bars), _OVERVIEW)

    def status(progress: CodebookProgress) -> tuple[float, str]:
        return progress.fraction, f"Searching. {goal.score_title}: {goal.describe(progress.score)} so far."

    return job.watch(status, view, 0.3)


def _beside_mapping(settings: CodebookSettings, design: Codebook) -> None:
    with st.spinner("Searching for each user's phase rotation…"):
        mapping = summary.mapped(settings)
    if mapping is None:
        st.info("The gallery has no CCCP design for these users, so there is no mapping to compare with.")
        return
    draw(
        beside_mapping(settings, design.unit, mapping.unit),
        "Sums beside the paper's mapping",
        origin=Origin([design]),
    )
    st.caption(TERMS["The paper's mapping"])


def _each_user(settings: CodebookSettings, design: Codebook, score: float) -> None:
    with st.spinner("Computing each user's error rate…"):
        users = _user_figures(design, settings.model, settings.objective.med_from(score))
    columns = {"Power": [f"{power:.3f}" for power in users.powers]}
    columns |= {"BER": [f"{ber:.1e}" for ber in users.bers]} if users.bers else {}
    show_table(pd.DataFrame(columns, [f"User {n + 1}" for n in range(design.users)]).T, index=True)
    st.caption(f"The mean power is 1. {plain(users.source)} Below, lines join users to their resources.")
    table = pd.DataFrame(
        {"User": range(1, design.users + 1), "Power": users.powers, "BER": users.bers or None}
    )
    report = Report(f"Each user of {design.name}", table, origin=Origin([design]), note=users.source)
    download_report(lambda: report, "users", "Download the table")
    draw(factor_graph(settings.matrix), "Factor graph")


def _actions(settings: CodebookSettings, design: Codebook) -> None:
    """The codebook goes first in the list, beside the paper's constellation, on the link that it is for."""
    company = [*filter(None, [design, papers_constellation(settings)])]

    def open_view(view: str) -> None:
        shelf.choose(shelf.PICKERS["scma"], company)
        address.write({"view": view, "part": None, **settings.used_link.to_query()})

    with st.container(horizontal=True):
        controls.action("Rank it", design.name, open_view, "Ranking", type="primary")
        controls.action("Error rate", design.name, open_view, "Error rate")
        if st.button("Compare", help="Shows its points and distances beside those of the paper's design."):
            shelf.send("compare", company, "Geometry")
        save_button(design, "codebook")
        download_design(design, "codebook")


def _show(settings: CodebookSettings, shown: CodebookResult | Codebook, mapping: float | None) -> None:
    """`shown` is a search's result or the gallery's codebook."""
    if isinstance(shown, CodebookResult):
        known, trace = summary.Scores(shown.score, mapping, shown.start_score), shown.trace
        origin, design = shown.explanation, cast(Codebook, shelf.keep(shown.design, passing=True))
    else:
        known, trace, design = summary.Scores(shown.recipe["score"], mapping), None, shown
        origin = "It comes with the program, and is the best that a long search found."
    goal, header = settings.objective, st.container(horizontal=True, gap="medium", wrap=False)
    with header.container(gap=None):
        st.markdown(summary.verdict(settings, known), help=TERMS["The paper's mapping"])
        st.caption(f"{plain(design.name)}. {origin}")
    header.metric(goal.score_title, goal.describe(known.ours), help=TERMS[goal.term], width="content")

    with st.sidebar:
        _actions(settings, design)

    def main() -> None:
        panels = overview(settings, design.unit, summary.bars(settings, known), trace)
        draw(panels, _OVERVIEW, play=_PLAY_MS // max(1, len(panels.frames)), origin=Origin([design]))

    parts = (
        main,
        lambda: _beside_mapping(settings, design),
        lambda: _each_user(settings, design, known.ours),
        lambda: draw(
            user_codebooks(design, group_input("Users", design.users, 6, "users")),
            "Each user's codewords",
            origin=Origin([design]),
        ),
    )
    controls.views(dict(zip(VIEWS, parts, strict=True)), "codebook-view")
    st.caption(
        "The receiver sees the sum of the users' codewords on each resource. Two sums may coincide on one "
        "resource if they differ on another."
    )
    if design.resources > MOST_RESOURCES or design.m ** int(settings.matrix.sum(axis=1).max()) > MOST_SUMS:
        st.caption(
            f"The plots show at most {MOST_SUMS:,} sums on each of the first {MOST_RESOURCES} resources."
        )


def show_designing(graph: str, link_row: Any) -> None:
    """A stored codebook or a search."""
    with st.sidebar:
        settings, stored, start = codebook_request(graph, link_row)
    mapping = summary.mapping_score(settings)
    if ready := stored or known_design(settings, start):
        jobs.drop("codebook")
        _show(settings, ready, mapping)
        return
    job = jobs.start(
        "codebook",
        (settings, start and start.name),
        lambda job: cached_design(settings, start_from=start, progress=job.report, cancel=job.cancel),
        wall_seconds(settings),
    )
    if _watch(job, settings, mapping):
        with st.sidebar:
            done = f"{finished_starts(settings, start):,} of {settings.start_count:,}"
            job.again(f"Continue after {done} starts", type="primary")
        _show(settings, job.result(), mapping)
