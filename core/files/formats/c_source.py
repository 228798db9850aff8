"""C and C++ source. What is written is a header that both languages compile."""

from functools import partial
from typing import Any

import numpy as np

from core.files.about import described, variable_name
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.formats.scripts.c_syntax import parse_c
from core.files.formats.scripts.c_values import CValues
from core.files.formats.scripts.tables import is_in_language, read_script
from core.files.formats.scripts.writing import printable_name, script
from core.files.matrix import join_parts
from core.files.options import Account
from core.model.constellation import Codebook, Design

_SUFFIXES = (".h", ".c", ".hpp", ".cpp", ".cc", ".cxx", ".hh", ".hxx", ".cu", ".inc")


def _read(file: File, account: Account) -> Contents:
    """In our own header the last axis holds Re and Im."""
    contents = read_script(file.text, parse_c, CValues())
    for name, array in contents.arrays.items():
        if described(contents.about).get("shape") == list(array.shape[:-1]) and array.shape[-1] == 2:
            contents.arrays[name] = join_parts(array[..., 0].real, array[..., 1].real)
    return contents


def _braces(values: list[Any], indent: str) -> str:
    if not isinstance(values[0], list):
        return f"{{{values[0]!r}, {values[1]!r}}}"
    inner = ",\n".join(f"{indent}    {_braces(item, indent + '    ')}" for item in values)
    return f"{{\n{inner}\n{indent}}}"


def _write(design: Design) -> bytes:
    name, by_user = variable_name(design), isinstance(design, Codebook)
    sizes = dict(zip("NMJ" if by_user else "KM", design.points.shape, strict=True))
    axes = "".join(f"[{name}_{letter}]" for letter in sizes)
    entry = "".join(f"[{letter.lower()}]" for letter in sizes)
    text = "".join(
        chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}"
        for b in printable_name(design).encode()
    )
    parts = np.stack([design.points.real, design.points.imag], axis=-1)
    lines = [
        f"#ifndef CONSTELLATION_LAB_{name}_H\n#define CONSTELLATION_LAB_{name}_H\n",
        f'#define {name}_NAME "{text}"',
        *(f"#define {name}_{letter} {size}" for letter, size in sizes.items()),
        f"\nstatic const double {name}{axes}[2] = {_braces(parts.tolist(), '')};\n\n#endif",
    ]
    return script(design, ".h", "//", f"{name}{entry} = {{Re, Im}}", lines)


C = Format(
    name="c",
    title="C or C++ source",
    suffix=".h",
    other_suffixes=_SUFFIXES[1:],
    recognises=partial(is_in_language, "c", _SUFFIXES),
    read=_read,
    write=_write,
)
