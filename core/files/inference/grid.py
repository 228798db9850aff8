"""Finding the table among the rows of a text file or a sheet: titles, header, body and footer."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from core.files.cells import Cell, Row, decimal_mark, looks_numeric, parse_number
from core.files.header import name_columns
from core.files.matrix import Matrix
from core.files.options import Account, numbered
from core.files.questions import AmbiguousFile
from core.model.constellation import is_power_of_two
from core.model.errors import InputError
from core.model.limits import MAX_M

# Spaces also split names such as "Re 1", "Rate 1/2", "R = 0.5" and "Phase (deg)".
_WITHIN_A_NAME = re.compile(r"(?<=[^\W\d])\n(?=[\d./]+(?:\n|$)|part\b|[(\[])|\n(?==|dB\b)|(?<==)\n")
_WORD = re.compile(r"(?!(?i:nan|inf|infinity)$)(?:[^\W\d_]{3}|[^\x00-\u036f])\D{0,40}")
_SUMMARY = re.compile(
    r"(?i)(?:grand |column )?(?:mean|average|avg|totals?|sum|median|std|stdev|var|variance|rms|count"
    r"|min(?:imum)?|max(?:imum)?|mittelwert|summe|gesamt|moyenne|somme|media|suma|среднее|сумма|итого"
    r"|平均值?|合[计計]|总计|평균|합계|[Σ∑])(?:\W.{0,30})?"
)
_SAMPLE = 50
_HEADER_ROWS = 20
_WIDEST = 2 * MAX_M + 16
_MOST_TITLES = 1000


@dataclass(frozen=True)
class Grid:
    """A rectangular body of cells.

    Parameters
    ----------
    header, body : the columns' names, if there are any, and the rows below them.
    places, words : the columns' numbers in the file, and what it calls a row and a column of this grid.
    mark, grouped : the decimal mark, and whether the other mark separates thousands.
    """

    header: list[str] | None
    body: list[Row]
    places: list[int]
    mark: str
    grouped: bool
    words: tuple[str, str] = ("row", "column")

    def column(self, column: int) -> list[Cell]:
        return [row.cells[column] for row in self.body]

    def is_text(self, column: int) -> bool:
        return not any(looks_numeric(row.cells[column]) for row in self.body)

    def numbers(self, columns: list[int]) -> Matrix:
        values = [[parse_number(row.cells[c], self.mark, self.grouped) for c in columns] for row in self.body]
        for row, numbers in zip(self.body, values, strict=True):
            if None in numbers:
                column = columns[numbers.index(None)]
                place = f"{self.words[0].title()} {row.number}, {self.words[1]} {self.places[column]}"
                cell = row.cells[column]
                fault = (
                    f"holds {cell!r:.40}, which is not a number" if cell else "is empty, but needs a number"
                )
                raise InputError(f"{place} {fault}.")
        rows, places = np.array([row.number for row in self.body]), np.array(self.places)[columns]
        return Matrix(np.array(values), rows, places, self.words)

    def only(self, columns: list[int]) -> "Grid":
        body = [Row(row.number, [row.cells[c] for c in columns]) for row in self.body]
        header = self.header and [self.header[c] for c in columns]
        return replace(self, header=header, body=body, places=[self.places[c] for c in columns])

    def note_left_out(self, columns: list[int], account: Account) -> None:
        names = [
            repr(self.header[c]) if self.header and self.header[c] else str(self.places[c]) for c in columns
        ]
        if names:
            account.record(f"Left out {numbered(self.words[1], names)}.")

    def without_row_numbers(self, account: Account) -> "Grid":
        account.record(f"Took column {self.places[0]} as row numbers.")
        return self.only(list(range(1, len(self.places))))


def holds_numbers(rows: list[Row]) -> bool:
    """Whether a sheet has enough numbers to be a table of points."""
    numeric = (cell for row in rows[:_MOST_TITLES] for cell in row.cells if looks_numeric(cell))
    return next(numeric, None) is not None and next(numeric, None) is not None


def find_grid(rows: list[Row], account: Account) -> Grid:
    skipped = account.asked.skip_rows
    account.record(skip_rows=skipped)
    rows = [row for row in rows if row.extent and (not skipped or row.number > skipped)]
    rows = _without_summary(rows, account)
    content = [row for row in rows if not row.comment]
    spread = content[: -_SAMPLE : len(content) // _SAMPLE + 1] + content[-_SAMPLE:]
    sample = [row for row in spread if _count(row)]
    if not sample:
        raise InputError("The file holds no rows of numbers.")
    extent = Counter(row.extent for row in reversed(sample[len(sample) // 3 :])).most_common(1)[0][0]
    usual = max(_count(row) for row in sample[len(sample) // 3 :] if row.extent == extent)
    first = next((row for row in content[:_MOST_TITLES] if _is_data(row, extent, usual)), None)
    if first is None:
        raise InputError(f"No table starts in the first {_MOST_TITLES:,} rows; pass them with --skip-rows.")
    start = rows.index(first)
    body = [row for row in rows[start:] if not row.comment and row.cells[0] != "dtype:"]
    short = len(body) > 2 and first.extent == extent - 1
    if short and counts(first.cells[: first.extent]) and counts([row.cells[0] for row in body[1:]]):
        body[0] = Row(first.number, ["", *first.cells])  # as pandas prints it, with nothing above the index
    footer = []
    while body[-1].extent != extent and not _is_data(body[-1], extent, usual) and _is_prose(body[-1]):
        footer.append(body.pop())
    header = _find_header(rows[:start][-_HEADER_ROWS:], extent, body)
    titles = [row for row in rows[:start] if not row.comment and (not header or row.number != header.number)]
    if text_rows := [str(row.number) for row in titles + footer[::-1]]:
        account.record(f"Skipped the text in {numbered('row', text_rows)}.")
    width = max(extent, header.extent if header else 0)
    if width > _WIDEST and (header or len(body) > 1):
        raise InputError(f"Row {body[0].number} has {width:,} values, too many for {MAX_M:,} points.")
    _check_rectangular(body, width, header or next(row for row in body if row.extent == extent))
    used = [c for c in range(width) if any(row.cells[c] != "" for row in body) or _heads_part(header, c)]
    if len(used) < width or any(len(row.cells) > width for row in body):
        body = [Row(row.number, [row.cells[c] for c in used]) for row in body]
    mark = decimal_mark(chain.from_iterable(row.cells for row in body), account)
    names = [str(header.cells[c]) for c in used] if header else None
    grid = Grid(names, body, [c + 1 for c in used], mark, account.asked.decimal is not None)
    _check_no_bits_missing(grid)
    return grid if header else _with_hidden_header(grid, account)


def _without_summary(rows: list[Row], account: Account) -> list[Row]:
    """Leave out rows such as Mean and Total below the table. Below numbered points, any word marks one."""
    content, summary = [row for row in rows if not row.comment], list[Row]()
    worded = content[-12:]
    while worded and any(_WORD.fullmatch(str(cell).strip("*")) for cell in worded[-1].cells):
        summary.insert(0, worded.pop())
    above = content[: len(content) - len(summary)]
    counted = len(above) > 2 and any(counts([row.cells[0] for row in above[start:]]) for start in (0, 1))
    marked = []
    for row in filter(_count, summary):
        texts = [str(cell).strip("*") for cell in row.cells if cell != ""]
        beside = row.extent > (above or content)[-1].extent and _SUMMARY.fullmatch(texts[-1])
        if beside or _SUMMARY.fullmatch(texts[0]) or (counted and _WORD.fullmatch(texts[0])):
            marked.append(row.number)
    if not marked or marked[0] == content[0].number:
        return rows
    account.record(f"Skipped the summary in {numbered('row', list(map(str, marked)))}.")
    return [row for row in rows if row.number not in marked]


def _count(row: Row) -> int:
    return sum(map(looks_numeric, row.cells[:200]))


def _is_data(row: Row, extent: int, usual: int) -> bool:
    count, filled = _count(row), sum(cell != "" for cell in row.cells[:200])
    return not row.comment and (2 * count > filled or (row.extent == extent and 2 * count >= usual))


def _is_prose(row: Row) -> bool:
    first = next(cell for cell in row.cells if cell != "")
    return not looks_numeric(first) and bool(re.search(r"[^\W\d]{3}|--", " ".join(map(str, row.cells))))


def _heads_part(header: Row | None, column: int) -> bool:
    return header is not None and name_columns([str(header.cells[column])])[0].role in ("re", "im")


def _find_header(above: list[Row], extent: int, body: list[Row]) -> Row | None:
    """The row above the body that fits it and names most of its columns."""
    best, most = None, 0
    for row in above:
        names = [str(cell) for cell in row.cells[: row.extent]]
        if names[-1].endswith(("=", ":")) or names[0].startswith(">>"):
            continue  # a title or a console's prompt
        if len(names) > extent:
            names = re.sub(_WITHIN_A_NAME, " ", "\n".join(name[:200] for name in names)).split("\n")
        if row.comment and len(names) != extent:
            names = _fitted(names, extent, body)
        roles = [column.role for column in name_columns(names[:1000])]
        known = sum(map(bool, roles))
        certain = "re" in roles and "im" in roles and 3 * known > 2 * len(names)
        if len(names) == extent - 1 and (above[-1].number, above[-1].extent) == (row.number + 1, 1):
            names = [str(above[-1].cells[0]), *names]  # pandas prints the name of its index in a row below
        elif len(names) == extent - 1 and certain and counts([line.cells[0] for line in body]):
            names = ["", *names]  # R writes no name above its row numbers
        fits = len(names) == extent or (known > 1 and extent < len(names) <= len(body[0].cells))
        if (fits or certain) and known >= most and (known or not row.comment or _vary_a_number(names)):
            best, most = Row(row.number, list(names)), known
    if best and best.extent != extent and not extent < best.extent <= len(body[0].cells):
        _check_rectangular(body, best.extent, best)
    return best and _with_group_names(best, above)


def _vary_a_number(names: list[str]) -> bool:
    return len(set(names)) > 1 and len({re.sub(r"[\d./]+", "0", name) for name in names}) == 1


def _fitted(names: list[str], extent: int, body: list[Row]) -> list[str]:
    """A comment is often lined up by eye, and may name the points' numbers although no column holds them."""
    names = " ".join(names).split() if len(names) == 1 else [name for name in names if name]
    unnumbered = len(names) == extent + 1 and not counts([row.cells[0] for row in body])
    return names[1:] if unnumbered and name_columns(names)[0].role in ("index", "label", "bits") else names


