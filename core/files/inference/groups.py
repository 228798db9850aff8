"""Arrays that belong together: the two parts of complex numbers, or the users of a codebook."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from core.files.header import named_as_parts, paired_names
from core.files.matrix import Array, join_parts, shape_text
from core.files.options import listed
from core.model.errors import InputError


@dataclass(frozen=True)
class Group:
    """Arrays that make one.

    Parameters
    ----------
    kind : "parts", "polar" or "users"; "maybe parts" or "maybe users" if they may as well be alternatives.
    members, array : their names, and what they make together.
    """

    kind: str
    members: tuple[str, ...]
    array: Array


def find_groups(arrays: dict[str, Array]) -> dict[str, Group]:
    """Each group under a name of its own, such as `C_re+C_im` or `CB1..CB6`."""
    real = [name for name, array in arrays.items() if not np.iscomplexobj(array)]
    pairs = _pairs(arrays, named_as_parts(real), "parts")
    if not pairs and not any(map(np.iscomplexobj, arrays.values())):
        pairs = _pairs(arrays, paired_names(real, "magnitude", "phase"), "polar")
    paired = {member for group in pairs.values() for member in group.members}
    whole = {name: array for name, array in arrays.items() if name not in paired}
    by_shape = defaultdict(list)
    for name in real:
        if name not in paired and " (" not in name:  # a name with a line is one of a variable's alternatives
            by_shape[arrays[name].shape].append(name)
    alike = [(names[0], names[1]) for names in by_shape.values() if len(names) == 2]
    joined = {name: group.array for name, group in pairs.items() if group.kind == "parts"}
    return pairs | _pairs(arrays, alike, "maybe parts") | _families(whole | joined)


def _pairs(arrays: dict[str, Array], names: list[tuple[str, str]], kind: str) -> dict[str, Group]:
    found = {}
    for name, other in names:
        first, second = arrays[name], arrays[other]
        if first.squeeze().shape == second.squeeze().shape:
            found[f"{name}+{other}"] = Group(
                kind, (name, other), join_parts(first, second.reshape(first.shape))
            )
        elif len(arrays) == 2:
            shapes = f"{shape_text(first.shape)} and {shape_text(second.shape)}"
            raise InputError(f"{listed([name, other])} must have one shape, not {shapes}.")
    return found


def stem_and_number(name: str) -> tuple[str, int]:
    """A name without the number or final letter that counts it.

    >>> stem_and_number("user(2).CB"), stem_and_number("CB_M4_u3"), stem_and_number("userB")
    (('user(#).CB', 2), ('CB_M4_u#', 3), ('user#', 2))
    """
    if "+" in name:
        return stem_and_number(name.partition("+")[0])
    if letter := re.fullmatch(r"(\D*[a-z_ ])([A-Z])|(\D*[_ ])([a-z])", name):
        return f"{letter[1] or letter[3]}#", ord((letter[2] or letter[4]).lower()) - ord("a") + 1
    number = re.fullmatch(r"(.*?)([0-9]{1,6})(\D*)", name, re.DOTALL)
    return (f"{number[1]}#{number[3]}", int(number[2])) if number else (name, -1)


def _families(arrays: dict[str, Array]) -> dict[str, Group]:
    """Matrices of one shape whose names count from 0 or 1. Users show by their silent resources."""
    families: dict[str, dict[int, str]] = defaultdict(dict)
    arrays = {
        name: join_parts(a[..., 0], a[..., 1]) if a.shape[2:] == (2,) and not np.iscomplexobj(a) else a
        for name, a in arrays.items()
    }
    for name, array in arrays.items():
        if array.ndim == 2 and min(array.shape) > 1:
            stem, number = stem_and_number(name)
            families[stem][number] = name
            if first := re.fullmatch(r"(\D*)([0-9]{1,6})(\D.*\d.*)", name):  # as in CB1_M4
                families[f"{first[1]}#{first[3]}"][int(first[2])] = name
    sparse_ones = [
        n for n, a in arrays.items() if a.ndim == 2 and np.iscomplexobj(a) and 0 < a.any(axis=1).mean() < 1
    ]
    if len(sparse_ones) > 2 and all(len(family) < 2 for family in families.values()):
        families[""] = dict(enumerate(sparse_ones))  # names that do not count: the file's order may be meant
    found = {}
    for stem, family in families.items():
        numbers = sorted(family)
        members = tuple(family[number] for number in numbers)
        counted = numbers[0] in (0, 1) and numbers[-1] - numbers[0] == len(numbers) - 1
        if len(members) < 2 or not counted or len({arrays[name].shape for name in members}) > 1:
            continue
        cube = np.stack([arrays[name] for name in members], axis=2)
        silent_rows, silent_columns = (np.asarray(~cube.any(axis=axis)) for axis in (1, 0))
        if silent_columns.any() and not silent_rows.any():
            cube, silent_rows = cube.transpose(1, 0, 2), silent_columns
        sparse = (silent_rows != silent_rows[:, :1]).any()
        named = re.search("user|layer", stem, re.IGNORECASE) and cube.shape[0] < cube.shape[1]
        kind = "users" if (sparse or named) and stem and np.iscomplexobj(cube) else "maybe users"
        found[f"{members[0]}..{members[-1]}"] = Group(kind, members, cube)
    return found
