"""The settings of a new sweep, kept in the URL, with its size and time shown before it starts."""

from typing import Any

import streamlit as st

from core.kernels.workers import worker_count
from core.links.curves import MAX_ERRORS
from core.methods.effort import describe_seconds
from core.methods.settings import FLOOR_METHODS, MAX_STARTS, METHODS
from core.model.ranges import parse_values
from core.store.library import MAX_NAME_LENGTH
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.plan import SweepPlan, counted, parse_whole
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.terms import TERMS

_CHANNELS = {"Rayleigh fading": "rayleigh", "AWGN": "awgn"}
_MOST_BITS = {
    "100 thousand": 10**5,
    "1 million": 10**6,
    "10 million": 10**7,
    "100 million": 10**8,
    "1 billion": 10**9,
}
_HOW = "Separate values with commas, or give a range: 2:5 is 2, 3, 4, 5, and 0:0.5:2 goes in steps of 0.5."


def _kept(key: str, help: str) -> dict[str, Any]:
    return {"key": key, "bind": "query-params", "help": help}


def _values(label: str, example: str, key: str, meaning: str, **more: Any) -> str:
    return st.text_input(label, example, live="500ms", **_kept(key, f"{meaning} {_HOW}"), **more)


def _more_settings(methods: tuple[str, ...]) -> tuple[str, dict[str, Any]]:
    values: dict[str, Any] = {}
    values["name"] = st.text_input(
        "Name", max_chars=MAX_NAME_LENGTH, placeholder="Optional", **_kept("name", "What to call this sweep.")
    )
    ebn0 = _values("BER at these Eb/N0, in dB", "", "ber_at", TERMS["BER"], placeholder="None; try 10, 20")
    if ebn0.strip():
        meanings = " ".join(f"{name}: {TERMS[name]}" for name in _CHANNELS)
        values["channel"] = _CHANNELS[
            st.selectbox("Channel", list(_CHANNELS), **_kept("ber_channel", meanings))
        ]
        values["min_errors"] = st.number_input(
            "Errors to count",
            1,
            MAX_ERRORS,
            SweepPlan.min_errors,
            100,
            **_kept("ber_errors", TERMS["Errors to count"]),
        )
        values["max_bits"] = _MOST_BITS[
            st.selectbox("Most bits", list(_MOST_BITS), 2, **_kept("ber_bits", TERMS["Most bits"]))
        ]
    values["starts"] = st.number_input(
        "Starts in each run",
        1,
        MAX_STARTS,
        None,
        placeholder="To suit the size",
        **_kept("run_starts", TERMS["Starts"]),
    )
    if set(methods) & set(FLOOR_METHODS):
        floor = st.number_input(
            "MED floor, for Best MPD and Best BER",
            0.0,
            2.0,
            0.0,
            0.01,
            "%.4f",
            **_kept("run_floor", TERMS["MED floor"]),
        )
        values["min_med"] = round(floor, 8)
    return ebn0, values


def new_sweep() -> SweepPlan | None:
    """The plan, once Start is clicked."""
    st.subheader("New sweep", anchor=False)
    with st.container(horizontal=True):
        ks = _values("K", "2, 3", "ks", TERMS["K"], width=85)
        ms = _values("M", "4, 8", "ms", TERMS["M"])
    titles = st.multiselect(
        "Methods",
        list(METHODS.values()),
        ["CCCP", "Beko"],
        select_all=False,
        **_kept("methods", TERMS["Method"]),
    )
    methods = tuple(method for method, title in METHODS.items() if title in titles)
    lambdas = _values(
        "λ, for CCCP", "0.1, 0.25, 0.5, 1", "lambdas", TERMS["λ"], disabled="cccp" not in methods
    )
    seeds = _values("Seeds", "0:2", "seeds", f"{TERMS['Seed']} Several seeds show how much is luck.")
    ahead, plan = st.container(), None
    with st.expander("Name, BER and more"):
        ebn0, more = _more_settings(methods)
    with ahead:
        with st.container(gap="xsmall"), guarded():
            plan = SweepPlan(
                ks=parse_whole(ks, "K"),
                ms=parse_whole(ms, "M"),
                methods=methods,
                lambdas=parse_values(lambdas, "λ") if "cccp" in methods else (),
                seeds=parse_whole(seeds, "The seed"),
                ebn0_db=parse_values(ebn0, "Eb/N0") if ebn0.strip() else (),
                **more,
            )
            seconds = total_seconds(plan, worker_count())
            st.markdown(f"**{counted(plan.count, 'run')}, {describe_seconds(seconds)}**")
            st.caption(plain(plan.description))
            if plan.caution:
                st.warning(plain(plan.caution))
        start = st.button(
            "Start sweep",
            type="primary",
            icon=":material/play_arrow:",
            disabled=plan is None,
            width="stretch",
        )
    return plan if start else None
