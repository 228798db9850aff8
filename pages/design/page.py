"""Design: set K, M and λ, and see the points, the convergence and the trade-off beside Beko's design."""

import streamlit as st

from core.studies.with_beko import design_with_beko, seconds_with_beko
from pages.design.controls import design_settings
from pages.design.views import show_finished, show_live
from pages.shell import jobs
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets.controls import request_value

with st.sidebar:
    settings, notes = design_settings()
header = st.container(horizontal=True, gap="medium")
heading = header.container()
heading.title(plain(settings.title), anchor=False)

if not (forecast := seconds_with_beko(settings)):
    jobs.drop("design")
    show_finished(design_with_beko(settings), header, heading, notes)
elif jobs.agreed("design", settings, forecast):
    job = jobs.ensure(
        "design",
        settings,
        lambda job: design_with_beko(settings, progress=job.report, cancel=job.cancel),
        forecast,
    )
    if job.ended.is_set():
        with guarded():
            show_finished(job.result(), header, heading, notes)
        if job.failed and settings.floor:
            st.button("Remove the minimum MED", on_click=request_value, args=("floor", 0.0))
    else:
        jobs.drop("design:curve")  # the design comes first; the curve's finished points are cached
        show_live(job, settings)
