"""The part of C and C++ that tables use. An array is a nested list, or a dict if declared elsewhere."""

import ast
import cmath
import math
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts.c_tokens import is_complex_type
from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.trees import dotted, names_read, roots
from core.files.formats.scripts.values import ELEMENTWISE, NUMBER, Values

_KINDS = {"int": int, "float": float, "complex": complex}
_FUNCTIONS: dict[str, Any] = {
    **{name: (lambda x, f=function: np.asarray(f(x)).item()) for name, function in ELEMENTWISE.items()},
    **{"fabs": abs, "norm": lambda x: abs(x) ** 2, "arg": cmath.phase, "polar": cmath.rect},
    **{"pow": lambda x, y: (x * 1.0) ** y, "float": float, "double": float, "int": int},
}
_PLAIN_NAMES = {f"{c}{name}{f}": name for c in ("c", "") for f in ("f", "l", "") for name in _FUNCTIONS}
"""C names a function for each type of number, such as `sqrtf` and `cexp`."""


class CValues(Values):
    constants: ClassVar[dict[str, Any]] = {
        **dict.fromkeys(("I", "_Complex_I", "_Imaginary_I"), 1j),
        **dict.fromkeys(("M_PI", "GR_M_PI", "pi"), math.pi),
        **{"M_PI_2": math.pi / 2, "M_PI_4": math.pi / 4, "M_SQRT2": 2**0.5, "M_SQRT1_2": 0.5**0.5},
    }

    def __init__(self) -> None:
        super().__init__()
        self._kinds: dict[str, str] = {}

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.AnnAssign) and isinstance(node.annotation, ast.Constant):
            name = dotted(node.target) or ""
            self._kinds[name] = str(node.annotation.value)
            if isinstance(self.scope.values.get(name), list) and name in self.scope.lines:  # as after #else
                self.scope.values[f"{name} (line {self.scope.lines[name]})"] = self.scope.values.pop(name)
        super().execute(node)

    def assign(self, target: ast.expr, value: Any) -> None:
        kind = self._kinds.get("".join(roots(target)[:1]), "float")
        if isinstance(value, int | float):
            value = int(value) if kind == "int" else float(value)
        if isinstance(target, ast.Attribute) and isinstance(target.value, ast.Subscript):  # t[0].re = 1
            owner, place = self._container(target.value.value), self._place(target.value.slice)
            old = complex(owner.get(place, 0) if isinstance(owner, dict) else owner[place])
            is_real = {"re": True, "real": True, "r": True, "im": False, "imag": False}[target.attr]
            owner[place] = complex(value, old.imag) if is_real else complex(old.real, value)
            return None
        if not isinstance(target, ast.Subscript):
            return super().assign(target, value)
        if kind == "complex" and isinstance(value, list) and len(value) == 2:
            value = complex(*value)
        self._container(target.value)[self._place(target.slice)] = value

    def _container(self, node: ast.expr) -> Any:
        """An array that was declared elsewhere begins empty."""
        if isinstance(node, ast.Subscript):
            owner, place = self._container(node.value), self._place(node.slice)
            return owner.setdefault(place, {}) if isinstance(owner, dict) else owner[place]
        if (name := dotted(node)) and name not in self.scope.values:
            self.scope.values[name] = {}
        return self.of(node)

    def _place(self, node: ast.expr) -> int:
        place = self.of(node)
        if not isinstance(place, int) or place < 0:
            raise Unevaluable
        return place

    def combine(self, operation: ast.AST, left: Any, right: Any) -> Any:
        if not (isinstance(left, NUMBER) and isinstance(right, NUMBER)):
            raise Unevaluable
        if isinstance(left, int) and isinstance(right, int) and isinstance(operation, ast.Div | ast.Mod):
            return int(left / right) if isinstance(operation, ast.Div) else int(math.fmod(left, right))
        return np.asarray(super().combine(operation, left, right)).item()

    def _UnaryOp(self, node: ast.UnaryOp) -> Any:
        return float(self.of(node.operand)) if isinstance(node.op, ast.Invert) else super()._UnaryOp(node)

    def _Attribute(self, node: ast.Attribute) -> Any:
        return self.variable(dotted(node))

    def _Subscript(self, node: ast.Subscript) -> Any:
        return self.of(node.value)[self._place(node.slice)]

    def _Call(self, node: ast.Call) -> Any:
        if dotted(node.func) == "_size":  # one that another file defines is taken from the initialiser
            size = self.of(node.args[0]) if names_read(node.args[0]) <= self.scope.values.keys() else None
            return size and int(size)
        if isinstance(node.func, ast.Attribute) and node.func.attr in ("resize", "reserve"):
            return self._resize(self._container(node.func.value), node.func.attr, *map(self.of, node.args))
        name, arguments = dotted(node.func) or "", [self.of(argument) for argument in node.args]
        if node.keywords:
            raise Unevaluable
        if isinstance(node.func, ast.Attribute):
            return self._method(self.of(node.func.value), node.func, arguments)
        if name == "_declare":
            kind, sizes, value = arguments
            return self._filled(value, sizes, _KINDS[kind])
        if name == "_range":
            check_entries([arguments[1] - arguments[0]])
            return list(range(*arguments))
        if name.startswith("vector"):
            (value,) = arguments
            check_entries([value] if isinstance(value, int) else [])
            return [0.0] * value if isinstance(value, int) else self.items(value)
        if name in self.scope.values or not all(isinstance(value, NUMBER) for value in arguments):
            raise Unevaluable
        if is_complex_type(name):
            return complex(*arguments)
        return _FUNCTIONS[_PLAIN_NAMES[name]](*arguments)

    def _resize(self, owner: Any, method: str, size: int) -> None:
        check_entries([size])
        if method == "resize" and isinstance(owner, list):
            self.spend(size // 25)
            owner[:] = (owner + [0.0] * size)[:size]

    def _method(self, owner: Any, method: ast.Attribute, arguments: list[Any]) -> Any:
        if method.attr in ("real", "imag") and not arguments:
            return getattr(complex(owner), method.attr)
        if method.attr == "size":
            return len(owner)
        if method.attr not in ("push_back", "emplace_back") or not isinstance(owner, list):
            raise Unevaluable
        owner.append(complex(*arguments) if len(arguments) == 2 else arguments[0])

    def _filled(self, value: Any, sizes: list[Any], kind: type) -> Any:
        """An initialiser as the declaration shapes it, with zeros for what it leaves out."""
        self.spend(1)
        if not sizes and value is None:
            return kind(0) if kind is complex else None
        if not sizes and not isinstance(value, list):
            return kind(value) if not isinstance(value, complex) else value
        if not sizes:  # a complex number, or a struct such as {re, im}
            parts = [self._filled(item, [], float if kind is complex else kind) for item in value]
            if len(parts) == 2 and kind is not int and not isinstance(parts[0], list | complex):
                return complex(*parts)
            return parts[0] if len(parts) == 1 else parts
        items = [] if value is None else self.items(value)
        if (
            len(items) == 1
            and isinstance(items[0], list)
            and sizes[0] is None
            and _depth(items[0]) > len(sizes) - (kind is not complex)
        ):
            items = items[0]  # the doubled braces of std::array
        if len(sizes) > 1 and None not in sizes[1:] and not any(isinstance(item, list) for item in items):
            each = math.prod(sizes[1:])  # inner braces may be left out
            items = [items[start : start + each] for start in range(0, len(items), each)]
        check_entries(size or 1 for size in sizes)
        if len(items) > (sizes[0] or len(items)):
            raise Unevaluable
        blank = None if sizes[1:] else 0
        return [
            self._filled(item, sizes[1:], kind) for item in items + [blank] * ((sizes[0] or 0) - len(items))
        ]


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if isinstance(value, list) and value else 0
