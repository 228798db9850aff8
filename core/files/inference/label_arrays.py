"""Labels stored beside the points, known by their content: a matrix of bits, or a permutation."""

from collections.abc import Mapping

import numpy as np

from core.files.header import name_columns
from core.files.inference.labels import Labels, labels_in, require_labels
from core.files.matrix import Array, Matrix
from core.files.options import Account, listed
from core.files.questions import AmbiguousFile, ask
from core.model.constellation import IntArray
from core.model.errors import InputError
from core.model.limits import MAX_M

_ROLES = ("bits", "label", "index")


def _role(name: str) -> str:
    return name_columns([name.rpartition(".")[2]])[0].role


def is_named_as_labels(name: str, array: Array) -> bool:
    return _role(name) in _ROLES and bool(((array == np.round(array.real)) & (array.real >= 0)).all())


def _matrix(array: Array) -> Matrix | None:
    """The array with one label per row. Bits may be written as ±1, except where they could be QPSK."""
    array = array.squeeze()
    if array.ndim > 2 or max(array.shape) > MAX_M or (array.ndim == 2 and min(array.shape) > 15):
        return None
    rows = (array if len(array) == max(array.shape) else array.T).reshape(max(array.shape), -1)
    return Matrix.of((rows.real > 0) * 1.0 if rows.shape[1] > 2 and np.isin(rows, (-1, 1)).all() else rows)


def labels_of(array: Array) -> Labels | None:
    """The labels in an array, if it names each of four or more points exactly once."""
    matrix = _matrix(array)
    if matrix is None or matrix.height < 4 or not np.isfinite(matrix.values).all():
        return None
    return labels_in(matrix, tuple(range(matrix.width)))


def labels_of_each_user(arrays: Mapping[str, Array], m: int, users: int) -> list[dict[str, Array]]:
    """For each user, that user's row or column of a matrix in which all of those are labels."""
    for name, array in arrays.items():
        for rows in (array, array.T):
            if rows.shape == (users, m) and users > 1 and all(map(labels_of, rows)):
                return [{name: row} for row in rows]
    return []


def places_by_label_arrays(arrays: Mapping[str, Array], m: int, account: Account) -> IntArray | None:
    """Where each of m points belongs, by those of the other arrays that have a label for each."""
    found: dict[str, Labels] = {}
    for each, array in arrays.items():
        if (matrix := _matrix(array)) is not None and matrix.height == m:
            if labels := labels_of(array):
                found[each] = labels
            elif is_named_as_labels(each, array) and len(np.unique(matrix.values, axis=0)) > m / 2:
                columns = tuple(range(matrix.width))
                found[each] = require_labels(matrix, columns, "bits" if matrix.width > 1 else None)
    name = _choose(found, account)
    if name is None:
        return None
    places, meaning = found[name].places, account.asked.labels
    undirected = found[name].kind == "index" and _role(name) not in _ROLES
    if meaning is None and undirected and (places[places] != np.arange(m)).any():
        cause = f"The array {listed([name])} may give the label of each point, or the point of each label"
        raise ask(cause, "labels", "Which is it?", "index", "order", "ignore")
    if meaning == "order":
        account.record(f"Took {listed([name])} as the point of each label in turn.", labels="order")
        return places.argsort()
    account.record(f"Took the array {listed([name])} as the points' labels.", labels=found[name].kind)
    return places


def _choose(found: dict[str, Labels], account: Account) -> str | None:
    """Labels that merely count the points change nothing. Of the others, bits come before numbers."""
    name = account.asked.label_variable
    if name is not None and name not in found:
        raise InputError(f"The file has no array named {name!r:.40} with a label for each point.")
    if name is None:
        moving = [name for name, labels in found.items() if not labels.in_order]
        moving = [name for name in moving if found[name].kind == "bits"] or moving
        if len({found[name].places.tobytes() for name in moving}) > 1:
            cause = f"The file holds {len(moving)} different labellings of the points"
            raise AmbiguousFile(cause, "label_variable", "Which is meant?", {name: name for name in moving})
        name = min(moving, key=lambda name: _role(name) not in _ROLES, default=None)
    account.record(label_variable=name)
    return name
