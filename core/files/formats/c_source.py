"""C and C++ source. What is written is a header that both languages compile."""

import ast
import re
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from core.files.about import described, variable_name
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.formats.scripts.c_syntax import parse_c
from core.files.formats.scripts.c_tokens import Preprocessor
from core.files.formats.scripts.c_values import CValues
from core.files.formats.scripts.tables import is_in_language, read_script
from core.files.formats.scripts.writing import printable_name, script
from core.files.matrix import join_parts
from core.files.options import Account
from core.model.constellation import Codebook, Design
from core.model.errors import InputError

_MOST_CONFIGURATIONS = 32
_SUFFIXES = (".h", ".c", ".hpp", ".cpp", ".cc", ".cxx", ".hh", ".hxx", ".cu", ".inc")


def _in_every_configuration(text: str) -> Contents:
    """The tables that a compiler sees, with and without each macro from outside the file."""
    overloaded = bool(re.search(r"::|\b(?:complex|vector) ?<|\bnamespace\b|<(?:tgmath\.h|c[a-z]+)>", text))
    contents, steps = Contents(), 0
    waiting: list[tuple[int, ...]] = [()]
    for chosen in islice(waiting, min(_MOST_CONFIGURATIONS, 1 + 300_000 // len(text))):  # the list grows
        preprocessor, values = Preprocessor(chosen), CValues(overloaded)
        values.steps = steps
        try:
            found = read_script(text, partial(_parse, preprocessor), values)
        except InputError:
            if not chosen:
                raise
            continue
        later = [line for line in preprocessor.undecided if line > max(chosen, default=0)]
        waiting += [(*chosen, line) for line in later]
        contents, steps = _with_others(contents, found, max(chosen)) if chosen else found, values.steps
    return contents


def _parse(preprocessor: Preprocessor, text: str) -> list[ast.stmt]:
    return parse_c(preprocessor.tokens(text))


def _with_others(contents: Contents, found: Contents, line: int) -> Contents:
    """Add the tables and faults that are new once the `#if` in a line has gone the other way."""
    for name in dict.fromkeys([*found.arrays, *found.faults]):
        array, fault = found.arrays.get(name), found.faults.get(name)
        stem = name.partition(" (")[0]
        kin = [other for other in (*contents.arrays, *contents.faults) if other.partition(" (")[0] == stem]
        alike = [contents.arrays.get(other, ()) for other in kin if contents.faults.get(other) == fault]
        if any(np.array_equal(other, found.arrays.get(name, ())) for other in alike):
            continue
        own = f"{name} (other branch of line {line})"
        while own in kin:
            own += "'"
        if array is not None:
            contents.add(own, array)
        contents.faults |= {own: fault} if fault else {}
        contents.sources[own], contents.skipped[own] = found.sources[name], found.skipped[name]
    return contents


def _read(file: File, account: Account) -> Contents:
    """In our own header the last axis holds Re and Im."""
    contents = _in_every_configuration(file.text)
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
