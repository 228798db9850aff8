"""The settings that a part lets the user choose. Options, controls and sweep axes follow from them."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cache
from typing import Any

from core.model.errors import InputError, check_choice, check_number, check_whole

_PREFIXED_UNITS = ("s", "Hz")
_PREFIXES = {-3: "n", -2: "µ", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}


def with_prefix(value: float, unit: str) -> str:
    """
    >>> with_prefix(360e3, "Hz"), with_prefix(1e-6, "s")
    ('360 kHz', '1 µs')
    """
    thousands = min(max(math.floor(math.log10(value) / 3 + 1e-9), -3), 3) if value > 0 else 0
    return f"{value / 1000**thousands:g} {_PREFIXES[thousands]}{unit}"


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """One setting of a part of a link.

    Parameters
    ----------
    name : the keyword in Python, in recipes and in an address. The flag has - in place of _.
    kind : int, float or str.
    default : the value unless the user gives one. If it is None, the setting may be left unset.
    help : one or two sentences for users.
    noun : what an error message calls it, such as "number of antennas". By default it is the name.
    unit : the unit of a number, such as "Hz".
    low, high : the range of a number.
    choices : the values that text may have, each with its title.
    phrase : how the label of a link words a value, such as "{} antennas".
    needs : another parameter, without which this one has no meaning. That one must not be at its default.
    replaced_by : another parameter that decides this one, once it is set.
    fraction : whether a value is written as a fraction, such as 1/2, where that is exact.
    """

    name: str
    kind: type
    default: Any
    help: str = ""
    noun: str = ""
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    phrase: str = ""
    needs: str = ""
    replaced_by: str = ""
    fraction: bool = False

    @property
    def title(self) -> str:
        """The label of a control, and the heading of a column."""
        return self.name.replace("_", " ").capitalize()

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def subject(self) -> str:
        """The beginning of a sentence about it."""
        return f"The {self.noun or self.title.lower()}"

    def check(self, value: Any) -> Any:
        """The value as a plain int, float or str, or InputError if it is not allowed."""
        subject = f"{self.subject} ({self.unit})" if self.unit else self.subject
        if value is None and self.default is None:
            return None
        if self.kind is str:
            check_choice(subject, value, self.choices or [str(value)])
        elif self.kind is int:
            check_whole(subject, value, int(max(self.low, -(2**53))), int(min(self.high, 2**53)))
        else:
            check_number(subject, value, self.low, self.high)
        return self.kind(value) + self.kind()  # adding zero turns -0.0 into 0.0

    def parse(self, text: str) -> Any:
        """The checked value of what a user typed. A number may be written as a fraction.

        >>> Parameter(name="code_rate", kind=float, default=None).parse("3/4")
        0.75
        """
        if self.kind is str:
            return self.check(text.strip())
        above, slash, below = text.replace("−", "-").partition("/")
        try:
            number = float(above) / (float(below) if slash else 1)
        except (ValueError, ZeroDivisionError):
            raise InputError(f"{self.subject} must be a number, not {text!r:.40}.") from None
        return self.check(int(number) if self.kind is int and number.is_integer() else number)

    def text(self, value: Any) -> str:
        """The shortest text that `parse` reads as this value."""
        if self.fraction and float(ratio := Fraction(value).limit_denominator(20)) == value:
            return str(ratio)
        return str(value).removesuffix(".0") if self.kind is float else str(value)

    def words(self, value: Any) -> str:
        """The value as a part of a label.

        >>> Parameter(name="delay_spread", kind=float, default=0, unit="s").words(3e-7)
        'delay spread 300 ns'
        """
        text = self.choices.get(value, self.text(value))
        if self.unit in _PREFIXED_UNITS:
            text = with_prefix(value, self.unit)
        return (self.phrase or f"{self.noun or self.title.lower()} {{}}").format(text)


def parameter(default: Any, help: str, **more: Any) -> Any:
    """Declare a field of a dataclass as a `Parameter`. Its kind is that of the default, if not given."""
    return field(default=default, metadata={"help": help, **more})


def parameters_of(part: Any) -> tuple[Parameter, ...]:
    """Each field of a dataclass that `parameter` made, or whose default is a number or text."""
    return _declared(part if isinstance(part, type) else part.__class__)


@cache
def _declared(part: Any) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(**{"name": own.name, "default": own.default, "kind": type(own.default), **own.metadata})
        for own in fields(part)
        if own.metadata or type(own.default) in (int, float, str)
    )


def check_parameters(part: Any) -> None:
    """Check each parameter of a frozen dataclass, and make its value plain. For `__post_init__`."""
    for own in parameters_of(part):
        object.__setattr__(part, own.name, own.check(getattr(part, own.name)))


def meaningful(parameters: Collection[Parameter], values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `values` that belong to these parameters, are set, and have the parameter that they need."""
    defaults = {own.name: own.default for own in parameters}
    return {
        own.name: values[own.name]
        for own in parameters
        if values.get(own.name) is not None
        and (not own.needs or values.get(own.needs) not in (None, defaults.get(own.needs)))
    }


def unreplaced(parameters: Collection[Parameter], values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` without those that another of them decides."""
    replaced = {own.name for own in parameters if values.get(own.replaced_by) is not None}
    return {name: value for name, value in values.items() if name not in replaced}


def settings_of(part: Any) -> dict[str, Any]:
    """The meaningful values of a dataclass's parameters."""
    return meaningful(parameters_of(part), vars(part))


def changed_words(part: Any, always: Collection[str] = ()) -> list[str]:
    """The words for a dataclass's settings: those named in `always`, then any that is not at its default."""
    values = unreplaced(parameters_of(part), settings_of(part))
    places = {name: place for place, name in enumerate(always)}
    declared = sorted(parameters_of(part), key=lambda own: places.get(own.name, len(places)))
    shown = [own for own in declared if own.name in always or values.get(own.name) != own.default]
    return [own.words(values[own.name]) for own in shown if own.name in values]
