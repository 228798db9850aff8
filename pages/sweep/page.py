"""Sweep: design every combination of some settings, leave, and come back to the results."""

import streamlit as st

from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.store import create_sweep
from pages.sweep.choice import choose, chosen_sweep
from pages.sweep.form import show_form
from pages.sweep.view import resume, show_sweep


def start(plan: SweepPlan) -> None:
    sweep = create_sweep(plan)
    choose(sweep.id)
    resume(sweep)


with st.sidebar:
    show_form(start)
show_sweep(chosen_sweep())
