"""The less common settings of a new sweep. Each function returns arguments for `read_plan`."""

from typing import Any

import streamlit as st

from core.channels import CHANNELS, SCMA_CHANNELS
from core.channels.coding import BLOCK_RANGE, DEFAULT_BLOCK
from core.links.curves import MAX_ERRORS
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import POWERS
from core.methods.settings import MAX_STARTS
from core.store.library import MAX_NAME_LENGTH
from core.studies.sweep.case import takes
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.wording import scma_channel
from pages.terms import TERMS

_MOST_BITS = {
    "100 thousand": 10**5,
    "1 million": 10**6,
    "10 million": 10**7,
    "100 million": 10**8,
    "1 billion": 10**9,
}
_HOW = "Separate values with commas, or give a range such as 2-5, 0 to 5, or 0 to 2 step 0.5."
_CHANNEL_SETS = {"rice_factor": ("Rice factor", "rice_factors"), "antennas": ("Receive antennas", "antennas")}


def kept(key: str, help: str) -> dict[str, Any]:
    return {"key": key, "bind": "query-params", "help": help}


def values_input(label: str, example: str, key: str, meaning: str, **more: Any) -> str:
    return st.text_input(label, example, live="500ms", **kept(key, f"{meaning} {_HOW}"), **more)


def link_inputs(scma: bool) -> dict[str, Any]:
    channels: dict[str, Any] = SCMA_CHANNELS if scma else CHANNELS
    usual, key = (scma_channel([*GOALS]), "scma_channel") if scma else (SweepPlan.channel, "ber_channel")
    titled = {channel.title: channel for channel in channels.values()}
    help = "\n\n".join(f"**{title}.** {channel.description}" for title, channel in titled.items())
    channel = titled[st.selectbox("Channel", list(titled), list(channels).index(usual), **kept(key, help))]
    values: dict[str, Any] = {"channel": channel.name}
    for parameter, (term, name) in _CHANNEL_SETS.items():
        if parameter in channel.settings:
            own = f"{channel.settings[parameter]:g}"
            values[name] = values_input(term, "", f"run_{name}", TERMS[term], placeholder=own)
    coding = f"{TERMS['Code rate']} Separate several rates with commas."
    rates = st.text_input("Code rates", placeholder="No code; try 1/2, 0.8", **kept("run_rates", coding))
    ebn0 = values_input(
        "Simulate at these Eb/N0 (dB)", "", "ber_at", TERMS["Eb/N0"], placeholder="None; try 10, 20"
    )
    if ebn0.strip():
        values |= _simulation_inputs(coded=bool(rates.strip()))
    return values | {"code_rates": rates, "ebn0": ebn0}


def _simulation_inputs(coded: bool) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if coded:
        length = kept("run_block", TERMS["Block length"])
        values["block"] = st.number_input("Block length", *BLOCK_RANGE, DEFAULT_BLOCK, **length)
    errors = kept("ber_errors", TERMS["Errors to count"])
    values["min_errors"] = st.number_input(
        "Errors to count", 1, MAX_ERRORS, SweepPlan.min_errors, 100, **errors
    )
    most = st.selectbox("Most bits", list(_MOST_BITS), 2, **kept("ber_bits", TERMS["Most bits"]))
    both = kept("run_information", f"{TERMS['Mutual information']} {TERMS['GMI']}")
    return values | {
        "max_bits": _MOST_BITS[most],
        "information": st.checkbox("Also compute MI and GMI", **both),
    }


def other_inputs(methods: list[str], goals: bool) -> dict[str, Any]:
    values: dict[str, Any] = {}
    naming = kept("name", "The name under which this sweep is listed.")
    values["name"] = st.text_input("Name", max_chars=MAX_NAME_LENGTH, placeholder="Optional", **naming)
    starts = kept("run_starts", TERMS["Starts"])
    values["starts"] = st.number_input(
        "Starts in each run", 1, MAX_STARTS, None, placeholder="To suit the size", **starts
    )
    if any(takes(method, "min_med") for method in methods):
        least = st.number_input(
            "Minimum MED", 0.0, 2.0, 0.0, 0.01, "%.4f", **kept("run_floor", TERMS["Minimum MED"])
        )
        values["min_med"] = round(least, 8)
    if goals:
        power = kept("run_power", "Whether all users of a designed codebook must send with the same power.")
        values["power"] = st.selectbox(
            "The users' powers", list(POWERS), format_func=POWERS.__getitem__, **power
        )
    values["seeds"] = values_input(
        "Seeds, in place of repeats", "", "seeds", TERMS["Seed"], placeholder="Optional"
    )
    return values
