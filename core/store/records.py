"""What the program remembers by itself: a bounded table of records in the user's data folder.

SQLite makes every change safe across threads and processes. Remembering never raises: where the file
cannot be written, records stay in memory until the program ends, and a damaged file is set aside.
"""

import hashlib
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from core.files.atomic import replace_file
from core.model.paths import user_home

FILE_NAME = "recent.sqlite"
_WAIT_SECONDS = 3.0
_TABLE = """CREATE TABLE IF NOT EXISTS records (
    kind TEXT, key TEXT, about TEXT, made REAL, used REAL, data BLOB, PRIMARY KEY (kind, key))"""
_PUT = """INSERT INTO records VALUES (:kind, :key, :about, :now, :now, :data)
    ON CONFLICT (kind, key) DO UPDATE SET about = :about, used = :now, data = :data"""
_PRUNE = """DELETE FROM records WHERE kind = :kind AND key IN (
    SELECT key FROM (
        SELECT key, row_number() OVER newest AS place, sum(length(data)) OVER newest AS size
        FROM records WHERE kind = :kind WINDOW newest AS (ORDER BY used DESC, key))
    WHERE place > :most OR (place > 1 AND size > :most_bytes))"""
_LAYOUT_OR_CONTENT_WRONG = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)

_lock = threading.RLock()
_troubles: dict[Path, str] = {}

Query = Callable[[sqlite3.Connection], Any]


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
        self.update(key, lambda _: data, about)

    def update(self, key: str, change: Callable[[bytes | None], bytes], about: str = "") -> None:
        """Replace a record's data by `change(data)`, with no other thread or process in between."""

        def write(table: sqlite3.Connection) -> bool:
            table.execute("BEGIN IMMEDIATE")
            with table:
                data = change(self._data(table, key))
                values = vars(self) | {"key": key, "about": about, "now": time.time(), "data": data}
                table.execute(_PUT, values)
                table.execute(_PRUNE, values)
            return True

        if _on_disk(write, writing=True):
            _in_memory(lambda table: self._delete(table, key))
        else:
            _in_memory(write)

    def get(self, key: str) -> bytes | None:
        def read(table: sqlite3.Connection) -> bytes | None:
            return self._data(table, key)

        held = _in_memory(read)
        return _on_disk(read) if held is None else held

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

        found = {record.key: record for record in [*(_on_disk(read) or ()), *_in_memory(read)]}
        return sorted(found.values(), key=lambda record: -record.used)[: count if count >= 0 else None]

    def drop(self, key: str) -> None:
        for place in (_on_disk, _in_memory):
            place(lambda table: self._delete(table, key))

    def _data(self, table: sqlite3.Connection, key: str) -> bytes | None:
        query = "SELECT CAST(data AS BLOB) FROM records WHERE kind = ? AND key = ?"
        return (table.execute(query, (self.kind, key)).fetchone() or (None,))[0]

    def _delete(self, table: sqlite3.Connection, key: str) -> None:
        table.execute("DELETE FROM records WHERE kind = ? AND key = ?", (self.kind, key))


def trouble() -> str | None:
    """A sentence for the user if the last record could not be written to disk."""
    return _troubles.get(user_home())


@cache
def code_version(*folders: str) -> str:
    """A digest of the source in these folders of `core`, for the keys of records that this code computed."""
    root = Path(__file__).parents[1]
    files = sorted(file for folder in folders for file in (root / folder).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]


@cache
def _memory(home: Path) -> sqlite3.Connection:
    table = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
    table.execute(_TABLE)
    return table


def _in_memory(query: Query) -> Any:
    with _lock:
        return query(_memory(user_home()))


def _on_disk(query: Query, writing: bool = False) -> Any:
    """What `query` returns, or None if the file cannot be used."""
    home = user_home()
    path = home / FILE_NAME
    with _lock:  # SQLite makes a waiting thread poll, which is slower than a lock
        for _ in range(2):
            try:
                if writing:
                    home.mkdir(parents=True, exist_ok=True)
                elif not path.exists():
                    return None
                with closing(sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None)) as table:
                    table.execute("PRAGMA synchronous = NORMAL")
                    table.execute(_TABLE)
                    result = query(table)
            except (sqlite3.Error, OSError) as error:
                if writing:
                    reason = getattr(error, "strerror", None) or error
                    _troubles[home] = (
                        f"Recent work cannot be written to {home} ({reason}), so it lasts only until the "
                        "program ends. Download the designs that you want to keep."
                    )
                if getattr(error, "sqlite_errorcode", 0) & 0xFF not in _LAYOUT_OR_CONTENT_WRONG:
                    break
                with suppress(OSError):
                    replace_file(path, path.with_suffix(".damaged"))
            else:
                if writing:
                    _troubles.pop(home, None)
                return result
    return None
