"""From an array, a matrix or a vector with no header to the points of a design."""

from dataclasses import replace

import numpy as np

from core.files.inference.codebook_arrays import find_axes, split_users, users_stacked
from core.files.inference.labels import take_labels
from core.files.inference.orientation import orient
from core.files.inference.polar import join_pairs
from core.files.matrix import Array, Matrix, check_finite, join_parts, offset, shape_text
from core.files.options import Account
from core.files.questions import AmbiguousFile, ask, offer
from core.model.constellation import ComplexArray, IntArray, is_power_of_two
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_DESIGN_K, MAX_K, MAX_M


def points_of_array(array: Array, account: Account) -> ComplexArray:
    if array.ndim > 3 or (array.ndim == 3 and array.shape[2] == 1 and account.asked.axes is None):
        array = array.squeeze()
    if array.ndim == 4 and array.shape[3] == 2 and not np.iscomplexobj(array):
        account.record("Took the last axis as Re and Im.")
        array = join_parts(array[..., 0], array[..., 1])
    if array.ndim > 3:
        raise InputError(f"Points come as K×M or N×M×J, not as an array of {shape_text(array.shape)}.")
    if array.ndim < 3:
        return points_of_matrix(Matrix.of(array.reshape(len(array), -1)), account)
    if 1 in array.shape[:2] and array.shape[2] == 2 and not np.iscomplexobj(array) and not account.asked.axes:
        return points_of_array(array.squeeze(), account)
    check_finite(array)
    axes = find_axes(array, account)
    if axes != "pairs":
        return array.transpose([axes.index(axis) for axis in "nmj"]).astype(complex)
    if array.shape[2] != 2 or np.iscomplexobj(array):
        raise InputError(
            f"For Re and Im the last axis needs two real numbers, unlike {shape_text(array.shape)}."
        )
    return points_of_matrix(Matrix.of(join_parts(array[..., 0], array[..., 1])), account)


def points_of_matrix(matrix: Matrix, account: Account, hint: str | None = None) -> ComplexArray:
    """(K, M), or (N, M, J) for a codebook laid out flat."""
    check_finite(matrix.values, matrix)
    if 1 in matrix.values.shape:
        return in_label_order(_vector(matrix if matrix.width == 1 else matrix.turned(), account), None)
    matrix = orient(matrix, account, hint)
    check_whole("The number of points M", matrix.height, 2, MAX_M)
    matrix, places = take_labels(matrix, account)
    if places is not None and account.asked.pairing == "neighbours" and not matrix.is_complex:
        raise InputError("With labels each point has one row or column, so --pairing cannot be neighbours.")
    matrix = pair_up(matrix, account)
    points = by_labels(matrix.values, places)
    codebook = split_users(points, account, _blocks(matrix) if places is None else 1)
    return in_label_order(matrix, places) if codebook is None else codebook


def _blocks(matrix: Matrix) -> int:
    """The number of equal blocks that empty lines make, of dimensions or of points that each sum to zero."""
    for lines in (matrix.columns, matrix.rows):
        starts = np.flatnonzero(np.diff(lines) > max(np.diff(lines).min(initial=len(lines)), 1)) + 1
        count = len(starts) + 1
        if count > 1 and matrix.width > 1 and (starts * count == len(lines) * np.arange(1, count)).all():
            if lines is matrix.columns:
                return count if matrix.words[1] == "row" else 1
            return count if all(offset(block) < 1e-6 for block in np.split(matrix.values, count)) else 1
    return 1


def in_label_order(matrix: Matrix, places: IntArray | None) -> ComplexArray:
    """(K, M) from one complex point per row."""
    check_whole("The number of points M", matrix.height, 2, MAX_M)
    matrix.check_distinct()
    return by_labels(matrix.values, places)


def by_labels(rows: Array, places: IntArray | None) -> ComplexArray:
    return (rows if places is None else rows[places.argsort()]).T


