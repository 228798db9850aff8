"""What a user can say about how to read a file, and what comes back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Any

from core.files.guards import MAX_CELLS
from core.model.constellation import Design
from core.model.errors import InputError, check_choice, check_whole
from core.model.limits import MAX_K, MAX_M


@dataclass(frozen=True)
class Option:
    """One field of `ReadOptions` as users meet it. `choices` maps values to titles, where they are fixed."""

    flag: str
    title: str
    choices: Mapping[str, str] = field(default_factory=dict)


_AXES = {"n": "resources", "m": "codewords", "j": "users"}

OPTIONS = {
    "variable": Option("--variable", "Variable or sheet"),
    "k": Option("-K", "Complex dimensions K"),
    "orientation": Option(
        "--orientation", "Orientation", {"rows": "One point per row", "columns": "One point per column"}
    ),
    "pairing": Option(
        "--pairing",
        "How real numbers pair up",
        {
            "interleaved": "Re, Im, Re, Im, …",
            "halves": "All Re, then all Im",
            "real": "No pairs: every coordinate is real",
            "neighbours": "A point takes two rows or columns: Re, then Im",
        },
    ),
    "labels": Option(
        "--labels",
        "Label column",
        {
            "none": "There is none",
            "bits": "Bits, such as 0110",
            "index": "Numbers from 0 or from 1",
            "ignore": "There is one, but keep the file's order",
        },
    ),
    "label_column": Option("--label-column", "Place of the label column", {"first": "First", "last": "Last"}),
    "users": Option("--users", "Users J of a codebook stored as one matrix"),
    "axes": Option(
        "--axes",
        "Axes of a three-dimensional array",
        {
            **{"".join(order): " × ".join(map(_AXES.__getitem__, order)) for order in permutations(_AXES)},
            "pairs": "A constellation whose last axis holds Re and Im",
        },
    ),
    "skip_rows": Option("--skip-rows", "Rows to skip at the top"),
    "delimiter": Option(
        "--delimiter",
        "Column separator",
        {"comma": "Comma", "semicolon": "Semicolon", "tab": "Tab", "bar": "Vertical bar", "space": "Spaces"},
    ),
    "decimal": Option("--decimal", "Decimal mark", {"point": "Point: 0.5", "comma": "Comma: 0,5"}),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Corrections to the way a file is read; None leaves the matter to the reader. See `OPTIONS`."""

    variable: str | None = None
    k: int | None = None
    orientation: str | None = None
    pairing: str | None = None
    labels: str | None = None
    label_column: str | None = None
    users: int | None = None
    axes: str | None = None
    skip_rows: int | None = None
    delimiter: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.k is not None:
            check_whole("K", self.k, 1, MAX_K)
        if self.users is not None:
            check_whole("The number of users J", self.users, 1, MAX_M)
        if self.skip_rows is not None:
            check_whole("The number of rows to skip", self.skip_rows, 0, MAX_CELLS)
        for name, option in OPTIONS.items():
            if option.choices and getattr(self, name) is not None:
                check_choice(option.flag, getattr(self, name), option.choices)


@dataclass(frozen=True)
class Reading:
    """A design and how it was read.

    `options` holds what was applied, None where an option had no bearing; `notes` has a sentence for
    each judgement; `variables` names every array or sheet that could have been chosen.
    """

    design: Design
    options: ReadOptions = field(default_factory=ReadOptions)
    notes: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()


class AmbiguousFile(InputError):
    """The file can be read in several ways. `choices` maps values of the `ReadOptions` field to titles."""

    def __init__(self, cause: str, option: str, question: str, choices: Mapping[Any, str]) -> None:
        super().__init__(cause, option, question, dict(choices))
        self.cause, self.option, self.choices = cause, option, dict(choices)
        self.question = f"{cause}. {question}"

    def __str__(self) -> str:
        shown = listed([str(choice) for choice in self.choices], "or")
        return f"{self.cause}, so choose with {OPTIONS[self.option].flag}: {shown}."


def ask(cause: str, option: str, question: str, *values: str) -> AmbiguousFile:
    """The question about an option with fixed choices: all of them, or just `values`."""
    titles = OPTIONS[option].choices
    return AmbiguousFile(cause, option, question, {value: titles[value] for value in values or titles})


def listed(words: list[str], last: str = "and", most: int = 12) -> str:
    """Words as a sentence lists them.

    >>> listed(["a", "b", "c"], "or")
    'a, b or c'
    """
    words = [" ".join(word.split())[:60] for word in words]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


@dataclass
class Account:
    """One reading under way: what the user `asked` for, what has been `applied`, and the notes so far."""

    asked: ReadOptions
    applied: ReadOptions = field(default_factory=ReadOptions)
    notes: list[str] = field(default_factory=list)
    variables: tuple[str, ...] = ()

    def record(self, note: str = "", **applied: Any) -> None:
        self.applied = replace(self.applied, **applied)
        if note:
            self.notes.append(note)
