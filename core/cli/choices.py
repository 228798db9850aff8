"""Kinds of option value that several commands take."""

from collections.abc import Collection
from typing import Any

import click


class Listed(click.Choice):
    """One of the names in a list, as that list stands when it is used.

    Parameters
    ----------
    names : the list, such as that of the channels, methods or detectors.
    """

    def __init__(self, names: Collection[str]) -> None:
        self._names, self.case_sensitive = names, True

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(self._names)


class Count(click.ParamType):
    """A whole number, also when written as 1e7."""

    name = "count"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        try:
            if float(value).is_integer():
                return int(float(value))
        except ValueError:
            pass
        self.fail(f"it takes a whole number such as 200 or 1e7, not {value!r}.", param, ctx)
