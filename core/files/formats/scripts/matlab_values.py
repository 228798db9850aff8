"""The part of MATLAB that tables use. Every array has two axes or more, and a cell array is a dict."""

import ast
import math
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.matlab_functions import FUNCTIONS, concatenate, shaped, whole
from core.files.formats.scripts.trees import dotted, roots
from core.files.formats.scripts.values import NUMBER, Values
from core.files.matrix import Array


class MatlabValues(Values):
    constants: ClassVar[dict[str, Any]] = {
        "pi": np.pi,
        "true": 1.0,
        "false": 0.0,
        **dict.fromkeys("ijIJ", 1j),
    }
    shares_variables = False

    def __init__(self) -> None:
        super().__init__()
        self._ends: list[int] = []
        self._cleared: set[str] = set()

    def of(self, node: ast.AST) -> Any:
        value = super().of(node)
        if not isinstance(value, np.ndarray):
            return value
        return value.item() if value.size == 1 else shaped(value)

    def array(self, value: Any) -> Array:
        return shaped(super().array(value))

    def items(self, value: Any) -> list[Any]:
        array = self.array(value)
        self.spend(array.size)
        return [
            column.item() if column.size == 1 else column[:, None]
            for column in array.reshape(len(array), -1).T
        ]

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Delete):
            names = [name for target in node.targets for name in self.scope.under(dotted(target) or "")]
            self._cleared |= set(names if node.targets else self.scope.values)  # but still there to be read
        elif isinstance(node, ast.Assign) and dotted(getattr(node.value, "func", node)) == "struct":
            pairs = [self.of(argument) for argument in node.value.args]  # type: ignore[attr-defined]
            for field, value in zip(pairs[::2], pairs[1::2], strict=True):
                self.assign(ast.Name(f"{self._name(node.targets[0])}.{field:.63s}"), value)
        elif isinstance(node, ast.Assign) and isinstance(outputs := node.targets[0], ast.Tuple):
            if not isinstance(node.value, ast.Call) or dotted(node.value.func) != "size":
                raise Unevaluable
            (array,) = (self.array(self.of(argument)) for argument in node.value.args)
            for output, size in zip(outputs.elts, _folded(array, len(outputs.elts)).shape, strict=True):
                self.assign(output, float(size))
        else:
            super().execute(node)

    def _name(self, node: ast.expr) -> str:
        """A variable or a field, such as `user(2).CB`."""
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Call):
            (index,) = node.value.args
            return f"{self._name(node.value.func)}({whole(self.of(index))}).{node.attr}"
        return dotted(node) or ""

    def _Name(self, node: ast.Name) -> Any:
        if node.id in self._cleared:
            return self.constants[node.id]
        return float(self._ends[-1]) if node.id == "end" else self.variable(node.id)

    def _Attribute(self, node: ast.Attribute) -> Any:
        if node.attr not in ("T", "H") or dotted(node) in self.scope.values:
            return self.variable(self._name(node))
        return FUNCTIONS["transpose" if node.attr == "T" else "ctranspose"](self.array(self.of(node.value)))

    def _BinOp(self, node: ast.BinOp) -> Any:
        left, right = node.left, node.right
        if isinstance(node.op, ast.LShift):
            stepped = isinstance(left, ast.BinOp) and isinstance(left.op, ast.LShift)
            parts = (left.left, left.right, right) if stepped else (left, ast.Constant(1.0), right)  # type: ignore[attr-defined]
            start, step, stop = (float(self.of(part)) for part in parts)
            check_entries([count := max(math.floor((stop - start) / step + 1e-10) + 1, 0)])
            return start + step * np.arange(count)
        if isinstance(node.op, ast.Pow):
            of_matrix = isinstance(right, ast.UnaryOp) and isinstance(right.op, ast.Invert)
            base, exponent = self.of(left), self.of(getattr(right, "operand", right) if of_matrix else right)
            while isinstance(right, ast.UnaryOp):
                right = right.operand
            # MATLAB reads a^b^c and a^b' from the left, but the tree has them from the right.
            chained = isinstance(right, ast.BinOp) and isinstance(right.op, ast.Pow)
            turned = isinstance(right, ast.Attribute) and right.attr in ("T", "H")
            plain = np.size(base) == 1 and not np.iscomplexobj(base) and np.real(base) > 0
            if chained or (turned and not plain) or (of_matrix and np.size(base) * np.size(exponent) > 1):
                raise Unevaluable
            return self.combine(node.op, base, exponent)
        return super()._BinOp(node)

    def combine(self, operation: ast.AST, left: Any, right: Any) -> Any:
        scalar = isinstance(right, NUMBER)
        if isinstance(operation, ast.MatMult):
            if not (scalar or isinstance(left, NUMBER)):
                return self.product(left, right)
            operation = ast.Mult()
        elif isinstance(operation, ast.FloorDiv):
            if not scalar:
                raise Unevaluable
            operation = ast.Div()
        return super().combine(operation, left, right)

    def lined_up(self, left: Array, right: Array) -> tuple[Array, Array]:
        axes = max(left.ndim, right.ndim)
        return shaped(left * 1.0, axes), shaped(right * 1.0, axes)

    def _Call(self, node: ast.Call) -> Any:
        if isinstance(node.func, ast.Subscript):
            return self._part(self.array(self.of(node.func)), node.args)
        name = self._name(node.func)
        if name in self.scope.values:
            return self._part(self.array(self.variable(name)), node.args)
        function: Callable[..., Any] | None = FUNCTIONS.get(name)
        if node.keywords or (function is None and name not in ("_rows", "_cells", "cell", "strcmp")):
            raise Unevaluable
        values = [self.of(argument) for argument in node.args]
        if function:
            arguments = [value if isinstance(value, str) else self.array(value) for value in values]
            self.spend(sum(map(np.size, arguments)) // 5)
            return function(*arguments)
        if name == "strcmp":
            return self.combine(ast.Eq(), *values)
        rows = [row for row in values if row] if name != "cell" else []
        if name != "_rows":
            return dict(enumerate((item for column in zip(*rows, strict=True) for item in column), 1))
        if rows and all(len(row) == 1 and isinstance(row[0], str) for row in rows):
            return [row[0] for row in rows]
        return concatenate(0, *map(self._row, rows))

    def _row(self, items: list[Any]) -> Array:
        if all(isinstance(item, NUMBER) for item in items):
            return np.array([items]) * 1.0
        return concatenate(1, *map(self.array, items))

    def _Subscript(self, node: ast.Subscript) -> Any:
        cells = self.of(node.value)
        if not isinstance(cells, dict):
            raise Unevaluable
        return cells[self._cell(node.slice)]

    def _cell(self, node: ast.expr) -> int:
        """The place in a row or column of cells."""
        places = [whole(self.of(part)) for part in (node.elts if isinstance(node, ast.Tuple) else [node])]
        if math.prod(places) != max(places):
            raise Unevaluable
        return max(places)

    def _indices(self, lengths: list[int], nodes: list[ast.expr]) -> list[Array | None]:
        """The places from 0 along each axis; None for a colon."""
        found: list[Array | None] = []
        for length, node in zip(lengths, nodes, strict=True):
            self._ends.append(length)
            try:
                value = self.of(node)
            finally:
                self._ends.pop()
            index = None if value is Ellipsis else self.array(value)
            if index is not None and index.dtype.kind == "b":
                index = np.flatnonzero(index.ravel("F"))[:, None] + 1
            if (
                index is not None
                and ((index != np.round(index.real)) | (index.real < 1) | (index.real > 1e6)).any()
            ):
                raise Unevaluable
            found.append(None if index is None else index.real.astype(int) - 1)
        return found

    def _part(self, array: Array, nodes: list[ast.expr]) -> Array:
        folded = _folded(array, len(nodes))
        indices = self._indices(list(folded.shape), nodes)
        if len(nodes) == 1:
            part = folded[:, None] if indices[0] is None else folded[indices[0]]
            both_vectors = (
                indices[0] is not None and part.size in part.shape and array.size in array.shape[:2]
            )
            return (
                part.reshape((1, -1) if len(array) == 1 else (-1, 1))
                if both_vectors and array.size > 1
                else part
            )
        places = [
            np.arange(n) if index is None else index.ravel("F")
            for n, index in zip(folded.shape, indices, strict=True)
        ]
        check_entries(map(len, places))
        return folded[np.ix_(*places)]

    def assign(self, target: ast.expr, value: Any) -> None:
        for name in self._cleared.intersection(roots(target)):
            self._cleared.remove(name)
            self.scope.values.pop(name, None)
        if isinstance(target, ast.Subscript):
            name = self._name(target.value)
            cells = self.variable(name) if name in self.scope.values else {}
            self.spend(len(cells))
            self.assign(target.value, {**cells, self._cell(target.slice): value})
        elif isinstance(target, ast.Call):
            owner = target.func
            known = isinstance(owner, ast.Subscript) or self._name(owner) in self.scope.values
            old = self.array(self.of(owner)) if known else np.zeros((0, 0))
            self.assign(owner, self._with_part(old, target.args, self.array(value)))
        elif name := self._name(target):
            super().assign(ast.Name(name), value)
        else:
            raise Unevaluable

    def _with_part(self, old: Array, nodes: list[ast.expr], value: Array) -> Array:
        """A copy with `value` in the given places, grown with zeros where they lie outside."""
        folded = _folded(old, len(nodes))
        indices = self._indices(list(folded.shape), nodes)
        lengths = (
            [n for n in value.shape if n > 1]
            if sum(index is None for index in indices) < value.ndim
            else list(value.shape)
        )
        places = []
        for n, index in zip(folded.shape, indices, strict=True):
            if index is None:  # in a new array a colon takes its length from the value
                n = n if old.size else lengths.pop(0) if lengths else 1
            elif index.size > 1 and lengths:
                lengths.pop(0)
            places.append(np.arange(n) if index is None else index.ravel("F"))
        shape = [
            max(n if old.size else 0, place.max() + 1) for n, place in zip(folded.shape, places, strict=True)
        ]
        counts, grows = [len(place) for place in places], shape != list(folded.shape)
        check_entries(shape)
        check_entries(counts)
        fits = len(nodes) == 1 or [n for n in counts if n != 1] == [n for n in value.shape if n != 1]
        if not (fits or value.size == 1) or (
            grows and old.ndim > len(nodes) and old.size not in (0, *old.shape)
        ):
            raise Unevaluable
        new = np.zeros(shape, np.result_type(old, value, float))
        if old.size:
            new[tuple(map(slice, folded.shape))] = folded
        new[np.ix_(*places)] = value.reshape(counts, order="F") if value.size > 1 else value.item()
        self.spend(new.size // 25)
        if not grows:
            return new.reshape(old.shape, order="F")
        return shaped(new[:, None] if len(nodes) == 1 and len(old) > 1 else new)


def _folded(array: Array, count: int) -> Array:
    """The array as `count` indices see it: the last runs through all remaining axes."""
    shape = shaped(array, count).shape
    return array.reshape([*shape[: count - 1], math.prod(shape[count - 1 :])], order="F")
