"""What the languages share: variables, the count of steps, and lists of numbers as arrays."""

import ast
from collections.abc import Iterable
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts.limits import MAX_STEPS, OutOfSteps, Unevaluable, check_entries
from core.files.formats.scripts.scope import Scope, Unknown
from core.files.formats.scripts.trees import dotted
from core.files.matrix import Array, join_parts

NUMBER = int | float | complex | np.number | np.bool_


def shortest(array: Array) -> Array:
    """Single precision as the shortest decimals that give it, so that 0.7071f stays 0.7071.

    >>> shortest(np.array([0.7071, 16777217], np.float32)).tolist()
    [0.7071, 16777216.0]
    """
    if array.dtype == np.complex64:
        return join_parts(shortest(array.real), shortest(array.imag))
    return array.astype(str).astype(float) if array.dtype == np.float32 else array


class Values:
    """The values of expressions in `scope`. A language adds methods named `_Call`, `_Subscript` and so on.

    No operator has a meaning here, because the languages agree on none. Only functions that a language lists
    are ever called.
    """

    constants: ClassVar[dict[str, Any]] = {}
    shares_variables = True
    """Whether functions see the variables around them, and two names can refer to the same numbers."""
    sets_anything: ClassVar[set[str]] = set()
    """The commands that may set variables which they do not name."""

    def __init__(self) -> None:
        self.scope, self.steps = Scope(), 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise OutOfSteps

    def weight(self, value: Any) -> int:
        """The steps that copying a value counts for."""
        if isinstance(value, list | tuple | dict):
            items = value.values() if isinstance(value, dict) else value
            return sum(1 + (len(x) if isinstance(x, list) else getattr(x, "size", 0) // 25) for x in items)
        return getattr(value, "size", 0) // 25

    def of(self, node: ast.AST) -> Any:
        self.spend(1)
        value = getattr(self, f"_{type(node).__name__}")(node)
        if isinstance(value, Unknown):
            raise Unevaluable
        if isinstance(value, np.ndarray):
            check_entries(value.shape)
            self.spend(1 + value.size // 25)
        return value

    def array(self, value: Any) -> Array:
        """A number, an array, or nested lists of them as an array."""
        if isinstance(value, list | tuple | range):
            self.spend(len(value))
            items = [item if isinstance(item, NUMBER) else self.array(item) for item in value]
            check_entries([len(items), max((getattr(item, "size", 1) for item in items), default=1)])
            value = np.array(items)
        if not isinstance(value, NUMBER | np.ndarray) or np.asarray(value).dtype.kind not in "biufc":
            raise Unevaluable
        self.spend(np.size(value) // 25)
        return np.asarray(value)

    def handed_on(self, value: Any) -> Any:
        """A variable's value without what only its language needs."""
        return value

    def table(self, value: Any) -> Array:
        """A value as the array that the script's author means by it."""
        if isinstance(value, list | tuple) and value and all(isinstance(item, str) for item in value):
            return np.array([item[:20] for item in value])
        return shortest(self.array(value))

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            value = self.of(node.value)
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                self.assign(target, value)
        elif isinstance(node, ast.Expr):
            self.of(node.value)
        elif not isinstance(node, ast.Pass | ast.Global | ast.Nonlocal | ast.AnnAssign):
            raise Unevaluable

    def assign(self, target: ast.expr, value: Any) -> None:
        """Set a variable, or a field of something that has no known value."""
        if not (name := dotted(target)):
            raise Unevaluable
        for other in self.scope.under(name):
            if len(other) > len(name):
                del self.scope.values[other]
            elif other != name and isinstance(self.scope.values[other], NUMBER | np.ndarray | list | dict):
                raise Unevaluable
        self.scope.values[name] = value

    def variable(self, name: str | None) -> Any:
        value = self.scope.values[name] if name in self.scope.values else self.constants[name or ""]
        if isinstance(value, Unknown):
            raise Unevaluable
        return value

    def is_true(self, value: Any) -> bool:
        return bool(value)

    def passes(self, value: Any) -> Iterable[Any]:
        """What a loop over a value runs through."""
        raise Unevaluable

    def is_library(self, name: str) -> bool:
        """Whether a name that is no variable stands for a library or one of its functions."""
        return False

    def can_be_altered(self, value: Any) -> bool:
        """Whether a statement that changes its operands in place can change this value."""
        return True

    def _Constant(self, node: ast.Constant) -> Any:
        return node.value

    def _Name(self, node: ast.Name) -> Any:
        return self.variable(node.id)
