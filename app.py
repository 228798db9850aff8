"""The dashboard's entry point: navigation, and what every page shares."""

import streamlit as st

from pages.parts.frame import guarded, set_spacing
from pages.parts.routes import navigation

st.set_page_config(page_icon=":material/scatter_plot:", layout="wide")
page = navigation()
st.set_page_config(page_title=f"{page.title} · Constellation Lab")
set_spacing()
with guarded():
    page.run()
