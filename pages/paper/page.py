"""The paper, checked: what it publishes beside what we measure."""

import pandas as pd
import streamlit as st

from core.kernels.workers import worker_count
from core.studies.reproduce.claims import claim_cells
from core.studies.reproduce.report import Report, table_rows
from core.studies.reproduce.run import FULL_SECONDS, reproduce
from pages.paper.views import VIEWS
from pages.shell import jobs
from pages.widgets.downloads import download_table
from pages.widgets.simulation import points_frame

with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    st.title("The paper, checked", anchor=False, width="content")
    depth = st.segmented_control(
        "Setting",
        ["Quick", "Full"],
        default="Quick",
        required=True,
        key="depth",
        bind="query-params",
        label_visibility="collapsed",
    )
    full = depth == "Full"
    st.caption(
        "Wen, Liu, Luo, Shi and Xiao, arXiv:2112.02537. "
        + (
            "The full check makes new designs, and simulates SCMA down to a BER of 1e-5."
            if full
            else "The quick check uses stored designs, and simulates SCMA down to a BER of 1e-3."
        )
    )
if not jobs.agreed("paper", full, FULL_SECONDS / worker_count() if full else 0):
    st.stop()
job = jobs.ensure("paper", full, lambda job: reproduce(full=full, progress=job.report, cancel=job.cancel))
title, tab = next(
    (title, tab)
    for title, tab in zip(VIEWS, st.tabs(list(VIEWS), key="check", bind="query-params"), strict=True)
    if tab.open
)


def live(report: Report | None) -> None:
    if report:
        VIEWS[title](report)


with tab:
    if not job.ended.is_set():
        jobs.watch(
            job, lambda report: (report.fraction, "Simulating one user first, and then SCMA."), live, 1.0
        )
        st.stop()
    report = job.result()
    if report.fraction < 1:
        st.button("Run the check again, to its end", on_click=jobs.drop, args=("paper",))
    VIEWS[title](report)
    if title == "The claims":
        download_table(pd.DataFrame(claim_cells(report)), "claims", "paper")
    elif title in ("Table I", "MPD gain"):
        download_table(pd.DataFrame(table_rows(report)), "Table I", "paper")
    elif title in ("Error rate at K = 3", "Uplink SCMA"):
        download_table(points_frame(list(report.curves.values())), "error rates", "paper")
