"""The MATLAB functions that are evaluated. Each takes arrays of two axes or more, or text."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.matlab_operators import UNARY, elementwise, numbers, power, real, shaped
from core.files.formats.scripts.values import shortest
from core.files.matrix import Array


def whole(value: Any) -> int:
    number = np.asarray(value).item()
    if number != int(number.real):
        raise Unevaluable
    return int(number.real)


def concatenate(axis: int, *arrays: Array) -> Array:
    check_entries([sum(array.size for array in arrays)])
    axes = max([axis + 1, *(array.ndim for array in arrays)])
    if not 0 <= axis < 8:
        raise Unevaluable
    filled = [shaped(array, axes) for array in arrays if array.shape != (0, 0)]
    if len(filled) < len(arrays) and all(array.dtype.kind == "b" for array in filled):
        filled = [numbers(array) for array in filled]
    if any(not array.size for array in filled) and any(array.size for array in filled):
        filled = [array for array in filled if array.shape not in ((1, 0), (0, 1))]
    return np.concatenate(filled, axis) if filled else np.zeros((0, 0))


def _sizes(*given: Array) -> list[int]:
    """From `2, 3` or `[2 3]`; one number means a square, and `[]` whatever is left."""
    sizes = [whole(n) for array in given for n in (array.ravel() if array.size else [-1])]
    check_entries(sizes := sizes * 2 if len(sizes) == 1 else sizes)
    return sizes


def _axis(array: Array, given: Array | None) -> int:
    """By default MATLAB works along the first axis that is longer than 1."""
    axis = (
        next((axis for axis, n in enumerate(array.shape) if n > 1), 0) if given is None else whole(given) - 1
    )
    if not 0 <= axis < array.ndim:
        raise Unevaluable
    return axis


def _reduce(function: Callable[..., Any], array: Array, axis: Any = None) -> Any:
    if isinstance(axis, str):
        return {"all": function}[axis](array)
    return function(array, axis=_axis(array, axis), keepdims=True)


def _norm(array: Array, kind: Any = 2) -> Any:
    order: Any = kind if isinstance(kind, str) else whole(kind)
    if array.ndim > 2 or min(array.shape) > 64 or (order != "fro" and order < 1):
        raise Unevaluable
    return np.linalg.norm(array.ravel() if array.size in array.shape and order != "fro" else array, order)


def _diag(array: Array) -> Array:
    if array.size not in array.shape or array.ndim > 2:
        return np.diag(array)[:, None]
    check_entries([array.size] * 2)
    return np.diag(array.ravel())


def _grown(function: Callable[..., Array], array: Array, by: Any) -> Array:
    """`kron` and `repmat`, whose result is as large as the product of two sizes."""
    shape = by.shape if isinstance(by, np.ndarray) else by
    check_entries([array.size, *shape])
    return function(
        shaped(array, len(shape)), by if isinstance(by, np.ndarray) else by + [1] * (array.ndim - len(by))
    )


def _find(array: Array) -> Array:
    places = np.flatnonzero(array.ravel("F")) + 1.0
    if (array.ndim > 2 and array.size in array.shape) or (array.size == 1 and not places.size):
        raise Unevaluable
    return places[None] if array.shape == (1, array.size) else places[:, None]


def _mod(x: Array, y: Array) -> Array:
    """mod(x, 0) is x, and a quotient that is whole but for rounding leaves nothing."""
    x, y = real(x), real(y)
    quotient = x / y
    rounded = (y != np.round(y)) & (abs(quotient / np.round(quotient) - 1) < np.finfo(float).eps)
    return np.where(y == 0, x, np.where(rounded, 0.0, x - y * np.floor(quotient)))


def _sind(degrees: Array) -> Array:
    return np.where(real(degrees) % 180 == 0, 0.0, np.sin(np.deg2rad(real(degrees) % 360)))


def _round(x: Array) -> Array:
    return np.trunc(x) + np.where(abs(x - np.trunc(x)) >= 0.5, np.sign(x), 0)


def _linspace(start: Array, stop: Array, count: Array) -> Array:
    check_entries([whole(count)])
    return stop if whole(count) == 1 else np.linspace(start.item(), stop.item(), whole(count))


def _kron(x: Array, y: Array) -> Array:
    if max(x.ndim, y.ndim) > 2:
        raise Unevaluable
    return _grown(np.kron, x, y)


def _of(prepare: Callable[[Array], Array], function: Callable[[Array], Any]) -> Callable[[Array], Any]:
    return lambda x: function(prepare(x))


def _real_or_complex(function: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """The result stays complex if the argument was, so that a table does not turn into a real vector."""
    return lambda x: function(numbers(x)).astype(complex) if x.dtype.kind == "c" else function(numbers(x))


_ARRANGING: dict[str, Callable[..., Any]] = {
    "cat": lambda axis, *arrays: concatenate(whole(axis) - 1, *arrays),
    "horzcat": partial(concatenate, 1),
    "vertcat": partial(concatenate, 0),
    "reshape": lambda x, *sizes: x.reshape(_sizes(*sizes), order="F"),
    "permute": lambda x, order: shaped(x, min(order.size, 8)).transpose(
        [whole(n) - 1 for n in order.ravel()]
    ),
    "squeeze": lambda x: x if x.ndim == 2 else x.reshape([n for n in x.shape if n != 1] + [1, 1]),
    "transpose": UNARY[".'"],
    "ctranspose": UNARY["'"],
    "repmat": lambda x, *sizes: _grown(np.tile, x, _sizes(*sizes)),
    "flip": lambda x, axis=None: np.flip(x, _axis(x, axis)),
    "fliplr": np.fliplr,
    "flipud": np.flipud,
    "circshift": lambda x, n, axis=None: np.roll(x, whole(n), _axis(x, axis)),
    "find": _find,
    "size": lambda x, axis=None: (
        np.array(x.shape, float) if axis is None else float(shaped(x, 8).shape[whole(axis) - 1])
    ),
    "numel": lambda x: float(x.size),
    "length": lambda x: float(max(x.shape) if x.size else 0),
}
_COMPUTING: dict[str, Callable[..., Any]] = {
    **{name: _real_or_complex(getattr(np, name)) for name in ("exp", "cos", "sin", "tan", "conj", "sign")},
    **{name: _real_or_complex(getattr(np.emath, name)) for name in ("sqrt", "log", "log2", "log10")},
    **{name: _of(numbers, getattr(np, name)) for name in ("abs", "real", "imag", "angle")},
    **{name: _of(real, getattr(np, name)) for name in ("floor", "ceil", "deg2rad", "rad2deg")},
    **{name: _of(real, getattr(np, f"arc{name[1:]}")) for name in ("atan", "acos", "asin")},
    **{name: _of(real, partial(_reduce, getattr(np, name))) for name in ("max", "min")},
    "cosd": lambda x: _sind(x + 90),
    "sind": _sind,
    "round": _of(real, _round),
    "double": lambda x: x,
    "single": lambda x: shortest(x.astype(np.complex64 if x.dtype.kind == "c" else np.float32)),
    "complex": lambda x, y=None: x + 0j if y is None else elementwise(np.add, real(x), 1j * real(y)),
    "power": partial(elementwise, power),
    "mod": partial(elementwise, _mod),
    "zeros": lambda *sizes: np.zeros(_sizes(*sizes)),
    "ones": lambda *sizes: np.ones(_sizes(*sizes)),
    "eye": lambda *sizes: np.eye(_sizes(*sizes)[0], _sizes(*sizes)[1]),
    "linspace": _linspace,
    "diag": _diag,
    "kron": _kron,
    "sum": partial(_reduce, np.sum),
    "mean": partial(_reduce, np.mean),
    "rms": lambda x, axis=None: np.sqrt(_reduce(np.mean, abs(x) ** 2, axis)),
    "trace": lambda x: np.trace(x),
    "norm": _norm,
}
_MAY_STAY_LOGICAL = "abs real imag conj sign floor ceil round max min diag kron trace linspace"


def call(name: str, arguments: list[Any]) -> Any:
    """Empty arrays, NaN and logical values have rules of their own, most of which are left out."""
    arrays = [argument for argument in arguments if not isinstance(argument, str)]
    of_any = name in ("size", "numel", "length", "cat", "horzcat", "vertcat")
    if not of_any and not all(array.size for array in (arrays[:1] if name == "reshape" else arrays)):
        raise Unevaluable
    if name in _ARRANGING:
        return _ARRANGING[name](*arguments)
    logical = name in _MAY_STAY_LOGICAL.split() and all(array.dtype.kind == "b" for array in arrays)
    if logical or not all(np.isfinite(array).all() for array in arrays):
        raise Unevaluable
    value = _COMPUTING[name](
        *(x if isinstance(x, str) or x.dtype.kind != "b" else numbers(x) for x in arguments)
    )
    if np.isnan(value).any():
        raise Unevaluable
    return value
