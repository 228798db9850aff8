"""Reading and setting parts of MATLAB's arrays. An index holds places from 0, or is None for a colon."""

import math

import numpy as np

from core.files.formats.scripts.limits import Unevaluable, check_entries
from core.files.formats.scripts.matlab_operators import real, shaped
from core.files.matrix import Array


def fold(array: Array, count: int) -> Array:
    """The array as `count` indices see it: the last runs through all remaining axes."""
    shape = shaped(array, count).shape
    return array.reshape([*shape[: count - 1], math.prod(shape[count - 1 :])], order="F")


def as_index(given: Array) -> Array:
    """From places that count from 1, or from a logical mask."""
    if given.dtype.kind == "b":
        places = np.flatnonzero(given.ravel("F"))
        return places[None] if given.shape == (1, given.size) else places[:, None]
    if ((real(given) % 1 != 0) | (given.real < 1) | (given.real > 1e6)).any():
        raise Unevaluable
    return given.real.astype(int) - 1


def part_of(array: Array, indices: list[Array | None]) -> Array:
    folded = fold(array, len(indices))
    if len(indices) > 1:
        pairs = zip(folded.shape, indices, strict=True)
        places = [np.arange(n) if index is None else index.ravel("F") for n, index in pairs]
        check_entries(map(len, places))
        return folded[np.ix_(*places)]
    if indices[0] is None:
        return folded[:, None]
    part = folded[indices[0]]
    both_vectors = all(x.size > 1 and x.size in x.shape for x in (array, part))
    if not part.size or (both_vectors and array.ndim > 2):  # MATLAB and Octave shape these differently
        raise Unevaluable
    return part.reshape((1, -1) if len(array) == 1 else (-1, 1)) if both_vectors else part


def with_part(old: Array, indices: list[Array | None], value: Array) -> Array:
    """A copy with `value` in the given places, grown with zeros where they lie outside."""
    if old.dtype.kind == "b" != value.dtype.kind:  # the result may be logical or not
        raise Unevaluable
    folded = fold(old, len(indices))
    lengths = (
        [n for n in value.shape if n > 1]
        if sum(index is None for index in indices) < value.ndim
        else list(value.shape)
    )
    places = []
    for n, index in zip(folded.shape, indices, strict=True):
        if index is None and not old.size and len(indices) == 1:
            raise Unevaluable
        if index is None:  # in a new array a colon takes its length from the value
            n = n if old.size else lengths.pop(0) if lengths else 1
        elif index.size > 1 and lengths:
            lengths.pop(0)
        places.append(np.arange(n) if index is None else index.ravel("F"))
    shape = [
        max(n if old.size else 0, place.max() + 1) for n, place in zip(folded.shape, places, strict=True)
    ]
    counts, grows = [len(place) for place in places], shape != list(folded.shape)
    check_entries(shape)
    check_entries(counts)
    fits = len(indices) == 1 or [n for n in counts if n != 1] == [n for n in value.shape if n != 1]
    if not (fits or value.size == 1) or (
        grows and old.ndim > len(indices) and old.size not in (0, *old.shape)
    ):
        raise Unevaluable
    new = np.zeros(shape, np.result_type(old, value))
    if old.size:
        new[tuple(map(slice, folded.shape))] = folded
    new[np.ix_(*places)] = value.reshape(counts, order="F") if value.size > 1 else value.item()
    if not grows:
        return new.reshape(old.shape, order="F")
    return shaped(new[:, None] if len(indices) == 1 and len(old) > 1 else new)