def _with_group_names(header: Row, above: list[Row]) -> Row:
    """Join a row such as `R=1/3,,R=1/2,` to the header `Re,Im,Re,Im` below it."""
    upper = next((row for row in above if row.number == header.number - 1), None)
    columns = name_columns(list(map(str, header.cells)))
    parts = [c for c, column in enumerate(columns) if column.role in ("re", "im")]
    if upper is None or len(parts) < 4 or upper.extent <= parts[-2]:
        return header
    groups = [*map(str, upper.cells), ""]
    if not all(groups[c] and groups[c + 1] in ("", groups[c]) for c in parts[::2]):
        return header
    cells = list(header.cells)
    for count, c in enumerate(parts):
        cells[c] = f"{groups[parts[count - count % 2]]} {cells[c]}"
    return Row(header.number, cells)


def _check_rectangular(body: list[Row], width: int, model: Row) -> None:
    for row in body:
        if len(row.cells) < width or (len(row.cells) > width and row.extent > width):
            cut = ", so the file may be cut off" if row is body[-1] and row.extent < width else ""
            values = "1 value" if row.extent == 1 else f"{row.extent} values"
            raise InputError(f"Row {row.number} has {values}, but row {model.number} has {width}{cut}.")


def _check_no_bits_missing(grid: Grid) -> None:
    """A column of different words such as 0110 says how many points there must be."""
    for column, first in enumerate(grid.body[0].cells):
        if not isinstance(first, str) or not re.fullmatch(r"[01]{2,30}", first):
            continue
        cells = [str(cell) for cell in grid.column(column)]
        words = {cell for cell in cells if len(cell) == len(first) and not cell.strip("01")}
        if 1 < len(words) == len(cells) < 2 ** len(first) and min(words).startswith("0"):
            raise InputError(
                f"Labels of {len(first)} bits need {2 ** len(first):,} points, but the table ends "
                f"after {len(cells):,} in row {grid.body[-1].number}, so it may be cut off."
            )


