"""A page's settings. They live in its address and nowhere else, so Back, a reload and a restart keep them.

The server holds the address as it should be, and the browser follows a moment later. The browser's own
address is therefore taken only on arrival: from a link, from Back or Forward, or in a new tab.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from core.model.errors import InputError
from pages.shell.internals import came_from_history
from pages.shell.text import plain

Query = dict[str, list[str]]


@dataclass
class _Control:
    """A widget that shows a setting.

    Parameters
    ----------
    held, setting : the value that it was last known to have, and what turns a value into the setting.
    identity : see `attach`.
    delivered : whether the browser surely has that value. What a run drew can be lost if it is cut short.
    replaced : the value that it had before the page set it, if the user has not moved it since.
    """

    held: Any
    setting: Callable[[Any], object]
    identity: object
    delivered: bool = False
    replaced: tuple[Any, ...] = ()


@dataclass
class _Tab:
    """What the server knows of one tab.

    Parameters
    ----------
    page, queries : the page that is open, and the settings that each page last had.
    sent : the addresses that the browser has been given on this page.
    unread : the settings that arrived with the address and have not been checked yet.
    controls : the widgets of this page, by their keys.
    remarks, place : the sentences on unusable settings, and the container that shows them.
    """

    page: str = ""
    queries: dict[str, Query] = field(default_factory=dict)
    sent: set[str] = field(default_factory=set)
    unread: set[str] = field(default_factory=set)
    controls: dict[str, _Control] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    place: Any = None


def _tab() -> _Tab:
    return st.session_state.setdefault("address:tab", _Tab())


def _settings() -> Query:
    return _tab().queries.setdefault(_tab().page, {})


def as_query(values: Mapping[str, object]) -> Query:
    """Values as an address holds them. None is left out, and a list repeats its name.

    >>> as_query({"K": 2, "lambda": 1.0, "qam": False, "designs": ["A", "B"], "goals": [], "seed": None})
    {'K': ['2'], 'lambda': ['1'], 'qam': ['false'], 'designs': ['A', 'B'], 'goals': ['']}
    """
    return {
        key: [*map(as_text, value)] or [""] if isinstance(value, list | tuple) else [as_text(value)]
        for key, value in values.items()
        if value is not None
    }


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def in_browser() -> Query:
    return {key: st.query_params.get_all(key) for key in st.query_params}


def open_page(page: str, upgrade: Callable[[Query], Query]) -> None:
    """Begin a run of a page. `upgrade` translates an address that an earlier release wrote."""
    tab, given = _tab(), in_browser()
    # A click on the old page while the new one opens brings the old page back with the new one's address.
    unknown = given and _signature(given) not in tab.sent
    linked = unknown or came_from_history() or not tab.queries
    if linked:
        tab.queries[page] = upgrade(given)
    if linked or page != tab.page:
        tab.page, tab.controls, tab.remarks, tab.sent = page, {}, [], {_signature(given)}
        tab.unread = set(_settings())
    tab.place = st.container()
    for key in [*tab.controls]:
        _take_move(key)
    tab.controls = {key: control for key, control in tab.controls.items() if control.delivered}
    for sentence in tab.remarks:
        remark(sentence)


def close_page() -> None:
    """End a run that has drawn the whole page."""
    for control in _tab().controls.values():
        control.delivered = True


def leave_for(page: str, query: Query) -> None:
    """Make the next arrival at `page` open these settings, in place of those that it last had."""
    _tab().page, _tab().queries[page] = "", query


def query() -> Query:
    """All the settings of this page."""
    return {key: [*texts] for key, texts in _settings().items()}


def read_all(key: str) -> list[str]:
    """The texts of a setting that is a list."""
    _take_move(key)
    _publish()
    return [*_settings().get(key, ())]


def read(key: str, default: Any, parse: Callable[[str], Any] = str, used: str | None = None) -> Any:
    """A setting. If `parse` refuses its text, the page says that `default`, or `used`, stands in for it."""
    if not (texts := read_all(key)):
        return default
    try:
        value = parse(texts[-1])
    except ValueError as error:
        instead = used or ("the usual value" if default in (None, "") else as_text(default))
        reject(key, instead, str(error) if isinstance(error, InputError) else "")
        return default
    _tab().unread.discard(key)
    return value


def write(values: Mapping[str, object]) -> None:
    """Change some settings; None takes one out. Their controls follow when they are next drawn."""
    for key in values:
        _take_move(key)
        _set(key, values[key])
    _publish()


def reject(key: str, used: object, why: str = "") -> None:
    """Take an unusable setting out, and say what is used in its place if it arrived with the address."""
    tab = _tab()
    if key in tab.unread:
        given = ", ".join(_settings()[key])
        sentence = f"The address sets {key} to “{given[:60]}”, which cannot be used, so the page uses {used}."
        tab.remarks.append(f"{sentence} {why}")
        remark(tab.remarks[-1])
    write({key: None})


def attach(key: str, value: Any, setting: Callable[[Any], object], identity: object = None) -> None:
    """Make the widget `key`, which is drawn next, show `value`, and write its moves as `setting(value)`.

    A widget that has the value already is left alone, because the user may be moving it or typing in it.
    `identity` holds whatever makes Streamlit take it for a new widget.
    """
    state, known = st.session_state, _tab().controls.get(key)
    if known and known.identity == identity and key in state and state[key] == value:
        known.held, known.setting = value, setting
    else:
        replaced = (state[key],) if key in state and state[key] != value else ()
        state[key], _tab().controls[key] = value, _Control(value, setting, identity, False, replaced)


def forget_late_values() -> None:
    """For a poll that runs the page again: it may have left the browser before a control there was set."""
    state, controls = st.session_state, _tab().controls
    for key in [key for key in controls if key in state and state[key] in controls[key].replaced]:
        del controls[key]


def _take_move(key: str) -> None:
    """A widget's callback would not do: a progress poll can bring a value that is already out of date."""
    control, state = _tab().controls.get(key), st.session_state
    if control and key in state and state[key] != control.held:
        control.held, control.delivered, control.replaced = state[key], True, ()
        _set(key, control.setting(control.held))
        _tab().remarks.clear()


def _set(key: str, value: object) -> None:
    _tab().unread.discard(key)
    if value is None:
        _settings().pop(key, None)
    else:
        _settings().update(as_query({key: value}))


def _signature(settings: Query) -> str:
    return repr(sorted(settings.items()))


def _publish() -> None:
    if _settings() != in_browser():
        st.query_params.from_dict(_settings())
        _tab().sent.add(_signature(_settings()))


def remark(sentence: str) -> None:
    """Say something about the settings at the top of the page."""
    _tab().place.info(plain(sentence), icon=":material/link:")
