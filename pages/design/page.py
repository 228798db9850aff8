"""Design: set K, M and λ, and see the points, the convergence and the trade-off beside Beko's design."""

from functools import partial

import streamlit as st

from pages.design.controls import design_settings
from pages.design.views import VIEWS, show_view
from pages.shell import controls

with st.sidebar:
    settings = design_settings()
controls.views({title: partial(show_view, title, settings) for title in VIEWS})
