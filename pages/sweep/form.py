"""The settings of a new sweep, with its size and time shown before it starts."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core.channels import CHANNELS
from core.channels.catalogue import scma_channels
from core.kernels.workers import worker_count
from core.links.curves import MAX_ERRORS
from core.links.detectors import DETECTORS
from core.links.links import MAX_ITERATIONS
from core.methods.effort import describe_seconds
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import POWERS
from core.methods.settings import MAX_STARTS
from core.model.constellation import Design
from core.store.library import MAX_NAME_LENGTH
from core.studies.sweep.case import method_titles, takes
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.plan import MAX_RUNS, SweepPlan
from core.studies.sweep.wording import caution, counted, description, read_plan, scma_channel
from pages.shell import address, controls
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.link import link_axes_input

_MOST_BITS = {"100 thousand": 10**5, "1 million": 10**6, "10 million": 10**7, "100 million": 10**8}
_MOST_BITS["1 billion"] = 10**9
_HOW = "Separate values with commas, or give a range such as 2-5, 0 to 5, or 0 to 2 step 0.5."
_REPEATS = (
    "How often each combination is run, each time from different random starts. Repeats show how much a "
    "result depends on chance."
)


def _values(label: str, key: str, example: str, meaning: str, **more: Any) -> str:
    return controls.text(label, key, example, live="500ms", help=f"{meaning} {_HOW}", **more)


def _named(label: str, key: str, titles: dict[str, str], usual: list[str], about: str) -> list[str]:
    return controls.choices(label, key, [*titles], usual, title=titles.__getitem__, help=about)


def _one_user() -> dict[str, Any]:
    """The example is a size at which λ changes the design."""
    with st.container(horizontal=True):
        ks = _values("K", "ks", "2", TERMS["K"], width=105)
        ms = _values("M", "ms", "16", f"{TERMS['M']} Here 4-16 means 4, 8 and 16.", width=105)
    methods = _named("Methods", "methods", method_titles(), ["cccp", "beko", "qam"], TERMS["Method"])
    return {"ks": ks, "ms": ms, "methods": methods}


def _scma() -> dict[str, Any]:
    with st.container(horizontal=True):
        how = "Give names such as 4x6 and 5x10, or matrices such as 110;011, separated by commas."
        graphs = controls.text("Factor graphs", "graphs", "4x6", help=f"{TERMS['Factor graph']} {how}")
        ms = _values("M", "scma_ms", "4", TERMS["M"], width=85)
    titles = {name: goal.title for name, goal in GOALS.items()}
    together = "For each goal, the codewords of all users are designed together."
    shared = f"Each of these makes one constellation, which all users share. {TERMS['Method']}"
    return {
        "graphs": [graph for graph in map(str.strip, graphs.split(",")) if graph],
        "ms": ms,
        "goals": _named("Goals for whole codebooks", "goals", titles, [*GOALS][:1], together),
        "methods": _named("Methods for one constellation", "scma_methods", method_titles(), ["cccp"], shared),
    }


def _own_designs(scma: bool) -> list[Design]:
    known = shelf.catalogue()
    names = {
        f"{name}~{own.fingerprint}": name for name, own in known.own.items() if scma or len(own.shape) == 2
    }
    names |= {text: design.name for text in address.read_all("own") if (design := known.find(text))}
    about = (
        "Your saved and recent designs can take part, each at its own size. Open a file on the Files page."
    )
    picked = controls.choices(
        "Your own designs", "own", [*names], title=names.get, placeholder="None", help=about
    )
    return [*filter(None, map(known.find, picked))]


def _link(scma: bool) -> dict[str, Any]:
    usual, channels = (scma_channel([*GOALS]), scma_channels()) if scma else (SweepPlan.channel, CHANNELS)
    channel, axes = link_axes_input(usual, channels, "run_")
    ebn0 = _values(
        "Simulate at these Eb/N0 (dB)", "ber_at", "", TERMS["Eb/N0"], placeholder="None; try 10, 20"
    )
    values: dict[str, Any] = {"channel": channel, "link": axes, "ebn0": ebn0}
    if scma:
        about = "\n\n".join(f"**{name}.** {kind.description}" for name, kind in DETECTORS.items())
        values["detector"] = controls.choice("Detector", "run_detector", [*DETECTORS], help=about)
        values["iterations"] = controls.number(
            "MPA iterations", "run_iterations", SweepPlan.iterations, 1, MAX_ITERATIONS, help=TERMS["MPA"]
        )
    if ebn0.strip():
        label = "Errors to count"
        values["min_errors"] = controls.number(
            label, "ber_errors", SweepPlan.min_errors, 1, MAX_ERRORS, step=100, help=TERMS[label]
        )
        values["max_bits"] = controls.choice(
            "Most bits", "ber_bits", _MOST_BITS, 10**7, help=TERMS["Most bits"]
        )
        both = f"{TERMS['Mutual information']} {TERMS['GMI']}"
        values["information"] = controls.switch(
            "Also compute MI and GMI", "run_information", False, help=both
        )
    return values


def _others(methods: list[str], goals: bool) -> dict[str, Any]:
    values: dict[str, Any] = {
        "name": controls.text("Name", "name", max_chars=MAX_NAME_LENGTH, placeholder="Optional"),
        "starts": controls.number(
            "Starts in each run", "run_starts", None, 1, MAX_STARTS, placeholder="To suit the size"
        ),
        "seeds": _values("Seeds, in place of repeats", "seeds", "", TERMS["Seed"], placeholder="Optional"),
    }
    if any(takes(method, "min_med") for method in methods):
        label = "Minimum MED"
        values["min_med"] = controls.number(label, "run_floor", 0.0, 0, 2, format="%g", help=TERMS[label])
    if goals:
        about = "Whether all users of a designed codebook must send with the same power."
        values["power"] = controls.choice(
            "Users' powers", "run_power", [*POWERS], title=POWERS.get, help=about
        )
    return values


def show_form(start: Callable[[SweepPlan], None]) -> None:
    address.write({"form": 2})
    about = "Sweep constellations for one user, or SCMA systems in which several users share resources."
    kinds = {"One user": False, "SCMA": True}
    scma = controls.choice("New sweep for", "kind", kinds, widget=st.segmented_control, help=about)
    values = _scma() if scma else _one_user()
    values["designs"] = _own_designs(scma)
    with st.container(horizontal=True):
        key, example = ("scma_lambdas", "0.5") if scma else ("lambdas", "0 to 5")
        used = any(takes(method, "lam") for method in values["methods"])
        lambdas = _values("λ", key, example, TERMS["λ"], disabled=not used, width=125)
        repeats = st.container(width=90)
    ahead, plan = st.container(), None
    with st.expander("Channel, code and error rates"):
        values |= _link(scma)
    with st.expander("Name and other settings"):
        values |= _others(values["methods"], bool(values.get("goals")))
    with repeats:
        listed = bool(values["seeds"].strip())
        values["repeats"] = controls.number(
            "Repeats", "repeats", 2, 1, MAX_RUNS, disabled=listed, help=_REPEATS
        )
    with ahead:
        with st.container(gap="xsmall"), guarded():
            plan = read_plan(**values, lambdas=lambdas if used else "")
            seconds = total_seconds(plan, worker_count())
            st.markdown(f"**{counted(plan.count, 'run')}, {describe_seconds(seconds)}**")
            st.caption(plain(description(plan)))
            if warning := caution(plan):
                st.warning(plain(warning))
        look: dict[str, Any] = {"type": "primary", "icon": ":material/play_arrow:", "width": "stretch"}
        if st.button("Start sweep", disabled=plan is None, **look) and plan:
            with guarded():
                start(plan)
