"""What a user can say about how to read a file, and what comes back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from itertools import permutations
from typing import Any

from core.files.guards import MAX_CELLS
from core.model.constellation import Design
from core.model.errors import InputError, check_choice, check_whole
from core.model.limits import MAX_K, MAX_M


@dataclass(frozen=True)
class Option:
    """One field of `ReadOptions` as users meet it.

    Parameters
    ----------
    flag, title, help : its name on the command line and on the page, and a sentence that explains it.
    choices : the title of each value, where the values are fixed.
    """

    flag: str
    title: str
    help: str
    choices: Mapping[str, str]


NUMBERS = {"k": (1, MAX_K), "users": (1, MAX_M), "skip_rows": (0, MAX_CELLS)}
"""The options that are whole numbers, with their ranges."""

_AXES = {"n": "resources", "m": "codewords", "j": "users"}


def _option(title: str, help: str, choices: Mapping[str, str] | None = None) -> Any:
    return field(default=None, metadata={"title": title, "help": help, "choices": choices or {}})


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Corrections to the way a file is read; None leaves the matter to the reader.

    Parameters
    ----------
    variable : the name of the array or sheet that holds the points.
    column : the heading or number of the one column that holds the points, or "all".
    k : the number of complex dimensions K.
    orientation : whether the points are "rows" or "columns".
    pairing : how real numbers pair up: "interleaved", "halves", "real" or "neighbours".
    angles : "degrees", "radians" or "pi" if each pair is a magnitude and an angle, else "none".
    labels : "none", "bits", "index" (each point's label), "order" (each label's point), "axes"
        (bits for each axis) or "ignore".
    label_column : whether the labels are the "first" or the "last" column.
    label_variable : the name of the array or sheet that holds the labels.
    users : the number of users J of a codebook stored as one matrix.
    axes : the order of resources, codewords and users, such as "nmj", or "pairs".
    skip_rows : the number of rows to pass over at the top.
    delimiter : "comma", "semicolon", "tab", "bar" or "space".
    decimal : the decimal mark, "point" or "comma".
    signs : whether `2 +3i` is two numbers ("apart") or one ("joined").
    line_ends : whether the lines of a list are "rows" or only "wrap".
    encoding : the name of a text encoding, such as "cp1251".
    format : the name of a format, such as "complex64".

    >>> ReadOptions(k=2, orientation="rows").pairing is None
    True
    """

    variable: str | None = _option("Variable or sheet", "The array or sheet that holds the points.")
    column: str | None = _option(
        "Column", 'The one column that holds the points, or "all" if each column is a coordinate.'
    )
    k: int | None = _option("Complex dimensions K", "The number of complex dimensions of a point.")
    orientation: str | None = _option(
        "Orientation",
        "Whether each row or each column is a point.",
        {"rows": "One point per row", "columns": "One point per column"},
    )
    pairing: str | None = _option(
        "How real numbers pair up",
        "How real numbers form Re and Im.",
        {
            "interleaved": "Re, Im, Re, Im, …",
            "halves": "All Re, then all Im",
            "real": "No pairs: every coordinate is real",
            "neighbours": "A point takes two rows or columns: Re, then Im",
        },
    )
    angles: str | None = _option(
        "Magnitudes and angles",
        "The unit of the angles, if the points are magnitudes and angles.",
        {
            "none": "No angles: the numbers are Re and Im",
            "degrees": "Magnitude, then angle in degrees",
            "radians": "Magnitude, then angle in radians",
            "pi": "Magnitude, then angle in multiples of π",
        },
    )
    labels: str | None = _option(
        "Labels",
        "Whether the labels are bits, the label of each point (index) or the point of each label (order).",
        {
            "none": "There are none",
            "bits": "Bits, such as 0110",
            "index": "Each point's label, as a number from 0 or from 1",
            "order": "Each label's point, as a number from 0 or from 1",
            "axes": "Each axis has its own bits, and its levels combine with all others",
            "ignore": "There are labels, but keep the file's order",
        },
    )
    label_column: str | None = _option(
        "Place of the label column",
        "Which column holds the labels.",
        {"first": "First", "last": "Last"},
    )
    label_variable: str | None = _option(
        "Labels' variable or sheet", "The array or sheet that holds the labels."
    )
    users: int | None = _option(
        "Users J in one matrix", "The number of users, if one matrix holds a whole codebook."
    )
    axes: str | None = _option(
        "Order of three axes",
        "The order of the axes of an array: n for resources, m for codewords, j for users.",
        {
            **{"".join(order): " × ".join(map(_AXES.__getitem__, order)) for order in permutations(_AXES)},
            "pairs": "A constellation whose last axis holds Re and Im",
        },
    )
    skip_rows: int | None = _option("Rows to skip at the top", "The number of rows to pass over at the top.")
    delimiter: str | None = _option(
        "Column separator",
        "What separates the columns.",
        {"comma": "Comma", "semicolon": "Semicolon", "tab": "Tab", "bar": "Vertical bar", "space": "Spaces"},
    )
    decimal: str | None = _option(
        "Decimal mark", "The decimal mark.", {"point": "Point: 0.5", "comma": "Comma: 0,5"}
    )
    signs: str | None = _option(
        "Meaning of 2 +3i",
        "Whether 2 +3i is two numbers, as in MATLAB, or one.",
        {"apart": "2 +3i is two numbers, as in MATLAB", "joined": "2 +3i is one number"},
    )
    line_ends: str | None = _option(
        "Line ends within a list",
        "Whether each line is a row, or the lines are one wrapped list.",
        {"rows": "Each line is a row of a matrix", "wrap": "The lines are one long list"},
    )
    encoding: str | None = _option("Text encoding", "The text encoding, such as cp1251 or gbk.")
    format: str | None = _option("Format", "The format, if it is not recognised by itself.")

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            if (value := getattr(self, name)) is None:
                continue
            if name in NUMBERS:
                check_whole(option.flag, value, *NUMBERS[name])
            elif option.choices:
                check_choice(option.flag, value, option.choices)
            elif not isinstance(value, str):
                raise InputError(f"{option.flag} must be text, not {value!r:.40}.")


