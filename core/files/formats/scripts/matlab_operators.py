"""MATLAB's operators. A value is Python's bool, float or complex, text, or an array of two axes or more."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.matrix import Array


def shaped(array: Array, axes: int = 2) -> Array:
    """With at least `axes` axes, and no further ones of length 1 at the end. A vector is a row."""
    shape = list(array.shape) if array.ndim > 1 else [1, array.size]
    while len(shape) > 2 and shape[-1] == 1:
        shape.pop()
    return array.reshape(shape + [1] * (axes - len(shape)))


def numbers(array: Array) -> Array:
    """Logical values as numbers. Complex ones count as real once all their imaginary parts are zero."""
    return array if array.dtype.kind == "c" and array.imag.any() else array.real.astype(float)


def real(array: Array) -> Array:
    """For what MATLAB and Octave do differently with complex numbers or NaN, or refuse to do."""
    if array.imag.any() or np.isnan(array).any():
        raise Unevaluable
    return numbers(array)


def elementwise(function: Callable[..., Array], left: Array, right: Array) -> Array:
    axes = max(left.ndim, right.ndim)
    left, right = shaped(left, axes), shaped(right, axes)
    check_entries(np.broadcast_shapes(left.shape, right.shape))
    return function(left, right)


def power(base: Array, exponent: Array) -> Array:
    is_complex = np.iscomplexobj(base) or np.iscomplexobj(exponent)
    base, exponent = numbers(base), numbers(exponent)
    if ((base.real < 0) & (exponent != np.round(exponent))).any():
        base = base.astype(complex)
    return np.power(base, exponent).astype(complex) if is_complex else np.power(base, exponent)


def _arithmetic(function: Callable[..., Array]) -> Callable[..., Array]:
    return lambda a, b: function(*(x if x.dtype.kind == "c" else x.astype(float) for x in (a, b)))


def _of_reals(function: Callable[..., Array]) -> Callable[..., Array]:
    return lambda a, b: function(real(a), real(b))


ELEMENTWISE: dict[str, Callable[..., Array]] = {
    **{"+": _arithmetic(np.add), "-": _arithmetic(np.subtract), ".^": power},
    **{".*": _arithmetic(np.multiply), "./": _arithmetic(np.divide), "==": operator.eq, "~=": operator.ne},
    **{"<": _of_reals(np.less), "<=": _of_reals(np.less_equal), "&": _of_reals(np.logical_and)},
    **{">": _of_reals(np.greater), ">=": _of_reals(np.greater_equal), "|": _of_reals(np.logical_or)},
}
UNARY: dict[str, Callable[[Array], Array]] = {
    "+": np.positive,  # which refuses logical values: Octave keeps them logical, and MATLAB does not
    "-": lambda x: -real(x) if x.dtype.kind == "b" else -x,
    "~": lambda x: real(x) == 0,
    ".'": lambda x: x.transpose(1, 0),
    "'": lambda x: x.transpose(1, 0).conj() if x.dtype.kind == "c" else x.transpose(1, 0),
}


def binary(sign: str, left: Array, right: Array) -> Array:
    if sign == "*" and left.size != 1 and right.size != 1:
        if max(left.ndim, right.ndim) > 2:
            raise Unevaluable
        check_entries([len(left), right.shape[1]])
        return _arithmetic(np.matmul)(left, right)
    scalars = {"*": True, "/": right.size == 1, "^": left.size == right.size == 1}
    if sign in ("&", "|") and not (left.size and right.size):  # in a condition these may stop early
        raise Unevaluable
    return elementwise(ELEMENTWISE[f".{sign}" if scalars.get(sign) else sign], left, right)


def colon(start: Any, step: Any, stop: Any) -> Array:
    """The last number counts if only rounding keeps it out.

    >>> colon(0.0, 0.1, 0.3).shape, colon(0.0, 1.0, 2 - 1e-12).shape
    ((1, 4), (1, 2))
    """
    start, step, stop = (real(np.asarray(part)).item() for part in (start, step, stop))
    slack = 3 * np.finfo(float).eps * max(abs(start), abs(stop)) / abs(step or math.nan)
    count = math.floor((stop - start) / step + slack) + 1 if (stop - start) * step >= 0 else 0
    check_entries([count])
    return np.clip(start + step * np.arange(count), min(start, stop), max(start, stop))[None]
