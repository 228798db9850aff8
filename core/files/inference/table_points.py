"""From the rows of a text file or a sheet to the points of a design, by the header where there is one."""

import re
from dataclasses import replace

import numpy as np

from core.files.cells import Row, looks_numeric
from core.files.header import Column, complex_pairs, name_columns
from core.files.inference.arrange import in_label_order, pair_up, points_of_matrix
from core.files.inference.codebook_arrays import split_users
from core.files.inference.grid import Grid, find_grid
from core.files.inference.grouped_rows import gather
from core.files.inference.labels import Labels, labels_in, require_labels, use_labels
from core.files.matrix import Matrix, join_parts
from core.files.options import Account, ask, listed
from core.model.constellation import ComplexArray, IntArray
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_M

_LABELLING = ("bits", "label", "index")


def points_of_rows(rows: list[Row], account: Account) -> ComplexArray:
    """(K, M) or (N, M, J)."""
    grid = find_grid(rows, account)
    if len(grid.body) == 1 and not grid.header:
        return points_of_matrix(grid.numbers(list(range(len(grid.places)))), account)
    columns = name_columns(grid.header or [""] * len(grid.places))
    roles = {column.role for column in columns}
    if "phase" in roles and "re" not in roles:
        name = next(column.name for column in columns if column.role == "phase")
        raise InputError(
            f"Points must be given as real and imaginary parts, but a column holds {name!r:.40}."
        )
    if roles & {"re", "im", "user", *_LABELLING}:
        return _named(_with_plain_labels(grid, columns), columns, account)
    names = [c for c in range(len(columns)) if _holds_names(grid, c) or columns[c].role == "dimension"]
    if len(names) == len(columns):
        names = []
    _note_left_out(grid, names, account)
    matrix = grid.numbers([c for c in range(len(columns)) if c not in names])
    hint = "columns" if "dimension" in roles else "rows" if grid.header else None
    return points_of_matrix(matrix, account, hint)


def _holds_names(grid: Grid, column: int) -> bool:
    """Text that differs from row to row names the points; repeated text might group them."""
    return len(grid.body) > 1 and grid.is_text(column) and len(set(grid.column(column))) == len(grid.body)


def _note_left_out(grid: Grid, columns: list[int], account: Account) -> None:
    names = [repr(grid.header[c]) if grid.header and grid.header[c] else str(grid.places[c]) for c in columns]
    if names:
        account.record(f"Left out {grid.words[1]}{'s' * (len(names) > 1)} {listed(names)}.")


def _with_plain_labels(grid: Grid, columns: list[Column]) -> Grid:
    """Reduce labels such as `[0 1 1]`, `s3` or `user 2` to their digits."""
    for place, column in enumerate(columns):
        if column.role in (*_LABELLING, "user", "dimension"):
            for row in grid.body:
                cell = row.cells[place]
                if isinstance(cell, str) and not cell.isdigit():
                    match = re.fullmatch(r"[\[('a-z_ ]*(\d+|[01](?:[ ,]+[01])+)[\])']*", cell[:99].lower())
                    if match and not re.fullmatch(r"\d+,0+", cell):
                        row.cells[place] = re.sub(r"\D", "", match[1])
    return grid


def _named(grid: Grid, columns: list[Column], account: Account) -> ComplexArray:
    def having(*roles: str) -> list[int]:
        return [place for place, column in enumerate(columns) if column.role in roles]

    labelling = [c for c in having(*_LABELLING) if not grid.is_text(c)]
    values = having("re", "im") or [c for c in having("") if not _holds_names(grid, c)]
    if not having("re", "im") and values and not columns[0].name and labels_in(grid.numbers([0]), (0,)):
        values = [c for c in values if c != 0]
    unnamed = [c for c in having("") if c not in values and all(map(looks_numeric, grid.column(c)))]
    labelling += [c for c in unnamed if labels_in(grid.numbers([c]), (0,))]
    groups = {role: having(role)[0] for role in ("user", "dimension") if having(role)}
    used = {*labelling, *values, *groups.values()}
    _note_left_out(grid, [c for c in range(len(columns)) if c not in used], account)
    matrix = _coordinates(grid, columns, values, account)
    if account.asked.labels in ("none", "ignore"):
        account.record(labels=account.asked.labels)
        labelling = []
    if matrix.height != len(grid.body):
        raise InputError("Under this header each row is one point, so --pairing cannot be neighbours.")
    if groups:
        keys = {role: grid.column(place) for role, place in groups.items()}
        return gather(matrix, keys, lambda rows: _places(grid, rows, columns, labelling, account), account)
    evident = having("bits") or (having("re") and having(*_LABELLING)) or account.asked.k == matrix.width
    if matrix.width > matrix.height and not (evident or account.asked.orientation):
        cause = f"The table has more dimensions ({matrix.width}) than points ({matrix.height}), or is turned"
        raise ask(cause, "orientation", "Which is it?")
    if account.asked.orientation == f"{grid.words[1]}s":
        account.record(orientation=account.asked.orientation)
        return in_label_order(matrix.turned(), None)
    account.record(orientation=f"{grid.words[0]}s")
    check_whole("The number of points M", matrix.height, 2, MAX_M)
    if account.asked.users and (codebook := split_users(matrix.values.T, account)) is not None:
        return codebook
    return in_label_order(matrix, _places(grid, np.arange(matrix.height), columns, labelling, account))


def _coordinates(grid: Grid, columns: list[Column], values: list[int], account: Account) -> Matrix:
    """One row of complex numbers for each row of the table."""
    if not values:
        raise InputError("The table has labels but no columns of coordinates.")
    matrix = grid.numbers(values)
    matrix.check_finite()
    if account.asked.pairing or columns[values[0]].role not in ("re", "im"):
        return pair_up(matrix, account)
    real, imaginary = ([values.index(c) for c in part] for part in zip(*complex_pairs(columns), strict=True))
    if matrix.values.imag.any():
        row, column = np.argwhere(matrix.values.imag)[0]
        place = f"{matrix.row_name(row)}, {matrix.column_name(column)}"
        raise InputError(f"A Re or Im column takes real numbers, but {place} holds a complex one.")
    parts = matrix.values.real
    return replace(matrix.only(real), values=join_parts(parts[:, real], parts[:, imaginary]))


def _places(
    grid: Grid, rows: IntArray, columns: list[Column], labelling: list[int], account: Account
) -> IntArray | None:
    """Where the points in `rows` belong, by the label columns."""
    if not labelling:
        if account.asked.labels in ("bits", "index"):
            raise InputError("No column of this table holds labels; head one with bits or index.")
        return None
    matrix = replace(grid, body=[grid.body[row] for row in rows]).numbers(labelling)
    roles = [columns[place].role for place in labelling]
    single_bits = tuple(c for c, place in enumerate(labelling) if roles[c] == "bits" and columns[place].key)
    found: list[Labels] = []
    if account.asked.labels != "index" or set(roles) == {"bits"}:
        if "bits" in roles:
            found = [require_labels(matrix, single_bits[:15] or (roles.index("bits"),), "bits")]
        elif "label" in roles:
            place = (roles.index("label"),)
            found = [labels_in(matrix, place) or require_labels(matrix, place, account.asked.labels)]
    if not found:
        numbering = [c for c, role in enumerate(roles) if role != "bits"]
        found = [labels for c in numbering if (labels := labels_in(matrix, (c,)))]
        found = found or [require_labels(matrix, (numbering[0],), account.asked.labels)]
    if all(labels.in_order for labels in found):  # nothing was judged and nothing moves, so no note
        account.record(labels=found[0].kind)
        return None
    return use_labels(matrix, found, account)
