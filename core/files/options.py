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
    help: str
    choices: Mapping[str, str] = field(default_factory=dict)


NUMBERS = {"k": (1, MAX_K), "users": (1, MAX_M), "skip_rows": (0, MAX_CELLS)}
"""The options that are whole numbers, with their ranges."""

_AXES = {"n": "resources", "m": "codewords", "j": "users"}

OPTIONS = {
    "variable": Option("--variable", "Variable or sheet", "The array or sheet that holds the points."),
    "column": Option(
        "--column", "Column", 'The one column that holds the points, or "all" if each column is a coordinate.'
    ),
    "k": Option("-K", "Complex dimensions K", "The number of complex dimensions of a point."),
    "orientation": Option(
        "--orientation",
        "Orientation",
        "Whether each row or each column is a point.",
        {"rows": "One point per row", "columns": "One point per column"},
    ),
    "pairing": Option(
        "--pairing",
        "How real numbers pair up",
        "How real numbers form Re and Im.",
        {
            "interleaved": "Re, Im, Re, Im, …",
            "halves": "All Re, then all Im",
            "real": "No pairs: every coordinate is real",
            "neighbours": "A point takes two rows or columns: Re, then Im",
        },
    ),
    "angles": Option(
        "--angles",
        "Magnitudes and angles",
        "The unit of the angles, if the points are magnitudes and angles.",
        {
            "none": "No angles: the numbers are Re and Im",
            "degrees": "Magnitude, then angle in degrees",
            "radians": "Magnitude, then angle in radians",
            "pi": "Magnitude, then angle in multiples of π",
        },
    ),
    "labels": Option(
        "--labels",
        "Labels",
        "Whether the labels are bits, the label of each point (index) or the point of each label (order).",
        {
            "none": "There are none",
            "bits": "Bits, such as 0110",
            "index": "Each point's label, as a number from 0 or from 1",
            "order": "Each label's point, as a number from 0 or from 1",
            "ignore": "There are labels, but keep the file's order",
        },
    ),
    "label_column": Option(
        "--label-column",
        "Place of the label column",
        "Which column holds the labels.",
        {"first": "First", "last": "Last"},
    ),
    "label_variable": Option(
        "--label-variable", "Labels' variable or sheet", "The array or sheet that holds the labels."
    ),
    "users": Option(
        "--users", "Users J in one matrix", "The number of users, if one matrix holds a whole codebook."
    ),
    "axes": Option(
        "--axes",
        "Order of three axes",
        "The order of the axes of an array: n for resources, m for codewords, j for users.",
        {
            **{"".join(order): " × ".join(map(_AXES.__getitem__, order)) for order in permutations(_AXES)},
            "pairs": "A constellation whose last axis holds Re and Im",
        },
    ),
    "skip_rows": Option(
        "--skip-rows", "Rows to skip at the top", "The number of rows to pass over at the top."
    ),
    "delimiter": Option(
        "--delimiter",
        "Column separator",
        "What separates the columns.",
        {"comma": "Comma", "semicolon": "Semicolon", "tab": "Tab", "bar": "Vertical bar", "space": "Spaces"},
    ),
    "decimal": Option(
        "--decimal", "Decimal mark", "The decimal mark.", {"point": "Point: 0.5", "comma": "Comma: 0,5"}
    ),
    "signs": Option(
        "--signs",
        "Meaning of 2 +3i",
        "Whether 2 +3i is two numbers, as in MATLAB, or one.",
        {"apart": "2 +3i is two numbers, as in MATLAB", "joined": "2 +3i is one number"},
    ),
    "line_ends": Option(
        "--line-ends",
        "Line ends within a list",
        "Whether each line is a row, or the lines are one wrapped list.",
        {"rows": "Each line is a row of a matrix", "wrap": "The lines are one long list"},
    ),
    "encoding": Option("--encoding", "Text encoding", "The text encoding, such as cp1251 or gbk."),
    "format": Option("--format", "Format", "The format, if it is not recognised by itself."),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Corrections to the way a file is read; None leaves the matter to the reader.

    Parameters:
        variable: The name of the array or sheet that holds the points.
        column: The heading or number of the one column that holds the points, or "all".
        k: The number of complex dimensions K.
        orientation: Whether the points are "rows" or "columns".
        pairing: How real numbers pair up: "interleaved", "halves", "real" or "neighbours".
        angles: "degrees", "radians" or "pi" if each pair is a magnitude and an angle, else "none".
        labels: "none", "bits", "index" (each point's label), "order" (each label's point) or "ignore".
        label_column: Whether the labels are the "first" or the "last" column.
        label_variable: The name of the array or sheet that holds the labels.
        users: The number of users J of a codebook stored as one matrix.
        axes: The order of resources, codewords and users, such as "nmj", or "pairs".
        skip_rows: The number of rows to pass over at the top.
        delimiter: "comma", "semicolon", "tab", "bar" or "space".
        decimal: The decimal mark, "point" or "comma".
        signs: Whether `2 +3i` is two numbers ("apart") or one ("joined").
        line_ends: Whether the lines of a list are "rows" or only "wrap".
        encoding: The name of a text encoding, such as "cp1251".
        format: The name of a format, such as "complex64".
    """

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
    column: str | None = None
    angles: str | None = None
    label_variable: str | None = None
    signs: str | None = None
    line_ends: str | None = None
    encoding: str | None = None
    format: str | None = None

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
            elif name not in NUMBERS and not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{option.flag} must be text, not {value!r:.40}.")


@dataclass(frozen=True)
class Reading:
    """A design and how it was read.

    `options` holds what was applied, None where an option had no bearing; `notes` has a sentence for
    each judgement; `variables` names every array or sheet that could have been chosen, and
    `columns` every column.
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


@dataclass
class Account:
    """One reading under way: what the user `asked` for, what has been `applied`, and the notes so far."""

    asked: ReadOptions
    applied: ReadOptions = field(default_factory=ReadOptions)
    notes: list[str] = field(default_factory=list)
    variables: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()

    def record(self, note: str = "", **applied: Any) -> None:
        self.applied = replace(self.applied, **applied)
        if note:
            self.notes.append(note)
