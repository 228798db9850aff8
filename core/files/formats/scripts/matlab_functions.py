"""The MATLAB functions that are evaluated. Each takes arrays of two axes or more, or text."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.values import ELEMENTWISE
from core.files.matrix import Array


def shaped(array: Array, axes: int = 2) -> Array:
    """With at least `axes` axes, and no further ones of length 1 at the end. A vector is a row."""
    shape = list(array.shape) if array.ndim > 1 else [1, array.size]
    while len(shape) > 2 and shape[-1] == 1:
        shape.pop()
    return array.reshape(shape + [1] * (axes - len(shape)))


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
    filled = [shaped(array, axes) for array in arrays if array.size]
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


def _extreme(function: Callable[..., Any], array: Array) -> Any:
    if np.iscomplexobj(array):
        raise Unevaluable
    return _reduce(function, array)


def _norm(array: Array, kind: Any = 2) -> Any:
    order: Any = kind if isinstance(kind, str) else whole(kind)
    if array.ndim > 2 or min(array.shape) > 64:
        raise Unevaluable
    return np.linalg.norm(array.ravel() if array.size in array.shape and order != "fro" else array, order)


def _diag(array: Array) -> Array:
    if array.size not in array.shape:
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
    return places[None] if len(array) == 1 else places[:, None]


def _pair(function: Callable[..., Array], first: Array, second: Array) -> Array:
    check_entries(np.broadcast_shapes(first.shape, second.shape))
    if first.ndim != second.ndim and min(first.size, second.size) > 1:
        raise Unevaluable
    return function(first, second)


def _transpose(array: Array) -> Array:
    return array.transpose(1, 0)


FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: (lambda x, f=function: f(x)) for name, function in ELEMENTWISE.items()},
    "cosd": lambda x: np.cos(np.deg2rad(x)),
    "sind": lambda x: np.sin(np.deg2rad(x)),
    "round": lambda x: np.trunc(x + np.copysign(0.5, x)),
    "double": lambda x: x * 1.0,
    "single": lambda x: x * 1.0,
    "complex": lambda x, y=None: x + 0j if y is None else _pair(np.add, x, 1j * y),
    "power": partial(_pair, np.emath.power),
    "mod": partial(_pair, np.mod),
    "zeros": lambda *sizes: np.zeros(_sizes(*sizes)),
    "ones": lambda *sizes: np.ones(_sizes(*sizes)),
    "eye": lambda *sizes: np.eye(_sizes(*sizes)[0], _sizes(*sizes)[1]),
    "linspace": lambda a, b, n: np.linspace(a.item(), b.item(), _sizes(n, np.ones(1))[0]),
    "diag": _diag,
    "cat": lambda axis, *arrays: concatenate(whole(axis) - 1, *arrays),
    "horzcat": partial(concatenate, 1),
    "vertcat": partial(concatenate, 0),
    "reshape": lambda x, *sizes: x.reshape(_sizes(*sizes), order="F"),
    "permute": lambda x, order: shaped(x, min(order.size, 8)).transpose(
        [whole(n) - 1 for n in order.ravel()]
    ),
    "squeeze": lambda x: x if x.ndim == 2 else x.reshape([n for n in x.shape if n != 1] + [1, 1]),
    "transpose": _transpose,
    "ctranspose": lambda x: _transpose(x).conj(),
    "repmat": lambda x, *sizes: _grown(np.tile, x, _sizes(*sizes)),
    "kron": lambda x, y: _grown(np.kron, x.reshape(len(x), -1, order="F"), y.reshape(len(y), -1, order="F")),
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
    "sum": partial(_reduce, np.sum),
    "mean": partial(_reduce, np.mean),
    "rms": lambda x, axis=None: np.sqrt(_reduce(np.mean, abs(x) ** 2, axis)),
    "max": partial(_extreme, np.max),
    "min": partial(_extreme, np.min),
    "trace": lambda x: np.trace(x),
    "norm": _norm,
}
