"""Label columns: bits or numbers that say where each point belongs."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.files.matrix import Array, Matrix
from core.files.options import Account, numbered
from core.files.questions import ask
from core.model.constellation import IntArray, is_power_of_two
from core.model.errors import InputError


@dataclass(frozen=True)
class Labels:
    """The labels in a matrix.

    Parameters
    ----------
    kind, columns : "bits" or "index", and the columns that hold them.
    places : for each row, the column of the design that its point goes to.
    """

    kind: str
    columns: tuple[int, ...]
    places: IntArray

    @property
    def in_order(self) -> bool:
        return bool((self.places == np.arange(len(self.places))).all())


def label_values(values: Array, kind: str) -> IntArray:
    """The number each row of `values` stands for, -1 where none; several columns hold a bit each.

    Bits come as decimal digits, since spreadsheets turn 0011 into eleven.

    >>> label_values(np.array([[11.0], [100.0], [12.0]]), "bits")
    array([ 3,  4, -1])
    """
    whole = (values == np.round(values.real)) & (values.real >= 0) & (values.real < 1e15)
    numbers = np.where(whole, values.real, 0).astype(np.int64)
    valid = whole.all(axis=1)
    if kind == "index":
        return np.where(valid, numbers[:, 0], -1)
    digits = numbers if numbers.shape[1] > 1 else numbers // 10 ** np.arange(14, -1, -1) % 10
    words = digits @ 2 ** np.arange(digits.shape[1])[::-1]
    return np.where(valid & (digits <= 1).all(axis=1), words, -1)


def _places(values: Array, kind: str) -> IntArray:
    places = label_values(values, kind)
    return places - 1 if kind == "index" and places.min() == 1 else places


def labels_in(matrix: Matrix, columns: tuple[int, ...]) -> Labels | None:
    """The labels in `columns`, if they name every point exactly once."""
    possible = {"index": len(columns) == 1, "bits": is_power_of_two(matrix.height)}
    for kind in filter(possible.get, possible):
        places = _places(matrix.values[:, columns], kind)
        if (np.sort(places) == np.arange(matrix.height)).all():
            return Labels(kind, columns, places)
    return None


def require_labels(matrix: Matrix, columns: tuple[int, ...], kind: str | None) -> Labels:
    """The labels in `columns`, or the reason why they are none."""
    values, kind = matrix.values[:, columns], "index" if kind == "order" else kind
    if kind is None:
        kind = "bits" if (label_values(values, "bits") >= 0).all() and values.real.max() > 2 else "index"
    places, seen = _places(values, kind), dict[int, int]()
    for row, place in enumerate(places.tolist()):
        shown = "".join(f"{value.real if value.imag == 0 else value:.15g}" for value in values[row])
        if not 0 <= place < matrix.height:
            rule = "be bits that count them from 0" if kind == "bits" else "count them from 0 or from 1"
            raise InputError(
                f"The labels of {matrix.height:,} points must {rule}, but {matrix.row_name(row)} has {shown}."
            )
        if seen.setdefault(place, row) != row:
            both = f"{matrix.row_name(seen[place])} and {matrix.row_name(row)}"
            shown = shown.zfill((matrix.height - 1).bit_length()) if kind == "bits" else shown
            raise InputError(f"All labels must differ, but {both} both have {shown}.")
    return Labels(kind, columns, places)


def find_labels(matrix: Matrix) -> list[Labels]:
    """The label columns at either end of a matrix that has one point per row."""
    found: list[Labels] = []
    left, bits = list(range(matrix.width)), matrix.height.bit_length() - 1
    while len(found) < 3:
        widths = [n for n in dict.fromkeys((1, max(bits, 1))) if n < len(left)]
        ends = [end for n in widths for end in (left[:n], left[-n:])]
        labels = next(filter(None, (labels_in(matrix, tuple(end)) for end in ends)), None)
        if labels is None:
            break
        found.append(labels)
        left = [column for column in left if column not in labels.columns]
    return found


def label_columns(matrix: Matrix) -> list[Labels]:
    """The label columns anywhere in a matrix: each that is a permutation, and those of one bit together."""
    found = [labels_in(matrix, (column,)) for column in range(matrix.width)]
    bits = tuple(np.flatnonzero(np.isin(matrix.values, (0, 1)).all(axis=0)).tolist())
    if 1 < len(bits) <= 15:
        found.append(labels_in(matrix, bits))
    return [labels for labels in found if labels]


def take_labels(matrix: Matrix, account: Account) -> tuple[Matrix, IntArray | None]:
    """Split a matrix with one point per row and no header into its coordinates and its labels' places."""
    asked = account.asked
    if asked.labels == "axes":
        raise InputError("Only a table in text or in a sheet can be read with --labels axes.")
    if asked.labels == "none":
        account.record(labels="none")
        return matrix, None
    found = find_labels(matrix)
    taken = [column for labels in found for column in labels.columns]
    if asked.labels or asked.label_column:
        end = {"first": 0, "last": matrix.width - 1, None: _broken_labels(matrix) or 0}[asked.label_column]
        if not (end in taken if asked.label_column else found):
            found, taken = [], [end]
            if asked.labels != "ignore":
                found = [require_labels(matrix, (end,), asked.labels)]
    elif not found:
        if (broken := _broken_labels(matrix)) is not None:
            where = matrix.column_name(broken)
            cause = f"The numbers in {where} look like labels with one missing or repeated"
            raise ask(cause, "labels", "Is it a label column?", "ignore", "none")
        account.record(labels="none")
        return matrix, None
    elif _may_be_coordinates(matrix, found, len(taken), account):
        cause = f"The whole numbers in {matrix.column_name(taken[0])} may be labels or coordinates"
        raise ask(cause, "labels", "What are they?", found[0].kind, "none")
    account.record(label_column="first" if 0 in taken else "last")
    return matrix.without(taken), use_labels(matrix, found, account, taken)


