"""What the program remembers by itself: a bounded table of records in the user's data folder.

SQLite makes every change safe across threads and processes. Remembering never raises: a change that cannot
be written waits in memory, and is then made to what the file holds by that time. A damaged file is set aside.
"""

import atexit
import hashlib
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from core.files.atomic import replace_file
from core.model.paths import user_home

FILE_NAME = "recent.sqlite"
_WAIT_SECONDS, _RETRY_SECONDS = 3.0, 1.0
_MOST_SEEN, _MOST_SEEN_BYTES = 128, 1_000_000
_TABLE = """CREATE TABLE IF NOT EXISTS records (
    kind TEXT, key TEXT, about TEXT, made REAL, used REAL, data BLOB, PRIMARY KEY (kind, key))"""
_PUT = """INSERT INTO records VALUES (:kind, :key, :about, :made, :used, :data)
    ON CONFLICT (kind, key) DO UPDATE SET about = :about, used = :used, data = :data"""
_PRUNE = """DELETE FROM records WHERE kind = :kind AND key IN (
    SELECT key FROM (
        SELECT key, row_number() OVER newest AS place, sum(length(data)) OVER newest AS size
        FROM records WHERE kind = :kind WINDOW newest AS (ORDER BY used DESC, key))
    WHERE place > :most OR (place > 1 AND size > :most_bytes))"""
_LAYOUT_OR_CONTENT_WRONG = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)

_lock = threading.RLock()  # SQLite makes a waiting thread poll, which is slower than a lock
_UNUSABLE: Any = object()

Query = Callable[[sqlite3.Connection], Any]
Change = Callable[[bytes | None], bytes | None]
"""From a record's data to its next, where None stands for no record."""


class Record(NamedTuple):
    """A record without its data.

    Parameters
    ----------
    key, about : its key, and the short text that was put with it.
    made, used : its first and its last `put`, in seconds since 1970.
    """

    key: str
    about: str
    made: float
    used: float


@dataclass(frozen=True)
class Records:
    """The records of one kind, by key. Those put longest ago are dropped first.

    Parameters
    ----------
    kind : the name of this group of records; groups do not push each other out.
    most : how many records are kept.
    most_bytes : how much data is kept, in bytes; the newest record is kept whatever its size.
    """

    kind: str
    most: int = 1000
    most_bytes: int = 100_000_000

    def put(self, key: str, data: bytes, about: str = "") -> None:
        self._change(key, lambda _: data, about, whole=True)

    def update(self, key: str, change: Callable[[bytes | None], bytes], about: str = "") -> None:
        """Replace a record's data by `change(data)`, with no other thread or process in between.

        While the file is busy, `change` may be called more than once.
        """
        self._change(key, change, about, whole=False)

    def drop(self, key: str) -> None:
        self._change(key, lambda _: None, None, whole=True)

    def get(self, key: str) -> bytes | None:
        with _lock:
            file = _file(user_home())
            data = file.run(lambda table: self._data(table, key))
            data = file.seen.get((self, key)) if data is _UNUSABLE else file.saw(self, key, data)
            for change in file.waiting.get((self, key), (None, []))[1]:
                data = change(data)
            return data

    def newest(self, count: int = -1, prefix: str = "") -> list[Record]:
        """Up to `count` records whose keys start with `prefix`, the last used first."""

        def read(table: sqlite3.Connection) -> list[Record]:
            rows = table.execute(
                "SELECT key, about, made, used FROM records WHERE kind = ? AND substr(key, 1, ?) = ? "
                "AND typeof(about) = 'text' AND typeof(made) = 'real' AND typeof(used) = 'real' "
                "ORDER BY used DESC LIMIT ?",
                (self.kind, len(prefix), prefix, count),
            )
            return [Record(*row) for row in rows]

        with _lock:
            file = _file(user_home())
            stored = file.run(read)
            found = {} if stored in (None, _UNUSABLE) else {record.key: record for record in stored}
            found |= {key: record for (group, key), (record, _) in file.waiting.items() if group == self}
        kept = (record for record in found.values() if record and record.key.startswith(prefix))
        return sorted(kept, key=lambda record: -record.used)[: count if count >= 0 else None]

    def _change(self, key: str, change: Change, about: str | None, whole: bool) -> None:
        """A `whole` change makes those before it needless. One with no `about` drops the record."""
        with _lock:
            file = _file(user_home())
            file.now = now = max(time.time(), file.now + 1e-6)  # the clock of Windows moves in steps of 16 ms
            before, changes = file.waiting.pop((self, key), (None, []))
            record = None if about is None else Record(key, about, before.made if before else now, now)
            file.waiting[self, key] = record, [change] if whole else [*changes, change]
            for place in [place for place in file.waiting if place[0] == self][: -self.most]:
                del file.waiting[place]
            file.write_waiting(_WAIT_SECONDS)

    def _data(self, table: sqlite3.Connection, key: str) -> bytes | None:
        query = "SELECT CAST(data AS BLOB) FROM records WHERE kind = ? AND key = ?"
        return (table.execute(query, (self.kind, key)).fetchone() or (None,))[0]

    def _write(
        self, key: str, record: Record | None, changes: list[Change], table: sqlite3.Connection
    ) -> bytes | None:
        table.execute("BEGIN IMMEDIATE")
        with table:
            data = self._data(table, key)
            for change in changes:
                data = change(data)
            if record is None:
                table.execute("DELETE FROM records WHERE kind = ? AND key = ?", (self.kind, key))
            else:
                for statement in (_PUT, _PRUNE):
                    table.execute(statement, vars(self) | record._asdict() | {"data": data})
        return data


