"""Readers and writers, one per format, and the library of saved designs."""

import io
import json
from pathlib import Path

from core.constellation import Codebook, Constellation, Design
from core.files.aff3ct import read_cb, write_cb
from core.files.atomic import write_atomic
from core.files.design_json import from_document, write_json
from core.files.options import OPTIONS, AmbiguousFile, Reading, ReadOptions

__all__ = ["OPTIONS", "AmbiguousFile", "ReadOptions", "Reading", "load", "read_file", "save"]


def read_file(path: str | Path, options: ReadOptions | None = None) -> Reading:
    path = Path(path)
    if path.suffix == ".json":
        return Reading(from_document(json.loads(path.read_bytes())))
    if path.suffix == ".cb":
        return Reading(Codebook(read_cb(path.read_text()), path.stem))
    from scipy.io import loadmat

    arrays = loadmat(path)
    return Reading(
        Codebook(arrays["CB"], path.stem) if "CB" in arrays else Constellation(arrays["MC"], path.stem)
    )


def load(path: str | Path, options: ReadOptions | None = None) -> Design:
    return read_file(path, options).design


def save(design: Design, path: str | Path) -> None:
    if Path(path).suffix == ".mat":
        from scipy.io import savemat

        savemat(buffer := io.BytesIO(), {"CB" if isinstance(design, Codebook) else "MC": design.points})
        return write_atomic(path, buffer.getvalue())
    write_atomic(path, {".json": write_json, ".cb": write_cb}[Path(path).suffix](design))
