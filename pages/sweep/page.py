"""Sweep: design every combination of some settings, leave, and come back to the results."""

import streamlit as st

from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.store import create_sweep, list_sweeps
from pages.sweep.choice import choose, chosen_sweep
from pages.sweep.form import show_form
from pages.sweep.view import resume, show_sweep, status_of


def start(plan: SweepPlan) -> None:
    """The same plan gives the same rows, so it is not started again while it is running."""
    running = (sweep for sweep in list_sweeps()[0] if sweep.plan == plan and status_of(sweep).active)
    sweep = next(running, None) or create_sweep(plan)
    choose(sweep.id)
    resume(sweep)


with st.sidebar:
    show_form(start)
show_sweep(chosen_sweep())
