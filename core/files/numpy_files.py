"""NumPy's .npy and .npz. Pickles are never loaded."""

import io
import math
from typing import Any

import numpy as np
from numpy.lib import format as npy

from core.files.about import ABOUT, about_text, variable_name
from core.files.guards import check_size, check_variables, damaged, open_archive, reading_as
from core.files.matrix import Array
from core.files.variables import Variables
from core.model.constellation import Design
from core.model.errors import InputError


def read_npy(data: bytes) -> Variables:
    """A .npy file may hold several arrays, one after another; ours end in the description."""
    stream, arrays = io.BytesIO(data), []
    with reading_as("NumPy"):
        while stream.tell() < len(data):
            arrays.append(_read_array(stream, len(data)))
            check_variables(len(arrays))
        variables = Variables()
        for number, array in enumerate(arrays, 1):
            _add(variables, ABOUT if array.dtype.kind == "U" else f"array{number}", array)
    return variables


def read_npz(data: bytes) -> Variables:
    variables = Variables()
    with reading_as("NumPy"), open_archive(data) as archive:
        for name in archive.namelist():
            if name.endswith(".npy"):
                member = archive.read(name)
                _add(variables, name.removesuffix(".npy"), _read_array(io.BytesIO(member), len(member)))
    return variables


def _add(variables: Variables, name: str, array: Array) -> None:
    for part in array.dtype.names or ():
        variables.add(f"{name}.{part}", array[part])
    variables.add(name, array)


def _read_array(stream: io.BytesIO, length: int) -> Array:
    start = stream.tell()
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(
            "The file holds pickled Python objects, which can run code; save a plain numeric array."
        )
    size = math.prod(shape) * max(dtype.itemsize, 1)
    check_size(size, "Once unpacked, the file")
    if not 0 <= size <= length - stream.tell():
        raise damaged("NumPy")
    stream.seek(start)
    return npy.read_array(stream, allow_pickle=False)


def write_npy(design: Design) -> bytes:
    """`numpy.load` gives the points; a second array after them says that each column is a point."""
    stream = io.BytesIO()
    np.save(stream, design.points)
    np.save(stream, np.array(about_text(design)))
    return stream.getvalue()


def write_npz(design: Design) -> bytes:
    stream = io.BytesIO()
    arrays: dict[str, Any] = {variable_name(design): design.points, ABOUT: np.array(about_text(design))}
    np.savez(stream, **arrays)
    return stream.getvalue()
