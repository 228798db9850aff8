"""Controls whose values are settings in the address. Further keywords go to the Streamlit widget."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from core.model.errors import InputError
from pages.shell import address
from pages.shell.address import as_text
from pages.shell.frame import guarded

Options = Mapping[str, Any] | Iterable[Any]
"""The values to choose from, or a mapping from each one's text in the address to the value."""

Title = Callable[[Any], Any] | None
"""What a control shows for a value, if that is not its text. An address may give the title too."""


def _beginning_with(value: Any, widget: Callable[..., Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """The keyword for a widget's first value. A browser that is slow to load the widget sees only that."""
    if widget in (st.selectbox, st.radio):
        return {"index": [*more["options"]].index(value)}
    return {"default" if widget in (st.segmented_control, st.pills) else "value": value}


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    default: Any,
    parse: Callable[[str], Any] = str,
    text: Callable[[Any], str] = as_text,
    pinned: bool = False,
    **more: Any,
) -> Any:
    """Any widget with one value. The address leaves the default out, unless it is `pinned` there."""
    shown = None if default is None else more.get("format_func", text)(default)
    value = address.read(key, default, parse, shown)
    identity = (widget, *map(more.get, ("min_value", "max_value", "step", "options")))
    left_out = [None] if pinned else [None, default]
    if pinned:
        address.write({key: text(value)})
    address.attach(key, value, lambda now: None if now in left_out else text(now), identity)
    widget(label, key=key, **more | ({} if default is None else _beginning_with(value, widget, more)))
    return value


class _Choices:
    """What a widget holds for each option: the value itself, or its text if the options are a mapping.

    Parameters
    ----------
    options, title : see `Options` and `Title`.
    """

    def __init__(self, options: Options, title: Title) -> None:
        self.values = dict(options) if isinstance(options, Mapping) else {item: item for item in options}
        self.titles = {held: title(value) if title else as_text(held) for held, value in self.values.items()}

    def title(self, held: Any) -> str:
        return self.titles.get(held, str(held))

    def holding(self, value: Any) -> Any:
        return next((held for held, own in self.values.items() if own == value), value)

    def parse(self, text: str) -> Any:
        spelt = {title: held for held, title in self.titles.items()} | {as_text(h): h for h in self.values}
        if text in spelt or (text := as_text(float(text))) in spelt:
            return spelt[text]
        raise ValueError(text)


def choice(
    label: str,
    key: str,
    options: Options,
    default: Any = None,
    widget: Callable[..., Any] = st.selectbox,
    title: Title = None,
    **more: Any,
) -> Any:
    """One of `options`, and at first `default` or else the first."""
    known = _Choices(options, title)
    usual = next(iter(known.values)) if default is None else known.holding(default)
    if widget in (st.segmented_control, st.pills):
        more |= {"required": True}
    more |= {"options": [*known.values], "format_func": known.title}
    return known.values[bound(widget, label, key, usual, known.parse, **more)]


def choices(
    label: str, key: str, options: Options, default: Iterable[Any] = (), title: Title = None, **more: Any
) -> list[Any]:
    """Any number of `options`, in the order in which they were picked."""
    known, picked, whole = _Choices(options, title), [], True
    usual, texts = [*map(known.holding, default)], address.read_all(key)
    for text in filter(None, dict.fromkeys(texts)):
        try:
            picked.append(known.parse(text))
        except ValueError:
            whole = False
    if not whole:
        address.reject(key, ", ".join(map(known.title, picked or usual)) or "nothing")
        address.write({key: picked or None})
    held = picked if picked or (texts and whole) else usual
    address.attach(key, held, lambda now: None if now == usual else now)
    st.multiselect(label, [*known.values], held, key=key, format_func=known.title, select_all=False, **more)
    return [known.values[each] for each in held]


def number(
    label: str,
    key: str,
    default: float | None,
    low: float,
    high: float,
    widget: Callable[..., Any] = st.number_input,
    kind: type | None = None,
    **more: Any,
) -> Any:
    """A number from `low` to `high`, of the same kind as `low`. It can be left empty if `default` is None."""
    cast = kind or type(low if default is None else default)

    def parse(text: str) -> float:
        if not low <= (value := float(text)) <= high or value != cast(value):
            sort = "whole number" if cast is int else "number"
            raise InputError(f"It must be a {sort} from {as_text(low)} to {as_text(high)}.")
        return cast(value)

    limits = {"min_value": cast(low), "max_value": cast(high), "value": default}
    return bound(widget, label, key, default, parse, **limits, **more)


def switch(label: str, key: str, default: bool, widget: Callable[..., Any] = st.toggle, **more: Any) -> bool:
    return bound(widget, label, key, default, lambda text: ("false", "true").index(text.lower()) > 0, **more)


def text(
    label: str, key: str, default: str = "", widget: Callable[..., Any] = st.text_input, **more: Any
) -> str:
    return bound(widget, label, key, default, **more)


def open_view(titles: Iterable[str], key: str = "view") -> str:
    """The title of the view that is open, or is about to be."""
    known = _Choices([*titles], None)
    return address.read(key, next(iter(known.values)), known.parse)


def views(shows: Mapping[str, Callable[[], object]], key: str = "view") -> None:
    """A tab for each title. Only the open view is run, and the address always names it."""
    titles: Sequence[str] = [*shows]
    title = open_view(titles, key)
    address.write({key: title})
    address.attach(key, title, str, titles)
    with st.tabs(titles, key=key, on_change="rerun")[titles.index(title)]:
        shows[title]()


def action(label: str, subject: object, callback: Callable[..., object], *args: Any, **more: Any) -> None:
    """A button that calls `callback(*args)` once, for the thing that was on screen when it was pressed.

    `subject` names that thing, and so becomes part of the button: a press that arrives after the page has
    moved on to another thing is dropped. history.js drops the second half of any double click.
    """

    def act() -> None:
        with guarded():
            callback(*args)

    st.button(label, key=f"action:{label}:{subject}", on_click=act, **more)
