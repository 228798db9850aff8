"""From a file's bytes to a design. The content decides the format; the suffix only settles doubts."""

from dataclasses import replace
from pathlib import Path

from core.files.contents import Contents
from core.files.formats.format import File
from core.files.guards import check_size
from core.files.inference.design import infer_design
from core.files.options import Account, Reading, ReadOptions
from core.files.recognition import format_of
from core.model.constellation import Codebook, Constellation, Design, is_power_of_two
from core.model.errors import InputError
from core.model.limits import MAX_FILE_BYTES


def read_bytes(data: bytes, filename: str, options: ReadOptions | None = None) -> Reading:
    """Read an upload, or pasted text under any name. A design with no name of its own takes the file's."""
    check_size(len(data))
    file, account = File(data, filename), Account(options or ReadOptions())
    if not data.translate(None, b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"):
        raise InputError("The file is empty.")
    read = format_of(file).read
    assert read
    found = read(file, account)
    design = infer_design(found, file.name, account) if isinstance(found, Contents) else found
    k = len(design.points) if isinstance(design, Constellation) else None
    check_k(design, account.asked.k, "The file")
    if account.notes and not is_power_of_two(design.m):
        account.record(f"M = {design.m:,} is not a power of two; check that no point is missing.")
    notes = tuple(dict.fromkeys(account.notes))
    return Reading(design, replace(account.applied, k=k), notes, account.variables)


def check_k(design: Design, k: int | None, subject: str) -> None:
    """Refuse a -K that contradicts the design. For a codebook it may count all resources or a user's."""
    if isinstance(design, Codebook):
        if k not in (None, design.resources, design.graph.sum(axis=0).max()):
            raise InputError(f"{subject} holds a codebook on {design.resources} resources, but -K says {k}.")
    elif k not in (None, design.k):
        raise InputError(f"{subject} holds {design.m:,} points with K = {design.k}, but -K says {k}.")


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
