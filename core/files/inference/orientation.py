"""Whether a matrix holds one point per row or one per column."""

from core.files.inference.codebook_arrays import users_side_by_side, users_stacked
from core.files.inference.labels import find_labels
from core.files.matrix import Matrix, offset, shape_text
from core.files.options import Account
from core.files.questions import ask
from core.model.constellation import is_power_of_two
from core.model.limits import MAX_K, MAX_M

_LABEL_LINES = 14


def orient(matrix: Matrix, account: Account, hint: str | None = None) -> Matrix:
    """The matrix with one point per row. `hint` is what a header suggests."""
    way = account.asked.orientation
    if way is None:
        way = _decide(matrix, account, hint)
        account.record(f"Read the {shape_text(matrix.values.shape)} matrix as one point per {way[:-1]}.")
    account.record(orientation=way)
    return matrix if way == "rows" else matrix.turned()


def _decide(matrix: Matrix, account: Account, hint: str | None) -> str:
    """Every sign must agree, unless the points' zero mean, the strongest, has another on its side."""
    views = {"rows": matrix, "columns": matrix.turned()}
    longer = "rows" if matrix.height >= matrix.width else "columns"
    if min(matrix.values.shape) > 2 * MAX_K + _LABEL_LINES or max(matrix.values.shape) > MAX_M:
        return longer
    for users_in in (users_stacked, users_side_by_side):
        if flat := _only([way for way, view in views.items() if users_in(view.values.T)]):
            return flat
    found = {
        way: find_labels(view) if view.height >= 4 and account.asked.labels != "none" else []
        for way, view in views.items()
    }
    labelled = [way for way in views if found[way]]
    if len(labelled) == 1:
        way = labelled[0]
        if any(labels.kind == "bits" or not labels.in_order for labels in found[way]):
            return way
        hint, views[way] = way, views[way].without([c for labels in found[way] for c in labels.columns])
        views["columns" if way == "rows" else "rows"] = views[way].turned()
    fitting = [way for way, view in views.items() if _fits(view, account)]
    if len(fitting) == 1:
        return fitting[0]
    height, width = views["rows"].values.shape
    offsets = {way: offset(view.values) for way, view in views.items()}
    larger = max(offsets.values())
    centred = _only([way for way in views if offsets[way] < min(1e-4, larger / 1000) and larger > 1e-6])
    signs = [
        hint,
        None if height == width else "rows" if height > width else "columns",
        _only([way for way, view in views.items() if view.height >= 4 and is_power_of_two(view.height)]),
    ]
    votes = {sign for sign in signs if sign}
    if centred and (centred in votes or not votes):
        return centred
    if not centred and len(votes) == 1:
        return votes.pop()
    cause = f"The {shape_text(matrix.values.shape)} matrix may hold one point per row or one per column"
    raise ask(cause, "orientation", "Which is it?")


def _fits(view: Matrix, account: Account) -> bool:
    asked = account.asked
    single = view.is_complex or asked.pairing in ("real", "neighbours")
    width = view.width
    if asked.k is None or asked.users not in (None, 1):
        return width <= MAX_K * (1 if single else 2) + _LABEL_LINES
    return width in (asked.k, asked.k * (1 if single else 2))


def _only(ways: list[str]) -> str | None:
    return ways[0] if len(ways) == 1 else None
