"""The functions and methods of Python's array libraries that are evaluated.

Each takes the `Values` that count its work, and then the arguments that the script gives it.
"""

import ast
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.values import ELEMENTWISE, Values
from core.files.matrix import Array

_KINDS = {"complex": "complex cfloat cdouble csingle", "float": "float double single", "int": "int uint long"}
_COPIES = (
    "array asarray tensor Tensor FloatTensor as_tensor from_numpy constant convert_to_tensor Variable "
    "Parameter copy clone detach cpu cuda numpy contiguous astype cast to"
)
_ALIASES = {
    **{"absolute": "abs", "conjugate": "conj", "radians": "deg2rad", "arctan": "atan", "flatten": "ravel"},
    **{"cat": "concatenate", "concat": "concatenate", "permute": "transpose", "unsqueeze": "expand_dims"},
    **{"reduce_mean": "mean", "reduce_sum": "sum", "amax": "max", "pow": "power", "matmul": "dot"},
    **{"view": "reshape", "rect": "polar", "empty": "zeros", "mat": "matrix", "gr_complex": "complex"},
}


def kind_of(name: str | None) -> type | None:
    """The kind of number that a type such as `np.complex64` holds. The digits as written are kept."""
    last = (name or "").rpartition(".")[2].rstrip("0123456789_")
    return next((kind for kind in (complex, float, int) if last in _KINDS[kind.__name__].split()), None)


def converted(array: Array, kind: type) -> Any:
    if np.iscomplexobj(array) and kind is not complex:
        raise Unevaluable
    return array.astype(kind) if array.ndim else kind(array.item())


def _plain(function: Callable[..., Any], values: Values, x: Any) -> Any:
    return function(values.array(x))


def _reduce(
    function: Callable[..., Any], values: Values, x: Any, axis: Any = None, keepdims: bool = False
) -> Any:
    return function(values.array(x), axis=axis, keepdims=keepdims)


def _along(function: Callable[..., Any], values: Values, x: Any, *axes: Any, **axis: Any) -> Any:
    """A function whose further arguments are a few axes or counts."""
    numbers = [values.array(given).tolist() for given in (*axes, *axis.values())]
    if np.size(numbers) > 8 or axis.keys() - {"axis"}:
        raise Unevaluable
    return function(values.array(x), *numbers)


def _join(function: Callable[..., Any], values: Values, parts: Any, *rest: Any, **axis: Any) -> Any:
    arrays = [values.array(part) for part in values.items(parts)]
    check_entries([sum(array.size for array in arrays)])
    return function(arrays, *map(int, (*rest, *axis.values())))


def _product(function: Callable[..., Any], values: Values, *factors: Any) -> Any:
    arrays = [values.array(factor) for factor in factors[:2]]
    check_entries([arrays[0].size, arrays[-1].size])
    return function(*arrays, *factors[2:])


def _complex(values: Values, real: Any, imaginary: Any = 0) -> Any:
    return values.combine(ast.Add(), values.array(real), 1j * values.array(imaginary))[()]


def _norm(values: Values, x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    values.spend((array := values.array(x)).size // 5)
    return np.linalg.norm(array, ord, axis, keepdims)


def _reshape(values: Values, x: Any, *shape: Any, order: Any = "C") -> Array:
    return values.array(x).reshape(values.array(shape).ravel().tolist(), order=order)


def _transpose(values: Values, x: Any, *order: Any, axes: Any = None) -> Array:
    """Two axes are swapped, as PyTorch does; for a matrix NumPy's `transpose(1, 0)` is the same."""
    array = values.array(x)
    return (
        array.swapaxes(*order)
        if len(order) == 2
        else array.transpose(axes or values.array(order).ravel().tolist() or None)
    )


def _full(number: float, values: Values, *shape: Any) -> Array:
    check_entries(sizes := values.array(shape).ravel().tolist())
    return np.full(sizes, number)


def _arange(values: Values, start: Any, stop: Any = None, step: Any = 1) -> Array:
    start, stop = (0, start) if stop is None else (start, stop)
    start, stop, step = (values.array(number).item() for number in (start, stop, step))
    check_entries([(stop - start) / step])
    return np.arange(start, stop, step)


def _linspace(values: Values, start: Any, stop: Any, num: Any = 50, endpoint: bool = True) -> Array:
    check_entries([int(num)])
    return np.linspace(float(start), float(stop), int(num), endpoint)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(_COPIES.split(), partial(_plain, np.array)),
    **{name: partial(_plain, function) for name, function in ELEMENTWISE.items()},
    **{f.__name__: partial(_plain, f) for f in (np.ravel, np.fliplr, np.flipud, np.square, np.zeros_like)},
    **{f.__name__: partial(_reduce, f) for f in (np.sum, np.mean, np.max, np.min)},
    **{
        f.__name__: partial(_along, f)
        for f in (np.squeeze, np.swapaxes, np.moveaxis, np.expand_dims, np.flip)
    },
    **{f.__name__: partial(_join, f) for f in (np.stack, np.concatenate, np.vstack, np.hstack, np.dstack)},
    **{f.__name__: partial(_product, f) for f in (np.diag, np.kron, np.outer)},
    "column_stack": partial(_join, np.column_stack),
    "roll": partial(_along, np.roll),
    "round": lambda values, x, decimals=0: np.round(values.array(x), max(min(decimals, 20), 0)),
    "matrix": partial(_plain, partial(np.array, ndmin=2)),
    "view_as_complex": partial(_plain, lambda x: x[..., 0] + 1j * x[..., 1]),
    "tolist": lambda values, x: values.items(values.array(x).ravel()) and values.array(x).tolist(),
    "item": partial(_plain, np.ndarray.item),
    "complex": _complex,
    "polar": lambda values, r, angle: values.combine(
        ast.Mult(), values.array(r), np.exp(1j * values.array(angle))
    ),
    "power": lambda values, x, y: values.combine(ast.Pow(), x, y),
    "dot": Values.product,
    "norm": _norm,
    "reshape": _reshape,
    "transpose": _transpose,
    "zeros": partial(_full, 0.0),
    "ones": partial(_full, 1.0),
    "arange": _arange,
    "linspace": _linspace,
    "range": lambda values, *bounds: values.items(_arange(values, *bounds).tolist()),
    "list": Values.items,
    "tuple": lambda values, x: tuple(values.items(x)),
    "len": lambda values, x: len(x),
    "zip": lambda values, *lists: list(zip(*map(values.items, lists), strict=False)),
    "enumerate": lambda values, x: list(enumerate(values.items(x))),
}


def function_named(name: str) -> Callable[..., Any]:
    """A listed function, or the conversion to a type; `KeyError` for any other name."""
    name = _ALIASES.get(name, name)
    if name not in _FUNCTIONS and (kind := kind_of(name)):
        return lambda values, x: converted(values.array(x), kind)
    return _FUNCTIONS[name]
