"""The part of Python, NumPy, PyTorch and TensorFlow in which people write tables."""

import ast
import re
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts.limits import FAILURES, Unevaluable, check_entries
from core.files.formats.scripts.python_functions import converted, function_named, kind_of
from core.files.formats.scripts.scope import Unknown
from core.files.formats.scripts.trees import dotted
from core.files.formats.scripts.values import NUMBER, Values
from core.files.matrix import Array

_MODULES = set("np numpy math cmath torch tf tensorflow jnp jax cp cupy scipy nn".split())  # noqa: SIM905
_NO_BEARING = {"device", "requires_grad", "name", "trainable", "copy"}


class PythonValues(Values):
    constants: ClassVar[dict[str, Any]] = {"pi": np.pi, "e": np.e, "tau": 2 * np.pi, "newaxis": None}

    def __init__(self) -> None:
        super().__init__()
        self._modules, self._has_matrices = set(_MODULES), False

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                name = alias.asname or alias.name
                if (getattr(node, "module", None) or alias.name).partition(".")[0] in _MODULES:
                    self._modules.add(name)
                else:
                    self.scope.forget(name, node.lineno)
        elif isinstance(node, ast.AugAssign) and isinstance(old := self.of(node.target), np.ndarray | list):
            new = self.combine(node.op, old, self.of(node.value))
            if isinstance(node.target, ast.Subscript) or type(new) is not type(old):
                self.assign(node.target, new)
            else:
                self._store(old, slice(None), new)
        elif isinstance(node, ast.Delete) and all(map(dotted, node.targets)):
            for target in node.targets:
                self.scope.values.pop(dotted(target) or "", None)
        else:
            super().execute(node)

    def assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Tuple | ast.List):
            for part, item in zip(target.elts, self.items(value), strict=True):
                self.assign(part, item)
        elif isinstance(target, ast.Subscript):
            owner = self.of(target.value)
            self._store(owner, self._index(owner, target.slice), value)
        else:
            super().assign(target, value)

    def _store(self, owner: Any, index: Any, value: Any) -> None:
        if isinstance(owner, np.ndarray):
            value = self.array(value)
            if np.iscomplexobj(value) and not np.iscomplexobj(owner):
                raise Unevaluable
        elif isinstance(index, slice):
            check_entries([len(owner) + len(value := self.items(value))])
        owner[index] = value

    def table(self, value: Any) -> Array:
        """In a list, tuples of two real numbers are Re and Im, unless they are bits."""
        array, item = super().table(value), value
        while isinstance(item, list) and item:
            item = item[0]
        pairs = (
            isinstance(item, tuple) and array.ndim > 1 and array.shape[-1] == 2 and array.dtype.kind in "if"
        )
        return array[..., 0] + 1j * array[..., 1] if pairs and not np.isin(array, (0, 1)).all() else array

    def combine(self, operation: ast.AST, left: Any, right: Any) -> Any:
        if isinstance(operation, ast.MatMult):
            return self.product(left, right)
        if self._has_matrices and isinstance(operation, ast.Mult | ast.Pow):
            operands = (left, right) if isinstance(operation, ast.Mult) else (left,)
            if all(self.array(operand).ndim == 2 for operand in operands):
                raise Unevaluable  # for np.matrix these are matrix products
        if isinstance(operation, ast.Add) and isinstance(left, list | tuple) and type(left) is type(right):
            check_entries([len(left) + len(right)])
            self.spend(len(left) + len(right))
            return type(left)([*left, *right])
        for items, count in ((left, right), (right, left)):
            if isinstance(operation, ast.Mult) and isinstance(items, list | tuple) and type(count) is int:
                check_entries([len(items), count])
                self.spend(len(items) * max(count, 0))
                return items * count
        return super().combine(operation, left, right)

    def _Tuple(self, node: ast.Tuple) -> Any:
        return tuple(self.of(item) for item in node.elts)

    def _Dict(self, node: ast.Dict) -> Any:
        return self._entries(dict(zip(map(self._key, node.keys), node.values, strict=True)))

    def _entries(self, nodes: dict[Any, ast.expr]) -> dict[Any, Any]:
        """A setting that cannot be evaluated hides no table beside it; a numbered one may be a user."""
        entries = {}
        for key, node in nodes.items():
            try:
                entries[key] = self.of(node)
            except FAILURES:
                entries[key] = Unknown(node.lineno, holds_table=bool(re.search(r"\d", str(key))))
        return entries

    def _key(self, node: Any) -> Any:
        key = self.of(node)
        if not all(isinstance(part, NUMBER | str) for part in (key if isinstance(key, tuple) else [key])):
            raise Unevaluable
        return key

    def _Slice(self, node: ast.Slice) -> Any:
        return slice(*(part and self.of(part) for part in (node.lower, node.upper, node.step)))

    def _IfExp(self, node: ast.IfExp) -> Any:
        return self.of(node.body if self.is_true(self.of(node.test)) else node.orelse)

    def _index(self, owner: Any, node: ast.expr) -> Any:
        if isinstance(owner, dict):
            return self._key(node)
        index = self.of(node)
        if not isinstance(owner, np.ndarray):
            return index
        parts = index if isinstance(index, tuple) else (index,)
        parts = tuple(self.array(part) if isinstance(part, list | tuple) else part for part in parts)
        lists = [part.size for part in parts if isinstance(part, np.ndarray) and part.dtype.kind != "b"]
        check_entries([*lists, owner.size // max(owner.shape) if lists else 1])
        return parts

    def _Subscript(self, node: ast.Subscript) -> Any:
        owner = self.of(node.value)
        part = owner[self._index(owner, node.slice)]
        self.spend(len(part) // 25 if isinstance(part, list | tuple | str) else 0)
        return part

    def _is_module(self, node: ast.expr) -> bool:
        first, *rest = (dotted(node) or "").split(".")
        return (
            first in self._modules
            and first not in self.scope.values
            and set(rest) <= {"linalg", "math", "nn", "numpy", "emath"}
        )

    def _Attribute(self, node: ast.Attribute) -> Any:
        if dotted(node) in self.scope.values:
            return self.variable(dotted(node))
        if self._is_module(node.value):
            return self.constants[node.attr]
        array = self.array(self.of(node.value))
        if node.attr not in ("T", "real", "imag", "shape", "size"):
            raise Unevaluable
        return getattr(array, node.attr)

    def _ListComp(self, node: ast.ListComp | ast.GeneratorExp, level: int = 0) -> list[Any]:
        if level == len(node.generators):
            return [self.of(node.elt)]
        loop, outer, found = node.generators[level], self.scope, []
        items = self.items(self.of(loop.iter))
        self.spend(len(outer.values) * (1 + len(items)) // 10)
        self.scope = outer.fork(())
        try:
            for item in items:
                self.assign(loop.target, item)
                if all(self.is_true(self.of(test)) for test in loop.ifs):
                    found += self._ListComp(node, level + 1)
                check_entries([len(found) * 8])
        finally:
            self.scope = outer
        return found

    _GeneratorExp = _ListComp

    def _Call(self, node: ast.Call) -> Any:
        name = getattr(node.func, "attr", None) or dotted(node.func) or ""
        arguments, nodes = [], list(node.args)
        if isinstance(node.func, ast.Attribute) and not self._is_module(node.func.value):
            arguments.append(owner := self.of(node.func.value))
            if isinstance(owner, list | dict):
                return self._of_container(owner, name, [self.of(item) for item in nodes])
        elif dotted(node.func) in self.scope.values:
            raise Unevaluable  # the script's own function of that name
        elif name == "dict" and not nodes:
            return self._entries(
                {keyword.arg or self._key(keyword): keyword.value for keyword in node.keywords}
            )
        keywords = {
            keyword.arg or "": keyword.value for keyword in node.keywords if keyword.arg not in _NO_BEARING
        }
        if (
            len(arguments) + len(nodes) > 1
            and nodes
            and (kind_of(dotted(nodes[-1])) or (name == "to" and not keywords))
        ):
            keywords["dtype"] = nodes.pop()
        kind = self._type(keywords.pop("dtype"), name) if "dtype" in keywords else None
        options = {
            {"dim": "axis", "keepdim": "keepdims", "perm": "axes"}.get(key, key): self.of(value)
            for key, value in keywords.items()
        }
        arguments += [self.of(item) for item in nodes]
        if name == "view" and kind is complex:
            return np.ascontiguousarray(self.array(arguments[0]), float).view(complex)
        self._has_matrices |= name in ("matrix", "mat")
        value = function_named(name)(self, *arguments, **options)
        return value if kind is None else converted(self.array(value), kind)

    def _type(self, node: ast.expr, function: str) -> type | None:
        kind = kind_of(
            node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else dotted(node)
        )
        if kind is None and function != "to":  # `to` also takes a device
            raise Unevaluable
        return kind

    def _of_container(self, owner: Any, name: str, arguments: list[Any]) -> Any:
        self.spend(len(owner) // 25)
        if isinstance(owner, list) and name in ("append", "extend"):
            (value,) = arguments
            return self._store(owner, slice(len(owner), None), [value] if name == "append" else value)
        if isinstance(owner, dict) and name in ("keys", "values", "items"):
            return list(getattr(owner, name)())
        raise Unevaluable
