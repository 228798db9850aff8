"""Result tables as CSV, Excel or LaTeX, in which a user's text stays text."""

import csv
import io
import re
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from core.files.formats.delimited import CSV
from core.files.formats.excel import XLSX, write_sheets
from core.files.formats.latex import TEX, tabular
from core.model.errors import check_choice

if TYPE_CHECKING:
    import pandas


class TableFormat(NamedTuple):
    """A kind of file for results.

    Parameters
    ----------
    title : what a button calls it.
    mime : its media type.
    """

    title: str
    mime: str


TABLE_FORMATS = {kind.suffix: TableFormat(kind.title, kind.mime) for kind in (CSV, XLSX, TEX)}


def table_bytes(frame: "pandas.DataFrame", suffix: str) -> bytes:
    """The frame without its index. Missing values are empty (a dash in LaTeX), infinite ones `inf` (∞)."""
    suffix = suffix.lower()
    check_choice("The table format", suffix, TABLE_FORMATS)
    header = [str(name) for name in frame.columns]
    rows = [
        [None if missing else _plain(value) for value, missing in zip(values, gaps, strict=True)]
        for values, gaps in zip(frame.itertuples(index=False), frame.isna().to_numpy(), strict=True)
    ]
    if suffix == ".tex":
        return tabular(header, rows).encode()
    if suffix == ".xlsx":
        return write_sheets({"Table": [header, *rows]})
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, header))
    writer.writerows(map(_inert, row) for row in rows)
    content = text.getvalue()
    # Excel takes a file with no byte-order mark for the local code page.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.number | np.bool_) else value
    return value if isinstance(value, int | float | complex) else str(value)


def _inert(value: Any) -> Any:
    """An apostrophe before what a spreadsheet would run, also where it may split the cell."""
    if not isinstance(value, str):
        return value
    return re.sub(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@])""", r"\1'", value)
