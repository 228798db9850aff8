"""NumPy's .npy and .npz. Pickles are never loaded."""

import io
import math
from typing import Any

import numpy as np
from numpy.lib import format as npy

from core.files.about import ABOUT, about_text, variable_name
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.guards import check_size, check_variables, damaged, open_archive, reading_as
from core.files.matrix import Array
from core.files.options import Account
from core.model.constellation import Design
from core.model.errors import InputError


def _read_npy(file: File, account: Account) -> Contents:
    """A .npy file may hold several arrays, one after another; ours end in the description."""
    stream, arrays = io.BytesIO(file.data), []
    with reading_as("NumPy"):
        while stream.tell() < len(file.data):
            arrays.append(_read_array(stream, len(file.data)))
            check_variables(len(arrays))
        contents = Contents()
        for number, array in enumerate(arrays, 1):
            _add(contents, ABOUT if array.dtype.kind == "U" else f"array{number}", array)
    return contents


def _read_npz(file: File, account: Account) -> Contents:
    contents = Contents()
    with reading_as("NumPy"), open_archive(file.data) as archive:
        for name in archive.namelist():
            if name.endswith(".npy"):
                member = archive.read(name)
                _add(contents, name.removesuffix(".npy"), _read_array(io.BytesIO(member), len(member)))
    return contents


def _add(contents: Contents, name: str, array: Array) -> None:
    for part in array.dtype.names or ():
        contents.add(f"{name}.{part}", array[part])
    contents.add(name, array)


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


def _write_npy(design: Design) -> bytes:
    """`numpy.load` gives the points; a second array after them says that each column is a point."""
    stream = io.BytesIO()
    np.save(stream, design.points)
    np.save(stream, np.array(about_text(design)))
    return stream.getvalue()


def _write_npz(design: Design) -> bytes:
    stream = io.BytesIO()
    arrays: dict[str, Any] = {variable_name(design): design.points, ABOUT: np.array(about_text(design))}
    np.savez(stream, **arrays)
    return stream.getvalue()


NPY = Format(
    name="npy",
    title="NumPy array",
    suffix=".npy",
    mime="application/octet-stream",
    recognises=lambda file: file.data.startswith(b"\x93NUMPY"),
    read=_read_npy,
    write=_write_npy,
)
NPZ = Format(
    name="npz",
    title="NumPy archive",
    suffix=".npz",
    mime="application/zip",
    recognises=lambda file: file.data.startswith(b"PK\x03\x04") and b".npy" in file.data,
    read=_read_npz,
    write=_write_npz,
)
