"""The functions of Python and its array libraries that are evaluated.

Python's and NumPy's own functions do the work, once their arguments are known to be numbers and their result
to be small. PyTorch's and TensorFlow's are put in NumPy's terms.
"""

import builtins
import cmath
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import add, attrgetter
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.values import NUMBER, Values
from core.files.matrix import join_parts


@dataclass(frozen=True)
class Imported:
    """A library, or a name in one.

    Parameters
    ----------
    library, name : such as "numpy" and "linalg.norm"; the name is empty for the library itself.
    """

    library: str
    name: str = ""


class Tensor(np.ndarray):
    """An array of PyTorch, TensorFlow or JAX. It shares its numbers wherever one of them might."""


_TYPES = {
    **{f"{kind}{bits}": f"{kind}{bits}" for kind in ("int", "uint") for bits in (8, 16, 32, 64)},
    **{name: name for name in ("float32", "float64", "complex64", "complex128", "double", "cdouble", "bool")},
    **{"single": "float32", "csingle": "complex64", "bool_": "bool", "long": "int64"},
    **{f"{name}{mark}": name for name in ("int", "float", "complex") for mark in ("", "_")},
    "cfloat": "complex128",
}
_TORCH_TYPES = _TYPES | {"float": "float32", "cfloat": "complex64", "int": "int32"}
_ELEMENTWISE = (
    "exp cos sin tan abs absolute real imag conj conjugate angle floor ceil sign deg2rad rad2deg radians "
    "sqrt log log2 log10 arctan arccos arcsin atan acos asin square emath.sqrt emath.log"
)
_OF_NUMBERS = "sqrt exp cos sin tan log log2 log10 floor ceil radians atan acos asin pow rect"
_METHODS = (
    "conj conjugate sum mean max min reshape transpose swapaxes squeeze ravel flatten copy astype view round "
    "dot item tolist"
)
BUILT_IN = {
    *("abs", "sum", "max", "min", "round", "pow", "len", "range", "zip", "enumerate"),
    *("list", "tuple", "dict", "complex", "float", "int", "bool"),
}


def _size(x: Any) -> int:
    return sum(map(_size, x)) if isinstance(x, list | tuple) else int(np.size(x))


def _steps(start: Any = 0, stop: Any = None, step: Any = 1, dtype: Any = None) -> list[Any]:
    return [abs((float(start) if stop is None else float(stop) - float(start)) / float(step))]


def _product(x: Any, y: Any) -> list[int]:
    if max(np.ndim(x), np.ndim(y)) > 2:
        raise Unevaluable
    return [*np.shape(x)[:-1], *np.shape(y)[1:]]


def _each(names: str, shape: Callable[..., Any]) -> dict[str, Callable[..., Any]]:
    return dict.fromkeys(names.split(), shape)


# For each of NumPy's functions, the arguments that it may be given, and a bound on the shape of its result
# where that can be larger than they are.
_NUMPY: dict[str, Callable[..., Any]] = {
    **_each(f"{_ELEMENTWISE} fliplr flipud item tolist", lambda x: ()),
    **_each("array asarray matrix zeros_like astype view", lambda x, dtype=0, *, copy=0, ndmin=0: ()),
    **_each("ravel flatten copy", lambda x, order=0: ()),
    **_each("sum mean", lambda x, axis=0, dtype=0, *, keepdims=0: ()),
    **_each("max min amax amin", lambda x, axis=0, *, keepdims=0: ()),
    **_each("squeeze expand_dims flip stack concatenate", lambda x, axis=0: ()),
    **_each("vstack hstack dstack column_stack", lambda x: ()),
    **_each("swapaxes moveaxis roll", lambda x, shift, axis=0: ()),
    **_each("reshape transpose", lambda x, *sizes, order=0, axes=0: ()),
    **_each("zeros ones", lambda shape, dtype=0: np.ravel(shape).tolist()),
    **_each("kron outer", lambda x, y: (_size(x), _size(y))),
    **_each("dot matmul", _product),
    **_each("power pow", lambda x, y: np.broadcast_shapes(np.shape(x), np.shape(y))),
    "linalg.norm": lambda x, ord=0, axis=0, keepdims=0: (),
    "round": lambda x, decimals=0: [2000 * abs(int(decimals))],
    "diag": lambda x, k=0: [len(x) + abs(int(k))] * 2 if np.ndim(x) == 1 else (),
    "arange": _steps,
    "linspace": lambda start, stop, num=50, endpoint=0, *, dtype=0: (_size(start), _size(stop), int(num)),
}
_SAME_NUMBERS = (
    "tensor as_tensor from_numpy constant convert_to_tensor Variable Parameter detach cpu cuda numpy "
    "contiguous to cast"
)
_TENSOR_NAMES = {
    **dict.fromkeys(_SAME_NUMBERS.split(), "asarray"),
    **{"clone": "copy", "cat": "concatenate", "concat": "concatenate", "unsqueeze": "expand_dims"},
    **{"reduce_mean": "mean", "reduce_sum": "sum", "norm": "linalg.norm", "flatten": "ravel"},
}
_TENSOR_KEYWORDS = {"dim": "axis", "dims": "axis", "keepdim": "keepdims", "perm": "axes", "steps": "num"}


