"""The SOURCE argument and the options that say how to read a file."""

from collections.abc import Callable, Iterable
from functools import partial, wraps
from itertools import chain
from typing import Any

import click

from core.cli.choices import Listed
from core.cli.console import note
from core.files import OPTIONS, READABLE, ReadOptions
from core.files.options import NUMBERS
from core.model.constellation import Design
from core.model.errors import InputError
from core.store.catalogue import OWN, Catalogue, named, numbered
from core.store.sources import read_source


def find_design(source: str, options: ReadOptions) -> Design:
    if source.startswith(OWN):
        if design := Catalogue().find(source.removeprefix(OWN)):
            return design
        raise InputError(f"{source!r:.90} is not among this computer's designs; give its file instead.")
    reading = read_source(source, options)
    for sentence in reading.notes:
        note(sentence)
    return reading.design


def _told_apart(designs: Iterable[Design]) -> list[Design]:
    """Of two designs with one name, the second is "#2"."""
    found: dict[str, Design] = {}
    for design in designs:
        name = next(name for name in chain([design.name], numbered(design.name)) if name not in found)
        found[name] = named(design, name)
    return list(found.values())


def source_argument(
    function: Callable[..., Any], many: bool = False, required: bool = True
) -> Callable[..., Any]:
    """Give a command SOURCE and the reading options; the function receives `design` in their place.

    With `many`, it takes several and receives `designs`. Unless one is `required`, there may be none.
    """

    @wraps(function)
    def with_design(*arguments: Any, source: Any, **values: Any) -> Any:
        options = ReadOptions(**{name: values.pop(f"read_{name}") for name in OPTIONS})
        if many:
            return function(
                *arguments, designs=_told_apart(find_design(each, options) for each in source), **values
            )
        return function(*arguments, design=find_design(source, options), **values)

    for name, option in reversed(OPTIONS.items()):
        kind: Any = int if name in NUMBERS else Listed(READABLE) if name == "format" else str
        if option.choices:
            kind = click.Choice(list(option.choices), case_sensitive=False)
        click.option(option.flag, f"read_{name}", type=kind, help=f"In a file: {_lowered(option.help)}")(
            with_design
        )
    return click.argument("source", nargs=-1 if many else 1, required=required)(with_design)


sources_argument = partial(source_argument, many=True)


def _lowered(title: str) -> str:
    return title[0].lower() + title[1:]