class _File:
    """The table in one data folder, and what this process holds for the times when that cannot be used.

    `waiting` has the changes that are not written yet, and `seen` the data last read or written.

    Parameters
    ----------
    home : the folder.
    """

    def __init__(self, home: Path) -> None:
        self.path = home / FILE_NAME
        self.waiting: dict[tuple[Records, str], tuple[Record | None, list[Change]]] = {}
        self.seen: dict[tuple[Records, str], bytes] = {}
        self.error: Exception | None = None
        self.now = 0.0
        self._retry: threading.Timer | None = None
        atexit.register(self.write_waiting, _WAIT_SECONDS)

    @property
    def busy(self) -> bool:
        return getattr(self.error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY

    def saw(self, group: Records, key: str, data: bytes | None) -> bytes | None:
        self.seen.pop((group, key), None)
        if data and len(data) <= _MOST_SEEN_BYTES:
            self.seen[group, key] = data
        for old in list(self.seen)[:-_MOST_SEEN]:
            del self.seen[old]
        return data

    def write_waiting(self, seconds: float) -> None:
        """While another program holds the file, this is tried again every second."""
        with _lock:
            while self.waiting:
                group, key = place = next(iter(self.waiting))
                held = self.waiting.pop(place)
                if (data := self.run(partial(group._write, key, *held), seconds)) is _UNUSABLE:
                    self.waiting = {place: held} | self.waiting
                    break
                self.saw(group, key, data)
            if self._retry:
                self._retry.cancel()
            if self.waiting and self.busy and threading.main_thread().is_alive():
                self._retry = threading.Timer(_RETRY_SECONDS, self.write_waiting, [0])
                self._retry.daemon = True
                self._retry.start()

    def run(self, query: Query, writing_seconds: float | None = None) -> Any:
        """What `query` returns, or `_UNUSABLE`. Only a query that writes creates the file."""
        for _ in range(2):
            try:
                if writing_seconds is not None:
                    self.path.parent.mkdir(parents=True, exist_ok=True)
                elif not self.path.exists():
                    return None
                seconds = _WAIT_SECONDS if writing_seconds is None else writing_seconds
                with closing(sqlite3.connect(self.path, seconds, isolation_level=None)) as table:
                    table.execute("PRAGMA synchronous = NORMAL")
                    table.execute(_TABLE)
                    return query(table)
            except (sqlite3.Error, OSError) as error:
                self.error = error
                if getattr(error, "sqlite_errorcode", 0) & 0xFF not in _LAYOUT_OR_CONTENT_WRONG:
                    break
                with suppress(OSError):
                    replace_file(self.path, self.path.with_suffix(".damaged"))
        return _UNUSABLE


_file = cache(_File)


def trouble() -> str | None:
    """A sentence for the user if some records could not be written to disk."""
    with _lock:
        if not (file := _file(user_home())).waiting:
            return None
    if file.busy:
        return f"Another program is holding {file.path}, so your recent work waits to be written."
    reason = getattr(file.error, "strerror", None) or file.error
    return (
        f"Recent work cannot be written to {file.path.parent} ({reason}), so it lasts only until the "
        "program ends. Download the designs that you want to keep."
    )


@cache
def code_version(*folders: str) -> str:
    """A digest of the source in these folders of `core`, for the keys of records that this code computed."""
    root = Path(__file__).parents[1]
    files = sorted(file for folder in folders for file in (root / folder).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]
