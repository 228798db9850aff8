"""The arrays in a .mat file. `matlab.py` calls this in a child process."""

import io
import math
import sys
import zlib
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np

from core.files.contents import Contents
from core.files.formats.matlab_hdf5 import is_hdf5, read_hdf5
from core.files.guards import check_size, check_variables, damaged, reading_as
from core.model.errors import InputError
from core.model.limits import MAX_FILE_BYTES

_COMPRESSED = 15
_MEMORY_BYTES = 1536 * 1024**2


def _check_unpacked_size(data: bytes) -> None:
    """Walk the elements of a version 5 file, inflating no more than the limit."""
    if data[126:128] not in (b"IM", b"MI"):
        return
    order: Any = "little" if data[126:128] == b"IM" else "big"
    start, total, count = 128, 0, 0
    while start < len(data):
        kind, length = (int.from_bytes(data[place : place + 4], order) for place in (start, start + 4))
        element = data[start + 8 : start + 8 + length]
        if len(element) < length or length == 0:
            raise damaged("MATLAB")
        if kind == _COMPRESSED:
            element = zlib.decompressobj().decompress(element, MAX_FILE_BYTES + 1)
        check_size(total := total + len(element), "Once unpacked, the file")
        check_variables(count := count + 1)
        start += 8 + length


def _read_classic(data: bytes) -> Contents:
    from scipy.io import loadmat, whosmat

    _check_unpacked_size(data)
    with suppress(TypeError):  # SciPy cannot list a file that holds MATLAB objects, but can load the rest
        declared = whosmat(io.BytesIO(data))
        numbers = sum(math.prod(map(int, shape)) for _, shape, kind in declared if kind != "sparse")
        check_size(8 * numbers, "Once unpacked, the file")
    contents = Contents()
    for name, value in loadmat(io.BytesIO(data)).items():
        if not name.startswith("__"):
            _collect(name, value, contents)
    return contents


def _collect(name: str, value: Any, contents: Contents) -> None:
    """Reach into structs and cell arrays; a cell array of equal matrices is a codebook, a user a cell."""
    if hasattr(value, "toarray"):
        value.tocsc().check_format()
        check_size(8 * math.prod(value.shape), "Once unpacked, the file")
        value = value.toarray()
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.names:
        for number, item in enumerate(value.flat, 1):
            owner = f"{name}({number})" if value.size > 1 else name
            for part in value.dtype.names:
                _collect(f"{owner}.{part}", item[part], contents)
    elif value.dtype.hasobject:
        items = list(value.ravel(order="F"))
        if items and all(getattr(item, "shape", 0) == (1,) and item.dtype.kind == "U" for item in items):
            contents.add(name, np.concatenate(items))
        elif not contents.add_users(name, items):
            for number, item in enumerate(items, 1):
                _collect(f"{name}{{{number}}}", item, contents)
    else:
        contents.add(name, value)


def parse(data: bytes) -> Contents | InputError:
    """The file's arrays, or the error for the parent to raise."""
    try:
        with reading_as("MATLAB"):
            return read_hdf5(data) if is_hdf5(data) else _read_classic(data)
    except InputError as error:
        return error


def prepare() -> bool:
    """Load the parser, and limit the memory that a damaged file can make it take."""
    import_module("scipy.io")
    if sys.platform != "win32":
        import resource

        for limit, size in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, _MEMORY_BYTES)):
            with suppress(ValueError, OSError):
                resource.setrlimit(limit, (size, size))
    return True
