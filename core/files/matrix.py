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
    """Real or complex numbers with their places.

    Parameters
    ----------
    values : the numbers, (height, width).
    rows, columns : the file's own numbers of them, from 1.
    words : what the file calls a row and a column of this matrix.
    """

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

    def cell_name(self, row: int, column: int) -> str:
        return f"{self.row_name(row)}, {self.column_name(column)}"

    def turned(self) -> Self:
        return type(self)(self.values.T, self.columns, self.rows, self.words[::-1])

    def only(self, columns: Collection[int]) -> Self:
        return replace(self, values=self.values[:, list(columns)], columns=self.columns[list(columns)])

    def without(self, columns: Collection[int]) -> Self:
        return self.only(np.delete(np.arange(self.width), list(columns)).tolist())

    def check_distinct(self) -> None:
        """For a matrix with one point per row."""
        seen: dict[bytes, int] = {}
        for row, point in enumerate(self.values + 0.0):  # adding zero turns -0.0 into 0.0
            first = seen.setdefault(point.tobytes(), row)
            if first != row:
                both = f"{self.words[0]}s {self.rows[first]} and {self.rows[row]}"
                raise InputError(f"All points must differ, but {both} hold the same point.")


def check_finite(array: Array, matrix: Matrix | None = None) -> None:
    """Name the first entry that is not finite, by its place in the file if these are a `matrix`'s values."""
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        value = str(array[tuple(place)]).strip("()").replace("nan", "NaN")
        where = f"entry {tuple((place + 1).tolist())}"
        if array.ndim == 2:
            where = (matrix or Matrix.of(array)).cell_name(*place)
        raise InputError(f"Every coordinate must be finite, but {where} holds {value}.")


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