def note_unused_labels(matrix: Matrix, columns: Iterable[int], used: Labels, account: Account) -> None:
    """Of the label `columns`, only one that numbers the points as `used` does needs no note."""
    others = [column for column in columns if column not in used.columns]
    agreeing = [c for c in others if (_places(matrix.values[:, [c]], "index") == used.places).all()]
    if left := [str(matrix.columns[column]) for column in others if column not in agreeing[:1]]:
        account.record(f"Left out {numbered(matrix.words[1], left)}, since other labels set the order.")


def use_labels(
    matrix: Matrix, found: list[Labels], account: Account, columns: Iterable[int]
) -> IntArray | None:
    """The places that the label `columns` give: bits before a number, and any order before counting."""
    if account.asked.labels == "ignore" or not found:
        account.record(labels="ignore")
        return None
    wanted = [labels for labels in found if labels.kind == account.asked.labels] or found
    labels = max(wanted, key=lambda labels: (labels.kind == "bits", not labels.in_order))
    if account.asked.labels not in (None, labels.kind) and len(labels.columns) == 1:
        labels = require_labels(matrix, labels.columns, account.asked.labels)
    note_unused_labels(matrix, columns, labels, account)
    where = matrix.column_name(labels.columns[0])
    if len(labels.columns) > 1:
        where += f" (most significant) to {matrix.column_name(labels.columns[-1])}"
    what = "bits" if labels.kind == "bits" else "numbers"
    if account.asked.labels == "order":
        account.record(f"Took the {what} in {where} as the point of each label in turn.", labels="order")
        return labels.places.argsort()
    account.record(f"Took the {what} in {where} as the points' labels.", labels=labels.kind)
    return labels.places


def _may_be_coordinates(matrix: Matrix, found: list[Labels], taken: int, account: Account) -> bool:
    left = matrix.width - taken
    if account.asked.k:
        fitting = (account.asked.k,) if matrix.is_complex else (account.asked.k, 2 * account.asked.k)
        return left not in fitting or (matrix.width in fitting)
    if matrix.is_complex:
        return matrix.height < 4
    only_small_numbers = all(labels.kind == "index" or len(labels.columns) > 1 for labels in found)
    whole = bool((matrix.values == np.round(matrix.values)).all())
    return matrix.width % 2 == 0 and only_small_numbers and (left % 2 == 1 or matrix.height < 4 or whole)


def _broken_labels(matrix: Matrix) -> int | None:
    """An end column of mostly different counting numbers, among others that are not: seldom a coordinate."""
    counting = (matrix.values == np.round(matrix.values.real)) & (matrix.values.real >= 0)
    if matrix.height < 4 or counting.all():
        return None
    for end in (0, matrix.width - 1):
        if counting[:, end].all() and len(np.unique(matrix.values[:, end])) >= 0.75 * matrix.height:
            bits = (label_values(matrix.values[:, [end]], "bits") >= 0).all()
            if bits or matrix.height > 4 or matrix.values[:, end].real.max() <= 8:
                return end
    return None
