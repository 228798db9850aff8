"""A design keeps its colour and marker from page to page."""

from collections.abc import Sequence

import streamlit as st

from core.figures.styles import Style, choose_styles
from core.model.constellation import Design


def styles_for(designs: Sequence[Design]) -> list[Style]:
    return choose_styles(designs, st.session_state.setdefault("styles:given", {}))
