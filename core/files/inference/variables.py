"""Files that hold named arrays: which one is the design, and how it is laid out."""

from collections.abc import Mapping

import numpy as np

from core.files.about import described_shape
from core.files.contents import Contents
from core.files.header import name_columns
from core.files.inference.array_points import check_finite, points_of_array
from core.files.inference.labels import labels_in, require_labels
from core.files.matrix import Array, Matrix, join_parts, shape_text
from core.files.options import Account, AmbiguousFile, listed
from core.model.constellation import ComplexArray
from core.model.errors import InputError


def choose(names: Mapping[str, str], kind: str, account: Account) -> str:
    """The array or sheet to read, from names and their titles."""
    wanted = account.asked.variable
    if wanted is not None:
        matches = [name for name in names if name == wanted] or [
            name for name in names if name.casefold() == wanted.strip().casefold()
        ]
        if len(matches) != 1:
            raise InputError(
                f"The file has no {kind} of numbers named {wanted!r:.60}, only {listed(list(names))}."
            )
        return matches[0]
    if len(names) > 1:
        raise AmbiguousFile(
            f"The file holds {len(names)} {kind}s", "variable", "Which has the points?", names
        )
    return next(iter(names))


def points_of_variables(variables: Contents, account: Account) -> ComplexArray:
    """(K, M) or (N, M, J)."""
    arrays = _with_parts_joined(variables.arrays)
    if not arrays:
        raise InputError("The file holds no array of numbers.")
    labels = {name: array for name, array in arrays.items() if _role(name) in ("bits", "label", "index")}
    labels = {name: array for name, array in labels.items() if (array == np.round(array.real)).all()}
    candidates = {name: array for name, array in arrays.items() if name not in labels} or arrays
    if account.asked.variable is None:
        candidates = _without_copies(candidates, account)
    titles = {name: f"{name} ({shape_text(array.shape)})" for name, array in arrays.items()}
    name = choose(
        titles if account.asked.variable else {name: titles[name] for name in candidates}, "array", account
    )
    account.variables = tuple(arrays)
    account.record(variable=name)
    array, asked = arrays[name], account.asked
    own = described_shape(variables.about) == list(array.shape) and array.ndim in (2, 3)
    if own and asked.orientation != "rows" and asked.axes in (None, "nmj") and asked.users in (None, 1):
        check_finite(array)
        account.record(**({"orientation": "columns"} if array.ndim == 2 else {"axes": "nmj"}))
        return array.astype(complex)
    points = points_of_array(array, account)
    labels.pop(name, None)
    return _relabelled(points, labels, account)


def _role(name: str) -> str:
    return name_columns([name.rpartition(".")[2]])[0].role


def _with_parts_joined(arrays: dict[str, Array]) -> dict[str, Array]:
    """Two real arrays such as `C_re` and `C_im` are one complex array."""
    names, joined = list(arrays), dict(arrays)
    columns = dict(zip(names, name_columns(names), strict=True))
    imaginary = {column.key: name for name, column in columns.items() if column.role == "im"}
    for name, column in columns.items():
        if column.role == "re" and (other := imaginary.pop(column.key, None)):
            if arrays[name].shape != arrays[other].shape:
                shapes = f"{shape_text(arrays[name].shape)} and {shape_text(arrays[other].shape)}"
                raise InputError(f"{listed([name, other])} must have one shape, not {shapes}.")
            if not np.iscomplexobj(arrays[name]) and not np.iscomplexobj(arrays[other]):
                joined[f"{name}+{other}"] = join_parts(joined.pop(name), joined.pop(other))
    return joined


def _without_copies(arrays: dict[str, Array], account: Account) -> dict[str, Array]:
    """Just the one codebook, where all other arrays are its users, singly or side by side."""
    cubes = [name for name, array in arrays.items() if array.ndim == 3]
    if len(cubes) != 1 or len(arrays) == 1:
        return arrays
    cube = arrays[cubes[0]]
    users = cube.transpose(2, 0, 1)

    def is_copy(array: Array) -> bool:
        forms = [
            users.reshape(-1, cube.shape[1])[None],
            users.transpose(1, 0, 2).reshape(1, len(cube), -1),
            users,
        ]
        with np.errstate(all="ignore"):
            return any(
                form.shape[1:] == array.shape and np.isclose(form, array, atol=0).all(axis=(1, 2)).any()
                for form in forms
            )

    if not all(is_copy(array) for array in arrays.values() if array is not cube):
        return arrays
    account.record(f"Took the codebook {listed(cubes)}; the other arrays are copies of it or of its users.")
    return {cubes[0]: cube}


def _relabelled(points: ComplexArray, labels: dict[str, Array], account: Account) -> ComplexArray:
    """Apply a variable such as `labels` or `bits` that has an entry for every point."""
    m = points.shape[1]
    fitting = {name: array for name, array in labels.items() if array.ndim <= 2 and m in array.shape}
    if not fitting or account.applied.labels not in (None, "none"):
        return points
    if account.asked.labels in ("none", "ignore"):
        return points
    name = min(fitting, key=lambda name: ("bits", "label", "index").index(_role(name)))
    array = fitting[name]
    matrix = Matrix.of((array if len(array) == m else array.T).reshape(m, -1)[:, :15])
    columns = tuple(range(matrix.width))
    found = labels_in(matrix, columns) or require_labels(
        matrix, columns, "bits" if matrix.width > 1 else None
    )
    account.record(f"Took the array {listed([name])} as the points' labels.", labels=None)
    return points[:, found.places.argsort()]
