"""From what a file holds to its design."""

from contextlib import suppress

from core.files.about import with_about
from core.files.cells import Row
from core.files.contents import Contents
from core.files.inference.grid import find_grid, holds_numbers
from core.files.inference.label_arrays import labels_of
from core.files.inference.table_points import points_of_rows
from core.files.inference.variables import choose, points_of_variables, with_labels
from core.files.matrix import Array
from core.files.options import Account, ReadOptions
from core.model.constellation import Codebook, ComplexArray, Constellation, Design
from core.model.errors import InputError
from core.model.limits import MAX_M


def infer_design(contents: Contents, name: str, account: Account) -> Design:
    """The design, under `name` unless the file describes it; `AmbiguousFile` if the user must choose."""
    points = (_points_of_sheets if contents.sheets else points_of_variables)(contents, account)
    design = Codebook(points, name) if points.ndim == 3 else Constellation(points, name)
    described = not contents.sheets or account.applied.variable == "Points"
    return with_about(design, contents.about) if described else design


def _points_of_sheets(contents: Contents, account: Account) -> ComplexArray:
    if "" in contents.sheets:
        return points_of_rows(contents.sheets[""], account)
    titles = {title: title for title, rows in contents.sheets.items() if holds_numbers(rows)}
    if not titles:
        raise InputError(
            "The workbook has no sheet with numbers; formulas count only once Excel has saved them."
        )
    labels = _label_sheets(contents.sheets) if len(titles) > 1 else {}
    candidates = {title: title for title in titles if title not in labels or account.asked.variable}
    title = choose(candidates or titles, "sheet", account)
    account.variables = tuple(titles)
    account.record(variable=title)
    labels.pop(title, None)
    return with_labels(lambda inner: points_of_rows(contents.sheets[title], inner), labels, account)


def _label_sheets(sheets: dict[str, list[Row]]) -> dict[str, Array]:
    """The numbers of each sheet that holds nothing but labels."""
    found: dict[str, Array] = {}
    for title, rows in sheets.items():
        with suppress(InputError):
            if rows and len(rows) * len(rows[0].cells) <= 16 * MAX_M:
                grid = find_grid(rows, Account(ReadOptions()))
                values = grid.numbers(list(range(len(grid.places)))).values
                found |= {title: values} if values.size > 1 and labels_of(values) else {}
    return found
