"""A matrix of numbers that remembers where in the file each one stood."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.model.constellation import IntArray
from core.model.errors import InputError

Array = NDArray[Any]


@dataclass(frozen=True)
class Matrix:
    """`values` is float or complex; `rows` and `columns` are the file's own numbers, from 1."""

    values: Array
    rows: IntArray
    columns: IntArray
    words: tuple[str, str] = ("row", "column")

    @classmethod
    def of(cls, values: Array) -> Self:
        return cls(values, np.arange(len(values)) + 1, np.arange(values.shape[1]) + 1)

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def is_complex(self) -> bool:
        return np.iscomplexobj(self.values)

    def row_name(self, row: int) -> str:
        return f"{self.words[0]} {self.rows[row]}"

    def column_name(self, column: int) -> str:
        return f"{self.words[1]} {self.columns[column]}"

    def turned(self) -> Self:
        return type(self)(self.values.T, self.columns, self.rows, self.words[::-1])

    def only(self, columns: Collection[int]) -> Self:
        return replace(self, values=self.values[:, list(columns)], columns=self.columns[list(columns)])

    def without(self, columns: Collection[int]) -> Self:
        keep = np.ones(self.width, bool)
        keep[list(columns)] = False
        return replace(self, values=self.values[:, keep], columns=self.columns[keep])

    def check_finite(self) -> None:
        if not np.isfinite(self.values).all():
            row, column = np.argwhere(~np.isfinite(self.values))[0]
            value = str(self.values[row, column]).strip("()").replace("nan", "NaN")
            place = f"{self.row_name(row)}, {self.column_name(column)}"
            raise InputError(f"Every coordinate must be finite, but {place} holds {value}.")

    def check_distinct(self) -> None:
        """For a matrix with one point per row."""
        seen: dict[bytes, int] = {}
        for row, point in enumerate(self.values + 0.0):  # adding zero turns -0.0 into 0.0
            first = seen.setdefault(point.tobytes(), row)
            if first != row:
                both = f"{self.words[0]}s {self.rows[first]} and {self.rows[row]}"
                raise InputError(f"All points must differ, but {both} hold the same point.")


def join_parts(real: Array, imaginary: Array) -> Array:
    """real + j·imaginary, keeping every bit, such as the sign of a zero."""
    joined = real.astype(complex)
    joined.imag = imaginary
    return joined


def shape_text(shape: Collection[int]) -> str:
    return "×".join(map(str, shape))


def offset(points: Array) -> float:
    """The share of the energy that lies in the mean of the rows."""
    parts = np.hstack([points.real, points.imag])
    if not parts.any():
        return 0.0
    parts = parts / np.abs(parts).max()
    return float((parts.mean(axis=0) ** 2).sum() / (parts**2).sum() * len(parts))
