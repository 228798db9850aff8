"""From a file's bytes to a design: find the format, let it read, and infer what it leaves open."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from core.files.contents import Contents
from core.files.curves import is_curve
from core.files.formats import FORMATS, READABLE
from core.files.formats.format import File
from core.files.guards import check_size
from core.files.inference.design import infer_design
from core.files.options import Account, Reading, ReadingNote, ReadOptions
from core.files.questions import AmbiguousFile, try_readings
from core.files.recognition import format_of
from core.model.constellation import Codebook, Constellation, Design, is_power_of_two
from core.model.errors import InputError, check_choice
from core.model.limits import MAX_FILE_BYTES

_OF_FORMATS = ("delimiter", "decimal", "skip_rows", "signs", "line_ends")
_MOST_TRIES = 40
_BYTES_TRIED = 4 * 1024**2


def read_bytes(data: bytes, filename: str, options: ReadOptions | None = None) -> Reading:
    """Read an upload, or pasted text under any name. A design with no name of its own takes the file's.

    >>> reading = read_bytes(b"1,0\\n0,1\\n-1,0\\n0,-1", "QPSK.csv")
    >>> reading.design.points.shape, reading.notes[0]
    ((1, 4), 'Read the 4×2 matrix as one point per row.')
    """
    check_size(len(data))
    if not data.translate(None, b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"):
        raise InputError("The file is empty.")
    options = ReadOptions() if options is None else options
    if not isinstance(options, ReadOptions):
        raise InputError(f"The options must be a ReadOptions, not {options!r:.40}.")
    file = File(data, filename, options.encoding)
    if options == ReadOptions() and is_curve(file):
        raise InputError(
            "This table holds error rates, not the points of a design. To lay it over our curves, use Add a "
            "published curve in the Error rate view, or the option --overlay of conlab ber or conlab scma."
        )
    read = _reader(file, options.format)
    try:
        return read(options)
    except AmbiguousFile as question:
        readings = try_readings(question, read, options, min(_MOST_TRIES, _BYTES_TRIED // len(data)))
        if question.settled_by_trial and len(readings) == 1:
            return read(replace(options, **readings[0].answers))
        question.readings = readings or question.readings
        raise


def _reader(file: File, format_name: str | None) -> Callable[[ReadOptions], Reading]:
    """Reads one file with different options, and parses it again only for those that a format heeds."""
    if format_name is not None:
        check_choice("--format", format_name, READABLE)
    parse = (FORMATS[format_name] if format_name else format_of(file)).read
    assert parse
    parsed: dict[tuple[object, ...], tuple[Contents | Design, Account]] = {}

    def read(options: ReadOptions) -> Reading:
        key = tuple(getattr(options, name) for name in _OF_FORMATS)
        if key not in parsed:
            account = Account(options, ReadOptions(format=options.format, encoding=options.encoding))
            parsed[key] = parse(file, account), account
        found, start = parsed[key]
        account = replace(start, asked=options, notes=list(start.notes))
        design = infer_design(found, file.name, account) if isinstance(found, Contents) else found
        check_k(design, options.k, "The file")
        if account.notes and not is_power_of_two(design.m):
            account.record(f"M = {design.m:,} is not a power of two; check that no point is missing.")
        applied = replace(account.applied, k=design.k if isinstance(design, Constellation) else None)
        notes = tuple(dict.fromkeys(account.notes))
        return Reading(design, applied, notes, account.variables, account.columns)

    return read


def check_k(design: Design, k: int | None, subject: str) -> None:
    """Refuse a -K that contradicts the design. For a codebook it may count all resources or a user's."""
    if isinstance(design, Codebook):
        if k not in (None, design.resources, design.graph.sum(axis=0).max()):
            raise InputError(f"{subject} holds a codebook on {design.resources} resources, but -K says {k}.")
    elif k not in (None, design.k):
        raise InputError(f"{subject} holds {design.m:,} points with K = {design.k}, but -K says {k}.")


def read_file(path: str | Path, options: ReadOptions | None = None) -> Reading:
    """The design in a file, and how it was read."""
    try:
        with open(Path(path).expanduser(), "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        reason = getattr(error, "strerror", None) or "not a usable file name"
        raise InputError(f"Cannot read {str(path)!r}: {reason}.") from error
    return read_bytes(data, Path(path).name, options)


def load(path: str | Path, options: ReadOptions | None = None) -> Design:
    """The design in a file of any format. Judgements made in reading it come as a `ReadingNote` warning."""
    return design_with_warning(read_file(path, options), str(path))


def design_with_warning(reading: Reading, source: str) -> Design:
    """The design alone, for a function whose caller would otherwise never see the notes."""
    if reading.notes:
        warnings.warn(f"{source}: {' '.join(reading.notes)}", ReadingNote, stacklevel=3)
    return reading.design
