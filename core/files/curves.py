"""Other people's error-rate curves, from a table, a plot digitiser or AFF3CT's printed results."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from core.files.cells import Cell, Row, parse_number
from core.files.formats.delimited import CSV
from core.files.formats.excel import XLSX
from core.files.formats.format import File
from core.files.guards import check_size
from core.files.options import Account, ReadOptions
from core.files.questions import AmbiguousFile
from core.files.recognition import format_of
from core.model.errors import InputError, check_choice, check_number

AXES = {"ebn0": "Eb/N0", "snr": "SNR"}
MOST_CURVES, MOST_POINTS = 12, 2000
_LARGEST_CURVE_FILE = 2**20

# Each matches a heading that `_squeezed` has left with its letters and digits alone.
_AXES = {
    "ebn0": re.compile(r"ebn[0o]?"),
    "snr": re.compile(r"snr|esn[0o]?|signal(to)?noiseratio"),
    "": re.compile("x"),
}
_RATES = {
    "ber": re.compile(r"(?<![a-z])(ber|bep|p_?b|bit[ _-]?error[ _-]?(rate|ratio|prob\w*))(?![a-z])", re.I),
    "bler": re.compile(r"(?<![a-z])(bler|fer|wer|(block|frame)[ _-]?error[ _-]?(rate|ratio))(?![a-z])", re.I),
}
_NO_CURVE = re.compile(r"(?<![a-z])(ser|symbol|ci|std|margin)(?![a-z])|_(low|high|user_\d+)$", re.I)
_GROUPING = re.compile("design|name|curve|label|legend|scheme|method|series|channel|codebook")


@dataclass(frozen=True)
class ImportedCurve:
    """An error rate that someone else found.

    Parameters
    ----------
    name : what the legend calls it.
    db, rates : its points, in ascending order of dB. Every rate is above 0.
    of : "ber" or "bler"; empty if the table does not say.
    axis : what `db` measures: "ebn0" or "snr"; empty if the table does not say.
    """

    name: str
    db: tuple[float, ...]
    rates: tuple[float, ...]
    of: str = ""
    axis: str = ""

    def on_ebn0(self, axis: str | None, bits: float) -> "ImportedCurve":
        """The curve against Eb/N0 = SNR / `bits`. `axis` answers for a table that does not say.

        >>> ImportedCurve("A", (10.0,), (0.1,)).on_ebn0("snr", 10).db
        (0.0,)
        """
        check_choice("The axis of the curve", self.axis or axis, AXES)
        check_number("The information bits for each symbol of the SNR", bits, 1e-3, 1e3)
        shift = 10 * math.log10(bits) if (self.axis or axis) == "snr" else 0.0
        return replace(self, db=tuple(value - shift for value in self.db), axis="ebn0")


def _squeezed(cell: Cell) -> str:
    return re.sub(r"[^a-z0-9]|(in ?)?db|\\\w*(rm|text)", "", str(cell)[:80].lower().replace("₀", "0"))


def _axis(cell: Cell) -> str | None:
    return next((axis for axis, form in _AXES.items() if form.fullmatch(_squeezed(cell))), None)


def _rate(cell: Cell) -> str:
    return next((of for of, form in _RATES.items() if form.search(str(cell)[:200])), "")


def _number(cell: Cell) -> float | None:
    value = parse_number(cell)
    value = parse_number(cell, ",") if value is None else value
    return value if isinstance(value, float) and math.isfinite(value) else None


def _holds_data(row: Row) -> bool:
    return not row.comment and sum(_number(cell) is not None for cell in row.cells) >= 2


def _in_columns(rows: list[Row]) -> list[Row]:
    """Turn a table whose first row is Eb/N0 and its values."""
    data = [row for row in rows if _holds_data(row)]
    if not data or (_axis(data[0].cells[0]) is None and not len(data) == 2 < data[0].extent - 2):
        return rows
    columns = zip(*(row.cells for row in data), strict=False)
    return [Row(number, list(cells)) for number, cells in enumerate(columns, 1)]


def _headings(above: Sequence[Row]) -> tuple[list[str], list[str]]:
    """The row of headings and the row over it, in which a digitiser writes the name of each curve."""
    places = [
        place
        for place, row in enumerate(above)
        if any(_axis(cell) is not None for cell in row.cells)
        or (not row.comment and sum(bool(_squeezed(cell)) for cell in row.cells) > 1)
    ]
    if not places:
        return [], []
    place = places[-1]
    # Where spaces divide the cells, a unit stands in a cell of its own.
    cells = [str(cell) for cell in above[place].cells if _squeezed(cell) or "db" not in str(cell).lower()]
    return cells, [str(cell) for cell in above[place - 1].cells] if place and not above[
        place - 1
    ].comment else []


def _points(rows: Sequence[Row], x: int, y: int, heading: str) -> list[tuple[float, float]]:
    """A rate of 0 means that no error was seen, and has no place on a logarithmic axis."""
    points = []
    for row in (row for row in rows if len(row.cells) > max(x, y)):
        db, rate = _number(row.cells[x]), _number(row.cells[y])
        if db is None or rate is None:
            if all(re.search(r"\d", str(row.cells[place])) for place in (x, y)):
                raise InputError(
                    f"Row {row.number} has {row.cells[x if db is None else y]!r:.30}, which is no number."
                )
            continue
        rate = 10 ** min(rate, 1) if "log" in heading.lower() and rate < 0 else rate
        rate = rate / 100 if re.search(r"[(\[ ]%[)\]]?$", heading) else rate
        if not (0 <= rate <= 1.05 and abs(db) <= 200):  # a digitiser reads a rate of 1 only roughly
            raise InputError(
                f"Row {row.number} has {db:g} dB and an error rate of {rate:g}. The first column must be "
                "Eb/N0 or SNR in dB, and an error rate must lie between 0 and 1."
            )
        points += [(db, min(rate, 1.0))] if rate else []
    return sorted(points)


def _runs(rows: Sequence[Row], header: Sequence[str]) -> dict[str, list[Row]]:
    """The rows of each curve, where a column names it or the headings begin another run."""
    naming = [n for n, cell in enumerate(header) if _GROUPING.fullmatch(_squeezed(cell))]
    data = [row for row in rows if _holds_data(row)]
    naming = [n for n in naming if all(n < len(r.cells) and _number(r.cells[n]) is None for r in data)]
    runs, count = dict[str, list[Row]](), 1
    for row in rows:
        if not row.comment and any(_number(cell) is not None for cell in row.cells):
            words = [str(cell) for n, cell in enumerate(row.cells) if n in naming] + (
                [f"run {count}"] if count > 1 else []
            )
            runs.setdefault(", ".join(words), []).append(row)
        elif any(_axis(cell) for cell in row.cells) and any(map(_rate, row.cells)):
            count += 1 if not runs or count == 1 or f"run {count}" in next(reversed(runs)) else 0
    return runs


def _curves(rows: list[Row], name: str) -> Iterator[ImportedCurve]:
    rows = _in_columns(rows)
    first = next((place for place, row in enumerate(rows) if _holds_data(row)), None)
    if first is None:
        return
    header, over = _headings(rows[:first])
    header += [""] * (max(row.extent for row in rows[first:]) - len(header))
    axes = {n: axis for n, cell in enumerate(header) if (axis := _axis(cell)) is not None}
    if "ebn0" in axes.values():
        axes = {n: axis for n, axis in axes.items() if axis == "ebn0"}
    axes = axes or {0: ""}
    others = [n for n, cell in enumerate(header) if n not in axes and _axis(cell) is None]
    others = [n for n in others if not _NO_CURVE.search(header[n])]
    columns = [n for n in others if _rate(header[n])] or others
    for run, own in _runs(rows[first:], header).items():
        for y in columns:
            x = max((n for n in axes if n < y), default=min(axes))
            of = _rate(header[y])
            title = (_RATES[of].sub("", header[y]) if of else header[y]).strip(" _-:,()[]%")
            if _squeezed(title) in ("", "y", "log", "log10"):
                title = over[x] if len(axes) > 1 and x < len(over) else ""
            if not (title or of) and len(columns) > 1:
                title = f"{name}, column {y + 1}"
            if points := _points(own, x, y, header[y]):
                db, rates = zip(*points, strict=True)
                label = f"{name}, {run}" if run.startswith("run ") else run
                yield ImportedCurve(", ".join(filter(None, [label, title])) or name, db, rates, of, axes[x])


def _sheets(file: File) -> dict[str, list[Row]]:
    kind = XLSX if file.data.startswith(b"PK") else CSV
    assert kind.read
    try:
        found = kind.read(file, Account(ReadOptions(), ReadOptions()))
    except AmbiguousFile:  # a curve has two numbers in each row
        found = kind.read(file, Account(ReadOptions(decimal="point", line_ends="rows"), ReadOptions()))
    return getattr(found, "sheets", {})


def read_curves(data: bytes, filename: str) -> list[ImportedCurve]:
    """Every curve in a file, or in pasted text under any name.

    >>> read_curves(b"EbN0,BER\\n0,0.1\\n4,0.01", "Smith.csv")
    [ImportedCurve(name='Smith', db=(0.0, 4.0), rates=(0.1, 0.01), of='ber', axis='ebn0')]
    """
    check_size(len(data))
    file = File(data, filename)
    sheets = _sheets(file)
    if {"Runs", "Settings"} <= set(sheets):  # a workbook of our own
        sheets = {"Runs": sheets["Runs"]}
    curves, errors = list[ImportedCurve](), []
    for title, rows in sheets.items():
        try:
            curves += _curves(rows, title if len(sheets) > 1 else file.name)
        except InputError as error:
            errors.append(error)
    if errors and not curves:
        raise errors[0]
    if not curves:
        raise InputError(
            "There is no curve in this table. It needs a column of Eb/N0 or SNR in dB, and a column of bit "
            "or block error rates."
        )
    if len({curve.name for curve in curves}) > MOST_CURVES or max(len(c.db) for c in curves) > MOST_POINTS:
        raise InputError(f"A table can have at most {MOST_CURVES} curves of {MOST_POINTS:,} points each.")
    return curves


def is_curve(file: File) -> bool:
    """Whether the headings say that a file holds error rates against Eb/N0 or SNR, and nothing else."""
    if len(file.data) > _LARGEST_CURVE_FILE or file.start.lstrip().startswith("{"):
        return False
    if not (file.data.startswith(b"PK") or re.search(r"(?i)e_?\W?[bs]\W{0,4}_?n|snr", file.start)):
        return False
    try:
        table = format_of(file) in (CSV, XLSX)
        sheets = [rows for rows in _sheets(file).values() if any(map(_holds_data, rows))]
        found = [any(curve.axis and (curve.of or table) for curve in _curves(rows, "")) for rows in sheets]
    except InputError:
        return False
    return bool(found) and all(found)
