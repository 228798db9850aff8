"""What a format finds in a file, before anything is inferred: named arrays, or rows of cells."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core.files.about import ABOUT
from core.files.cells import Row
from core.files.guards import check_size, check_variables
from core.files.matrix import Array


@dataclass
class Contents:
    arrays: dict[str, Array] = field(default_factory=dict)
    about: str = ""
    sheets: dict[str, list[Row]] = field(default_factory=dict)

    def add(self, name: str, array: Array) -> None:
        """Keep numeric arrays and our own description; scalars, text and empty arrays are no points."""
        if name == ABOUT and array.dtype.kind == "U" and array.size == 1:
            self.about = text if (text := str(array.item())).isascii() else ""
        elif array.dtype.kind in "iufc" and array.size > 1:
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
