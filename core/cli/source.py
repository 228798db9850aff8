"""The SOURCE argument and the options that say how to read a file."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from core.cli.choices import Listed
from core.cli.console import note
from core.files import OPTIONS, READABLE, ReadOptions
from core.files.options import NUMBERS
from core.store.sources import read_source


def source_argument(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command SOURCE and the reading options; the function receives `design` in their place."""

    @wraps(function)
    def with_design(*arguments: Any, source: str, **values: Any) -> Any:
        options = ReadOptions(**{name: values.pop(f"read_{name}") for name in OPTIONS})
        reading = read_source(source, options)
        for sentence in reading.notes:
            note(sentence)
        return function(*arguments, design=reading.design, **values)

    for name, option in reversed(OPTIONS.items()):
        kind: Any = int if name in NUMBERS else Listed(READABLE) if name == "format" else str
        if option.choices:
            kind = click.Choice(list(option.choices), case_sensitive=False)
        click.option(option.flag, f"read_{name}", type=kind, help=f"In a file: {_lowered(option.help)}")(
            with_design
        )
    return click.argument("source")(with_design)


def _lowered(title: str) -> str:
    return title[0].lower() + title[1:]
