"""The Design page's controls: the method, the size, and the method's own parameters, all kept in the URL."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core.analysis.bounds import med_bound
from core.methods.catalogue import METHODS
from core.methods.settings import ENGINES, MAX_ITERATIONS, MAX_STARTS, DesignSettings
from core.model.ranges import parse_rate
from core.store.published import PRINTED_ROUNDING, table_one
from core.studies.with_beko import EXAMPLE
from pages.design.lambda_control import lambda_input
from pages.widgets.channel import channel_input
from pages.widgets.controls import (
    apply_request,
    linked,
    listed_input,
    request_value,
    seed_input,
    size_sliders,
)

_EPSILONS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2]


def _minimum_med_input(k: int, m: int) -> float:
    apply_request("floor")
    least = st.number_input("Minimum MED", 0.0, 2.0, 0.0, 0.01, "%g", **linked("floor", "Minimum MED"))
    st.caption(f"No {m} points can have an MED above {med_bound(m):.4f}.")
    if row := table_one().get((k, m)):
        kept = round(row.med - PRINTED_ROUNDING, 5)
        st.button(f"Use the paper's MED, {row.med}", on_click=request_value, args=("floor", kept))
    return round(least, 8)


def _code_rate_input(k: int, m: int) -> float:
    return float(
        parse_rate(
            st.text_input("Code rate", f"{EXAMPLE.code_rate:g}", **linked("design-code_rate", "Code rate"))
        )
    )


_MAIN: dict[str, Callable[[int, int], Any]] = {
    "lam": lambda_input,
    "code_rate": _code_rate_input,
    "min_med": _minimum_med_input,
}
_SOLVER: dict[str, Callable[[], Any]] = {
    "engine": lambda: st.selectbox("Engine", ENGINES, **linked("engine", "Engine")),
    "min_distance": lambda: st.number_input(
        "D_E, the least distance", 0.1, 10.0, EXAMPLE.min_distance, 0.1, **linked("distance", "D_E")
    ),
    "epsilon": lambda: st.select_slider(
        "ε, the step at which to stop", _EPSILONS, EXAMPLE.epsilon, "{:.0e}".format, **linked("epsilon", "ε")
    ),
    "max_iterations": lambda: st.number_input(
        "Iteration limit", 1, MAX_ITERATIONS, EXAMPLE.max_iterations, 10, **linked("cap", "Iteration limit")
    ),
    "hops": lambda: st.number_input("Hops", 0, MAX_ITERATIONS, EXAMPLE.hops, **linked("hops", "Hops")),
}


def design_settings() -> tuple[DesignSettings, Any]:
    """Draws the controls. Also returns a container below the main ones, for notes on the result."""
    method, (k, m) = listed_input("Method", METHODS, "method"), size_sliders()
    values: dict[str, Any] = {}
    if "channel" in method.parameters:
        channel = channel_input(label="Channel to design for", prefix="design-")
        values = {"channel": channel.name} | {
            n: v for n, v in channel.settings.items() if n in method.parameters
        }
    values |= {name: control(k, m) for name, control in _MAIN.items() if name in method.parameters}
    notes = st.container()
    with st.expander("Solver settings"):
        values["starts"] = st.number_input(
            "Starts", 1, MAX_STARTS, None, placeholder="Set by the size", **linked("starts", "Starts")
        )
        values["seed"] = seed_input()
        values |= {name: control() for name, control in _SOLVER.items() if name in method.parameters}
    st.caption(
        "MED is the minimum Euclidean distance, and MPD the minimum product distance. CCCP, the "
        "convex-concave procedure, raises both. Beko's earlier method ignores the MPD."
    )
    return DesignSettings(k=k, m=m, method=method.name, **values), notes
