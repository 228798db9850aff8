"""Home: what the tool is for, recent work, and examples that open other pages."""

import streamlit as st

from pages.figures.plot import draw
from pages.home.demos import show_demos
from pages.home.figures import two_designs
from pages.widgets.recent import show_recent, show_unfinished_sweeps

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Constellation Lab", anchor=False)
    show_unfinished_sweeps()
    with st.popover("Recent work", icon=":material/history:"):
        if not show_recent():
            st.caption("The designs, comparisons, simulations and sweeps that you make will be listed here.")
st.markdown(
    "A radio sends each group of bits as one of M points, and each point has K dimensions, such as K "
    "subcarriers. Noise confuses points that lie close together. Fading weakens one dimension at a time, so "
    "it confuses points that lie close together in the other dimensions. Here you design the points for "
    "noise, for fading or for both, and measure the errors. The main method, the convex-concave procedure "
    "(CCCP), comes from a paper by Wen et al., who compare it with Beko's method for noise alone."
)
draw(two_designs(), "Two designs and their error rates in fading")
show_demos()
