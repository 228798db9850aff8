"""The Design page's controls: the method, the size, and the method's own parameters."""

from typing import Any

import streamlit as st

from core.analysis.bounds import med_bound
from core.channels import LinkSettings, link_parameters
from core.channels.coding import Coding
from core.methods.catalogue import METHODS
from core.methods.settings import ENGINES, MAX_ITERATIONS, MAX_LAMBDA, MAX_STARTS, DesignSettings
from core.model.errors import check_whole
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M, MAX_SEED
from core.model.parameters import parameters_of
from core.store.published import PRINTED_ROUNDING, table_one
from core.studies.with_beko import EXAMPLE
from pages.shell import address, controls
from pages.terms import TERMS
from pages.widgets.link import link_input

_SIZES = [2**bits for bits in range(1, MAX_DESIGN_M.bit_length())]
# For each setting, its key in the address, its label, its term in the glossary, and its range.
_SOLVER: dict[str, tuple[str, str, str, dict[str, Any]]] = {
    "starts": ("starts", "Starts", "Starts", {"low": 1, "high": MAX_STARTS, "placeholder": "Automatic"}),
    "seed": ("seed", "Seed", "Seed", {"low": 0, "high": MAX_SEED}),
    "min_distance": ("distance", "D_E, the least distance", "D_E", {"low": 0.1, "high": 10, "step": 0.1}),
    "epsilon": ("epsilon", "ε, the step at which to stop", "ε", {"low": 1e-10, "high": 1, "format": "%g"}),
    "max_iterations": ("cap", "Iteration limit", "Iteration limit", {"low": 1, "high": MAX_ITERATIONS}),
    "hops": ("hops", "Hops", "Hops", {"low": 0, "high": MAX_ITERATIONS}),
}


def ask_for(settings: DesignSettings) -> None:
    """Set the controls to a method and a λ, with the default settings otherwise."""
    others = dict.fromkeys(["point", "moved", "engine", "floor", *(key for key, *_ in _SOLVER.values())])
    address.write(others | {"method": settings.method, "lambda": settings.lam})


def _parsed_m(text: str) -> int:
    check_whole("M", int(text), 2, MAX_DESIGN_M)
    return int(text)


def _points_input() -> int:
    """The slider stops at the powers of two, and at any other M that was typed."""
    sizes = sorted({*_SIZES, address.read("M", EXAMPLE.m, _parsed_m)})
    return controls.choice("M, points", "M", sizes, EXAMPLE.m, st.select_slider, help=TERMS["M"])


def _type_m(box: str, m: int) -> None:
    if st.session_state.get(box, m) != m:  # the box of an earlier M can report its own value late
        address.write({"M": st.session_state[box]})


def _minimum_med_input(k: int, m: int) -> float:
    least = controls.number(
        "Minimum MED", "floor", 0.0, 0, 2, step=0.01, format="%g", help=TERMS["Minimum MED"]
    )
    st.caption(f"No {m} points can have an MED above {med_bound(m):.4f}.")
    if row := table_one().get((k, m)):
        kept = {"floor": round(row.med - PRINTED_ROUNDING, 5)}
        st.button(f"Use the paper's MED, {row.med}", on_click=address.write, args=(kept,))
    return round(least, 8)


def design_settings() -> DesignSettings:
    """Draws the controls."""
    about = "\n\n".join(f"**{method.title}.** {method.description}" for method in METHODS.values())
    method = controls.choice("Method", "method", METHODS, title=lambda method: method.title, help=about)
    k = controls.number("K, complex dimensions", "K", EXAMPLE.k, 1, MAX_DESIGN_K, st.slider, help=TERMS["K"])
    m, (left, right) = _points_input(), st.columns(2)
    box = f"design:M={m}"
    left.number_input("Type any M", 2, MAX_DESIGN_M, m, key=box, on_change=_type_m, args=(box, m))
    used, values = ("starts", "seed", *method.parameters), dict[str, Any]()
    if "link" in used:
        coded = {"code_rate": EXAMPLE.code_rate} if "code_rate" in used else {}
        offered = [*(own.name for own in link_parameters() if own not in parameters_of(Coding)), *coded]
        values["link"] = link_input(LinkSettings().replace(**coded), "design-", parameters=offered)
    if "lam" in used:
        with right:
            lam = controls.number("Type any λ", "lambda", EXAMPLE.lam, 0, MAX_LAMBDA, step=0.1, format="%g")
        values["lam"] = round(lam, 8)
    if "min_med" in used:
        values["min_med"] = _minimum_med_input(k, m)
    with st.expander("Solver settings"):
        if "engine" in used:
            values["engine"] = controls.choice("Engine", "engine", ENGINES, help=TERMS["Engine"])
        for name, (key, label, term, limits) in _SOLVER.items():
            if name in used:
                values[name] = controls.number(label, key, getattr(EXAMPLE, name), help=TERMS[term], **limits)
    st.caption(
        "MED is the minimum Euclidean distance, and MPD the minimum product distance. CCCP, the "
        "convex-concave procedure, raises both. Beko's earlier method ignores the MPD."
    )
    return DesignSettings(k=k, m=m, method=method.name, **values)
