"""The part of MATLAB that tables use. Every array has two axes or more, and a cell array is a dict."""

import ast
import math
import re
from fnmatch import fnmatchcase
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts import matlab_operators as operators
from core.files.formats.scripts.limits import Unevaluable
from core.files.formats.scripts.matlab_functions import call, concatenate, whole
from core.files.formats.scripts.matlab_indexing import as_index, fold, part_of, with_part
from core.files.formats.scripts.matlab_operators import real, shaped
from core.files.formats.scripts.scope import FUNCTION, Cleared
from core.files.formats.scripts.trees import Operation, dotted
from core.files.formats.scripts.values import NUMBER, Values
from core.files.matrix import Array

_SHAPE = "shape"
"""The key under which a cell array keeps its two sizes. Its cells are under their places, from 1."""


class MatlabValues(Values):
    constants: ClassVar = {"pi": np.pi, "true": True, "false": False, **dict.fromkeys("ijIJ", 1j)}
    shares_variables = False
    sets_anything: ClassVar[set[str]] = {"load", "run", "source"}

    def __init__(self) -> None:
        super().__init__()
        self._ends: list[int] = []
        self._knows_ans = False
        """Any expression that stands alone may set `ans`, but only one that shows a table is kept."""

    def of(self, node: ast.AST) -> Any:
        value = super().of(node)
        if isinstance(value, np.ndarray | np.generic):
            return value.item() if value.size == 1 else shaped(np.asarray(value))
        return value

    def array(self, value: Any) -> Array:
        return shaped(super().array(value))

    def handed_on(self, value: Any) -> Any:
        return (
            {key: cell for key, cell in value.items() if key != _SHAPE} if isinstance(value, dict) else value
        )

    def is_true(self, value: Any) -> bool:
        array = real(self.array(value))
        return bool(array.size and array.all())

    def passes(self, value: Any) -> list[Any]:
        array = self.array(value)
        self.spend(array.size)
        columns = array.reshape(len(array), -1, order="F").T if array.shape != (0, 0) else ()
        return [column.item() if column.size == 1 else column[:, None] for column in columns]

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Expr):
            self._knows_ans = False
        value: Any = getattr(node, "value", None)
        function = (
            dotted(value.func) if isinstance(value, ast.Call) and not self._has(dotted(value.func)) else ""
        )
        if isinstance(node, ast.Assign) and function == "struct":
            pairs, name = [self.of(argument) for argument in value.args], self._name(node.targets[0])
            if any(isinstance(item, dict) for item in pairs):  # that makes a struct for each cell
                raise Unevaluable
            for old in self.scope.under(name):
                del self.scope.values[old]
            for field, item in zip(pairs[::2], pairs[1::2], strict=True):
                self.assign(ast.Name(f"{name}.{field:.63s}"), item)
        elif isinstance(node, ast.Assign) and isinstance(outputs := node.targets[0], ast.Tuple):
            if function != "size" or len(outputs.elts) < 2:
                raise Unevaluable
            (array,) = (self.array(self.of(argument)) for argument in value.args)
            for output, size in zip(outputs.elts, fold(array, len(outputs.elts)).shape, strict=True):
                self.assign(output, float(size))
        else:
            super().execute(node)

    def _clear(self, *words: str) -> None:
        cut = words.index("-except") if "-except" in words else len(words)
        everything = not cut or any(
            word.startswith("-") or word in ("all", "variables") for word in words[:cut]
        )
        for name, value in self.scope.values.items():
            head = re.split(r"[.(]", name)[0]
            named, spared = (any(fnmatchcase(head, w) for w in some) for some in (words[:cut], words[cut:]))
            if (named or everything) and not (spared or value is FUNCTION or isinstance(value, Cleared)):
                self.scope.values[name] = Cleared(value)

    def _has(self, name: str | None) -> bool:
        return name in self.scope.values and not isinstance(self.scope.values[name], Cleared)

    def variable(self, name: str | None) -> Any:
        if name == "ans" and not self._knows_ans:
            raise Unevaluable
        return super().variable(name) if self._has(name) else self.constants[name or ""]

    def _name(self, node: ast.expr) -> str:
        """A variable or a field, such as `user(2).CB`. The struct `s(1)` is the same as `s`."""
        name = dotted(node) or ""
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Call):
            (index,) = node.value.args
            name = f"{self._name(node.value.func)}({whole(self.of(index))}).{node.attr}"
        other = name.replace("(1).", ".") if "(1)." in name else name.replace(".", "(1).", 1)
        if not name:
            raise Unevaluable
        return other if other in self.scope.values else name

    def _Name(self, node: ast.Name) -> Any:
        return float(self._ends[-1]) if node.id == "end" else self.variable(node.id)

    def _Attribute(self, node: ast.Attribute) -> Any:
        return self.variable(self._name(node))

    def _List(self, node: ast.List) -> Any:
        return [self.of(item) for item in node.elts]

    def _Operation(self, node: Operation) -> Any:
        sign, parts = node.sign, node.operands
        if sign in ("&&", "||"):
            holds = self._scalar_truth(parts[0])
            return holds if holds == (sign == "||") else self._scalar_truth(parts[1])
        if sign == ":":
            stepped = isinstance(parts[0], Operation) and parts[0].sign == ":"
            start, step = parts[0].operands if stepped else (parts[0], ast.Constant(1.0))  # type: ignore[attr-defined]
            if getattr(start, "sign", "") == ":":
                raise Unevaluable
            return operators.colon(*(self.array(self.of(part)) for part in (start, step, parts[1])))
        values = [self.of(part) for part in parts]
        special = {
            "(": lambda value: value,
            "[": self._matrix,
            "{": _cells,
            "case": _is_case,
            "clear": self._clear,
        }
        if sign in special:
            return special[sign](*values)  # type: ignore[operator]
        if sign in ("+", "-") and all(type(value) in (float, complex) for value in values):  # most of a table
            *first, last = values
            return sum(first, last if sign == "+" else -last)
        if sign in ("==", "~=") and all(isinstance(value, str) for value in values):
            values = [[*map(ord, value)] for value in values]
        arrays = [self.array(value) for value in values]
        if len(arrays) == 1:
            return operators.UNARY[sign](*arrays)
        self.spend(arrays[0].size * arrays[1].shape[1] // 1000 if sign == "*" else 0)
        return operators.binary(sign, *arrays)

    def _scalar_truth(self, node: ast.expr) -> bool:
        return bool(real(self.array(self.of(node))).item())

    def _matrix(self, *rows: list[Any]) -> Any:
        if rows and all(len(row) == 1 and isinstance(row[0], str) for row in rows):
            return [row[0] for row in rows]
        return concatenate(0, *map(self._row, rows))

    def _row(self, items: list[Any]) -> Array:
        if all(isinstance(item, NUMBER) for item in items):
            return np.array([items])
        return concatenate(1, *map(self.array, items))

    def _Call(self, node: ast.Call) -> Any:
        if isinstance(node.func, ast.Subscript) or self._has(name := self._name(node.func)):
            array = self.array(self.of(node.func))
            return part_of(array, self._indices(array, node.args))
        values = [self.of(argument) for argument in node.args]
        if name == "cell":
            return {_SHAPE: call("zeros", [*map(self.array, values)]).shape}
        if name == "strcmp" and all(isinstance(value, str) for value in values):
            return _is_case(*values)
        arguments = [value if isinstance(value, str) else self.array(value) for value in values]
        self.spend(sum(map(np.size, arguments)) // 5)
        return call(name, arguments)

    def _Subscript(self, node: ast.Subscript) -> Any:
        cells = self.of(node.value)
        if not isinstance(cells, dict):
            raise Unevaluable
        return cells[self._cell(cells[_SHAPE], node.slice)[0]]

    def _cell(self, shape: tuple[int, ...], node: Any) -> tuple[int, tuple[int, ...]]:
        """The place of a cell, and the shape that holds it. Only a row or a column can grow."""
        ends, self._ends = self._ends, []
        try:
            places = [whole(self.of(part)) for part in node.elts]
        finally:
            self._ends = ends
        if len(places) == 1 and min(shape) <= 1:
            places = [places[0], 1] if shape[0] > 1 else [1, places[0]]
        if len(places) == 1 and 0 < places[0] <= math.prod(shape):
            return places[0], shape
        (row, column), (rows, columns) = places, shape
        grown = max(row, rows), max(column, columns)
        if min(places) < 1 or (grown != shape and min(grown) > 1):
            raise Unevaluable
        return row + grown[0] * (column - 1), grown

    def _indices(self, array: Array, nodes: list[ast.expr]) -> list[Array | None]:
        found = []
        for length, node in zip(fold(array, len(nodes)).shape, nodes, strict=True):
            self._ends.append(length)
            try:
                value = self.of(node)
            finally:
                self._ends.pop()
            found.append(None if value is Ellipsis else as_index(self.array(value)))
        return found

    def assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Subscript):
            cells = self._old(target.value, {_SHAPE: (0, 0)})
            self.spend(len(cells))
            place, shape = self._cell(cells[_SHAPE], target.slice)
            self.assign(target.value, {**cells, place: value, _SHAPE: shape})
        elif isinstance(target, ast.Call):
            value = self.array(value)
            old = self.array(self._old(target.func, np.zeros((0, 0), value.dtype)))
            self.assign(target.func, new := with_part(old, self._indices(old, target.args), value))
            self.spend(new.size // 25)
        else:
            super().assign(ast.Name(name := self._name(target)), value)
            self._knows_ans |= name == "ans"

    def _old(self, node: ast.expr, empty: Any) -> Any:
        return self.of(node) if isinstance(node, ast.Subscript) or self._has(self._name(node)) else empty


def _cells(*rows: list[Any]) -> dict[Any, Any]:
    items = [item for column in zip(*rows, strict=True) for item in column]
    if any(isinstance(item, dict) for item in items):  # Octave joins these, where MATLAB nests them
        raise Unevaluable
    return {**dict(enumerate(items, 1)), _SHAPE: (len(rows), len(rows[0]) if rows else 0)}


def _is_case(subject: Any, case: Any) -> bool:
    if not any(all(isinstance(value, kind) for value in (subject, case)) for kind in (str, NUMBER)):
        raise Unevaluable
    return bool(subject == case)
