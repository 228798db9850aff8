"""Tables with a user column, a dimension column or both."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np

from core.files.cells import Cell, parse_number
from core.files.guards import check_cells
from core.files.inference.arrange import by_labels, in_label_order
from core.files.matrix import Matrix
from core.files.options import Account
from core.files.questions import ask
from core.model.constellation import ComplexArray, IntArray
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_K, MAX_M


def gather(
    matrix: Matrix,
    keys: dict[str, list[Cell]],
    places_of: Callable[[IntArray], IntArray | None],
    labelled: bool,
    account: Account,
) -> ComplexArray:
    """(N, M, J), or (K, M) with no user column. A user with no rows for a dimension is silent there."""
    users, user_names = _ranks(keys.get("user"), "user", matrix)
    dimensions, dimension_names = _ranks(keys.get("dimension"), "dimension", matrix)
    check_whole("The number of users J", len(user_names), 1, MAX_M)
    may_be_turned = not labelled and matrix.width > 1
    if may_be_turned and _rows_are_resources(matrix, users, len(dimension_names), account):
        return _from_rows_of_resources(matrix, users, dimensions if "dimension" in keys else None, account)
    check_whole("The number of dimensions", len(dimension_names) * matrix.width, 1, MAX_K)
    if len(dimension_names) > 1 and matrix.width > 1:
        raise InputError(f"Beside a dimension column each row takes one coordinate, not {matrix.width}.")
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    for row, key in enumerate(zip(users, dimensions, strict=True)):
        groups[key].append(row)
    m = max(map(len, groups.values()))
    check_whole("The number of points M", m, 2, MAX_M)
    for (user, dimension), rows in groups.items():
        if len(rows) != m:
            names = {"user": user_names[user], "dimension": dimension_names[dimension]}
            whose = ", ".join(f"{role} {names[role]:.20}" for role in keys)
            raise InputError(
                f"Every {' and '.join(keys)} needs {m} points, but {whose} has {len(rows)}, "
                f"ending in {matrix.row_name(rows[-1])}."
            )
    points = np.zeros((len(dimension_names), matrix.width, m, len(user_names)), complex)
    for (user, dimension), rows in groups.items():
        places = places_of(np.array(rows))
        if "dimension" in keys:
            points[dimension, :, :, user] = by_labels(matrix.values[rows], places)
        else:
            own = replace(matrix, values=matrix.values[rows], rows=matrix.rows[rows])
            points[0, :, :, user] = in_label_order(own, places)
    account.record(orientation=f"{matrix.words[0]}s")
    codebook = points.reshape(-1, m, len(user_names))
    return codebook if "user" in keys else codebook[:, :, 0]


def _rows_are_resources(matrix: Matrix, users: list[int], dimensions: int, account: Account) -> bool:
    """Whether a user's codewords lie side by side. Several rows of zeros are silent resources."""
    if account.asked.orientation:
        return account.asked.orientation == f"{matrix.words[1]}s"
    if dimensions > 1 or (~matrix.values.any(axis=1)).sum() > max(users) + 1:
        return True
    if matrix.width > users.count(0):
        raise ask("Each user has more columns than rows", "orientation", "Where do the codewords lie?")
    return False


def _from_rows_of_resources(
    matrix: Matrix, users: list[int], resources: list[int] | None, account: Account
) -> ComplexArray:
    if resources is None:
        counters = [count() for _ in range(max(users) + 1)]
        resources = [next(counters[user]) for user in users]
    check_whole("The number of resources N", max(resources) + 1, 1, MAX_K)
    check_cells((max(resources) + 1) * matrix.width * (max(users) + 1))
    if len(set(zip(users, resources, strict=True))) < len(users):
        raise InputError("Each user can have only one row for a resource, but some row is repeated.")
    points = np.zeros((max(resources) + 1, matrix.width, max(users) + 1), complex)
    points[resources, :, users] = matrix.values
    account.record(f"Took each {matrix.words[1]} as a codeword.", orientation=f"{matrix.words[1]}s")
    return points if max(users) else points[:, :, 0]


def _ranks(cells: list[Cell] | None, role: str, matrix: Matrix) -> tuple[list[int], list[str]]:
    """The place of each row's user or dimension: by number, else by first appearance."""
    if cells is None:
        return [0] * matrix.height, [""]
    if "" in cells:
        raise InputError(f"Every point needs its {role}, but {matrix.row_name(cells.index(''))} has none.")
    numbers = {cell: parse_number(cell) for cell in dict.fromkeys(cells)}
    whole = {cell: int(n) for cell, n in numbers.items() if isinstance(n, float) and n.is_integer()}
    if len(whole) == len(numbers):
        order = sorted(set(whole.values()))
        if missing := next((n for n, found in enumerate(order, min(order[0], 1)) if n != found), None):
            raise InputError(f"The {role}s must be numbered without gaps, but {role} {missing} has no rows.")
        return [whole[cell] - order[0] for cell in cells], list(map(str, order))
    if whole:
        odd = next(cell for cell in numbers if cell not in whole)
        raise InputError(
            f"The {role} in {matrix.row_name(cells.index(odd))} must be a whole number, not {odd!r:.40}."
        )
    ranks = {name: rank for rank, name in enumerate(dict.fromkeys(str(cell).casefold() for cell in cells))}
    return [ranks[str(cell).casefold()] for cell in cells], list(ranks)
