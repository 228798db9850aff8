"""Opening a user's file on a page: how it was read, questions about it, and corrections."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.files import OPTIONS, READABLE, AmbiguousFile, Reading, ReadOptions, read_bytes
from core.files.options import NUMBERS
from core.files.questions import Possibility
from core.model.constellation import Design
from core.model.errors import InputError
from pages.files.picture import picture
from pages.shell.text import plain
from pages.widgets import shelf

_STATE = "files:reading"
_CARDS_IN_A_ROW = 4
_ONLY_WHERE_USED = ("delimiter", "decimal", "signs", "line_ends", "label_variable")


@dataclass
class _Opened:
    """One file on the page.

    Parameters
    ----------
    id : a digest of its name and its bytes.
    answers, edits : the user's answers about it, and how often they have changed.
    options, outcome : how it was last read, and what that gave.
    kept : the design that this reading added to recent work.
    choices : the variables and columns that it offers, by the option that picks one.
    """

    id: str
    answers: dict[str, Any] = field(default_factory=dict)
    edits: int = 0
    options: ReadOptions | None = None
    outcome: Reading | InputError | None = None
    kept: Design | None = None
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def key(self, name: str) -> str:
        """A new key after each edit, so that every control shows the answers as they now stand."""
        return f"files:{self.id}:{self.edits}:{name}"

    def answer(self, answers: Mapping[str, Any]) -> None:
        self.answers |= answers
        self.edits += 1

    def take(self, option: str) -> None:
        value = st.session_state[self.key(option)]
        self.answer({option: None if value == "" else value})

    def start_again(self) -> None:
        self.answer(dict.fromkeys(self.answers))


def _attempt(data: bytes, name: str, opened: _Opened) -> None:
    """Read with the answers so far, unless that was done already. A new reading replaces the one before."""
    options = ReadOptions(**opened.answers)
    if opened.options == options:
        return
    if opened.kept:
        shelf.forget(opened.kept)
    opened.kept = None
    try:
        with st.spinner("Reading the file…"):
            opened.outcome = reading = read_bytes(data, name, options)
        opened.choices = {
            "variable": reading.variables,
            "label_variable": reading.variables,
            "column": reading.columns,
        }
        earlier = set(shelf.catalogue().own)
        kept = shelf.keep(reading.design)
        opened.kept = None if kept.name in earlier else kept  # what was there before is not ours to remove
    except InputError as error:
        opened.outcome = error
    opened.options = options


def _card(way: Possibility, opened: _Opened, number: int) -> None:
    with st.container(border=True, height="stretch", gap="xsmall", horizontal_alignment="center"):
        label = f"Read as {way.size}" if way.size else "Read it this way"
        st.button(
            label, opened.key(f"way:{number}"), on_click=opened.answer, args=(way.answers,), width="stretch"
        )
        if way.design:
            st.image(picture(way.design))
        if titles := [title for title in way.titles if title != way.size]:
            st.markdown(plain(". ".join(titles)), text_alignment="center")


def _ask(question: AmbiguousFile, opened: _Opened) -> None:
    for first in range(0, len(question.readings[:48]), _CARDS_IN_A_ROW):
        ways = question.readings[first : first + _CARDS_IN_A_ROW]
        for number, (column, way) in enumerate(zip(st.columns(_CARDS_IN_A_ROW), ways, strict=False), first):
            with column:
                _card(way, opened, number)


def _control(name: str, choices: Mapping[str, str], opened: _Opened, applied: Any) -> None:
    title, now = OPTIONS[name].title, opened.answers.get(name)
    automatic = "Automatic" + (f": {choices.get(applied, applied)}" if applied is not None else "")
    shared: dict[str, Any] = {
        "key": opened.key(name),
        "placeholder": automatic,
        "help": OPTIONS[name].help,
        "on_change": opened.take,
        "args": (name,),
    }
    if name in NUMBERS:
        st.number_input(title, *NUMBERS[name], now, **shared)
    elif choices:
        st.selectbox(
            title,
            list(choices),
            list(choices).index(str(now)) if now in choices else None,
            choices.__getitem__,
            **shared,
        )
    else:
        st.text_input(title, now or "", 40, **shared)


def _corrections(opened: _Opened) -> None:
    """A control for each option that can bear on this file."""
    applied = opened.outcome.options if isinstance(opened.outcome, Reading) else None
    lists: dict[str, Mapping[str, str]] = {name: option.choices for name, option in OPTIONS.items()}
    lists |= {name: {value: value for value in values} for name, values in opened.choices.items()}
    lists["format"] = READABLE
    idle = {name for name in ("variable", "label_variable", "column") if len(lists[name]) < 2}
    idle |= {name for name in _ONLY_WHERE_USED if applied and getattr(applied, name) is None}
    with st.popover("Correct how it is read", icon=":material/tune:"), st.container(width=660):
        columns = st.columns(3)
        for number, name in enumerate(name for name in OPTIONS if name not in idle):
            with columns[number % 3]:
                _control(name, lists[name], opened, getattr(applied, name, None))


def refused() -> bool:
    """Whether the file that was last opened could not be read, and raised no question either."""
    return not isinstance(st.session_state[_STATE].outcome, Reading | AmbiguousFile)


def open_file(data: bytes, name: str, toolbar: DeltaGenerator) -> Design | None:
    """The design in a file, kept as recent work; None while a question is open or the file cannot be read."""
    identity = hashlib.sha256(name.encode(errors="replace") + data).hexdigest()[:16]
    if _STATE not in st.session_state or st.session_state[_STATE].id != identity:
        st.session_state[_STATE] = _Opened(identity)
    opened: _Opened = st.session_state[_STATE]
    _attempt(data, name, opened)
    with toolbar:
        _corrections(opened)
        if any(value is not None for value in opened.answers.values()):
            st.button("Undo my choices", icon=":material/undo:", on_click=opened.start_again)
        st.caption(plain(name[:80]))
    outcome = opened.outcome
    if isinstance(outcome, Reading):
        st.success(
            plain(" ".join(outcome.notes) or "The file says what it holds, so nothing had to be guessed.")
        )
        return shelf.keep(outcome.design)
    if isinstance(outcome, AmbiguousFile):
        st.info(plain(outcome.question))
        _ask(outcome, opened)
    else:
        st.warning(plain(outcome))
    return None
