"""Design: set K, M and λ, watch the run, and see the result beside Beko's."""

import streamlit as st

from core.methods.effort import wall_seconds
from core.studies.with_beko import EXAMPLE, design_with_beko, example
from pages.design.controls import design_settings
from pages.design.views import show_finished, show_live
from pages.shell import jobs
from pages.shell.frame import guarded
from pages.shell.text import plain

with st.sidebar:
    settings = design_settings()
st.title(plain(settings.title), anchor=False)

if settings == EXAMPLE:
    jobs.drop("design")
    show_finished(example())
elif jobs.agreed("design", settings, forecast := wall_seconds(settings)):
    job = jobs.ensure(
        "design",
        settings,
        lambda job: design_with_beko(settings, progress=job.report, cancel=job.cancel),
        forecast,
    )
    if job.ended.is_set():
        with guarded():
            show_finished(job.result())
        if job.failed and settings.floor:
            st.button("Remove the floor", on_click=st.session_state.update, kwargs={"floor": 0.0})
    else:
        show_live(job, settings)
