"""Expressions of constants, as far as the languages agree on them."""

import ast
import operator
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts.limits import MAX_STEPS, OutOfSteps, Unevaluable, check_entries
from core.files.formats.scripts.scope import Scope, Unknown
from core.files.formats.scripts.trees import dotted
from core.files.matrix import Array

NUMBER = int | float | complex | np.number | np.bool_
ELEMENTWISE: dict[str, Callable[[Any], Any]] = {
    **{
        name: getattr(np, name)
        for name in ("exp", "cos", "sin", "tan", "abs", "real", "imag", "conj", "angle")
    },
    **{name: getattr(np, name) for name in ("floor", "ceil", "sign", "deg2rad", "rad2deg")},
    **{name: getattr(np.emath, name) for name in ("sqrt", "log", "log2", "log10")},
    "atan": np.arctan,
    "acos": np.emath.arccos,
    "asin": np.emath.arcsin,
}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.BitXor: operator.xor,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.RShift: operator.rshift,
    ast.LShift: lambda a, b: a * 2 ** np.minimum(b, 62),
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


class Values:
    """The values of expressions in `scope`. A language adds methods named `_Call`, `_Subscript` and so on.

    Only numbers, text, lists, dictionaries and NumPy arrays are ever values, and only functions that a
    language lists are ever called.
    """

    constants: ClassVar[dict[str, Any]] = {}
    shares_variables = True
    """Whether functions see the variables around them, and two names can refer to the same numbers."""

    def __init__(self) -> None:
        self.scope, self.steps = Scope(), 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise OutOfSteps

    def weight(self, value: Any) -> int:
        """The steps that copying a value counts for."""
        if isinstance(value, Unknown):
            return 0
        items = value.values() if isinstance(value, dict) else value
        if isinstance(value, list | tuple | dict):
            return sum(
                1 + len(item) if isinstance(item, list) else 1 + getattr(item, "size", 0) // 25
                for item in items
            )
        return getattr(value, "size", 0) // 25

    def of(self, node: ast.AST) -> Any:
        self.spend(1)
        value = getattr(self, f"_{type(node).__name__}")(node)
        if isinstance(value, Unknown):
            raise Unevaluable
        if isinstance(value, np.ndarray):
            check_entries(value.shape)
            self.spend(1 + value.size // 25)
        return float(value) if type(value) is int and abs(value) > 2**53 else value

    def array(self, value: Any) -> Array:
        """A number, an array, or nested lists of them as an array."""
        if isinstance(value, list | tuple):
            self.spend(len(value))
            items = [item if isinstance(item, NUMBER) else self.array(item) for item in value]
            check_entries([len(items), max((getattr(item, "size", 1) for item in items), default=1)])
            value = np.array(items)
        if not isinstance(value, NUMBER | np.ndarray) or np.asarray(value).dtype.kind not in "biufc":
            raise Unevaluable
        self.spend(np.size(value) // 25)
        return np.asarray(value)

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            value = self.of(node.value)
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                self.assign(target, value)
        elif isinstance(node, ast.AugAssign):
            self.assign(node.target, self.combine(node.op, self.of(node.target), self.of(node.value)))
        elif isinstance(node, ast.Expr):
            self.of(node.value)
        elif not isinstance(node, ast.Pass | ast.Global | ast.AnnAssign | ast.Assert):
            raise Unevaluable

    def assign(self, target: ast.expr, value: Any) -> None:
        name = dotted(target)
        if name is None or isinstance(self.scope.values.get(name.rpartition(".")[0]), np.ndarray | list):
            raise Unevaluable
        for field in self.scope.under(name):
            if len(field) > len(name):
                del self.scope.values[field]
        self.scope.values[name] = value

    def variable(self, name: str | None) -> Any:
        value = self.scope.values[name] if name in self.scope.values else self.constants[name or ""]
        if isinstance(value, Unknown):
            raise Unevaluable
        return value

    def is_true(self, value: Any) -> bool:
        return bool(self.array(value).all())

    def items(self, value: Any) -> list[Any]:
        """What a loop runs through."""
        if not isinstance(value, list | tuple | np.ndarray | dict):
            raise Unevaluable
        self.spend(len(value))
        return list(value)

    def table(self, value: Any) -> Array:
        """A variable's value as it is handed on."""
        if isinstance(value, list | tuple) and value and all(isinstance(item, str) for item in value):
            return np.array([item[:20] for item in value])
        return self.array(value)

    def combine(self, operation: ast.AST, left: Any, right: Any) -> Any:
        if isinstance(left, str) and isinstance(right, str) and isinstance(operation, ast.Eq | ast.NotEq):
            return _OPERATORS[type(operation)](left, right)
        if not (isinstance(left, NUMBER) and isinstance(right, NUMBER)):
            left, right = self.lined_up(self.array(left), self.array(right))
            check_entries(np.broadcast_shapes(left.shape, right.shape))
        if isinstance(operation, ast.Pow):  # in floating point, since whole numbers would overflow
            power = np.emath.power(left * 1.0, right)
            whole = type(left) is type(right) is int and right >= 0
            return int(power.real) if whole else power
        return _OPERATORS[type(operation)](left, right)

    def lined_up(self, left: Array, right: Array) -> tuple[Array, Array]:
        """The operands with the axes that correspond last, as NumPy expects them."""
        return left, right

    def product(self, left: Any, right: Any) -> Array:
        left, right = self.array(left), self.array(right)
        if max(left.ndim, right.ndim) > 2:
            raise Unevaluable
        check_entries([*left.shape[:-1], *right.shape[1:]])
        self.spend(left.size * right.shape[-1] // 1000)
        return left @ right

    def _Constant(self, node: ast.Constant) -> Any:
        return node.value

    def _Name(self, node: ast.Name) -> Any:
        return self.variable(node.id)

    def _List(self, node: ast.List) -> Any:
        return [self.of(item) for item in node.elts]

    def _BinOp(self, node: ast.BinOp) -> Any:
        return self.combine(node.op, self.of(node.left), self.of(node.right))

    def _Compare(self, node: ast.Compare) -> Any:
        (operation,), (right,) = node.ops, node.comparators
        return self.combine(operation, self.of(node.left), self.of(right))

    def _BoolOp(self, node: ast.BoolOp) -> Any:
        truths = [bool(self.array(self.of(value)).item()) for value in node.values]
        return all(truths) if isinstance(node.op, ast.And) else any(truths)

    def _UnaryOp(self, node: ast.UnaryOp) -> Any:
        value: Any = self.of(node.operand)
        if isinstance(node.op, ast.Invert) or isinstance(value, list | tuple | dict | str):
            raise Unevaluable
        if isinstance(node.op, ast.Not):
            return value == 0
        return -value if isinstance(node.op, ast.USub) else +value
