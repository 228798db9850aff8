"""The part of C and C++ that tables use. An array is a nested list, or a dict if declared elsewhere."""

import ast
import math
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts import c_numbers
from core.files.formats.scripts.c_conversions import Braces, constructed, converted, order_of_parts, resized
from core.files.formats.scripts.c_types import Cast, Named, Type, type_of
from core.files.formats.scripts.limits import Unevaluable
from core.files.formats.scripts.scope import Unknown
from core.files.formats.scripts.trees import Operation, dotted
from core.files.formats.scripts.values import Values

_UNSET = ("number", "unknown", "struct", "pointer", "opaque")
"""The kinds of variable that have no value until one is given."""
_PARTS = {"re": 0, "real": 0, "r": 0, "im": 1, "imag": 1}
_ANGLES = {"M_PI": math.pi, "GR_M_PI": math.pi, "pi": math.pi, "M_PI_2": math.pi / 2, "M_PI_4": math.pi / 4}


class CValues(Values):
    """The values of C, or of C++.

    Parameters
    ----------
    overloaded : whether a function such as `abs` or `exp` follows the type of its argument, as in C++.
    """

    constants: ClassVar[dict[str, Any]] = {
        **dict.fromkeys(("I", "_Complex_I", "_Imaginary_I"), np.complex64(1j)),
        **{name: np.float64(value) for name, value in _ANGLES.items()},
        **{"M_SQRT2": np.sqrt(2.0), "M_SQRT1_2": np.sqrt(0.5)},
    }

    def __init__(self, overloaded: bool = False) -> None:
        super().__init__()
        self.overloaded = overloaded

    def execute(self, node: ast.stmt) -> None:
        """In `a = b = c`, whose targets come from the right, a gets what b has made of c."""
        if not isinstance(node, ast.Assign):
            return super().execute(node)
        if isinstance(cast := node.value, Cast) and not cast.arguments and cast.kind.form in _UNSET:
            return self.assign(node.targets[0], Unknown(node.lineno))
        value = self.of(node.value)
        if isinstance(cast, Cast) and type(node.targets[0]) is ast.Name and len(node.targets) == 1:
            return self.assign(node.targets[0], value)  # a declaration
        for target in node.targets:
            value = self._store(target, value)

    def _store(self, target: ast.expr, value: Any) -> Any:
        if isinstance(target, ast.Attribute) and isinstance(item := target.value, ast.Subscript):
            return self._store_part(item, target.attr, value)
        value = converted(self, self._type(target), value)
        if isinstance(target, ast.Subscript):
            self._container(target.value)[self._place(target.slice)] = value
        else:
            self.assign(target, value)
        return value

    def _store_part(self, item: ast.Subscript, field: str, value: Any) -> Any:
        """As in `t[0].re = 1`."""
        kind, items, place = self._type(item), self._container(item.value), self._place(item.slice)
        old = np.complex128(complex(items.get(place, 0) if isinstance(items, dict) else items[place]))
        order, parts = order_of_parts(kind), [old.real, old.imag]
        number = kind.members[0].number if order else kind.number
        which = order.index(kind.names.index(field)) if order else _PARTS[field]
        parts[which] = c_numbers.converted(value, number or np.float64)
        items[place] = c_numbers.complex_number(parts[0], parts[1], number)
        return parts[which]

    def _type(self, node: ast.expr) -> Type:
        """A number that was declared `auto` keeps the type of its first value."""
        if not any(type_of(part).form == "auto" for part in (node, getattr(node, "value", node))):
            return type_of(node)
        if not isinstance(old := self.of(node), np.number):
            raise Unevaluable
        return Type("complex" if np.iscomplexobj(old) else "number", type(old.real))

    def _container(self, node: ast.expr) -> Any:
        """An array that was declared elsewhere begins empty."""
        if isinstance(node, ast.Subscript):
            owner, place = self._container(node.value), self._place(node.slice)
            return owner.setdefault(place, {}) if isinstance(owner, dict) else owner[place]
        if (name := dotted(node)) and name not in self.scope.values:
            self.assign(node, {})
        return self.of(node)

    def _place(self, node: ast.expr) -> int:
        place = self.of(node)
        if not isinstance(place, int | np.integer) or place < 0:
            raise Unevaluable
        return int(place)

    def is_true(self, value: Any) -> bool:
        return not c_numbers.unary("!", value)

    def _Operation(self, node: Operation) -> Any:
        left, *rest = node.operands
        if not rest:
            return c_numbers.unary(node.sign, self.of(left))
        if node.sign in ("&&", "||"):
            holds = self.is_true(self.of(left))
            return np.int32(holds if holds == (node.sign == "||") else self.is_true(self.of(rest[0])))
        return c_numbers.binary(node.sign, self.of(left), self.of(rest[0]))

    def _List(self, node: ast.List) -> Any:
        return Braces(map(self.of, node.elts))

    def _Slice(self, node: Any) -> Any:
        return slice(self.of(node.lower), self.of(node.upper))

    def _Named(self, node: Named) -> Any:
        return self.scope.values[node.id]

    def _Attribute(self, node: ast.Attribute) -> Any:
        return self.variable(dotted(node))

    def _Subscript(self, node: ast.Subscript) -> Any:
        return self.of(node.value)[self._place(node.slice)]

    def _Cast(self, node: Cast) -> Any:
        return constructed(self, node.kind, [self.of(given) for given in node.arguments], node.is_call)

    def _Call(self, node: ast.Call) -> Any:
        arguments = [self.of(argument) for argument in node.args]
        if isinstance(node.func, ast.Attribute):
            return self._method(node.func.value, node.func.attr, arguments)
        if not (name := dotted(node.func)) or name in self.scope.values:
            raise Unevaluable
        if name in ("CMPLX", "CMPLXF", "CMPLXL"):
            real, imaginary = arguments
            return c_numbers.complex_number(real, imaginary, np.float32 if name == "CMPLXF" else np.float64)
        return c_numbers.call(name, arguments, self.overloaded)

    def _method(self, node: ast.expr, name: str, arguments: list[Any]) -> Any:
        owner = self._container(node) if name in ("resize", "reserve") else self.of(node)
        if name in ("real", "imag") and not arguments and isinstance(owner, np.complexfloating):
            return getattr(owner, name)
        if name == "size" and isinstance(owner, list):
            return np.uint64(len(owner))
        if name == "reserve" or (name == "resize" and owner == {}):
            return None
        kind = self._type(node)
        if not isinstance(owner, list) or name not in ("resize", "push_back", "emplace_back"):
            raise Unevaluable
        if name == "resize":
            owner[:] = resized(self, kind, owner, *arguments)
        else:
            owner.append(constructed(self, kind.members[0], arguments, name == "emplace_back"))
