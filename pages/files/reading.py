"""Opening a user's file on a page: how it was read, questions about it, and corrections."""

import hashlib
from collections.abc import Mapping
from typing import Any

import streamlit as st

from core.files import OPTIONS, AmbiguousFile, Reading, ReadOptions, read_bytes
from core.files.guards import MAX_CELLS
from core.model.constellation import Design
from core.model.errors import InputError
from core.model.limits import MAX_K, MAX_M
from pages.shell.text import plain
from pages.widgets import shelf

_NUMBERS = {"k": (1, MAX_K), "users": (1, MAX_M), "skip_rows": (0, MAX_CELLS)}
_STATE = "files:reading"


def _attempt(data: bytes, name: str, state: dict[str, Any]) -> Reading | InputError:
    """Read with the answers so far, unless that was done already."""
    options = ReadOptions(**state["answers"])
    if state.get("options") != options:
        shelf.own().pop(state.pop("kept", None), None)  # a corrected reading replaces the one before
        try:
            with st.spinner("Reading the file…"):
                state["outcome"] = read_bytes(data, name, options)
        except InputError as error:
            state["outcome"] = error
        state["options"] = options
    return state["outcome"]


def _answer(state: dict[str, Any], option: str, key: str) -> None:
    state["answers"][option] = st.session_state[key]
    state["edits"] += 1  # new keys, so that every control shows the answers as they now stand


def _choice(
    state: dict[str, Any], option: str, label: str, choices: Mapping[Any, str], placeholder: str, prefix: str
) -> None:
    key, values, now = (
        f"{prefix}:{state['id']}:{state['edits']}:{option}",
        list(choices),
        state["answers"].get(option),
    )
    st.selectbox(
        label,
        values,
        values.index(now) if now in values else None,
        lambda value: choices[value],
        key=key,
        placeholder=placeholder,
        on_change=_answer,
        args=(state, option, key),
    )


def _corrections(state: dict[str, Any], reading: Reading | None) -> None:
    with st.expander("Correct how it is read", key="files:correct"):
        columns = st.columns(3)
        idle = {
            n for n in ("variable", "delimiter", "decimal") if reading and getattr(reading.options, n) is None
        }
        for number, (name, option) in enumerate(item for item in OPTIONS.items() if item[0] not in idle):
            choices = {v: v for v in state["variables"]} if name == "variable" else option.choices
            applied = getattr(reading.options, name) if reading else None
            automatic = "Automatic" + (f": {choices.get(applied, applied)}" if applied is not None else "")
            with columns[number % 3]:
                if name in _NUMBERS:
                    key = f"correct:{state['id']}:{state['edits']}:{name}"
                    st.number_input(
                        option.title,
                        *_NUMBERS[name],
                        state["answers"].get(name),
                        key=key,
                        placeholder=automatic,
                        on_change=_answer,
                        args=(state, name, key),
                    )
                else:
                    _choice(state, name, option.title, choices, automatic, "correct")
        if st.button("Back to automatic", disabled=not any(v is not None for v in state["answers"].values())):
            state.update(answers={}, edits=state["edits"] + 1)
            st.rerun()


def open_file(data: bytes, name: str) -> Design | None:
    """The design in a file, put on the shelf; None while a question is open or the file cannot be read."""
    identity = hashlib.sha256(name.encode() + data).hexdigest()[:16]
    if st.session_state.get(_STATE, {}).get("id") != identity:
        st.session_state[_STATE] = {"id": identity, "answers": {}, "edits": 0, "variables": ()}
    state = st.session_state[_STATE]
    outcome = _attempt(data, name, state)
    if isinstance(outcome, AmbiguousFile):
        st.info(plain(outcome.question))
        _choice(state, outcome.option, "Your answer", outcome.choices, "Choose", "answer")
    elif isinstance(outcome, InputError):
        st.warning(plain(outcome))
    else:
        state["variables"] = outcome.variables
        st.success(
            plain(" ".join(outcome.notes) or "The file says what it holds, so nothing had to be guessed.")
        )
    _corrections(state, outcome if isinstance(outcome, Reading) else None)
    if not isinstance(outcome, Reading):
        return None
    before = set(shelf.own())
    design = shelf.keep(outcome.design)
    if design.name not in before:
        state["kept"] = design.name
    return design
