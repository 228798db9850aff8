"""Links to the first release's form. It had another example, whose values it left out of the address."""

import streamlit as st

_FIRST_EXAMPLE = {
    "ks": "2, 3",
    "ms": "4, 8",
    "methods": ["CCCP", "Beko"],
    "lambdas": "0.1, 0.25, 0.5, 1",
    "seeds": "0:2",
}
_FIRST_NAMES = (*_FIRST_EXAMPLE, "name", "ber_at", "run_starts", "run_floor")
_LATER_NAMES = ("kind", "repeats")
_SHOWN = "sweep:form shown"


def complete_released_link() -> None:
    """Give such a link the values that it left out. Today's links are told from it by `form=2`."""
    arriving = not st.session_state.get(_SHOWN)
    st.session_state[_SHOWN] = True
    named = set(st.query_params)
    if named.isdisjoint(_FIRST_NAMES) or "form" in named:
        return
    if arriving and named.isdisjoint(_LATER_NAMES):
        st.session_state.update({name: value for name, value in _FIRST_EXAMPLE.items() if name not in named})
    st.query_params["form"] = "2"
