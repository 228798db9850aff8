"""Codebook: design all users of an SCMA system together, beside the paper's mapping and the record."""

import streamlit as st

from core.methods.effort import wall_seconds
from core.studies.design_cache import cached_design, known_design
from pages.codebook.controls import codebook_request
from pages.codebook.views import show_finished, show_live
from pages.shell import jobs
from pages.shell.text import plain

with st.sidebar:
    settings, stored, start = codebook_request()
header = st.container(horizontal=True, gap="medium")
heading = header.container()
heading.title(plain(settings.title), anchor=False)

if ready := stored or known_design(settings, start):
    jobs.drop("codebook")
    show_finished(settings, ready, header, heading)
elif jobs.agreed("codebook", key := (settings, start and start.name), forecast := wall_seconds(settings)):
    job = jobs.ensure(
        "codebook",
        key,
        lambda job: cached_design(settings, start_from=start, progress=job.report, cancel=job.cancel),
        forecast,
    )
    if job.ended.is_set():
        show_finished(settings, job.result(), header, heading)
    else:
        show_live(job, settings)
