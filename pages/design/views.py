"""A design run on the Design page, live and finished."""

from functools import partial
from typing import Any

import streamlit as st

from core.methods.results import DesignProgress, DesignResult, Stop
from core.methods.settings import DesignSettings
from core.studies.design_cache import known_design
from core.studies.lambda_curve import QUICK_SECONDS, LambdaCurve, curve_seconds, known_curve, lambda_curve
from core.studies.lambda_verdict import against_beko, on_lambda
from core.studies.with_beko import beko_settings
from pages.design import summary
from pages.design.details import show_coordinates, show_starts
from pages.design.history import Picture, pictures
from pages.design.overview import show_overview
from pages.design.subject import Subject
from pages.design.trade_off import show_trade_off
from pages.shell import controls, jobs
from pages.shell.text import plain
from pages.terms import TERMS

VIEWS = ("Overview", "Trade-off", "Points", "All starts")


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
        return "The λ curve takes long to compute at this size. The Trade-off view can compute it."
    job = jobs.start("design:curve", (k, m), lambda job: lambda_curve(k, m, workers=1, cancel=job.cancel))
    if job.stopped:  # its tab was gone for a while
        jobs.drop("design:curve")
        return _curve(k, m)
    if job.done:
        return job.result()
    with st.sidebar:
        job.rerun_when_done()
    return "Computing the λ curve for this size…"


def status(settings: DesignSettings, progress: DesignProgress) -> tuple[float, str]:
    if len(progress.starts) == settings.start_count:
        return 1.0, "Computing Beko's design to compare with."
    best = f" Best MED so far: {max(s.med for s in progress.starts):.4f}." if progress.starts else ""
    return progress.fraction, f"Start {progress.watched + 1} of {settings.start_count}.{best}"


def show_live(settings: DesignSettings, progress: DesignProgress | None) -> None:
    if progress:
        curve = known_curve(settings.k, settings.m) or "The λ curve follows when this design is finished."
        show_overview(settings, progress.trace, curve, _beko(known_design(beko_settings(settings)), settings))


def show_finished(subject: Subject, notes: Any) -> None:
    """`notes` is a place in the sidebar."""
    settings, design, result = subject.settings, subject.design, subject.result
    now, before = pictures(design, "shown")
    beko, previous = subject.beko.design if subject.beko else None, before.design if before else None
    with st.container(horizontal=True, gap="medium"):
        with st.container():
            st.title(plain(design.name), anchor=False)
            if result:
                ending = "CCCP ran away at this λ." if result.stop == Stop.UNBOUNDED else result.explanation
                st.caption(f"{ending}  \n{summary.published(settings)}")
        with st.container(horizontal=True, gap="medium", width="content"):
            summary.show_figures(design, beko, previous)
    if result and result.stop != Stop.CANCELLED and "lam" in settings.algorithm.parameters:
        notes.caption(on_lambda(result, known_curve(settings.k, settings.m)), help=TERMS["Unbounded"])
    if words := summary.tie_note(design, previous):
        notes.caption(words)
    sentence = against_beko(design, beko, settings) if beko else settings.algorithm.description
    st.markdown(sentence, help=TERMS["Gain over Beko"] if beko else None)

    def overview(subject: Subject) -> None:
        curve, rival = _curve(settings.k, settings.m), _beko(subject.beko, settings)
        show_overview(settings, subject.trace, curve, rival, now, before)
        subject.show_actions()

    shows = zip(VIEWS, (overview, show_trade_off, show_coordinates, show_starts), strict=True)
    controls.views({title: partial(show, subject) for title, show in shows})
