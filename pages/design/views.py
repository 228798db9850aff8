"""A design run on the Design page, live and finished."""

from typing import Any

import streamlit as st

from core.methods.results import DesignProgress, DesignResult, Stop
from core.methods.settings import DesignSettings
from core.studies.design_cache import known_design
from core.studies.lambda_curve import QUICK_SECONDS, LambdaCurve, curve_seconds, known_curve, lambda_curve
from core.studies.with_beko import WithBeko, beko_settings
from pages.design import summary
from pages.design.details import DETAILS
from pages.design.history import Picture, pictures
from pages.design.overview import show_overview
from pages.shell import jobs
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.channel import channel_controls
from pages.widgets.design_view import actions

VIEWS = ("Overview", *DETAILS)


def _beko(result: DesignResult | None, settings: DesignSettings) -> tuple[DesignResult, Picture] | str:
    if settings.method == "beko":
        return "This design is Beko's own. Choose another method to compare with it."
    return (result, pictures(result.design, "beko")[0]) if result else "Beko's design is not computed yet."


def _curve(k: int, m: int) -> LambdaCurve | str:
    """This size's λ curve, or why it is missing. One that is quick to compute is started here."""
    if curve := known_curve(k, m):
        jobs.drop("design:curve")
        return curve
    if curve_seconds(k, m) > 2 * QUICK_SECONDS:
        jobs.drop("design:curve")
        return "The λ curve takes long to compute at this size. The Trade-off page can compute it."
    job = jobs.ensure("design:curve", (k, m), lambda job: lambda_curve(k, m, workers=1, cancel=job.cancel))
    if job.cancel.is_set():  # its tab was gone for a while
        jobs.drop("design:curve")
        return _curve(k, m)
    if job.ended.is_set():
        return job.result()
    with st.sidebar:
        jobs.rerun_after(job)
    return "Computing the λ curve for this size…"


def show_live(job: jobs.Job, settings: DesignSettings) -> None:
    curve = known_curve(settings.k, settings.m) or "The λ curve follows when this design is finished."
    beko = _beko(known_design(beko_settings(settings)), settings)

    def status(progress: DesignProgress) -> tuple[float, str]:
        if len(progress.starts) == settings.start_count:
            return 1.0, "Computing Beko's design to compare with."
        words = f"Start {progress.watched + 1} of {settings.start_count}."
        best = f" Best MED so far: {max(s.med for s in progress.starts):.4f}." if progress.starts else ""
        return progress.fraction, words + best

    def view(progress: DesignProgress | None) -> None:
        if progress:
            show_overview(settings, progress.trace, curve, beko)

    jobs.watch(job, status, view, seconds=0.3)


def _link_controls(settings: DesignSettings) -> dict[str, Any]:
    """Makes the Error rate page open on the link that the design is for."""
    used = settings.algorithm.parameters
    code = {"code_rate": f"{settings.code_rate:g}"} if "code_rate" in used else {}
    return code | (channel_controls(settings.fading) if "channel" in used else {})


def show_finished(run: WithBeko, header: Any, heading: Any, notes: Any) -> None:
    """`header` is the top row, `heading` the part of it with the title, and `notes` lies in the sidebar."""
    result, settings = run.result, run.result.settings
    now, before = pictures(result.design, "shown")
    beko, previous = run.beko.design if run.beko else None, before.design if before else None
    curve = _curve(settings.k, settings.m)
    ending = "CCCP ran away at this λ." if result.stop == Stop.UNBOUNDED else result.explanation
    heading.caption(f"{ending}  \n{summary.published(settings)}")
    with header.container(horizontal=True, gap="medium", width="content"):
        summary.show_figures(result.design, beko, previous)
    if result.stop == Stop.CANCELLED or (not beko and settings.method != "beko"):
        notes.button("Run again to the end", type="primary", on_click=jobs.drop, args=("design",))
    elif "lam" in settings.algorithm.parameters:
        about = TERMS["Objective"] if result.stop == Stop.UNBOUNDED else None
        notes.caption(summary.lambda_note(result, None if isinstance(curve, str) else curve), help=about)
    if words := summary.tie_note(result.design, previous):
        notes.caption(words)
    if beko:
        st.markdown(summary.against_beko(settings, result.design, beko), help=TERMS["Gain over Beko"])
    else:
        st.markdown(settings.algorithm.description)

    company = [shelf.keep(beko, passing=True)] if beko else []
    design = shelf.keep(result.design, passing=True)
    for title, tab in zip(VIEWS, st.tabs(VIEWS, key="view", bind="query-params"), strict=True):
        if tab.open:
            with tab:
                if title in DETAILS:
                    DETAILS[title](run, [design, *company])
                else:
                    show_overview(settings, result.trace, curve, _beko(run.beko, settings), now, before)
    actions(design, "design", company, **_link_controls(settings))
