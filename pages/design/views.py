"""A design run on the Design page, live and finished."""

import statistics

import pandas as pd
import streamlit as st

from core.methods.choice import RULES
from core.methods.results import DesignProgress, DesignResult, Stop
from core.methods.settings import DesignSettings
from core.store.published import table_one
from core.studies.comparison import profile, verdict
from core.studies.with_beko import WithBeko
from pages.design.figures import convergence, solver_curves, starts_cloud
from pages.figures.plot import draw
from pages.figures.points import overlay, side_by_side
from pages.figures.styles import METHOD_STYLES, styles_for
from pages.shell import jobs
from pages.shell.text import figure, plain
from pages.widgets import shelf
from pages.widgets.design_view import actions, headline, show_points
from pages.widgets.tables import show_metrics, show_table

VIEWS = ("Points", "Convergence", "Beside Beko", "All starts", "Overlay", "All metrics")


def show_live(job: jobs.Job, settings: DesignSettings) -> None:
    def status(progress: DesignProgress) -> tuple[float, str]:
        if len(progress.starts) == settings.start_count:
            return 1.0, "Running Beko to compare with."
        words = (
            f"Start {progress.watched + 1} of {settings.start_count}, iteration {len(progress.trace) - 1}."
        )
        best = f" Best MED so far: {max(s.med for s in progress.starts):.4f}." if progress.starts else ""
        return progress.fraction, words + best

    def view(progress: DesignProgress | None) -> None:
        if progress:
            draw(
                convergence(progress.trace, settings.method, METHOD_STYLES[settings.method]), "The run so far"
            )

    jobs.watch(job, status, view, seconds=0.3)


def _beside(result: DesignResult, beko: DesignResult | None) -> None:
    rows = []
    for run in filter(None, (result, beko)):
        metrics = profile(run.design).metrics
        rows.append(
            (run.design.name, figure(metrics.med), figure(metrics.mpd), f"{metrics.diversity} of {metrics.k}")
        )
    if row := table_one().get((result.settings.k, result.settings.m)):
        rows.append(("CCCP, published in Table I", f"{row.med:g}", f"{row.mpd:g}", "not given"))
        rows.append(("Beko, published in Table I", f"{row.beko_med:g}", f"{row.beko_mpd:g}", "not given"))
    if beko:
        mpds, pair = [start.mpd for start in beko.starts], [result.design, beko.design]
        st.markdown(plain(verdict(pair)))
        draw(side_by_side(pair, styles_for(pair)), "Points beside Beko's")
        st.caption(
            f"Beko's MPD is an accident of its start: over {len(mpds)} starts it ran from "
            f"{figure(min(mpds))} to {figure(max(mpds))}, with a median of {figure(statistics.median(mpds))}."
        )
    else:
        own = result.settings.method == "beko"
        st.caption("This design is Beko's own." if own else "The run was stopped before Beko was computed.")
    show_table(pd.DataFrame(rows, columns=["Design", "MED", "MPD", "Diversity"]))


def show_finished(run: WithBeko) -> None:
    result, settings = run.result, run.result.settings
    beko = shelf.keep(run.beko.design) if run.beko else None
    design = shelf.keep(result.design)
    styles = styles_for([design, beko] if beko else [design])
    left, right = st.columns([3, 2], vertical_alignment="center")
    with left:
        headline(design, beko)
    with right:
        if row := table_one().get((settings.k, settings.m)):
            whose, med, mpd = "CCCP", row.med, row.mpd
            if settings.method == "beko":
                whose, med, mpd = "Beko", row.beko_med, row.beko_mpd
            st.caption(f"{whose} as published by Wen et al.: MED {med}, MPD {mpd:g}.")
        if result.stop not in (Stop.UNBOUNDED, Stop.CANCELLED):
            st.caption(result.explanation)
        if result.stop == Stop.CANCELLED:
            st.markdown(f"**{result.explanation}**")
            st.button("Run again to the end", on_click=jobs.drop, args=("design",))
    if result.stop == Stop.UNBOUNDED:
        st.info(result.explanation)
    points, history, beside, starts, together, figures = st.tabs(VIEWS, key="view", bind="query-params")
    if points.open:
        with points:
            show_points(design, "design", 275)
    if history.open:
        with history:
            draw(
                convergence(result.trace, settings.method, styles[0], playable=True),
                "Convergence of the chosen start",
            )
            draw(solver_curves(result.trace, settings.method, styles[0]), "What else each iteration records")
    if beside.open:
        with beside:
            _beside(result, run.beko)
    if starts.open:
        with starts:
            draw(starts_cloud([result, run.beko] if run.beko else [result], styles), "All starts")
            st.caption(f"Of {len(result.starts)} starts, the one chosen has {RULES[settings.method]}.")
    if together.open:
        with together:
            draw(overlay(design.unit), "All dimensions in one plane")
    if figures.open:
        with figures:
            show_metrics([design, beko] if beko else [design])
    actions(design, "design", beko)
