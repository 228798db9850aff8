"""Result tables as CSV or as a workbook, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from core.files.formats.excel import write_sheets

if TYPE_CHECKING:
    import pandas


def rows_of(frame: "pandas.DataFrame") -> list[list[Any]]:
    """The headings and then the rows, without the index, in plain values. A missing value is None."""
    rows = [
        [None if missing else _plain(value) for value, missing in zip(values, gaps, strict=True)]
        for values, gaps in zip(frame.itertuples(index=False), frame.isna().to_numpy(), strict=True)
    ]
    return [[str(name) for name in frame.columns], *rows]


def csv_bytes(frame: "pandas.DataFrame") -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows_of(frame))
    content = text.getvalue()
    # Excel takes a file with no byte-order mark for the local code page.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")


def workbook_bytes(sheets: Mapping[str, "pandas.DataFrame"]) -> bytes:
    return write_sheets({title: rows_of(frame) for title, frame in sheets.items()})


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.number | np.bool_) else value
    return value if isinstance(value, int | float | complex) else str(value)


def _inert(value: Any) -> Any:
    """An apostrophe before what a spreadsheet would run, also where it may split the cell."""
    if not isinstance(value, str):
        return value
    return re.sub(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@])""", r"\1'", value)
