"""Choose a design: which one needs the least power on the user's link."""

import streamlit as st

from core.studies.ranking.table import rank
from core.studies.ranking.verdict import basis, crossings, verdict
from pages.choose import tasks
from pages.choose.controls import link_input
from pages.choose.figures import against_rice_factor, plotted
from pages.choose.table import ranking_frame, scroll_note, show_ranking
from pages.figures.plot import draw
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets import design_view, shelf
from pages.widgets.channel import channel_controls
from pages.widgets.downloads import download_table

with st.sidebar:
    scenario, block = link_input()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Choose a design", anchor=False)
    confirming = st.button(
        "Confirm by simulation",
        help="Simulates the three best designs and plain QAM. A link with a code uses the 5G LDPC code.",
    )
    designing = st.button(
        "Design for this link",
        type="primary",
        help="Searches for the points and labels that need the least Eb/N0 on exactly this link.",
    )
with st.spinner("Ranking the designs…"):
    known = shelf.catalogue()
    saved_first = sorted(known.own.items(), key=lambda pair: pair[1].kept_as is not None)
    own = [known.find(name) for name, item in saved_first if item.shape == (scenario.k, scenario.m)]
    ranking = rank(scenario, filter(None, own))
st.success(plain(verdict(ranking)))

left, right = st.columns([43, 57])
with left:
    table, results = st.container(), []
    with guarded():
        tasks.design(ranking, designing)
    with guarded():
        results = tasks.simulate(ranking, block, confirming)
    frame = ranking_frame(ranking, results)
    with table:
        show_ranking(frame)
    st.caption(f"{basis(ranking)} {scroll_note(frame)}")
with right:
    draw(against_rice_factor(ranking), "Eb/N0 against the Rice factor")
    st.caption(plain(crossings(ranking)) + " Rings mark these changes." * (len(ranking.leads()) > 1))

chosen, channel = ranking.choice.design, channel_controls(scenario.channel)
del channel["antennas"]  # like the code, they have the same control on the other pages, which keeps its value
st.subheader(plain(f"The recommended design: {ranking.choice.name}"), anchor=False)
design_view.actions(
    chosen,
    "choose",
    [entry.design for entry in plotted(ranking) if entry is not ranking.choice],
    improve=False,
    **channel,
)
design_view.show_points(chosen, "choose")
st.caption("Download the ranking as a table:")
download_table(frame, "ranking", "choose:ranking")
