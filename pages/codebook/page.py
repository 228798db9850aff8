"""Codebook: design all users of an SCMA system together, beside the paper's mapping and the record."""

import streamlit as st

from core.methods.joint.effort import wall_seconds
from core.studies.codebook_cache import cached_codebook, known_codebook
from pages.codebook.controls import codebook_request
from pages.codebook.views import show_finished, show_live
from pages.shell import jobs
from pages.shell.text import plain

with st.sidebar:
    settings, stored, start = codebook_request()
header = st.container(horizontal=True, gap="medium")
heading = header.container()
heading.title(plain(settings.title), anchor=False)

if ready := stored or known_codebook(settings, start):
    jobs.drop("codebook")
    show_finished(settings, ready, header, heading)
elif jobs.agreed("codebook", key := (settings, start and start.name), forecast := wall_seconds(settings)):
    job = jobs.ensure(
        "codebook",
        key,
        lambda job: cached_codebook(settings, start_from=start, progress=job.report, cancel=job.cancel),
        forecast,
    )
    if job.ended.is_set():
        show_finished(settings, job.result(), header, heading)
    else:
        show_live(job, settings)
