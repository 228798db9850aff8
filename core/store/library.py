"""The saved designs: one design file each, in the user's data folder."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
from filelock import FileLock, Timeout

from core.files.atomic import read_whole, replace_file, write_atomic
from core.files.decoding import decode
from core.files.design_json import from_document, to_document, to_json
from core.files.guards import check_size
from core.files.json_data import parse_json
from core.model.constellation import Design
from core.model.errors import InputError
from core.model.paths import user_home

MAX_NAME_LENGTH = 200
_LOCK_SECONDS = 20


@dataclass(frozen=True)
class Entry:
    """A saved design.

    Parameters
    ----------
    id, design : the stem of its file, and what that holds.
    saved : the time in UTC, which stays as it is through renaming, deleting and restoring.
    """

    id: str
    design: Design
    saved: datetime


@dataclass(frozen=True)
class Damaged:
    """What cannot be opened.

    Parameters
    ----------
    file, reason : where it is, and a sentence that says why.
    """

    file: Path
    reason: str


# By folder and file name: the file's state when it was read, and what it held.
_seen: dict[Path, dict[str, tuple[tuple[int, ...], Entry | Damaged]]] = {}


class Library:
    """Any number of these, in any number of processes, can share a folder.

    Parameters
    ----------
    folder : by default, designs/ in the user's data folder.
    """

    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = user_home() / "designs" if folder is None else Path(folder)
        self._bin = self.folder / "deleted"

    def save(self, design: Design) -> str:
        """Keep the design under a new id, whatever its name."""
        now = datetime.now(UTC)
        entry = Entry(f"{now:%Y%m%d-%H%M%S}-{secrets.token_hex(6)}", design, now)
        with self._changing():
            _write(self._path(self.folder, entry.id), entry)
        return entry.id

    def save_as(self, design: Design, name: str) -> Design:
        """Keep the design under this name, and return it so named. Saving it twice keeps one copy."""
        design = replace(design, name=checked_name(name))
        twins = (entry.design for entry in self.entries() if entry.design.name == design.name)
        if not any(np.array_equal(twin.points, design.points) for twin in twins):
            self.save(design)
        return design

    def entries(self) -> list[Entry]:
        """Newest first. Only files that changed since the last call are read again."""
        return _newest_first(self.folder)

    def deleted(self) -> list[Entry]:
        """What `restore` can bring back, newest first."""
        return _newest_first(self._bin)

    def damaged(self) -> list[Damaged]:
        """Files in the folder that cannot be opened. They are left as they are."""
        return [item for item in _scan(self.folder) if isinstance(item, Damaged)]

    def load(self, id: str) -> Design:
        return self._entry(id).design

    def rename(self, id: str, name: str) -> None:
        name = checked_name(name)
        with self._changing():
            entry = self._entry(id)
            _write(self._path(self.folder, id), replace(entry, design=replace(entry.design, name=name)))

    def delete(self, id: str) -> bool:
        """Move a design, or a damaged file by its stem, to `deleted/`. False if it was deleted already."""
        return self._move(id, self.folder, self._bin)

    def restore(self, id: str) -> None:
        """Undo `delete`. Restoring twice is harmless."""
        self._move(id, self._bin, self.folder)

    def _move(self, id: str, source: Path, target: Path) -> bool:
        old, new = self._path(source, id), self._path(target, id)
        with self._changing():
            moved = old.exists()
            if not move_aside(old, new):
                raise _missing(id)
        return moved

    def _entry(self, id: str) -> Entry:
        try:
            item = _read(self._path(self.folder, id))
        except FileNotFoundError as error:
            raise _missing(id) from error
        if isinstance(item, Damaged):
            raise InputError(item.reason)
        return item

    @staticmethod
    def _path(folder: Path, id: str) -> Path:
        if not re.fullmatch(r"[^./\\:\0][^/\\:\0]{0,199}", id):
            raise _missing(id)
        return folder / f"{id}.json"

    @contextmanager
    def _changing(self) -> Iterator[None]:
        """One change at a time, so that a rename cannot bring back what another tab deletes."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self.folder / ".lock", timeout=_LOCK_SECONDS):
                yield
        except Timeout as error:
            raise InputError("Another window is changing the saved designs, so try again.") from error
        except OSError as error:
            raise InputError(
                f"Cannot change the saved designs in {self.folder}: {error.strerror}."
            ) from error


def move_aside(old: Path, new: Path) -> bool:
    """Move a file or a folder to or from a bin, and lose nothing. False if it is in neither place."""
    if old.exists():
        new.parent.mkdir(exist_ok=True)
        if new.exists():  # a copy that the user put back by hand
            replace_file(new, new.with_stem(f"{new.stem}-{secrets.token_hex(3)}"))
        replace_file(old, new)
    return new.exists()


def checked_name(name: str) -> str:
    name = " ".join(name.split())
    if not 1 <= len(name) <= MAX_NAME_LENGTH:
        raise InputError(f"A name must have 1 to {MAX_NAME_LENGTH} characters, not {len(name):,}.")
    return name


def _missing(id: str) -> InputError:
    return InputError(f"There is no saved design {id!r:.60}; it may have been deleted in another tab.")


def _write(path: Path, entry: Entry) -> None:
    data = to_json({**to_document(entry.design), "saved": entry.saved.isoformat()}).encode()
    check_size(len(data), "This design")
    write_atomic(path, data)


def _read(path: Path) -> Entry | Damaged:
    try:
        status = path.stat()
        check_size(status.st_size)
        if not status.st_size:
            raise InputError("The file is empty.")
        document = parse_json(decode(read_whole(path)))
        design = from_document(document)
    except FileNotFoundError:
        raise
    except InputError as error:
        return Damaged(path, str(error))
    except OSError as error:
        return Damaged(path, f"The file cannot be read: {error.strerror}.")
    try:
        saved = datetime.fromisoformat(document["saved"]).astimezone(UTC)
    except (KeyError, TypeError, ValueError, OverflowError):  # a design file that the user copied in
        saved = datetime.fromtimestamp(status.st_mtime, UTC)
    return Entry(path.stem, design, saved)


def _scan(folder: Path) -> list[Entry | Damaged]:
    try:
        names = sorted(name for name in os.listdir(folder) if name.endswith(".json") and name[0] != ".")
    except FileNotFoundError:
        return []
    except OSError as error:
        return [Damaged(folder, f"The folder cannot be read: {error.strerror}.")]
    before, now = _seen.get(folder, {}), {}
    for name in names:
        try:
            status = os.stat(os.path.join(folder, name))
            state = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
            known = before.get(name)
            now[name] = known if known and known[0] == state else (state, _read(folder / name))
        except OSError:  # moved by another tab since the listing
            continue
    _seen[folder] = now
    return [item for _, item in now.values()]


def _newest_first(folder: Path) -> list[Entry]:
    entries = (item for item in _scan(folder) if isinstance(item, Entry))
    return sorted(entries, key=lambda entry: (entry.saved, entry.id), reverse=True)
