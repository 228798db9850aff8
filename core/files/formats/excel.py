"""Excel workbooks."""

import io
import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from core.files.about import ABOUT, about_text
from core.files.cells import Cell, Row
from core.files.contents import Contents
from core.files.decoding import plain
from core.files.formats.delimited import point_rows
from core.files.formats.format import File, Format
from core.files.guards import check_cells, open_archive, reading_as
from core.files.options import Account
from core.model.constellation import Design

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CELL_LENGTH = 30_000
_LAST_ROW = 1_048_576


def _recognises(file: File) -> bool:
    return file.data.startswith(b"PK\x03\x04") and b"xl/workbook" in file.data


def _read(file: File, account: Account) -> Contents:
    """The rows of each sheet. A formula counts as the value that was saved with it."""
    from openpyxl import load_workbook

    sheets: dict[str, list[Row]] = {}
    count = 0
    with reading_as("Excel (.xlsx)"):
        open_archive(file.data).close()
        workbook = load_workbook(io.BytesIO(file.data), read_only=True, data_only=True, keep_links=False)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()  # other programs declare wrong ones
            rows = []
            for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                check_cells(count := count + len(values) + (number if number > _LAST_ROW else 0))
                if any(value is not None for value in values):
                    rows.append(Row(number, [_cell(value) for value in values]))
            width = max((row.extent for row in rows), default=0)
            check_cells(width * len(rows))
            sheets[sheet.title] = [_padded(row, width) for row in rows]
    about = "".join(str(row.cells[0]) for row in sheets.pop(ABOUT, [])[1:])
    return Contents(sheets=sheets, about=about)


def _padded(row: Row, width: int) -> Row:
    comment = bool(re.match(r"(#|%|//) ", str(row.cells[0])))
    return Row(row.number, (row.cells + [""] * width)[:width], comment)


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else plain(str(value)).strip()


def write_sheets(sheets: Mapping[str, Sequence[Sequence[Any]]], hidden: Sequence[str] = ()) -> bytes:
    """A workbook in which the first row of each sheet is its header. Text is never a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        sheet.freeze_panes = "A2"
        for place, column in enumerate(zip(*rows[:50], strict=False), 1):
            longest = max((len(value) for value in column if isinstance(value, str)), default=0)
            sheet.column_dimensions[get_column_letter(place)].width = min(max(longest + 2, 9), 50)
        for number, row in enumerate(rows):
            cells = [_filled(WriteOnlyCell(sheet), value) for value in row]
            if number == 0:
                for cell in cells:
                    cell.font = Font(bold=True)
            sheet.append(cells)
    workbook.save(stream := io.BytesIO())
    return stream.getvalue()


def _filled(cell: Any, value: Any) -> Any:
    if isinstance(value, float) and math.isfinite(value):
        cell.value = repr(value)  # openpyxl would keep 16 digits, and a float needs 17
        cell.data_type = "n"
    elif value is None or isinstance(value, int):
        cell.value = value
    else:
        cell.value = _NOT_IN_XML.sub(" ", str(value))
        cell.data_type = "s"
        if cell.value.startswith(("=", "+", "-", "@", "0")):
            cell.quotePrefix = True  # still text after the user edits the cell
    return cell


def _write(design: Design) -> bytes:
    # Long text takes several cells, and a cell loses the spaces at its ends, so none is left in it.
    about = json.dumps(json.loads(about_text(design)), separators=(",", ":")).replace(" ", "\\u0020")
    pieces = [[about[start : start + _CELL_LENGTH]] for start in range(0, len(about), _CELL_LENGTH)]
    data = write_sheets({"Points": point_rows(design), ABOUT: [["Name and recipe"], *pieces]}, hidden=[ABOUT])
    open_archive(data).close()
    return data


XLSX = Format(
    name="xlsx",
    title="Excel workbook",
    suffix=".xlsx",
    mime="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    recognises=_recognises,
    read=_read,
    write=_write,
)
