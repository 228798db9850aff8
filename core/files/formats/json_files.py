"""The design file, and JSON from other programs: nested lists, objects of arrays, or an object per point."""

import re
from typing import Any

from core.files.cells import Cell, Row, parse_number
from core.files.contents import Contents, in_order_of_keys
from core.files.decoding import guessed_encoding
from core.files.design_json import from_document, write_json
from core.files.formats.format import File, Format
from core.files.guards import check_cells, check_variables
from core.files.header import name_columns
from core.files.json_data import parse_json
from core.files.nested import nested_array
from core.files.options import Account
from core.model.constellation import Design
from core.model.errors import InputError

_DEEPEST = 8


def _recognises(file: File) -> bool:
    """What starts like a JSON object is one, even if damaged; a list may also be Python's or MATLAB's."""
    is_python = re.search(r"\d[ij]\s*[,)}\]]|np\.", re.sub(r'"[^"\n]*"', "", file.start))
    if (re.match(r'\s*\{\s*("|$)', file.start) and not is_python) or (file.suffix == ".json" and file.start):
        return True
    try:
        return bool(re.match(r"\s*[\[{]", file.start)) and parse_json(file.text) is not None
    except InputError:
        return False


def _read(file: File, account: Account) -> Contents | Design:
    document = parse_json(file.text)
    if isinstance(document, dict):
        keyed = {key.strip().lower(): value for key, value in document.items()}
        if "constellation-lab" in str(keyed.get("format")).lower() or {"format", "kind", "re"} <= set(keyed):
            design = from_document({**keyed, "name": keyed.get("name", file.name)})
            if not file.encoding and not design.name.isascii() and (page := guessed_encoding(file.data)):
                account.record(
                    f"The file is not valid UTF-8, so the design's name was read as {page}; "
                    "if it looks wrong, give the right code page with --encoding."
                )
            return design
    check_cells(file.text.count(",") // 2)
    records = _records_in(document)
    return _arrays_in(document) if records is None else Contents(sheets={"": records})


def _records_in(document: Any) -> list[Row] | None:
    """The rows of a list such as [{"bits": "00", "re": 1, "im": 0}, …], alone or as an object's only list."""
    if isinstance(document, dict):
        lists = [value for value in document.values() if isinstance(value, list)]
        document = lists[0] if len(lists) == 1 else None
    if not (isinstance(document, list) and document and all(isinstance(item, dict) for item in document)):
        return None
    records = [_flat(record) for record in document]
    names = list(dict.fromkeys(name for record in records for name in record))
    check_cells(len(names) * len(records))
    rows = (Row(number, [record.get(name, "") for name in names]) for number, record in enumerate(records, 1))
    return [Row(0, list(names)), *rows]


def _flat(record: dict[str, Any]) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for name, value in record.items():
        if isinstance(value, list) and name_columns([name])[0].role not in ("bits", "label"):
            cells |= {f"{name} {number}": _cell(item) for number, item in enumerate(value, 1)}
        else:
            cells[name] = _cell(value)
    return cells


def _cell(value: Any) -> Cell:
    return value if isinstance(value, float) else "" if value is None else str(value).strip()


def _arrays_in(document: Any) -> Contents:
    contents = Contents()
    waiting = [("", document, 0)]
    for name, value, depth in waiting:
        points = in_order_of_keys(value) if isinstance(value, dict) else None
        if points and not any(isinstance(p, list) and p and isinstance(p[0], list) for p in points):
            value = points
        if isinstance(value, dict) and depth < _DEEPEST:
            waiting += [(f"{name}.{key}".lstrip("."), item, depth + 1) for key, item in value.items()]
            check_variables(len(waiting))
        elif isinstance(value, list):
            array = nested_array(value, name or "the list", _number)
            if array is not None:
                contents.add(name.encode(errors="replace").decode() or "array1", array)
    return contents


def _number(value: Any) -> float | complex | None:
    if isinstance(value, dict) and len(value) == 2:
        parts = dict(zip((column.role for column in name_columns(list(value))), value.values(), strict=True))
        real, imaginary = (parse_number(_cell(parts.get(role))) for role in ("re", "im"))
        return complex(real, imaginary) if isinstance(real, float) and isinstance(imaginary, float) else None
    return parse_number(_cell(value)) if isinstance(value, int | float | str) else None


JSON = Format(
    name="json",
    title="Design file (JSON)",
    suffix=".json",
    mime="application/json",
    recognises=_recognises,
    read=_read,
    write=write_json,
)
