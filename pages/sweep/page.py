"""Sweep: design every combination of some settings, leave, and come back to the results."""

import streamlit as st

from core.studies.sweep.running import start_in_background
from core.studies.sweep.store import create_sweep
from pages.shell.frame import guarded
from pages.sweep.choice import choose, chosen_sweep
from pages.sweep.form import new_sweep
from pages.sweep.view import show_sweep

with st.sidebar:
    plan = new_sweep()
    if plan:
        with guarded():
            created = create_sweep(plan)
            st.session_state.pop("sweep:deleted", None)
            choose(created.id)
            start_in_background(created)

if sweep := chosen_sweep():
    show_sweep(sweep)
else:
    st.markdown(
        "**What happens as K, M or λ changes?** A sweep makes one design for every combination of the "
        "values that you list. It plots the results, and says which design won by each measure.\n\n"
        "The example in the sidebar asks what the weight λ does for 16 points in two complex dimensions, and "
        "compares the results with Beko's method and with plain Gray QAM.\n\n"
        "1. Keep the example, or list your own values.\n"
        "2. Click **Start sweep**. Each result is stored as it arrives, so you can leave and come back.\n"
        "3. Click a row of the table to see its design, or download the table or a report."
    )
