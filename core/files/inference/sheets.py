"""Workbooks: which sheets hold the points, their real and imaginary parts, or their labels."""

from contextlib import suppress
from dataclasses import replace

from core.files.cells import Cell, Row, parse_number
from core.files.header import name_columns, named_as_parts
from core.files.inference.grid import Grid, find_grid, holds_numbers
from core.files.inference.label_arrays import labels_of
from core.files.inference.labels import labels_in
from core.files.inference.table_points import points_of_grid
from core.files.inference.variables import choose, with_labels
from core.files.matrix import Array
from core.files.options import Account, ReadOptions, listed
from core.model.constellation import ComplexArray
from core.model.errors import InputError
from core.model.limits import MAX_M


def points_of_sheets(sheets: dict[str, list[Row]], account: Account) -> ComplexArray:
    if "" in sheets:
        return points_of_grid(find_grid(sheets[""], account), account)
    titles = [title for title, rows in sheets.items() if holds_numbers(rows)]
    if not titles:
        raise InputError(
            "The workbook has no sheet with numbers; formulas count only once Excel has saved them."
        )
    labels = _label_sheets(sheets) if len(titles) > 1 else {}
    alone = [title for title in titles if title not in labels] or titles
    named = named_as_parts(alone)
    possible = named or ([(alone[0], alone[1])] if len(alone) == 2 else [])
    pairs = {"+".join(pair): pair for pair in possible}
    account.variables = (*titles, *pairs)
    likely = [*(title for title in alone if not any(title in pair for pair in named)), *pairs]
    names = account.variables if account.asked.variable else likely
    title = choose({name: name for name in names}, "sheet", account)
    account.record(variable=title)
    labels.pop(title, None)

    def read(inner: Account) -> ComplexArray:
        if title in sheets:
            return points_of_grid(find_grid(sheets[title], inner), inner)
        real, imaginary = (find_grid(sheets[part], inner) for part in pairs[title])
        inner.record(f"Took the sheets {listed(list(pairs[title]))} as the real and imaginary parts.")
        return points_of_grid(_joined(real, imaginary), inner)

    return with_labels(read, labels, account)


def _joined(real: Grid, imaginary: Grid) -> Grid:
    """One table of complex numbers. Columns of names or labels are the same in both, and stay as they are."""
    sizes = [f"{len(grid.body)}×{len(grid.places)}" for grid in (real, imaginary)]
    if sizes[0] != sizes[1]:
        raise InputError(f"The real and imaginary parts must have one shape, not {sizes[0]} and {sizes[1]}.")
    headings = name_columns(real.header or [""] * len(real.places))
    columns: list[list[Cell]] = []
    for place, heading in enumerate(headings):
        cells = real.column(place)
        if heading.role in ("bits", "label", "index", "user", "dimension") or real.is_text(place):
            if cells != imaginary.column(place) and not real.is_text(place):
                raise InputError(f"The two sheets must have the same values under {heading.name!r:.40}.")
        else:
            parts = [grid.numbers([place]) for grid in (real, imaginary)]
            if any(part.is_complex for part in parts):
                raise InputError("The sheets of the real and imaginary parts must hold real numbers.")
            same = list(map(parse_number, cells)) == list(map(parse_number, imaginary.column(place)))
            if not (same and len(cells) > 2 and labels_in(parts[0], (0,))):
                cells = list(map(complex, parts[0].values[:, 0], parts[1].values[:, 0]))
        columns.append(cells)
    body = [Row(row.number, list(cells)) for row, *cells in zip(real.body, *columns, strict=True)]
    names = [" ".join(("x", *c.key)) if c.role == "re" else c.name for c in headings]
    return replace(real, header=real.header and names, body=body)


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
