"""Tables that list a square constellation one axis at a time, as in `b0b1, I, b2b3, Q`."""

import re
from contextlib import suppress

import numpy as np

from core.files.header import Column, name_columns
from core.files.inference.grid import Grid
from core.files.inference.labels import Labels, labels_in
from core.files.matrix import Matrix, check_finite, join_parts
from core.files.options import Account
from core.files.questions import ask
from core.model.constellation import ComplexArray, is_power_of_two
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_M

_Axis = tuple[Labels, int]


def points_by_axes(grid: Grid, account: Account) -> ComplexArray | None:
    """Every combination of the axes' levels; None for a table that has a point in each row."""
    asked, count = account.asked.labels, len(grid.body)
    axes, whole = list[_Axis](), grid
    if (
        asked in (None, "axes")
        and is_power_of_two(count)
        and 2 <= count <= 64
        and 4 <= len(grid.places) <= 64
    ):
        grid = grid.only(_telling_columns(grid) or [0])
        order = list(range(len(grid.places)))
        with suppress(InputError):
            matrix = grid.numbers(order)
            axes = _axes(matrix, order, grid) or _axes(matrix, order[::-1], grid)[::-1]
    if not axes:
        if asked == "axes":
            raise InputError("With --labels axes, each column of levels needs a column of bits beside it.")
        return None
    whole.note_left_out([c for c, place in enumerate(whole.places) if place not in grid.places], account)
    bits = [_bit_numbers(name) for name in grid.header or ()]
    numbers = [number for labels, _ in axes for c in labels.columns for number in (bits[c] if bits else ())]
    width = count.bit_length() - 1
    numbered = len(set(numbers)) == len(numbers) == width * len(axes)
    if asked is None and not numbered:
        cause = "The table has a column of labels beside each coordinate"
        raise ask(cause, "labels", "What does it list?", "axes", axes[0][0].kind)
    check_finite(matrix.values, matrix)
    check_whole("The number of points M", count ** len(axes), 2, MAX_M)
    levels = [matrix.values[labels.places.argsort(), column] for labels, column in axes]
    coordinates = np.stack(np.meshgrid(*levels, indexing="ij")).reshape(len(axes), *[2] * width * len(axes))
    if numbered:  # the bits count up or down, as the first two do
        places = np.argsort(numbers) if numbers[0] < numbers[1] else np.argsort(numbers)[::-1]
        coordinates = coordinates.transpose(0, *(places + 1))
    parts = coordinates.reshape(-1, 2, count ** len(axes))
    if grid.header and name_columns([grid.header[column] for _, column in axes])[0].role == "im":
        parts = parts[:, ::-1]
    account.record(
        f"Read the table one axis at a time, and combined the levels into {parts.shape[2]:,} points."
    )
    account.record(labels="axes")
    return join_parts(parts[:, 0], parts[:, 1])


def _telling_columns(grid: Grid) -> list[int]:
    """Those of bits and of parts, where the header names both; else all that hold numbers."""
    roles = [_role(column) for column in name_columns(grid.header or ())]
    if "bits" in roles and "re" in roles:
        return [c for c, role in enumerate(roles) if role in ("bits", "re", "im")]
    return [c for c in range(len(grid.places)) if not grid.is_text(c)]


def _role(column: Column) -> str:
    return "bits" if _bit_numbers(column.name) else column.role


def _bit_numbers(name: str) -> list[int]:
    return [int(number) for number in re.findall(r"(?<![a-z])(?:b|bit)[ _(]?(\d{1,2})", name.lower())]


def _axes(matrix: Matrix, columns: list[int], grid: Grid) -> list[_Axis]:
    """The labels and the column of levels of each axis, if the `columns` hold just these in turn."""
    headed = [_role(column) in ("bits", "label", "index") for column in name_columns(grid.header or ())]
    if matrix.is_complex or (matrix.height < 4 and not any(headed)):
        return []
    for width in (1, matrix.height.bit_length() - 1):
        axes = []
        for start in range(0, len(columns) - width, width + 1):
            own, levels = tuple(sorted(columns[start : start + width])), columns[start + width]
            labels = labels_in(matrix, own)
            named = any(headed) and all(headed[c] for c in own) and not headed[levels]
            if labels and (named or (labels.kind == "bits" and not any(headed))):
                axes.append((labels, levels))
        if len(axes) * (width + 1) == len(columns) and len(axes) % 2 == 0:
            return axes
    return []
