"""The part of Python, NumPy, PyTorch and TensorFlow in which people write tables.

Values are Python's and NumPy's own objects, under their own operators.
"""

import ast
import cmath
import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator, MappingView
from typing import Any, ClassVar

import numpy as np

from core.files.formats.scripts import python_functions as functions
from core.files.formats.scripts.gnu_radio import LEAVE_THE_POINTS, Mapped, constellation_object
from core.files.formats.scripts.limits import FAILURES, Unevaluable, check_entries
from core.files.formats.scripts.python_functions import BUILT_IN, Imported, Tensor
from core.files.formats.scripts.scope import Unknown
from core.files.formats.scripts.trees import dotted
from core.files.formats.scripts.values import NUMBER, Values
from core.files.matrix import Array

_LIBRARIES = {
    **{name: name for name in ("math", "cmath", "torch", "tensorflow", "jax", "gnuradio")},
    **dict.fromkeys(("numpy", "cupy", "scipy", "pylab"), "numpy"),
}
_CONSTANTS = {"pi": math.pi, "e": math.e, "tau": math.tau, "newaxis": None}
_NAMES: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.FloorDiv: "floordiv"},
    **{ast.Mod: "mod", ast.Pow: "pow", ast.MatMult: "matmul", ast.LShift: "lshift", ast.RShift: "rshift"},
    **{ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor", ast.USub: "neg", ast.UAdd: "pos"},
    **{ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"},
}
_STAR = "from * import"
"""The variable that lists the libraries of which all names were imported."""


def _operator(sign: ast.AST, prefix: str = "") -> Callable[..., Any]:
    return getattr(operator, f"__{prefix}{_NAMES[type(sign)]}__")


class _Generated(Iterator[Any]):
    """A generator's items. They are worked out at once, so it must be used where it stands.

    Parameters
    ----------
    items : what it yields.
    """

    def __init__(self, items: list[Any]) -> None:
        self._items = iter(items)

    def __next__(self) -> Any:
        return next(self._items)


class PythonValues(Values):
    # Pasted text lacks its imports, so the usual names of the libraries are taken for granted.
    constants: ClassVar[dict[str, Any]] = {
        **{name: Imported(library) for name, library in _LIBRARIES.items()},
        **{"np": Imported("numpy"), "cp": Imported("numpy"), "tf": Imported("tensorflow")},
        **{"jnp": Imported("jax"), "nn": Imported("torch"), "digital": Imported("gnuradio", "digital")},
        **{name: Imported("builtins", name) for name in BUILT_IN},
    }

    def of(self, node: ast.AST) -> Any:
        value = super().of(node)
        if type(value) is int and value.bit_length() > 256:
            raise Unevaluable
        return _CONSTANTS.get(value.name, value) if isinstance(value, Imported) else value

    def execute(self, node: ast.stmt) -> None:
        if isinstance(node, ast.Import | ast.ImportFrom):
            self._import(node)
        elif isinstance(node, ast.AugAssign):
            old = self.of(node.target)
            self._check_own(old)
            self.assign(node.target, self.combine(_operator(node.op, "i"), old, self.of(node.value)))
        elif isinstance(node, ast.Delete) and all(map(dotted, node.targets)):
            for target in node.targets:
                self.scope.values.pop(dotted(target) or "", None)
        elif not isinstance(node, ast.Assert) or not self.is_true(self.of(node.test)):
            super().execute(node)

    def _import(self, node: ast.Import | ast.ImportFrom) -> None:
        module, foreign = getattr(node, "module", None), False
        for alias in node.names:
            path = alias.name if module or alias.asname else alias.name.partition(".")[0]
            path = f"{module}.{path}" if module else path
            first, _, rest = path.replace("jax.numpy", "jax").partition(".")
            name = alias.asname or alias.name.partition(".")[0]
            if first not in _LIBRARIES or (isinstance(node, ast.ImportFrom) and node.level):
                foreign = True
                self.scope.forget(name, node.lineno)
            elif name == "*":
                self._import_all(_LIBRARIES[first], rest)
            else:
                self.scope.values[name] = Imported(_LIBRARIES[first], rest)
        if foreign:  # it may not be installed
            raise Unevaluable

    def _import_all(self, library: str, rest: str) -> None:
        module = {"math": math, "cmath": cmath}.get(library, np)
        for name in dir(module if rest == "*" else np.linalg):
            if name in self.scope.values or name in BUILT_IN:
                # Which of these NumPy exports depends on its version.
                unsure = library != "math" and name in ("max", "min", "round", "pow")
                self.scope.values[name] = Unknown(0) if unsure else Imported(library, name)
        self.scope.values[_STAR] = f"{library} {self.scope.values.get(_STAR, '')}"

    def _Name(self, node: ast.Name) -> Any:
        if node.id in self.scope.values or node.id in self.constants:
            return self.variable(node.id)
        stars = self.variable(_STAR).split() if _STAR in self.scope.values else []
        having = (name for name in stars if hasattr({"math": math, "cmath": cmath}.get(name, np), node.id))
        library = next(having, "torch" if node.id == "tensor" else "numpy")
        if node.id in ("norm", "gr_complex"):
            return Imported("numpy", "linalg.norm") if node.id == "norm" else Imported("builtins", "complex")
        if library == "numpy" and not hasattr(np, node.id):
            raise Unevaluable
        return Imported(library, node.id)

    def is_library(self, name: str) -> bool:
        first = name.partition(".")[0]
        return first in self.constants or hasattr(np, first)

    def can_be_altered(self, value: Any) -> bool:
        return not isinstance(value, Imported)

    def assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Tuple | ast.List):
            for part, item in zip(target.elts, self.items(value), strict=True):
                self.assign(part, item)
        elif isinstance(value, _Generated):
            raise Unevaluable
        elif isinstance(target, ast.Subscript):
            owner = self.of(target.value)
            self._store(owner, self._index(owner, target.slice), value)
        else:
            super().assign(target, value)

    def _store(self, owner: Any, index: Any, value: Any) -> None:
        if isinstance(owner, np.ndarray):
            self._check_own(owner)
            if np.iscomplexobj(self.array(value)) and not np.iscomplexobj(owner):
                raise Unevaluable
        elif isinstance(index, slice):
            check_entries([len(owner) + len(value := self.items(value))])
        owner[index] = value

    def _check_own(self, array: Any) -> None:
        """The tensor libraries differ in what they copy, so no other name may see a change."""
        if isinstance(array, np.ndarray):
            arrays = [value for value in self.scope.values.values() if isinstance(value, np.ndarray)]
            sharing = [value for value in arrays if np.may_share_memory(value, array)]
            if len(sharing) > 1 and any(isinstance(value, Tensor) for value in [array, *sharing]):
                raise Unevaluable

    def table(self, value: Any) -> Array:
        """In a list, tuples of two real numbers are Re and Im, unless they are bits."""
        array, item = super().table(value), value
        while isinstance(item, list) and item:
            item = item[0]
        pairs = (
            isinstance(item, tuple) and array.ndim > 1 and array.shape[-1] == 2 and array.dtype.kind in "if"
        )
        return array[..., 0] + 1j * array[..., 1] if pairs and not np.isin(array, (0, 1)).all() else array

    def passes(self, value: Any) -> Iterable[Any]:
        if not isinstance(value, list | tuple | range | np.ndarray | dict | Iterator | MappingView):
            raise Unevaluable
        return value  # type: ignore[return-value]

    def items(self, value: Any) -> list[Any]:
        items = list(self.passes(value))
        self.spend(len(items))
        return items

    def combine(self, function: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
        """An operator, once its operands are known to be numbers and its result to be small."""
        name, operands = function.__name__.removeprefix("i"), (left, right)
        sequences = [operand for operand in operands if isinstance(operand, list | tuple)]
        if all(isinstance(operand, NUMBER) for operand in operands):
            if name in ("pow", "lshift") and type(right) is int and right > 256:
                raise Unevaluable
        elif name == "add" and len(sequences) == 2:
            check_entries([count := len(left) + len(right)])
            self.spend(count)
        elif (
            name == "mul" and sequences and any(isinstance(operand, int | np.integer) for operand in operands)
        ):
            count = int(right if sequences[0] is left else left)
            check_entries([len(sequences[0]), count])
            self.spend(len(sequences[0]) * max(count, 0))
        elif not (name in ("eq", "ne") and any(isinstance(operand, str | None) for operand in operands)):
            first, second = self.array(left), self.array(right)
            of_matrices = any(isinstance(operand, np.matrix) for operand in operands)
            if name == "matmul" or (of_matrices and name == "mul"):
                check_entries([*first.shape[:-1], *second.shape[:-2], *second.shape[1:][-1:]])
                self.spend(
                    first.size * second.size // max(first.shape[-1:] or (1,)) // 1000 if first.size else 0
                )
            elif of_matrices and name == "pow":
                raise Unevaluable
            elif len(sequences) < 2:
                check_entries(np.broadcast_shapes(first.shape, second.shape))
        return function(left, right)

    def _BinOp(self, node: ast.BinOp) -> Any:
        return self.combine(_operator(node.op), self.of(node.left), self.of(node.right))

    def _Compare(self, node: ast.Compare) -> Any:
        (sign,), (right,) = node.ops, node.comparators
        return self.combine(_operator(sign), self.of(node.left), self.of(right))

    def is_true(self, value: Any) -> bool:
        if isinstance(value, Imported):
            raise Unevaluable
        return bool(value)

    def _BoolOp(self, node: ast.BoolOp) -> Any:
        for operand in node.values[:-1]:
            if self.is_true(value := self.of(operand)) == isinstance(node.op, ast.Or):
                return value
        return self.of(node.values[-1])

    def _UnaryOp(self, node: ast.UnaryOp) -> Any:
        value = self.of(node.operand)
        return not self.is_true(value) if isinstance(node.op, ast.Not) else _operator(node.op)(value)

    def _IfExp(self, node: ast.IfExp) -> Any:
        return self.of(node.body if self.is_true(self.of(node.test)) else node.orelse)

    def _List(self, node: ast.List) -> Any:
        return [self.of(item) for item in node.elts]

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
                owners = (dotted(n.value) or "" for n in ast.walk(node) if isinstance(n, ast.Attribute))
                if any(isinstance(self.scope.values.get(name), list) for name in owners):
                    raise  # as in C.pop()
                entries[key] = Unknown(node.lineno, holds_table=bool(re.search(r"\d", str(key))))
        return entries

    def _key(self, node: Any) -> Any:
        key = self.of(node)
        if not all(isinstance(part, NUMBER | str) for part in (key if isinstance(key, tuple) else [key])):
            raise Unevaluable
        return key

    def _Slice(self, node: ast.Slice) -> Any:
        return slice(*(part and self.of(part) for part in (node.lower, node.upper, node.step)))

    def _index(self, owner: Any, node: ast.expr) -> Any:
        if isinstance(owner, dict):
            return self._key(node)
        index = self.of(node)
        if isinstance(owner, np.ndarray):
            parts = index if isinstance(index, tuple) else (index,)
            arrays = [
                self.array(part) for part in parts if isinstance(part, list | tuple | range | np.ndarray)
            ]
            sizes = [array.size for array in arrays if array.dtype.kind != "b"]
            check_entries([*sizes, owner.size // max((*owner.shape, 1)) if sizes else 1])
        return index

    def _Subscript(self, node: ast.Subscript) -> Any:
        owner = self.of(node.value)
        part = owner[self._index(owner, node.slice)]
        self.spend(len(part) // 25 if isinstance(part, list | tuple | str) else 0)
        return part

    def _Attribute(self, node: ast.Attribute) -> Any:
        if dotted(node) in self.scope.values:
            return self.variable(dotted(node))
        return self._member(self.of(node.value), node.attr)

    def _member(self, owner: Any, name: str) -> Any:
        if isinstance(owner, Imported):
            if owner.library == "numpy" and (owner.name, name) == ("", "math"):
                return Imported("math")
            return Imported(
                owner.library, f"{owner.name}.{name}".lstrip(".").removeprefix("numpy").lstrip(".")
            )
        if not isinstance(owner, NUMBER | np.ndarray) or name not in ("T", "real", "imag", "shape", "size"):
            raise Unevaluable
        return getattr(owner, name)

    def _ListComp(self, node: ast.ListComp | ast.GeneratorExp, level: int = 0) -> list[Any]:
        if level == len(node.generators):
            return [self.of(node.elt)]
        loop, outer, found = node.generators[level], self.scope, []
        items = self.passes(self.of(loop.iter))
        self.scope = outer if level else outer.fork(())
        try:
            for item in items:
                self.spend(1 + len(outer.values) // 10)
                self.assign(loop.target, item)
                if all(self.is_true(self.of(test)) for test in loop.ifs):
                    found += self._ListComp(node, level + 1)
                check_entries([len(found) * 8])
        finally:
            self.scope = outer
        return found

    def _GeneratorExp(self, node: ast.GeneratorExp) -> Any:
        return _Generated(self._ListComp(node))

    def _Call(self, node: ast.Call) -> Any:
        owner = None
        if isinstance(node.func, ast.Attribute) and dotted(node.func) not in self.scope.values:
            owner = self.of(node.func.value)
            if isinstance(owner, Mapped) and node.func.attr in LEAVE_THE_POINTS:
                return owner if node.func.attr == "base" else None
            method = not isinstance(owner, Imported)
            function = Imported("", node.func.attr) if method else self._member(owner, node.func.attr)
        else:
            method, function = False, self.of(node.func)
        library, name = function.library, function.name
        keywords = {keyword.arg or self._key(keyword): keyword.value for keyword in node.keywords}
        if (library, name) == ("builtins", "dict") and not node.args:
            return self._entries(keywords)
        # A tensor's device has no bearing on its numbers, and is seldom a constant.
        moves = method and name == "to" and not keywords and len(node.args) == 1
        if (
            moves
            and isinstance(owner, Tensor)
            and re.search("dev|cuda|gpu", dotted(node.args[0]) or "", re.I)
        ):
            return owner
        arguments = [*([owner] if method else []), *map(self.of, node.args)]
        options = {key: self.of(value) for key, value in keywords.items() if key != "device"}
        if (isinstance(owner, Tensor) and name not in ("astype", "copy")) or library in (
            "torch",
            "tensorflow",
        ):
            return functions.call_tensor(self, library or "torch", name, arguments, options)
        if library in ("numpy", "jax") or isinstance(owner, NUMBER | np.ndarray):
            value = functions.call_numpy(self, name, arguments, options, method)
            return value.view(Tensor) if library == "jax" and isinstance(value, np.ndarray) else value
        if options:
            raise Unevaluable
        if method:
            return self._of_container(name, *arguments)
        if library == "gnuradio":
            return constellation_object(self, name, arguments)
        if library == "builtins":
            return functions.call_built_in(self, name, arguments)
        return functions.call_math(library, name, arguments)

    def _of_container(self, name: str, owner: Any, *arguments: Any) -> Any:
        if isinstance(owner, list) and name in ("append", "extend"):
            (value,) = arguments
            return self._store(owner, slice(len(owner), None), [value] if name == "append" else value)
        if isinstance(owner, dict) and name in ("keys", "values", "items") and not arguments:
            return getattr(owner, name)()
        raise Unevaluable
