"""From a file's bytes to a design. The content decides the format; the suffix only settles doubts."""

import re
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from core.files.about import ABOUT, with_about
from core.files.aff3ct import is_cb, read_cb
from core.files.decoding import decode
from core.files.delimited import split_rows
from core.files.design_json import from_document
from core.files.excel import read_sheets
from core.files.grid import holds_numbers
from core.files.guards import check_size, damaged
from core.files.json_data import parse_json, records_in, variables_in
from core.files.matlab import read_mat
from core.files.matlab_hdf5 import is_hdf5
from core.files.numpy_files import read_npy, read_npz
from core.files.options import Account, Reading, ReadOptions
from core.files.table_points import points_of_rows
from core.files.variables import Variables, choose, points_of_variables
from core.model.constellation import Codebook, ComplexArray, Constellation, Design, is_power_of_two
from core.model.errors import InputError
from core.model.limits import MAX_FILE_BYTES

_BINARY = {".npy": "NumPy", ".npz": "NumPy", ".xlsx": "Excel (.xlsx)"}


def read_bytes(data: bytes, filename: str, options: ReadOptions | None = None) -> Reading:
    """Read an upload, or pasted text under any name. A design with no name of its own takes the file's."""
    check_size(len(data))
    if not data.strip():
        raise InputError("The file is empty.")
    account, path = Account(options or ReadOptions()), PureWindowsPath(filename)
    name = " ".join(path.stem.encode(errors="replace").decode().split()) or "Unnamed"
    design = _read(data, path.suffix.lower(), name, account)
    k = len(design.points) if isinstance(design, Constellation) else None
    asked = account.asked
    if isinstance(design, Codebook):
        if asked.k not in (None, design.resources, design.graph.sum(axis=0).max()):
            raise InputError(
                f"The file holds a codebook on {design.resources} resources, but -K says {asked.k}."
            )
    elif asked.k not in (None, k):
        raise InputError(f"The file holds {design.m:,} points with K = {k}, but -K says {asked.k}.")
    if account.notes and not is_power_of_two(design.m):
        account.record(f"M = {design.m:,} is not a power of two; check that no point is missing.")
    notes = tuple(dict.fromkeys(account.notes))
    return Reading(design, replace(account.applied, k=k), notes, account.variables)


def read_file(path: str | Path, options: ReadOptions | None = None) -> Reading:
    try:
        with open(Path(path).expanduser(), "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "not a usable file name"
        raise InputError(f"Cannot read {str(path)!r}: {reason}.") from error
    return read_bytes(data, Path(path).name, options)


def load(path: str | Path, options: ReadOptions | None = None) -> Design:
    """The design in a file of any format in `FORMATS`."""
    return read_file(path, options).design


def _design(points: ComplexArray, name: str) -> Design:
    return Codebook(points, name) if points.ndim == 3 else Constellation(points, name)


def _of_variables(variables: Variables, name: str, account: Account) -> Design:
    return with_about(_design(points_of_variables(variables, account), name), variables.about)


def _read(data: bytes, suffix: str, name: str, account: Account) -> Design:
    if data.startswith(b"\x93NUMPY"):
        return _of_variables(read_npy(data), name, account)
    if data.startswith(b"PK\x03\x04"):
        if b"xl/workbook" in data or suffix == ".xlsx":
            return _of_workbook(data, name, account)
        if b".npy" not in data and suffix != ".npz":
            raise InputError(
                "The file is an archive other than .xlsx or .npz; unpack it or save it as .xlsx."
            )
        return _of_variables(read_npz(data), name, account)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("The file is an old (.xls) or password-protected workbook; save it as plain .xlsx.")
    if re.match(rb"\x80[\x02-\x05]", data):
        raise InputError("The file is a Python pickle, which can run code; save a plain numeric array.")
    version_5 = data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")
    if version_5 or is_hdf5(data) or (suffix == ".mat" and (data.startswith(b"MATLAB") or b"\0\0" in data)):
        return _of_variables(read_mat(data), name, account)
    if suffix in _BINARY and (b"\0" in data or len(data) < 8):
        raise damaged(_BINARY[suffix])
    return _of_text(decode(data), suffix, name, account)


def _of_workbook(data: bytes, name: str, account: Account) -> Design:
    sheets = read_sheets(data)
    about = "".join(str(row.cells[0]) for row in sheets.pop(ABOUT, [])[1:])
    titles = {title: title for title, rows in sheets.items() if holds_numbers(rows)}
    if not titles:
        raise InputError(
            "The workbook has no sheet with numbers; formulas count only once Excel has saved them."
        )
    title = choose(titles, "sheet", account)
    account.variables = tuple(titles)
    account.record(variable=title)
    design = _design(points_of_rows(sheets[title], account), name)
    return with_about(design, about) if title == "Points" else design


def _of_text(text: str, suffix: str, name: str, account: Account) -> Design:
    start = text.lstrip()[:1]
    if not start:
        raise InputError("The file is empty.")
    if start == "{" or start == "[" or suffix == ".json":
        try:
            document = parse_json(text)
        except InputError:
            if start == "{" or suffix == ".json":
                raise
        else:
            return _of_json(document, name, account)
    if text.startswith("# Created by Octave"):
        raise InputError("The file is in Octave's text format; save it with save -v7.")
    if suffix == ".cb" or is_cb(text):
        return _design(read_cb(text, account), name)
    return _design(points_of_rows(split_rows(text, account), account), name)


def _of_json(document: object, name: str, account: Account) -> Design:
    if isinstance(document, dict):
        keyed = {key.strip().lower(): value for key, value in document.items()}
        if "constellation-lab" in str(keyed.get("format")).lower() or {"format", "kind", "re"} <= set(keyed):
            return from_document({**keyed, "name": keyed.get("name", name)})
    if (records := records_in(document)) is not None:
        return _design(points_of_rows(records, account), name)
    return _of_variables(variables_in(document), name, account)
