"""Trade-off: everything that can be had at one size."""

import streamlit as st

from core.design.frontier import Frontier, frontier_seconds, trace_frontier
from pages.parts import jobs
from pages.parts.design_controls import size_sliders
from pages.parts.design_view import show_design
from pages.parts.downloads import download_table
from pages.parts.frontier_figure import frontier_figure
from pages.parts.plot import draw, picture_format
from pages.parts.tables import for_download, metrics_frame

with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    st.title("Trade-off", anchor=False, width="content")
    k, m = size_sliders()
if not jobs.agreed("trade-off", (k, m), frontier_seconds(k, m)):
    st.stop()
job = jobs.ensure(
    "trade-off", (k, m), lambda job: trace_frontier(k, m, progress=job.report, cancel=job.cancel)
)


def live(frontier: Frontier | None) -> None:
    draw(frontier_figure(frontier.points if frontier else (), k, m), "The trade-off so far")


if not job.ended.is_set():
    jobs.watch(
        job, lambda frontier: (frontier.fraction, f"{len(frontier.points)} designs so far."), live, 0.6
    )
    st.stop()

points = job.result().points
names = [point.design.name for point in points]


def clicked() -> None:
    for point in st.session_state["trade-off:figure"].selection.points:
        if point.get("customdata") is not None:
            st.session_state[f"trade-off:{k}x{m}"] = point["customdata"][0]


with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(
        "Click a point to see its design below. Hollow circles are runs where λ made the problem unbounded; they may lie outside the two planes.",
        width="stretch",
    )
    if job.result().fraction < 1:
        st.button("Run again to the end", on_click=jobs.drop, args=("trade-off",))
    chosen = st.selectbox(
        "Design",
        range(len(points)),
        None,
        names.__getitem__,
        key=f"trade-off:{k}x{m}",
        placeholder="Or pick a design here",
        label_visibility="collapsed",
        width=330,
        persist_state="session",
    )
draw(
    frontier_figure(points, k, m),
    "The trade-off",
    key="trade-off:figure",
    on_select=clicked,
    selection_mode="points",
)
if chosen is not None and chosen < len(points):
    show_design(points[chosen].design, "trade-off")
with st.expander("Save this figure or its numbers", key="trade-off:save", on_change="rerun"):
    picture_format()
    if st.session_state.get("trade-off:save"):
        download_table(
            for_download(metrics_frame([point.design for point in points])),
            f"trade-off {k}x{m}",
            "trade-off:all",
        )
