"""The error that users are meant to read, and the checks that raise it."""

import math
from collections.abc import Collection
from dataclasses import fields
from numbers import Integral, Real
from typing import Any


class InputError(ValueError):
    """Bad input. The message is one plain sentence that gives the rule and the value."""


def check_whole(name: str, value: object, low: int, high: int) -> None:
    """Refuse anything but a whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value}.")


def check_number(name: str, value: object, low: float, high: float) -> None:
    """Refuse anything but a finite number from `low` to `high`."""
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    if not (math.isfinite(number) and low <= number <= high):
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value}.")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse anything that is not among `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")


def check_type(name: str, value: object, kind: Any, words: str) -> None:
    """Refuse anything that is not of the type `kind`, which `words` name."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be {words}, not a value of type {type(value).__name__}.")


def use_plain_numbers(settings: Any) -> None:
    """Turn the numbers of a frozen dataclass, such as NumPy's or a Fraction, into Python's int and float."""
    for field in fields(settings):
        value = getattr(settings, field.name)
        if isinstance(value, Real) and not isinstance(value, bool):
            plain = int(value) if isinstance(value, Integral) else float(value)
            object.__setattr__(settings, field.name, plain)
