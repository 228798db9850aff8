"""Nested lists of numbers as an array."""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from core.files.matrix import Array
from core.model.errors import InputError

_DEEPEST = 8


def nested_array(nested: list[Any], name: str, number: Callable[[Any], complex | None]) -> Array | None:
    """The array of the `number` in each innermost item; None for a list with no number in it."""
    level, shape = [nested], list[int]()
    while level and all(isinstance(item, list) for item in level) and len(shape) < _DEEPEST:
        for row, item in enumerate(level, 1):
            if len(item) != len(level[0]):
                lengths = f"has length {len(item)}, but row 1 has length {len(level[0])}"
                raise InputError(f"Row {row} of {name!r:.40} {lengths}.")
        shape.append(len(level[0]))
        level = [value for item in level for value in item]
    numbers = [None if isinstance(value, list) else number(value) for value in level]
    if all(number is None for number in numbers):
        return None
    if None in numbers:
        place = numbers.index(None)
        row = place // shape[-1] + 1 if len(shape) > 1 else place + 1
        held = "a list" if isinstance(level[place], list) else json.dumps(level[place])
        raise InputError(f"Row {row} of {name!r:.40} holds {held:.40}, which is not a number.")
    return np.array(numbers).reshape(shape)
