"""The sliders and solver settings of the Design page, all kept in the URL."""

from typing import Any

import streamlit as st

from core.analysis.bounds import med_bound
from core.methods.settings import (
    CCCP_METHODS,
    ENGINES,
    FLOOR_METHODS,
    MAX_ITERATIONS,
    MAX_STARTS,
    METHODS,
    DesignSettings,
)
from core.store.published import PRINTED_ROUNDING, table_one
from core.studies.with_beko import EXAMPLE
from pages.widgets.controls import linked, seed_input, size_sliders

LAMBDAS = [
    0,
    0.05,
    0.1,
    0.2,
    0.25,
    0.3,
    0.4,
    0.5,
    0.6,
    0.7,
    0.8,
    0.9,
    1,
    1.25,
    1.5,
    2,
    3,
    4,
    5,
    7.5,
    10,
    20,
    50,
    100,
]


def _floor_input(k: int, m: int) -> float:
    floor = st.number_input("MED floor", 0.0, 2.0, 0.0, 0.01, "%.5f", **linked("floor", "MED floor"))
    st.caption(f"No {m} points can exceed an MED of {med_bound(m):.4f}.")
    if row := table_one().get((k, m)):
        kept = round(row.med - PRINTED_ROUNDING, 5)
        st.button(
            f"Keep the paper's MED, {row.med}", on_click=st.session_state.__setitem__, args=("floor", kept)
        )
    return round(floor, 8)


def design_settings() -> DesignSettings:
    title = st.selectbox("Method", list(METHODS.values()), **linked("method", "Method"))
    method = next(name for name in METHODS if METHODS[name] == title)
    k, m = size_sliders()
    values: dict[str, Any] = {}
    if method == "cccp":
        values["lam"] = float(
            st.select_slider("λ, weight on fading", LAMBDAS, EXAMPLE.lam, **linked("lambda", "λ"))
        )
    if method in FLOOR_METHODS:
        values["min_med"] = _floor_input(k, m)
    with st.expander("Solver settings"):
        values["starts"] = st.number_input(
            "Starts", 1, MAX_STARTS, None, placeholder="To suit the size", **linked("starts", "Starts")
        )
        values["seed"] = seed_input()
        if method in CCCP_METHODS:
            values["engine"] = st.selectbox("Engine", ENGINES, **linked("engine", "Engine"))
            values["min_distance"] = st.number_input(
                "D_E, distance kept", 0.1, 10.0, 1.0, 0.1, **linked("distance", "D_E")
            )
            values["epsilon"] = st.select_slider(
                "ε, smallest step",
                [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2],
                EXAMPLE.epsilon,
                "{:.0e}".format,
                **linked("epsilon", "ε"),
            )
            values["max_iterations"] = st.number_input(
                "Iteration cap",
                1,
                MAX_ITERATIONS,
                EXAMPLE.max_iterations,
                10,
                **linked("cap", "Iteration cap"),
            )
        else:
            values["hops"] = st.number_input(
                "Hops", 0, MAX_ITERATIONS, EXAMPLE.hops, **linked("hops", "Hops")
            )
    return DesignSettings(k=k, m=m, method=method, **values)