def _checked(values: Values, given: Any) -> Any:
    """An argument for NumPy: a type, a short word, or numbers in lists that may differ in length."""
    if isinstance(given, Imported):
        return np.dtype((_TORCH_TYPES if given.library == "torch" else _TYPES)[given.name])
    if isinstance(given, list | tuple):
        check_entries([sum(1 if isinstance(x, NUMBER) else values.array(x).size for x in given)])
        values.spend(len(given))
    elif isinstance(given, str) and not re.fullmatch(r"[<=]?[A-Za-z_]{1,9}(?:\d\d?|128)?", given):
        raise Unevaluable
    elif not isinstance(given, str | np.dtype | None):
        values.array(given)
    return given


def call_numpy(values: Values, name: str, arguments: list[Any], options: dict[str, Any], method: bool) -> Any:
    arguments = [_checked(values, given) for given in arguments]
    options = {key: _checked(values, given) for key, given in options.items()}
    name = {"empty": "zeros", "mat": "matrix"}.get(name, name)
    if name in _TYPES and not method:  # a conversion, such as np.float32(x)
        (number,) = arguments
        value = np.dtype(_TYPES[name]).type(number)
    else:
        check_entries(_NUMPY[name](*arguments, **options))
        values.spend(_size(arguments[0]) // 5 if name in ("linalg.norm", "dot", "matmul", "tolist") else 0)
        if method and name not in _METHODS.split():
            raise Unevaluable
        function = getattr(arguments[0], name) if method else attrgetter(name)(np)
        value = function(*arguments[method:], **options)
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind not in "biufc":
        raise Unevaluable
    return value


def call_tensor(
    values: Values, library: str, name: str, arguments: list[Any], options: dict[str, Any]
) -> Any:
    """A function of PyTorch or TensorFlow, or a method, which has its tensor as the first argument."""
    name = name.removeprefix("math.").removeprefix("nn.")
    ignored = ("device", "requires_grad", "name", "trainable")
    options = {_TENSOR_KEYWORDS.get(key, key): given for key, given in options.items() if key not in ignored}
    first, *rest = (given for given in arguments if not (name in ("to", "cuda") and isinstance(given, str)))
    if name in ("complex", "polar"):
        first, second = (values.array(part) for part in arguments)
        check_entries(np.broadcast_shapes(first.shape, second.shape))
        value = (
            first * np.exp(1j * second)
            if name == "polar"
            else join_parts(*np.broadcast_arrays(first, second))
        )
    elif name == "view_as_complex" and values.array(first).shape[-1] == 2:
        value = np.ascontiguousarray(first).view(np.result_type(first, np.complex64))[..., 0]
    elif name in ("Tensor", "FloatTensor") and isinstance(first, list | np.ndarray) and not rest:
        value = values.array(first).astype(float)
    elif name == "transpose" and library == "torch":
        value = call_numpy(values, "swapaxes", arguments, options, False)
    elif name in ("permute", "view", "reshape", "zeros", "ones") and library == "torch":
        sizes = values.array(arguments if name in ("zeros", "ones") else rest).ravel().tolist()
        given = [sizes] if name in ("zeros", "ones") else [first, sizes]
        value = call_numpy(
            values, {"permute": "transpose", "view": "reshape"}.get(name, name), given, options, False
        )
    elif name in ("max", "min", "norm", "flatten") and (rest or (options and name != "norm")):
        raise Unevaluable  # these take other arguments than NumPy's, or give other results
    elif name in ("item", "tolist"):
        return call_numpy(values, name, arguments, options, True)
    else:
        value = call_numpy(values, _TENSOR_NAMES.get(name, name), [first, *rest], options, False)
    return value.view(Tensor) if isinstance(value, np.ndarray) else value


def call_math(library: str, name: str, arguments: list[Any]) -> Any:
    if name not in _OF_NUMBERS.split() or not all(isinstance(given, NUMBER) for given in arguments):
        raise Unevaluable
    return getattr(math if library == "math" else cmath, name)(*arguments)


def call_built_in(values: Any, name: str, arguments: list[Any]) -> Any:
    if name in ("list", "tuple"):
        return getattr(builtins, name)(*map(values.items, arguments))
    if name in ("zip", "enumerate"):
        return getattr(builtins, name)(*(x if type(x) is int else values.passes(x) for x in arguments))
    if name == "sum":
        items, start = arguments if len(arguments) == 2 else (*arguments, 0)
        return reduce(lambda total, item: values.combine(add, total, item), values.items(items), start)
    if name == "pow":
        return values.combine(pow, *arguments)
    if name == "len":
        return len(*arguments)
    if name in ("max", "min") and len(arguments) == 1:
        arguments = values.items(arguments[0])
        arguments += arguments[:1]
    numbers = all(isinstance(given, NUMBER | np.ndarray) for given in arguments)
    if name not in BUILT_IN or not numbers or (name == "round" and any(abs(n) > 30 for n in arguments[1:])):
        raise Unevaluable
    value = getattr(builtins, name)(*arguments)
    check_entries([len(value)] if name == "range" else [])
    return value