def counts(cells: list[Cell]) -> bool:
    """Whether the cells run 0, 1, 2, … or 1, 2, 3, …"""
    start = parse_number(cells[0]) if cells else None
    return start in (0, 1) and all(parse_number(cell) == n for n, cell in enumerate(cells, int(start == 1)))


def _heads_alternatives(top: list[Cell], rest: list[Row]) -> bool:
    """Whether a row that looks numeric names the columns, as code rates do: 1/3, 1/2 or 0.5, 0.75."""
    names, below = top[not looks_numeric(top[0]) :], rest[0].cells[not looks_numeric(top[0]) :]
    if len(names) < 2 or counts(names):
        return False
    if all(re.fullmatch(r"\d+/\d+|\d+-?[A-Za-z]{2}\w*|[\d.]+ ?dB", str(cell)) for cell in names):
        return parse_number(below[0]) is not None
    real = all(isinstance(parse_number(cell), float) for cell in names)
    one_too_many = len(rest) >= 4 and is_power_of_two(len(rest))
    complex_below = (isinstance(parse_number(row.cells[-1]), complex) for row in rest)
    return real and one_too_many and all(complex_below) and any(map(parse_number, names))


def _with_hidden_header(grid: Grid, account: Account) -> Grid:
    """Find names down the first column, or the numbers that pandas writes above the columns."""
    top, rest = grid.body[0].cells, grid.body[1:]
    if len(top) < 2 or not rest:
        return grid
    grouping = isinstance(top[0], str) and name_columns([top[0]])[0].role == "user" and not grid.is_text(0)
    if grouping or _heads_alternatives(top, rest):
        return replace(grid, header=list(map(str, top)), body=rest)
    if not looks_numeric(top[0]):
        if grid.is_text(0) and len(grid.body) <= _MOST_TITLES:
            names = [str(cell) for cell in grid.column(0)]
            roles = {column.role for column in name_columns(names)}
            if {"re", "im"} <= roles or {"magnitude", "phase"} <= roles:
                body = [Row(grid.places[c], grid.column(c)) for c in range(1, len(top))]
                places = [row.number for row in grid.body]
                return replace(grid, header=names, body=body, places=places, words=grid.words[::-1])
        indexed = counts([row.cells[0] for row in rest])
        if counts(top[1:]) and (indexed or top[0] == ""):
            account.record(f"Took row {grid.body[0].number} as column numbers.")
            grid = replace(grid, body=rest)
            return grid.without_row_numbers(account) if indexed else grid
        words = all(re.fullmatch(r"\d+(\.0)?", str(cell)) for cell in top[1:])
        return grid.without_row_numbers(account) if indexed and words and len(top) > 4 else grid
    if not counts(top) or account.asked.skip_rows is not None:
        return grid
    row = grid.body[0].number
    fractions = any(re.search(r"[.,]\d*[1-9]|\d[ij]", str(cell)) for line in rest for cell in line.cells)
    if fractions and (len(top) >= 4 or (len(rest) >= 4 and is_power_of_two(len(rest)))):
        account.record(f"Took row {row} as column numbers.", skip_rows=row)
        return replace(grid, body=rest)
    if len(top) < 4 and is_power_of_two(len(grid.body)):
        return grid
    cause = f"Row {row} may number the columns or hold coordinates"
    raise AmbiguousFile(cause, "skip_rows", "Which is it?", {row: "Column numbers", row - 1: "Coordinates"})
