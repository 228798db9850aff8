"""From what a file holds to its design."""

from core.files.about import with_about
from core.files.contents import Contents
from core.files.inference.sheets import points_of_sheets
from core.files.inference.variables import points_of_variables
from core.files.options import Account
from core.model.constellation import Codebook, Constellation, Design


def infer_design(contents: Contents, name: str, account: Account) -> Design:
    """The design, under `name` unless the file describes it; `AmbiguousFile` if the user must choose."""
    points = (
        points_of_sheets(contents.sheets, account)
        if contents.sheets
        else points_of_variables(contents, account)
    )
    design = Codebook(points, name) if points.ndim == 3 else Constellation(points, name)
    described = not contents.sheets or account.applied.variable == "Points"
    return with_about(design, contents.about) if described else design
