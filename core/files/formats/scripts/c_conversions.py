"""Values and initialisers, as a type of C or C++ shapes them. What an initialiser leaves out is zero."""

import math
from collections import deque
from functools import lru_cache
from typing import Any

import numpy as np

from core.files.formats.scripts import c_numbers
from core.files.formats.scripts.c_types import Type
from core.files.formats.scripts.limits import FAILURES, Unevaluable, check_entries
from core.files.formats.scripts.trees import names_read
from core.files.formats.scripts.values import NUMBER, Values
from core.files.header import name_columns


class Braces(list[Any]):
    """An initialiser that no type has shaped yet. A `slice` in it holds a place and the value for it."""


@lru_cache(maxsize=64)
def _roles(names: tuple[str, ...]) -> list[str]:
    short = {"r": "re", "i": "im"} if set(names) == {"r", "i"} else {}
    return [column.role for column in name_columns([short.get(name, name) for name in names])]


def order_of_parts(kind: Type) -> tuple[int, int] | None:
    """The places of Re and Im in a struct of two like numbers, which is read as one complex number."""
    if kind.form != "struct" or len(kind.members) != 2:
        return None
    first, second = kind.members
    if first.form not in ("number", "unknown") or (first.form, first.number) != (second.form, second.number):
        return None
    if {"magnitude", "phase"} & set(_roles(kind.names)):
        raise Unevaluable
    return (1, 0) if _roles(kind.names) == ["im", "re"] else (0, 1)


def constructed(values: Values, kind: Type, arguments: list[Any], is_call: bool) -> Any:
    if is_call and kind.form == "vector" and arguments and isinstance(arguments[0], int | np.integer):
        return resized(values, kind, [], *arguments)
    if len(arguments) > 1 and kind.form != "complex":
        raise Unevaluable
    return converted(values, kind, arguments[0] if len(arguments) == 1 else Braces(arguments))


def resized(values: Values, kind: Type, items: list[Any], size: Any) -> list[Any]:
    check_entries([int(size)])
    return items[:size] + [converted(values, kind.members[0], Braces()) for _ in range(len(items), size)]


def converted(values: Values, kind: Type, value: Any) -> Any:
    values.spend(1)
    if kind.form == "pointer" and type(value) is list:  # it is only read, so it can be the array itself
        return value
    if kind.form in ("opaque", "reference", "pointer") or not isinstance(value, NUMBER | list):
        raise Unevaluable
    if kind.is_list or kind.form == "struct":
        return (
            _initialised(values, kind, value) if isinstance(value, Braces) else _copied(values, kind, value)
        )
    if isinstance(value, list):
        return _of_several(values, kind, value)
    if kind.form == "number":
        return c_numbers.converted(value, kind.number)
    if kind.form == "complex":
        parts = (np.float64(value.real), np.float64(value.imag)) if np.iscomplexobj(value) else (value, 0)
        return c_numbers.complex_number(parts[0], parts[1], kind.number)
    return int(value) if kind.form == "unknown" and isinstance(value, np.integer) else value


def _of_several(values: Values, kind: Type, items: list[Any]) -> Any:
    """A list for a type that has no known members: a complex number, or a struct from another file."""
    if isinstance(items, Braces) and kind.form != "auto":
        if items and all(isinstance(item, slice) for item in items):
            roles = _roles(tuple(str(item.start) for item in items))
            if sorted(roles) != ["im", "re"]:
                raise Unevaluable
            items = [items[roles.index(role)].stop for role in ("re", "im")]
        if len(items) < 2:
            return converted(values, kind, items[0] if items else np.int32(0))
        if (
            len(items) == 2
            and kind.form != "number"
            and all(isinstance(x, int | np.integer | np.floating) for x in items)
        ):
            return c_numbers.complex_number(items[0], items[1], kind.number)
    if kind.form in ("number", "complex"):
        raise Unevaluable
    return [converted(values, kind, item) for item in items]


def _copied(values: Values, kind: Type, value: Any) -> Any:
    if order_of_parts(kind) and isinstance(value, complex | np.complexfloating):
        return value
    members = kind.members * len(value) if kind.is_list else kind.members
    return [converted(values, member, item) for member, item in zip(members, value, strict=True)]


def _initialised(values: Values, kind: Type, braces: Braces) -> Any:
    doubled = len(braces) == 1 and isinstance(braces[0], Braces)
    items = deque(braces[0] if doubled and kind.form == "std::array" else braces)
    try:
        filled = _filled(values, kind, items, True)
    except FAILURES:
        if not (doubled and kind.form == "vector"):
            raise
        filled = _filled(values, kind, items := deque(braces[0]), True)
    if items:
        raise Unevaluable
    return filled


def _filled(values: Values, kind: Type, items: deque[Any], braced: bool) -> Any:
    """Take as many items as an array or struct holds. Its members may leave out their own braces."""
    size = _length(values, kind) if kind.is_list else len(kind.members)
    found, place = dict[int, Any](), 0
    while items and (braced or not isinstance(items[0], slice)):
        if designated := isinstance(items[0], slice):
            key, items[0] = items[0].start, items[0].stop
            place = kind.names.index(key) if isinstance(key, str) else int(key)
        elif place == size:
            break
        if not 0 <= place < (size or math.inf) or not (size or braced):
            raise Unevaluable
        member = kind.members[0 if kind.is_list else place]
        whole = isinstance(items[0], list) or (order_of_parts(member) and np.iscomplexobj(items[0]))
        if whole or member.form not in ("array", "std::array", "struct"):
            found[place] = converted(values, member, items.popleft())
        elif designated or place in found:
            raise Unevaluable
        else:
            found[place] = _filled(values, member, items, False)
        place += 1
    check_entries([size := size or max(found, default=-1) + 1])
    members = kind.members * size if kind.is_list else kind.members
    filled = [found[n] if n in found else converted(values, m, Braces()) for n, m in enumerate(members)]
    if order := order_of_parts(kind):
        return c_numbers.complex_number(filled[order[0]], filled[order[1]], members[0].number)
    return filled


def _length(values: Values, kind: Type) -> int | None:
    """An array's length. One that another file defines is taken from the initialiser."""
    if kind.size is None or not names_read(kind.size) <= values.scope.values.keys():
        return None
    length = values.of(kind.size)
    if not isinstance(length, int | np.integer) or length < 1:
        raise Unevaluable
    check_entries([int(length), (kind.members[0].is_list and _length(values, kind.members[0])) or 1])
    return int(length)
