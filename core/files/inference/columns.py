"""Columns under a header that is not understood: the coordinates of one design, or a design each."""

import re
from dataclasses import replace

from core.files.header import names_a_coordinate
from core.files.matrix import Matrix
from core.files.options import Account, listed
from core.files.questions import AmbiguousFile, offer
from core.model.errors import InputError


def pick_columns(matrix: Matrix, names: list[str], account: Account, kept: tuple[int, ...] = ()) -> Matrix:
    """The columns that hold the points, and the label columns `kept`. One column alone is made complex."""
    asked, places = account.asked, [place for place in range(matrix.width) if place not in kept]
    unique = len(set(names) - {"", "all"}) == len(names)
    keys = {names[place] if unique else str(matrix.columns[place]): place for place in places}
    account.columns = ("all", *keys)
    if asked.column is None:
        answered = asked.k or asked.pairing or asked.angles or asked.orientation or asked.users
        unknown = [repr(names[place][:30]) for place in places if not names_a_coordinate(names[place])]
        if not unknown and not kept:
            return matrix.only(_in_order_of_numbers(names))
        if answered or len(places) < 2 or not unknown:
            return matrix
        cause = f"It is not clear what the columns headed {listed(unknown, most=4)} hold"
        every = "Each column is a dimension" if matrix.is_complex else "The columns are Re and Im in turn"
        choices = {"all": every, **{key: f"Only the column {key}" for key in keys}}
        polar = [] if matrix.is_complex else offer("angles", "degrees", "radians")
        raise AmbiguousFile(cause, "column", "What are they?", choices, polar)
    account.record(column=asked.column)
    if asked.column == "all":
        return matrix
    by_any_name = {str(matrix.columns[place]): place for place in places}
    by_any_name |= {key.casefold(): place for key, place in keys.items()}
    place = keys.get(asked.column, by_any_name.get(asked.column.strip().casefold()))
    if place is None:
        raise InputError(f"The table has no column {asked.column!r:.40}, only {listed(list(keys))}.")
    chosen = matrix.only(sorted([*kept, place]))
    return replace(chosen, values=chosen.values.astype(complex))


def _in_order_of_numbers(names: list[str]) -> list[int]:
    """The places of x2, x1 as those of x1, x2; of any other names as they stand."""
    found = [match for name in names if (match := re.fullmatch(r"(\D+)([0-9]{1,9})", name))]
    numbered = len(found) == len(names) and len({match[1] for match in found}) == 1
    return sorted(range(len(names)), key=lambda place: int(found[place][2]) if numbered else place)
