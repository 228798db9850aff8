"""The settings of a new sweep, kept in the URL, with its size and time shown before it starts."""

from typing import Any

import streamlit as st

from core.kernels.workers import worker_count
from core.methods.effort import describe_seconds
from core.methods.joint.goals import GOALS
from core.studies.sweep.case import method_titles, takes
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.plan import MAX_RUNS, SweepPlan
from core.studies.sweep.wording import caution, counted, description, read_plan
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.sweep.inputs import kept, link_inputs, other_inputs, values_input
from pages.sweep.released import complete_released_link
from pages.terms import TERMS

_KINDS = ("One user", "SCMA")
_REPEATS = (
    "How often each combination is run, each time from different random starts. Repeats show how much a "
    "result depends on chance."
)


def _named(label: str, titles: dict[str, str], usual: list[str], key: str, help: str) -> list[str]:
    default = [titles[name] for name in usual]
    chosen = st.multiselect(label, list(titles.values()), default, select_all=False, **kept(key, help))
    return [name for name, title in titles.items() if title in chosen]


def _one_user() -> dict[str, Any]:
    """The example is a size at which λ changes the design."""
    with st.container(horizontal=True):
        ks = values_input("K", "2", "ks", TERMS["K"], width=105)
        ms = values_input("M", "16", "ms", f"{TERMS['M']} Here 4-16 means 4, 8 and 16.", width=105)
    methods = _named("Methods", method_titles(), ["cccp", "beko", "qam"], "methods", TERMS["Method"])
    return {"ks": ks, "ms": ms, "methods": methods}


def _scma() -> dict[str, Any]:
    with st.container(horizontal=True):
        how = "Give names such as 4x6 and 5x10, or matrices such as 110;011, separated by commas."
        graphs = st.text_input("Factor graphs", "4x6", **kept("graphs", f"{TERMS['Factor graph']} {how}"))
        ms = values_input("M", "4", "scma_ms", TERMS["M"], width=85)
    together = "For each goal, the codewords of all users are designed together."
    goals = _named(
        "Goals for whole codebooks", {n: g.title for n, g in GOALS.items()}, [*GOALS][:1], "goals", together
    )
    shared = f"Each of these makes one constellation, which all users share. {TERMS['Method']}"
    methods = _named("Methods for one constellation", method_titles(), ["cccp"], "scma_methods", shared)
    return {
        "graphs": [g for g in map(str.strip, graphs.split(",")) if g],
        "ms": ms,
        "goals": goals,
        "methods": methods,
    }


def new_sweep() -> SweepPlan | None:
    """The plan, once Start is clicked."""
    complete_released_link()
    about = "Sweep constellations for one user, or SCMA systems in which several users share resources."
    kind = st.segmented_control(
        "New sweep for", _KINDS, default=_KINDS[0], required=True, **kept("kind", about)
    )
    scma = kind == _KINDS[1]
    values = _scma() if scma else _one_user()
    with st.container(horizontal=True):
        example, key = ("0.5", "scma_lambdas") if scma else ("0 to 5", "lambdas")
        unused = not any(takes(method, "lam") for method in values["methods"])
        values["lambdas"] = values_input("λ", example, key, TERMS["λ"], disabled=unused, width=125)
        repeats = st.container(width=90)
    if unused:
        del values["lambdas"]
    ahead, plan = st.container(), None
    with st.expander("Channel, code and error rates"):
        values |= link_inputs(scma)
    with st.expander("Name and other settings"):
        values |= other_inputs(values["methods"], bool(values.get("goals")))
    listed = bool(values["seeds"].strip())
    values["repeats"] = repeats.number_input(
        "Repeats", 1, MAX_RUNS, 2, disabled=listed, **kept("repeats", _REPEATS)
    )
    with ahead:
        with st.container(gap="xsmall"), guarded():
            plan = read_plan(**values)
            seconds = total_seconds(plan, worker_count())
            st.markdown(f"**{counted(plan.count, 'run')}, {describe_seconds(seconds)}**")
            st.caption(plain(description(plan)))
            if warning := caution(plan):
                st.warning(plain(warning))
        start = st.button(
            "Start sweep",
            type="primary",
            icon=":material/play_arrow:",
            disabled=plan is None,
            width="stretch",
        )
    return plan if start else None
