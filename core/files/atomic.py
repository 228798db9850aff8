"""Writing a file so that nobody ever sees half of it, also while others have it open."""

import os
import secrets
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

_WINDOWS = os.name == "nt"
_PAUSES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8)


def _patiently(action: Callable[[], Result]) -> Result:
    """Windows denies access to a file while another thread reads or replaces it, so try for two seconds."""
    for pause in _PAUSES if _WINDOWS else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def replace_file(source: str | Path, target: str | Path) -> None:
    """Move a file or folder over `target` in one step, waiting for those who have either open."""
    _patiently(lambda: os.replace(source, target))


def remove_file(path: str | Path) -> None:
    """Delete a file if it is there, waiting for those who have it open."""
    _patiently(lambda: Path(path).unlink(missing_ok=True))


def read_whole(path: str | Path) -> bytes:
    """A file's bytes, waiting for a thread that is just replacing it."""
    return _patiently(Path(path).read_bytes)


def write_atomic(path: str | Path, data: bytes) -> None:
    """Replace `path` with `data` in one step; after a failure or a kill the old content is still there.

    The folder must exist. A symbolic link is followed, and an existing file keeps its permissions.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.is_file():
                draft.chmod(target.stat().st_mode)
            replace_file(draft, target)
        finally:
            remove_file(draft)
    except OSError as error:  # name the file that was asked for, not the draft
        raise OSError(error.errno, error.strerror, str(path)) from error
