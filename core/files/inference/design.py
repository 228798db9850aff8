"""From what a file holds to its design."""

from core.files.about import with_about
from core.files.contents import Contents
from core.files.inference.grid import holds_numbers
from core.files.inference.table_points import points_of_rows
from core.files.inference.variables import choose, points_of_variables
from core.files.options import Account
from core.model.constellation import Codebook, ComplexArray, Constellation, Design
from core.model.errors import InputError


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
    title = choose(titles, "sheet", account)
    account.variables = tuple(titles)
    account.record(variable=title)
    return points_of_rows(contents.sheets[title], account)
