"""Design: set K, M and λ, and see the points, the convergence and the trade-off beside Beko's design."""

from functools import partial

import streamlit as st

from core.studies.with_beko import design_with_beko, seconds_with_beko
from pages.design.controls import design_settings
from pages.design.subject import subject_of
from pages.design.views import show_finished, show_live, status
from pages.shell import address, jobs
from pages.shell.frame import guarded
from pages.shell.text import plain

with st.sidebar:
    settings, notes = design_settings()

if not (forecast := seconds_with_beko(settings)):
    jobs.drop("design")
    show_finished(subject_of(design_with_beko(settings)), notes)
else:
    job = jobs.start(
        "design",
        settings,
        lambda job: design_with_beko(settings, progress=job.report, cancel=job.cancel),
        forecast,
    )
    if job.done:
        with guarded():
            show_finished(subject_of(job.result()), notes)
        with notes:
            job.again("Run again to the end", type="primary")
        if job.failed and settings.floor:
            st.button("Remove the minimum MED", on_click=address.write, args=({"floor": None},))
    else:
        jobs.drop("design:curve")  # the design comes first; the curve's finished points are cached
        st.title(plain(settings.title), anchor=False)
        if job.watch(partial(status, settings), partial(show_live, settings), 0.3):
            st.rerun()
