"""Trade-off: the MED and MPD of every design of one size, and the design behind each point."""

import streamlit as st

from core.figures.trade_off import frontier_figure
from core.studies.frontier import Frontier, frontier_seconds, known_frontier, trace_frontier
from pages.figures.plot import draw
from pages.shell import jobs
from pages.terms import TERMS
from pages.trade_off.views import best_in_fading, reading, show_frontier, show_more
from pages.widgets.controls import size_sliders

with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    st.title("Trade-off", anchor=False, width="content")
    k, m = size_sliders()
if not jobs.agreed("trade-off", (k, m), frontier_seconds(k, m)):
    st.stop()
job = jobs.ensure(
    "trade-off", (k, m), lambda job: trace_frontier(k, m, progress=job.report, cancel=job.cancel)
)
finished = job.ended.is_set()
frontier: Frontier = job.result() if finished else job.progress or known_frontier(k, m)
drawn = frontier.designs and (finished or frontier.beko)


def status(found: Frontier) -> tuple[float, str]:
    return found.fraction, "Searching for the frontier…" if found.beko else "Designing at each λ…"


def live(found: Frontier | None) -> None:
    if found and found.designs:
        draw(frontier_figure(found, k, m), "The trade-off so far")


with st.container():
    if not finished:
        jobs.watch(job, status, None if drawn else live, 0.6)
    elif frontier.fraction < 1:
        st.button("The search was stopped. Run it to the end", on_click=jobs.drop, args=("trade-off",))
    elif frontier.curve:
        saving = best_in_fading(frontier.curve, frontier.beko.design) if frontier.beko else ""
        st.markdown(f"{reading(frontier.curve)} {saving}", help=TERMS["Unbounded"])
if drawn:
    chosen = show_frontier(frontier, k, m)
    if finished:
        show_more(frontier, k, m, chosen)
