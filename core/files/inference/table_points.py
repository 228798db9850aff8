"""From the rows of a text file or a sheet to the points of a design, by the header where there is one."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from core.files.cells import Row, looks_numeric, parse_number
from core.files.header import Column, angle_unit, complex_pairs, name_columns
from core.files.inference.arrange import in_label_order, pair_up, points_of_matrix
from core.files.inference.axis_tables import points_by_axes
from core.files.inference.codebook_arrays import split_users
from core.files.inference.columns import pick_columns
from core.files.inference.grid import Grid
from core.files.inference.grouped_rows import gather
from core.files.inference.labels import (
    Labels,
    find_labels,
    label_columns,
    labels_in,
    note_unused_labels,
    require_labels,
    use_labels,
)
from core.files.inference.polar import from_polar
from core.files.matrix import Matrix, check_finite, join_parts
from core.files.options import Account
from core.files.questions import ask
from core.model.constellation import ComplexArray, IntArray
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_M

_LABELLING = ("bits", "label", "index")


def points_of_grid(grid: Grid, account: Account) -> ComplexArray:
    """(K, M) or (N, M, J)."""
    if (combined := points_by_axes(grid, account)) is not None:
        return combined
    if len(grid.body) == 1 and not grid.header:
        return points_of_matrix(grid.numbers(list(range(len(grid.places)))), account)
    columns = name_columns(grid.header or [""] * len(grid.places))
    if not any(column.role in ("re", "im") for column in columns):  # "symbol" may head the points themselves
        columns = [
            Column(c.name, "") if c.role == "index" and _holds_coordinates(grid, place) else c
            for place, c in enumerate(columns)
        ]
    roles = {column.role for column in columns}
    if roles & {"re", "im", "phase", "user", *_LABELLING}:
        return _named(_with_plain_labels(grid, columns), columns, account)
    grid = _with_numbered_names(grid)
    names = [c for c in range(len(columns)) if _holds_names(grid, c) or columns[c].role == "dimension"]
    if len(names) == len(columns):
        names = []
    grid.note_left_out(names, account)
    values = [c for c in range(len(columns)) if c not in names]
    matrix = grid.numbers(values)
    if "dimension" not in roles and (grid.header or (account.asked.column and not names)):
        kept = tuple(c for labels in find_labels(matrix) for c in labels.columns) if matrix.height > 2 else ()
        matrix = pick_columns(matrix, [columns[c].name for c in values], account, kept)
    elif names and not grid.header and matrix.height < matrix.width:  # the names head the rows
        matrix = pick_columns(matrix.turned(), list(map(str, grid.column(names[0]))), account).turned()
    hint = "columns" if "dimension" in roles else "rows" if grid.header else None
    return points_of_matrix(matrix, account, hint)


def _holds_coordinates(grid: Grid, column: int) -> bool:
    numbers = [parse_number(cell, grid.mark) for cell in grid.column(column)]
    return None not in numbers and 2 * sum(n != abs(n.real) // 1 for n in numbers if n) > len(numbers)


def _with_numbered_names(grid: Grid) -> Grid:
    """Names such as s3, s0, s2, s1 in the first column are labels, unless they only count the rows."""
    found = [re.fullmatch(r"([^\W\d]+) ?(\d{1,12})", str(cell)) for cell in grid.column(0)]
    numbers = [match[2] for match in found if match]
    if len(numbers) < len(found) or len({match[1] for match in found if match}) > 1:
        return grid
    labels = labels_in(Matrix.of(np.array(numbers, float)[:, None]), (0,))
    if labels is None or labels.in_order:
        return grid
    body = [Row(row.number, [n, *row.cells[1:]]) for n, row in zip(numbers, grid.body, strict=True)]
    return replace(grid, body=body)


def _holds_names(grid: Grid, column: int) -> bool:
    """Text that differs in every row or in none can be left out; any other might group the points."""
    height = len(grid.body)
    return height > 1 and grid.is_text(column) and len(set(grid.column(column))) in (1, height)


def _with_plain_labels(grid: Grid, columns: list[Column]) -> Grid:
    """Reduce labels such as `[0 1 1]`, `s3` or `user 2` to their digits, and `45°` to its number."""
    grid = replace(grid, body=[Row(row.number, list(row.cells)) for row in grid.body])
    for place, column in enumerate(columns):
        if column.role == "phase" and str(grid.body[0].cells[place]).endswith("°"):
            columns[place] = replace(column, name=f"{column.name} °")
            for row in grid.body:
                row.cells[place] = str(row.cells[place]).rstrip("° ")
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
    parts = having("re", "im", "magnitude", "phase")
    unnamed = [c for c in having("") if all(map(looks_numeric, grid.column(c)))]
    if not parts and len(grid.body) < 4:  # too few numbers to tell labels from coordinates
        unnamed = [c for c in unnamed if c == 0 and not columns[c].name]
    found = label_columns(grid.numbers(unnamed)) if unnamed else []
    hidden = [unnamed[c] for labels in found for c in labels.columns]
    # Columns of one bit each count as if they were headed b2, b1, b0.
    hidden_bits = [unnamed[c] for labels in found if len(labels.columns) > 1 for c in labels.columns]
    columns = [
        Column(c.name, "bits", ("",)) if place in hidden_bits and not having("bits") else c
        for place, c in enumerate(columns)
    ]
    labelling += hidden
    values = parts or [c for c in having("") if c not in hidden and not _holds_names(grid, c)]
    if parts and not having("re", "im", "magnitude") and (others := set(unnamed) - set(hidden)):
        raise InputError(
            f"The table holds angles, but {columns[min(others)].name!r:.40} may or may not be their "
            "magnitude; head that column with magnitude, or remove it."
        )
    groups = {role: having(role)[0] for role in ("user", "dimension") if having(role)}
    used = {*labelling, *values, *groups.values()}
    grid.note_left_out([c for c in range(len(columns)) if c not in used], account)
    matrix = _coordinates(grid, columns, values, account)
    if account.asked.labels in ("none", "ignore"):
        account.record(labels=account.asked.labels)
        labelling = []
    if matrix.height != len(grid.body):
        raise InputError("Under this header each row is one point, so --pairing cannot be neighbours.")
    if groups:
        keys = {role: grid.column(place) for role, place in groups.items()}
        places_of = partial(_places, grid, columns, labelling, account)
        return gather(matrix, keys, places_of, bool(labelling), account)
    evident = having("bits") or (parts and having(*_LABELLING)) or account.asked.k == matrix.width
    if matrix.width > matrix.height and not (evident or account.asked.orientation):
        cause = f"The table has more dimensions ({matrix.width}) than points ({matrix.height}), or is turned"
        raise ask(cause, "orientation", "Which is it?")
    if account.asked.orientation == f"{grid.words[1]}s":
        account.record(orientation=account.asked.orientation)
        return in_label_order(matrix.turned(), None)
    account.record(orientation=f"{grid.words[0]}s")
    check_whole("The number of points M", matrix.height, 2, MAX_M)
    may_hold_users = account.asked.users or not labelling
    if may_hold_users and (codebook := split_users(matrix.values.T, account)) is not None:
        return codebook
    return in_label_order(matrix, _places(grid, columns, labelling, account, np.arange(matrix.height)))


def _coordinates(grid: Grid, columns: list[Column], values: list[int], account: Account) -> Matrix:
    """One row of complex numbers for each row of the table."""
    if not values:
        raise InputError("The table has labels but no columns of coordinates.")
    matrix = grid.numbers(values)
    check_finite(matrix.values, matrix)
    role = columns[values[0]].role
    if account.asked.pairing and role in ("re", "im"):
        return pair_up(matrix, account)
    if not role:
        return pair_up(pick_columns(matrix, [columns[c].name for c in values], account), account)
    if matrix.values.imag.any():
        place = matrix.cell_name(*np.argwhere(matrix.values.imag)[0])
        raise InputError(f"Under this header each cell takes a real number, but {place} holds a complex one.")
    parts, own = matrix.values.real, [columns[c] for c in values]
    if all(column.role == "phase" for column in own):
        account.record("The table gives no magnitudes, so each was taken as 1.")
        return replace(matrix, values=from_polar(np.ones_like(parts), parts, account, ("", own[0].name)))
    polar = role in ("magnitude", "phase")
    pairs = complex_pairs(own, ("magnitude", "phase") if polar else ("re", "im"))
    first, second = ([pair[part] for pair in pairs] for part in (0, 1))
    if polar:
        names = (own[first[0]].name, own[second[0]].name)
        if len({angle_unit(own[c].name) for c in second} - {None}) > 1:
            raise InputError("The columns give their angles in different units; keep those of one unit.")
        points = from_polar(parts[:, first], parts[:, second], account, names)
        return replace(matrix.only(first), values=points)
    joined = replace(matrix.only(first), values=join_parts(parts[:, first], parts[:, second]))
    return pick_columns(joined, [own[c].name for c in first], account)


def _places(
    grid: Grid, columns: list[Column], labelling: list[int], account: Account, rows: IntArray
) -> IntArray | None:
    """Where the points in `rows` belong, by the label columns."""
    if not labelling:
        if account.asked.labels in ("bits", "index", "order"):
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
        if found and found[0].in_order and found[0].kind == "index":  # a mere count; another column may label
            found += [
                labels for c, role in enumerate(roles) if not role and (labels := labels_in(matrix, (c,)))
            ]
    if not found:
        numbering = [c for c, role in enumerate(roles) if role != "bits"]
        found = [labels for c in numbering if (labels := labels_in(matrix, (c,)))]
        found = found or [require_labels(matrix, (numbering[0],), account.asked.labels)]
    if all(labels.in_order for labels in found):  # nothing was judged and nothing moves, so no note
        account.record(labels=found[0].kind)
        note_unused_labels(matrix, range(matrix.width), found[0], account)
        return None
    return use_labels(matrix, found, account, range(matrix.width))
