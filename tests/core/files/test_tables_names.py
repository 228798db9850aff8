import csv
import io
from pathlib import PurePosixPath, PureWindowsPath

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.files.names import safe_filename
from core.files.tables import csv_bytes, workbook_bytes


@pytest.fixture
def frame():
    return pd.DataFrame(
        {
            "=name": ["=1+1", "@a;-b", "[λ] 50% \\input{x}\x07", None],
            "M": pd.array([4, 8, None, 16], "Int64"),
            "gain_db": [-(0.1 + 0.2), np.inf, np.nan, 1.25e-7],
        }
    )


def test_csv(frame):
    rows = list(csv.reader(io.StringIO(csv_bytes(frame).decode("utf-8-sig"))))
    assert rows == [
        ["'=name", "M", "gain_db"],
        ["'=1+1", "4", "-0.30000000000000004"],
        ["'@a;'-b", "8", "inf"],
        ["[λ] 50% \\input{x}\x07", "", ""],
        ["", "16", "1.25e-07"],
    ]


def test_xlsx(frame):
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"Table": frame}))).active
    assert list(sheet.values) == [
        ("=name", "M", "gain_db"),
        ("=1+1", 4, -(0.1 + 0.2)),
        ("@a;-b", 8, "inf"),
        ("[λ] 50% \\input{x} ", None, None),
        (None, 16, 1.25e-7),
    ]
    assert {cell.data_type for row in sheet.rows for cell in row} == {"s", "n"}


def test_a_table_with_no_rows_keeps_its_header(frame):
    assert csv_bytes(frame[["M"]].iloc[:0]) == b"M\r\n"


@pytest.mark.parametrize(
    ("name", "stem"),
    [("=1+1", "1-1"), ("![a](b)", "a-b"), ("..", "design"), ("NUL.a", "_NUL.a"), ("C:\\a", "C-a")],
)
def test_file_names(name, stem):
    assert safe_filename(name, ".csv") == f"{stem}.csv"


@given(st.text(st.characters(), max_size=300))
def test_any_name_becomes_one_visible_file(name):
    filename = safe_filename(name, ".csv")
    assert PurePosixPath(filename).name == PureWindowsPath(filename).name == filename
    assert filename[0] not in ".-" and filename.isprintable() and len(filename.encode()) < 255
