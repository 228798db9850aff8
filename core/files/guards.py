"""Size limits, and one message for whatever a library makes of a damaged file."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from core.model.errors import InputError
from core.model.limits import MAX_FILE_BYTES

MAX_CELLS = 1_000_000
MAX_VARIABLES = 1_000
MAX_DEPTH = 32


def check_size(size: int, what: str = "The file") -> None:
    if size > MAX_FILE_BYTES:
        megabytes = -(-size * 10 // 1024**2) / 10
        raise InputError(
            f"{what} takes at least {megabytes:,.1f} MB, but the limit is {MAX_FILE_BYTES // 1024**2} MB."
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"A table can have at most {MAX_CELLS:,} cells, and this one has more.")


def check_variables(count: int) -> None:
    if count > MAX_VARIABLES:
        raise InputError(f"A file can hold at most {MAX_VARIABLES:,} variables, and this one has more.")


@contextmanager
def reading_as(kind: str) -> Iterator[None]:
    """Parsers raise nearly every kind of exception on damaged input; all of them mean the same to a user."""
    # This filter is never taken back, because restoring the filters would undo those of other threads.
    warnings.filterwarnings("ignore", module=r"openpyxl\.|numpy\.lib\._?format|core\.files\.formats\.")
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise damaged(kind) from error


def damaged(kind: str) -> InputError:
    return InputError(f"The file is damaged, cut off or no {kind} file, so it cannot be read.")


def open_archive(data: bytes) -> zipfile.ZipFile:
    """A zip archive whose members fit the limit. `zipfile` never yields more than a member declares."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    check_variables(len(members))
    check_size(sum(member.file_size for member in members), "Once unpacked, the file")
    for member in members:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The file uses a compression other than deflate, so save it again without.")
        with archive.open(member) as stream:  # in pieces, so that a false size fails before it fills memory
            while stream.read(2**16):
                pass
    return archive
