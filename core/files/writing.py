"""From a design to a file's bytes."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from core.files.about import ABOUT, about_text
from core.files.aff3ct import write_cb
from core.files.atomic import write_atomic
from core.files.design_json import write_json
from core.files.excel import write_sheets
from core.files.guards import check_cells, check_size, open_archive
from core.files.latex import tabular
from core.files.matlab import write_mat
from core.files.numpy_files import write_npy, write_npz
from core.files.options import listed
from core.model.constellation import Codebook, Design, bit_labels, is_power_of_two
from core.model.errors import InputError


class Format(NamedTuple):
    title: str
    mime: str


FORMATS = {
    ".json": Format("Design file (JSON)", "application/json"),
    ".csv": Format("CSV", "text/csv"),
    ".tsv": Format("Tab-separated text", "text/tab-separated-values"),
    ".txt": Format("Space-separated text", "text/plain"),
    ".xlsx": Format("Excel workbook", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".mat": Format("MATLAB", "application/x-matlab-data"),
    ".npy": Format("NumPy array", "application/octet-stream"),
    ".npz": Format("NumPy archive", "application/zip"),
    ".cb": Format("AFF3CT codebook", "text/plain"),
}
"""The formats that are both written and read. `write_bytes` also takes ".tex", which cannot be read back."""

_CELL_LENGTH = 30_000


def write_bytes(design: Design, suffix: str) -> bytes:
    """The design as a file; one too large to be read again is refused."""
    writer = _WRITERS.get(suffix.lower())
    if writer is None:
        raise InputError(f"The file name must end in {listed(list(_WRITERS), 'or')}, not {suffix!r:.40}.")
    data = writer(design)
    check_size(len(data), f"As {suffix} this design")
    return data


def save(design: Design, path: str | Path) -> None:
    """Write the design in the format that the suffix names, atomically."""
    write_atomic(Path(path).expanduser(), write_bytes(design, Path(path).suffix))


def _point_rows(design: Design) -> list[list[Any]]:
    """A header, then a row for each point: [user,] index, [bits,] re1, im1, re2, …"""
    by_user = isinstance(design, Codebook)
    points = design.points if by_user else design.points[:, :, None]
    labelled, bits = is_power_of_two(design.m), bit_labels(design.m)
    parts = [f"{part}{k + 1}" for k in range(len(points)) for part in ("re", "im")]
    rows: list[list[Any]] = [["user"] * by_user + ["index"] + ["bits"] * labelled + parts]
    check_cells(len(rows[0]) * (design.m * points.shape[2] + 1))
    for user, own in enumerate(points.T.copy().view(float).tolist(), 1):
        rows += [[user] * by_user + [m] + [bits[m]] * labelled + point for m, point in enumerate(own)]
    return rows


def _write_text(separator: str, design: Design) -> bytes:
    return "".join(separator.join(map(str, row)) + "\n" for row in _point_rows(design)).encode()


def _write_xlsx(design: Design) -> bytes:
    # Long text takes several cells, and a cell loses the spaces at its ends, so none is left in it.
    about = json.dumps(json.loads(about_text(design)), separators=(",", ":")).replace(" ", "\\u0020")
    pieces = [[about[start : start + _CELL_LENGTH]] for start in range(0, len(about), _CELL_LENGTH)]
    data = write_sheets(
        {"Points": _point_rows(design), ABOUT: [["Name and recipe"], *pieces]}, hidden=[ABOUT]
    )
    open_archive(data).close()
    return data


def _write_tex(design: Design) -> bytes:
    by_user = isinstance(design, Codebook)
    points = design.points if by_user else design.points[:, :, None]
    labels = [bits or str(m) for m, bits in enumerate(bit_labels(design.m))]
    header = ["User"] * by_user + ["Bits" if is_power_of_two(design.m) else "Point"]
    header += [f"{'Resource' if by_user else 'Dimension'} {k + 1}" for k in range(len(points))]
    rows = [
        [user] * by_user + [label, *point]
        for user, own in enumerate(points.T.tolist(), 1)
        for label, point in zip(labels, own, strict=True)
    ]
    return tabular(header, rows, design.name).encode()


_WRITERS: dict[str, Callable[[Design], bytes]] = {
    ".json": write_json,
    ".csv": partial(_write_text, ","),
    ".tsv": partial(_write_text, "\t"),
    ".txt": partial(_write_text, " "),
    ".xlsx": _write_xlsx,
    ".mat": write_mat,
    ".npy": write_npy,
    ".npz": write_npz,
    ".cb": write_cb,
    ".tex": _write_tex,
}
