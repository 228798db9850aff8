"""What a format finds in a file, before anything is inferred: named arrays, or rows of cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core.files.about import ABOUT
from core.files.cells import Row
from core.files.guards import check_size, check_variables
from core.files.matrix import Array
from core.model.errors import InputError
from core.model.limits import MAX_M


@dataclass
class Contents:
    """What a file holds. The last four come from scripts.

    Parameters
    ----------
    arrays : the arrays by name.
    about : our own description of the design, as JSON.
    sheets : the rows of each sheet, or of a text table under "".
    sources : the variables that each was computed from.
    faults : why a variable's final value is not known; `arrays` then has its last known one, if any.
    skipped : the lines that use each variable and could not be evaluated, and under "" all such lines.
    symbol_maps : the map of each K×M array that is a constellation object of GNU Radio.
    """

    arrays: dict[str, Array] = field(default_factory=dict)
    about: str = ""
    sheets: dict[str, list[Row]] = field(default_factory=dict)
    sources: dict[str, frozenset[str]] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, list[int]] = field(default_factory=dict)
    symbol_maps: dict[str, Array] = field(default_factory=dict)

    def no_table(self) -> InputError:
        """The error for a script in which nothing looks like points."""
        lines = self.skipped[""]
        where = f"; line {min(lines)} is the first that cannot be evaluated" if lines else ""
        return InputError(f"The script holds no table of points that can be read without running it{where}.")

    def add(self, name: str, array: Array) -> None:
        """Keep numeric arrays and our own description; scalars, text and empty arrays are no points."""
        if name == ABOUT and array.dtype.kind == "U" and array.size == 1:
            self.about = text if (text := str(array.item())).isascii() else ""
        elif array.dtype.kind == "U" and 1 < array.size <= MAX_M:
            if all(re.fullmatch("[01]{1,12}", word) for word in array.flat):  # labels, as dec2bin gives them
                self.add(name, array.astype(float))
        elif array.dtype.kind in "biufc" and array.size > 1:
            check_variables(len(self.arrays) + 1)
            size = array.size * (16 if array.dtype.kind == "c" else 8)
            check_size(size + sum(kept.nbytes for kept in self.arrays.values()), "Once unpacked, the file")
            with np.errstate(all="ignore"):
                self.arrays[name] = array.astype(complex if array.dtype.kind == "c" else float)

    def add_users(self, name: str, cells: list[Any]) -> bool:
        """Keep a cell array of matrices of one shape as a codebook; false for any other."""
        shapes = {c.shape if isinstance(c, np.ndarray) and c.dtype.kind in "iufc" else () for c in cells}
        if len(cells) < 2 or len(shapes) > 1 or len(shape := shapes.pop()) != 2 or min(shape) < 2:
            return False
        self.add(name, np.stack(cells, axis=2))
        return True


def in_order_of_keys(mapping: Mapping[Any, Any]) -> list[Any] | None:
    """The values of a mapping from labels to points, if its keys are all the bit words or numbers in turn.

    >>> in_order_of_keys({"01": "b", "00": "a", "11": "d", (1, 0): "c"}), in_order_of_keys({2: "b", 1: "a"})
    (['a', 'b', 'c', 'd'], ['a', 'b'])
    """
    words = [re.sub(r"[\s,()\[\]]|^0b", "", str(key)[:60]) for key in mapping]
    for base, first in ((2, 0), (10, 0), (10, 1)):
        if all(re.fullmatch("[01]+" if base == 2 else "[0-9]+", word) for word in words):
            by_place = {int(word, base): value for word, value in zip(words, mapping.values(), strict=True)}
            if len(mapping) > 1 and sorted(by_place) == list(range(first, first + len(mapping))):
                return [by_place[place] for place in sorted(by_place)]
    return None
