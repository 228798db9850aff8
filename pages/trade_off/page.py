"""Trade-off: everything that can be had at one size."""

import streamlit as st

from core.studies.frontier import Frontier, frontier_seconds, trace_frontier
from pages.figures.plot import draw
from pages.shell import jobs
from pages.terms import TERMS
from pages.trade_off.figures import frontier_figure
from pages.widgets.controls import size_sliders
from pages.widgets.design_view import show_design
from pages.widgets.downloads import download_table
from pages.widgets.tables import for_download, metrics_frame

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

points, key = job.result().points, f"trade-off:{k}x{m}"
if st.session_state.get(key) not in range(len(points)):
    st.session_state[key] = None
words, picker = st.columns([2, 1], vertical_alignment="center")
words.markdown(
    "Click a point to see its design below. The green line joins the best found: along it, MPD costs MED. "
    "Hollow circles are runs where λ was too large, and the problem unbounded.",
    help=TERMS["Unbounded"],
)
chosen = picker.selectbox(
    "Design",
    range(len(points)),
    None,
    lambda number: f"{number + 1}. {points[number].design.name}",
    key=key,
    placeholder="Or pick a design here",
    label_visibility="collapsed",
    persist_state="session",
)
draw(
    frontier_figure(points, k, m, chosen),
    "The trade-off",
    on_click=lambda number: st.session_state.update({key: number}),
)
if job.result().fraction < 1:
    st.button("Stopped early. Run again to the end", on_click=jobs.drop, args=("trade-off",))
if chosen is not None:
    show_design(points[chosen].design, "trade-off")
st.caption(
    "The two planes leave out the unbounded runs that lie far off. Download the figures of every point:"
)
download_table(
    for_download(metrics_frame([point.design for point in points])), f"trade-off {k}x{m}", "frontier"
)
