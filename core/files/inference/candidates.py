"""Which of a file's arrays may be the design, judged by their content."""

from collections.abc import Mapping

import numpy as np

from core.files.inference.codebook_arrays import is_sparse_codebook
from core.files.matrix import Array, offset
from core.model.constellation import is_power_of_two
from core.model.limits import MAX_K, MAX_M

UNLIKELY, POSSIBLE, LIKELY, CODEBOOK = range(4)


def promise(array: Array) -> int:
    """How much an array looks like points: they lie on both sides of zero, differ, and number a power of two.

    >>> [promise(np.array(values)) for values in ([0.1, 0.01], [-3, -1, 1, 3], [1, 1j, -1, -1j])]
    [0, 1, 2]
    """
    array = np.nan_to_num(array.squeeze())
    if array.ndim == 4 and array.shape[3] == 2:
        array = array[..., 0] + 1j * array[..., 1]
    signed = array.imag.any() or array.real.min() < 0 < array.real.max()
    if not signed or array.ndim > 3 or max(array.shape, default=0) > 2 * MAX_K * MAX_M:
        return UNLIKELY
    if is_sparse_codebook(array) and sorted(array.shape)[-1] <= MAX_M:
        return CODEBOOK
    if array.ndim == 1 and not np.iscomplexobj(array):
        return POSSIBLE
    for points in _views(array):
        m = len(points)
        counted = 4 <= m <= MAX_M and (is_power_of_two(m) or offset(points) < 1e-6)
        if counted and points.shape[1] <= 4 * MAX_K and len(np.unique(points, axis=0)) >= 0.75 * m:
            return LIKELY
    return POSSIBLE


def _views(array: Array) -> list[Array]:
    """The array with one point per row, for each axis that the points might lie along."""
    return [np.moveaxis(array, axis, 0).reshape(m, -1) for axis, m in enumerate(array.shape)]


def _is_centred(array: Array) -> bool:
    return any(len(points) > 1 and offset(np.nan_to_num(points)) < 1e-6 for points in _views(array))


def likeliest(arrays: Mapping[str, Array], sources: Mapping[str, frozenset[str]]) -> list[str]:
    """The arrays of the highest promise, without copies and without those that only went into another."""
    ranks = {name: promise(array) for name, array in arrays.items()}
    best = max(ranks.values())
    names = [name for name in arrays if ranks[name] == best]
    if best == CODEBOOK and not sources:  # a constellation saved beside a codebook may be the one wanted
        names += [
            name for name in arrays if ranks[name] == LIKELY and _rivals(arrays[name], arrays[names[0]])
        ]
    if best == LIKELY and any(np.iscomplexobj(arrays[name]) for name in names):
        names = [name for name in names if np.iscomplexobj(arrays[name]) or _is_centred(arrays[name])]
    if len(names) > 50:
        return names
    with np.errstate(all="ignore"):
        for name in names[::-1]:
            others = [other for other in names if other != name]
            if any(_replaces(arrays[o], arrays[name], name in sources.get(o, ())) for o in others):
                names.remove(name)
    return names


def _rivals(array: Array, codebook: Array) -> bool:
    matrix = array.squeeze()
    shaped = matrix.ndim == 2 and min(matrix.shape) < max(matrix.shape) == codebook.shape[1]
    return np.iscomplexobj(array) and (shaped or _is_centred(array))


def _replaces(array: Array, other: Array, computed_from_other: bool) -> bool:
    """Whether `other` is a copy of `array` or of its users, or a step on the way to it."""
    if array.shape == other.shape and np.allclose(array, other, atol=0):
        return True
    scale = abs(array).max()
    if array.ndim == 3 > other.ndim and np.isin((other / scale).round(8), (array / scale).round(8)).all():
        return True
    if not computed_from_other:
        return False
    if np.iscomplexobj(array) and not np.iscomplexobj(other):
        return 2 * array.size >= other.size
    if array.size == other.size:  # scaled, turned or put in another order
        first, second = (np.sort(abs(values), axis=None) for values in (array, other))
        return bool(np.allclose(first / first[-1], second / second[-1]))
    as_centred = _is_centred(array) or not _is_centred(other)
    return array.size > other.size and as_centred and array.size != other.size**2