def pair_up(matrix: Matrix, account: Account) -> Matrix:
    """Turn the real coordinates in each row into complex ones."""
    if matrix.width == 0:
        raise InputError("The file holds labels but no coordinates.")
    if matrix.is_complex:
        return matrix
    values, pairing = matrix.values, account.asked.pairing
    if pairing is None and account.asked.k is None and users_stacked(values.T):
        cause = "The real matrix looks like the codebooks of several users, and does not show its Re and Im"
        raise ask(cause, "pairing", "How are the numbers meant?", "neighbours", "real", "interleaved")
    if pairing is None:
        pairing = "real" if account.asked.k == matrix.width else "interleaved"
        if pairing == "interleaved" and matrix.width % 2:
            cause = f"Each point has an odd count of real numbers ({matrix.width}), which do not pair up"
            ways = ["real"] if matrix.height % 2 else ["real", "neighbours"]
            raise ask(cause, "pairing", "How are they meant?", *ways)
        meaning = "real coordinates" if pairing == "real" else "Re and Im in turn"
        if account.asked.angles in (None, "none"):
            account.record(f"Took each point's numbers as {meaning}.")
    account.record(pairing=pairing)
    if pairing == "real":
        return replace(matrix, values=values.astype(complex))
    count = matrix.height if pairing == "neighbours" else matrix.width
    if count % 2:
        raise InputError(f"Pairs of Re and Im need an even count of numbers, not {count}.")
    if pairing == "neighbours":
        return replace(matrix, values=join_pairs(values[::2], values[1::2], account), rows=matrix.rows[::2])
    first, second = np.hsplit(values, 2) if pairing == "halves" else [values[:, ::2], values[:, 1::2]]
    return replace(matrix, values=join_pairs(first, second, account), columns=matrix.columns[: count // 2])


def _vector(column: Matrix, account: Account) -> Matrix:
    """One point per row, from a vector that holds point after point."""
    asked, count = account.asked, column.height
    paired = not column.is_complex and asked.pairing != "real"
    if count < (4 if paired else 2):
        advice = "; use --pairing real for real points" if count > 1 else ""
        raise InputError(
            f"A design needs two points or more, and a vector of length {count} is too short{advice}."
        )
    if paired and count % 2:
        cause = f"The file holds an odd count of real numbers ({count:,}), which do not pair up"
        raise ask(cause, "pairing", "Is each a real coordinate?", "real")
    flat = pair_up(column.turned(), account) if not paired or asked.pairing == "halves" else None
    if flat is None:
        values = join_pairs(column.values[::2], column.values[1::2], account)[:, 0]
        account.record(pairing="interleaved")
    else:
        values = flat.values[0]
    if asked.k is None and paired:
        raise _which_k(column.values[:, 0])
    k = asked.k or 1
    if len(values) % k:
        each = 2 * k if paired else k
        raise InputError(f"With K = {k} each point takes {each} numbers, which does not divide {count:,}.")
    m = len(values) // k
    layout = ", each as Re, Im pairs" if flat is None else ""
    order = ", one after another" if k > 1 else ""
    account.record(f"Read the {count:,} numbers as {m:,} points with K = {k}{order}{layout}.")
    if paired and k == 1 and m == 2:
        account.record("For four real points, use --pairing real.")
    if k == 1 and not paired:
        return replace(column, values=values[:, None])
    return replace(Matrix.of(values.reshape(m, k)), words=("point", "dimension"))


def _which_k(values: Array) -> InputError:
    """Real points come first among the readings where the numbers are evenly spaced, as in PAM."""
    count, steps = len(values), np.diff(np.sort(values / (np.abs(values).max() or 1)))
    is_pam = np.ptp(steps) < 0.01 * steps.max()
    sizes = {k: count // (2 * k) for k in range(1, MAX_K + 1) if count % (2 * k) == 0}
    sizes = {k: m for k, m in sizes.items() if 2 <= m <= MAX_M}
    if not sizes:
        return InputError(f"No K up to {MAX_K} splits {count:,} numbers into at most {MAX_M:,} points.")
    likely_first = sorted(sizes, key=lambda k: (k > MAX_DESIGN_K or not is_power_of_two(sizes[k]), k))
    cause = f"The file holds a flat vector of {count:,} real numbers and does not say how they form points"
    choices = {k: f"K = {k}, M = {sizes[k]}" for k in likely_first}
    question = AmbiguousFile(cause, "k", "How are they meant?", choices, offer("pairing", "real"))
    if is_pam:
        question.readings.insert(0, question.readings.pop())
    return question
