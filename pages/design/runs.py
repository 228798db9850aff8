"""The runs behind the Design page: the design, Optimise from here, and the λ curve."""

from dataclasses import replace
from functools import partial

import streamlit as st

from core.methods.effort import wall_seconds
from core.methods.results import DesignProgress, DesignResult
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.reports.overview.scene import bare_entry, scene
from core.studies.alignment import Alignment, unturned
from core.studies.design_cache import cached_design, known_design
from core.studies.lambda_curve import QUICK_SECONDS, LambdaCurve, curve_seconds, known_curve, lambda_curve
from core.studies.with_beko import WithBeko, beko_settings, design_with_beko, seconds_with_beko
from pages.design.overview import show_overview
from pages.design.subject import Subject, basis_of, named_point, subject_of, take_wish
from pages.shell import address, jobs
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets import shelf

NO_BEKO = "Beko's design is not computed yet."


def curve_of(k: int, m: int) -> LambdaCurve | str:
    """This size's λ curve, or why it is missing. One that is quick to compute is started here."""
    if (curve := known_curve(k, m)) or curve_seconds(k, m) > 2 * QUICK_SECONDS:
        jobs.drop("design:curve")
        return curve or "The λ curve takes long to compute at this size. The Trade-off view can compute it."
    job = jobs.start("design:curve", (k, m), lambda job: lambda_curve(k, m, workers=1, cancel=job.cancel))
    if job.stopped:  # its tab was gone for a while
        jobs.drop("design:curve")
        return curve_of(k, m)
    if job.done:
        return job.result()
    with st.sidebar:
        job.rerun_when_done()
    return "Computing the λ curve for this size…"


def _watch(job: jobs.Job, settings: DesignSettings, turn: Alignment) -> bool:
    """Whether a run has ended. Until then this shows the start that it is working on."""

    def status(progress: DesignProgress) -> tuple[float, str]:
        if progress.fraction >= 1:
            return 1.0, "Computing Beko's design to compare with."
        best = f" Best MED so far: {max(s.med for s in progress.starts):.4f}." if progress.starts else ""
        return progress.fraction, f"Start {progress.watched + 1} of {settings.start_count}.{best}"

    def live(progress: DesignProgress | None) -> None:
        if not progress:
            st.title(plain(settings.title), anchor=False)
            return
        curve = known_curve(settings.k, settings.m) or "The λ curve follows when this design is finished."
        beko = known_design(beko_settings(settings))
        shown = bare_entry(settings.title, turn(progress.trace.points[-1]), settings.method, progress.trace)
        data = scene(shown, beko.design if beko else NO_BEKO, curve, settings) | {"live": True}
        show_overview(data, "design", take_wish, basis_of(settings))

    if not job.done:
        jobs.drop("design:curve")  # the design comes first; the curve's finished points are cached
    if job.waiting:
        live(None)
    return job.watch(status, live, 0.3)


def _runs(settings: DesignSettings) -> WithBeko | None:
    if not (forecast := seconds_with_beko(settings)):
        jobs.drop("design")
        return design_with_beko(settings)
    job = jobs.start(
        "design",
        settings,
        lambda job: design_with_beko(settings, progress=job.report, cancel=job.cancel),
        forecast,
    )
    if not _watch(job, settings, unturned(settings.k)):
        return None
    with st.sidebar:
        job.again("Continue to the end", type="primary")
    with guarded():
        return job.result()
    if settings.floor:
        st.button("Remove the minimum MED", on_click=address.write, args=({"floor": None},))
    return None


def _from_edited(settings: DesignSettings, design: Constellation, job: jobs.Job) -> DesignResult:
    result = cached_design(settings, start_from=design, progress=job.report, cancel=job.cancel)
    return replace(result, design=replace(result.design, name=f"{settings.title}, from edited points"))


def _optimised(subject: Subject) -> Subject | None:
    """The subject, or what Optimise from here has made of it, which the address then names."""
    settings, design, job = subject.settings, subject.design, jobs.current("design:from")
    if st.session_state.pop("design:optimise", False) and design:
        settings = settings if settings.algorithm.random else replace(settings, starts=1)
        work = partial(_from_edited, settings, design)
        job = jobs.start("design:from", (subject.settings, design), work, wall_seconds(settings))
    if job and job.key == (subject.settings, design):
        if not _watch(job, settings, subject.turn):
            return None
        jobs.drop("design:from")
        with guarded():
            result = job.result()
            st.session_state["design:optimised"] = result, subject.turn
            address.write({"point": shelf.reference(result.design), "moved": None})
            return current_subject(subject.settings)
    jobs.drop("design:from")
    return subject


def current_subject(settings: DesignSettings) -> Subject | None:
    """What the page is to show, or None while it shows a run in its place."""
    named = named_point(settings)
    runs = _runs(beko_settings(settings) if named else settings)
    return _optimised(subject_of(settings, named, runs)) if runs else None