OPTIONS = {
    each.name: Option("-K" if each.name == "k" else f"--{each.name.replace('_', '-')}", **each.metadata)
    for each in fields(ReadOptions)
}


@dataclass(frozen=True)
class Reading:
    """A design and how it was read.

    Parameters
    ----------
    design : the constellation or codebook.
    options : what was applied, with None where an option had no bearing.
    notes : a sentence for each judgement.
    variables, columns : every array or sheet, and every column, that could have been chosen.
    """

    design: Design
    options: ReadOptions = field(default_factory=ReadOptions)
    notes: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


class ReadingNote(UserWarning):
    """The judgements that were made in reading a file, for callers who get only the design."""


def listed(words: list[str], last: str = "and", most: int = 12) -> str:
    """Words as a sentence lists them.

    >>> listed(["a", "b", "c"], "or")
    'a, b or c'
    """
    words = [" ".join(word.split())[:60] for word in words]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def numbered(noun: str, words: list[str], most: int = 12) -> str:
    """Such as "row 3" or "rows 3 and 4"."""
    return f"{noun if len(words) == 1 else noun + 's'} {listed(words, most=most)}"


@dataclass
class Account:
    """One reading under way.

    Parameters
    ----------
    asked, applied : the options that the user gave, and those that have been applied.
    notes, variables, columns : as in `Reading`, so far.
    """

    asked: ReadOptions
    applied: ReadOptions = field(default_factory=ReadOptions)
    notes: list[str] = field(default_factory=list)
    variables: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()

    def record(self, note: str = "", **applied: Any) -> None:
        self.applied = replace(self.applied, **applied)
        if note:
            self.notes.append(note)
