"""MATLAB's version 7.3, which is HDF5 with every array's axes reversed."""

import io
import math
from typing import Any

import numpy as np

from core.files.about import ABOUT
from core.files.contents import Contents
from core.files.guards import check_size, check_variables
from core.files.matrix import Array, join_parts
from core.model.errors import InputError

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_DEEPEST = 8
_OUTSIDE = (
    "The file refers to data in other files, which are never opened; save the array in the file itself."
)


def is_hdf5(data: bytes) -> bool:
    return _SIGNATURE in (data[:8], data[512:520])


def read_hdf5(data: bytes) -> Contents:
    import h5py

    with h5py.File(io.BytesIO(data), "r") as file:
        walk = _Walk(file)
        walk.group(file, "", 0)
        return walk.contents


class _Walk:
    """Gathers the arrays of a file, and counts them against the limits.

    Parameters
    ----------
    file : the open HDF5 file.
    """

    def __init__(self, file: Any) -> None:
        self.file, self.contents = file, Contents()
        self.size = self.count = 0

    def group(self, group: Any, prefix: str, depth: int) -> None:
        import h5py

        for name in group:
            link = group.get(name, getlink=True)
            if isinstance(link, h5py.ExternalLink):
                raise InputError(_OUTSIDE)
            if isinstance(link, h5py.HardLink) and not name.startswith("#"):
                self.item(group[name], prefix + name, depth)

    def item(self, item: Any, name: str, depth: int) -> None:
        import h5py

        self.count += 1
        check_variables(self.count)
        if depth > _DEEPEST or {"MATLAB_empty", "MATLAB_object_decode", "MATLAB_sparse"} & set(item.attrs):
            return
        if isinstance(item, h5py.Group):
            self.group(item, f"{name}.", depth + 1)
        elif isinstance(item, h5py.Dataset) and h5py.check_ref_dtype(item.dtype):
            check_variables(item.size)
            cells = [self.file[reference] for reference in self.values(item).flat if reference]
            plain = all(
                isinstance(cell, h5py.Dataset) and _class(cell) in ("double", "single") for cell in cells
            )
            if not (plain and self.contents.add_users(name, [self.numbers(cell) for cell in cells])):
                for number, cell in enumerate(cells, 1):
                    self.item(cell, f"{name}{{{number}}}", depth + 1)
        elif isinstance(item, h5py.Dataset) and _class(item) == "char":
            if name == ABOUT:
                self.contents.about = "".join(map(chr, self.values(item).flat))
            elif np.isin(letters := self.values(item), (ord("0"), ord("1"))).all():
                self.contents.add(name, letters.T - ord("0"))
        elif isinstance(item, h5py.Dataset) and item.shape and not item.dtype.hasobject:
            self.contents.add(name, self.numbers(item))

    def values(self, dataset: Any) -> Array:
        if dataset.external or dataset.is_virtual:
            raise InputError(_OUTSIDE)
        width = max(dataset.dtype.itemsize, 8)
        self.size += math.prod(dataset.shape) * width
        check_size(max(self.size, math.prod(dataset.chunks or ()) * width), "Once unpacked, the file")
        return np.asarray(dataset[()])

    def numbers(self, dataset: Any) -> Array:
        values = self.values(dataset)
        if values.dtype.names == ("real", "imag"):
            values = join_parts(values["real"], values["imag"])
        return values.T


def _class(item: Any) -> str:
    value = item.attrs.get("MATLAB_class", "")
    return value.decode() if isinstance(value, bytes) else str(value)
