"""The paper, checked: what it publishes beside what we measure."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.kernels.workers import worker_count
from core.studies.reproduce.report import Report
from core.studies.reproduce.run import FULL_SECONDS, reproduce
from pages.learn.paper.parts import PARTS
from pages.shell import controls, jobs

_DEPTHS = {
    "Quick": "The quick check uses stored designs, and simulates SCMA down to a BER of 1e-3.",
    "Full": "The full check makes new designs, and simulates SCMA down to a BER of 1e-5.",
}


def show_paper() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        st.title("The paper, checked", anchor=False, width="content")
        depth = controls.choice(
            "Setting", "depth", [*_DEPTHS], widget=st.segmented_control, label_visibility="collapsed"
        )
        st.caption(f"Wen, Liu, Luo, Shi and Xiao, arXiv:2112.02537. {_DEPTHS[depth]}")
    full = depth == "Full"
    job = jobs.start(
        f"paper:{depth}",
        depth,
        lambda job: reproduce(full=full, progress=job.report, cancel=job.cancel),
        FULL_SECONDS / worker_count() if full else 0,
        shared=True,
    )
    controls.views({title: partial(_show_part, job, part) for title, part in PARTS.items()}, key="check")


def _show_part(job: jobs.Job, part: Callable[[Report], object]) -> None:
    words = "Simulating one user first, and then SCMA."
    if job.watch(lambda report: (report.fraction, words), lambda report: report and part(report), 1.0):
        job.again("Run the check again, to its end")
        part(job.result())
