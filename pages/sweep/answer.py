"""A sweep's answer: the user's need, the winner, and the best design of each size."""

from typing import Any

import streamlit as st

from core.figures.sweep import decision_plot
from core.model.parameters import parameters_of
from core.reports.sweep import note_on
from core.studies.sweep.answer import answer, caveats
from core.studies.sweep.decision import Decision
from core.studies.sweep.need import Need
from core.studies.sweep.plan import SweepPlan
from pages.figures.plot import draw
from pages.shell import address, controls
from pages.shell.text import plain

_LABELS = {
    "min_bits": "Bits per dimension, at least",
    "max_papr": "PAPR (dB), at most",
    "max_awgn_loss": "Loss in AWGN (dB), at most",
}


def stated_need() -> Need:
    return Need(**{own.name: address.read(own.name, None, own.parse) for own in parameters_of(Need)})


def chosen_link(plan: SweepPlan) -> int:
    """Its index in `plan.links`. The address counts from 1."""
    return address.read("link", 1, lambda text: range(1, len(plan.links) + 1).index(int(text)) + 1) - 1


def _open(run: Any) -> None:
    address.write({"view": "Table", "run": int(run)})


def _need_input(plan: SweepPlan) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown("**What do you need?**", width="content")
        for own in parameters_of(Need):
            look: dict[str, Any] = {"step": 0.5, "format": "%g", "placeholder": "No limit", "help": own.help}
            controls.number(_LABELS[own.name], own.name, None, own.low, own.high, kind=float, **look)
    if len(plan.links) > 1:
        labels = {number: link.label for number, link in enumerate(plan.links, 1)}
        controls.choice("Link", "link", [*labels], title=labels.get, label_visibility="collapsed")


def show_answer(decision: Decision) -> None:
    _need_input(decision.plan)
    link = chosen_link(decision.plan)
    winner, (words, picture) = decision.winner(link), st.columns([3, 4], gap="medium")
    with words:
        first, *rest = map(plain, answer(decision, link))
        (st.info if winner is None else st.success)("\n\n".join([f"**{first}**", *rest]))
        if winner is not None:
            controls.action("Open the winning design", winner["Run"], _open, winner["Run"])
        if sentences := caveats(decision):
            st.caption(" ".join(sentences))
    if decision.on(link).empty:
        return
    with picture:
        draw(decision_plot(decision, link), "Eb/N0 against bits per dimension", on_click=_open)
    st.subheader("The best design for each size", anchor=False)
    summary = decision.summary
    digits = {
        name: st.column_config.NumberColumn(format="%.2f")
        for name in summary
        if name.endswith(("(dB)", "dimension"))
    }
    st.dataframe(summary, hide_index=True, placeholder="–", column_config=digits)
    st.caption(plain(note_on(decision)))
