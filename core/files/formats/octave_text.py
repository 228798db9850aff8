"""Octave's default format: text in which `# name:`, `# type:` and the size stand above each variable."""

import math
import re
from collections.abc import Iterator

import numpy as np

from core.files.about import ABOUT
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.guards import MAX_DEPTH, check_cells, check_variables, reading_as
from core.files.matrix import Array, shape_text
from core.files.options import Account
from core.model.errors import InputError

_START = re.compile(r"^[#%] name: (.*)\n[#%] type: (.*)\n", re.MULTILINE)
Block = tuple[str, str, str]


def _read(file: File, account: Account) -> Contents:
    parts = _START.split(file.text)[1:]
    check_variables(len(parts) // 3)
    blocks, contents = zip(parts[::3], parts[1::3], parts[2::3], strict=True), Contents()
    with reading_as("Octave"):
        for block in blocks:
            for name, array in _arrays(block[0].strip(), block, blocks, 0):
                contents.add(name, array)
    return contents


def _arrays(name: str, block: Block, rest: Iterator[Block], depth: int) -> list[tuple[str, Array]]:
    """The arrays in one variable. The members of a cell array or struct are the blocks that follow it."""
    if depth > MAX_DEPTH:
        raise InputError(f"Cell arrays and structs can be nested {MAX_DEPTH} deep, and these are deeper.")
    kind, body = block[1].strip().removeprefix("global "), block[2]
    keys = {key: int(value) for key, value in re.findall(r"(?m)^[#%] (\w+): (\d{1,9}) *$", body)}
    words = re.sub(r"(?m)^[#%].*", "", body).split()
    check_cells(len(words))
    shape: tuple[int, ...] = (keys.get("rows", 0), keys.get("columns", 0))
    if "ndims" in keys:
        shape, words = tuple(map(int, words[: keys["ndims"]])), words[keys["ndims"] :]
    if kind == "cell" or kind.endswith("struct"):
        found = []
        for number in range(1, 1 + (math.prod(shape) if kind == "cell" else keys["length"])):
            member = next(rest)
            inner = f"{name}{{{number}}}" if kind == "cell" else f"{name}.{member[0].strip()}"
            found += _arrays(inner, member, rest, depth + 1)
        return found
    if kind.endswith("string"):
        lines = words if keys.get("elements", 0) > 1 else ""
        return [(name, np.array(" ".join(words) if name == ABOUT else lines))]
    if kind.endswith("range") and len(words) >= 3 and float(words[2]):
        first, last, step = map(float, words[:3])
        check_cells(count := int((last - first) / step + 1e-9) + 1)
        return [(name, first + step * np.arange(count))]
    if not kind.endswith("matrix") or re.search("diagonal|permutation|sparse|null", kind):
        return []
    if len(words) != math.prod(shape):
        raise InputError(
            f"The variable {name!r:.40} is {shape_text(shape):.40} but has {len(words):,} numbers, "
            "so the file may be cut off."
        )
    parts = [float(part.replace("NA", "nan")) for word in words for part in word.strip("()").split(",")]
    values = np.array(parts).view(complex) if "complex" in kind else np.array(parts)
    return [(name, values.reshape(shape, order="F" if "ndims" in keys else "C"))]


OCTAVE = Format(
    name="octave", title="Octave text", recognises=lambda file: bool(_START.search(file.start)), read=_read
)
