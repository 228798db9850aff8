import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from core import BerSettings, SingleUserLink, simulate
from core.store import records
from core.store.curves import recall_curve, remember_curve
from core.store.records import FILE_NAME, Records, trouble

NOTES = Records("notes", most=3, most_bytes=100)
ADD = """
from core.store.records import Records
for _ in range(25):
    Records("notes").update("count", lambda data: (data or b"") + b"x")
"""


def keys(group=NOTES):
    return [record.key for record in group.newest()]


def test_the_records_used_longest_ago_are_dropped_first():
    Records("other").put("a", b"apart")
    for key in "abcad":
        NOTES.put(key, key.encode())
    assert keys() == ["d", "a", "c"]
    assert (NOTES.get("a"), NOTES.get("b"), Records("other").get("a")) == (b"a", None, b"apart")
    NOTES.put("large", bytes(99))
    assert keys() == ["large", "d"]
    NOTES.put("too large", bytes(500))
    assert keys() == ["too large"]


def test_no_change_is_lost_between_threads_and_processes():
    root = Path(__file__).parents[3]
    others = [subprocess.Popen([sys.executable, "-c", ADD], cwd=root) for _ in range(2)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda _: exec(ADD, {}), range(3)))
    assert [process.wait() for process in others] == [0, 0]
    assert len(Records("notes").get("count")) == 5 * 25


def test_reading_creates_nothing(home):
    assert (NOTES.get("a"), keys(), home.exists()) == (None, [], False)


def test_an_unwritable_folder_keeps_records_in_memory_and_says_so(home):
    home.write_text("a file where the folder should be")
    NOTES.put("a", b"1")
    assert (NOTES.get("a"), keys()) == (b"1", ["a"])
    assert "only until the program ends" in trouble()
    home.unlink()
    NOTES.put("a", b"2")
    assert (NOTES.get("a"), keys(), trouble()) == (b"2", ["a"], None)


def test_a_file_that_another_program_holds_is_left_alone(home, monkeypatch):
    monkeypatch.setattr(records, "_WAIT_SECONDS", 0.01)
    NOTES.put("a", b"1")
    with closing(sqlite3.connect(home / FILE_NAME)) as other:
        other.execute("BEGIN EXCLUSIVE")
        NOTES.put("b", b"2")
    assert keys() == ["b", "a"]


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_updates_wait_for_a_busy_file_and_join_what_the_other_program_wrote(home, monkeypatch, lock):
    monkeypatch.setattr(records, "_WAIT_SECONDS", 0.01)
    monkeypatch.setattr(records, "_RETRY_SECONDS", 0.02)
    NOTES.put("count", b"abc")
    NOTES.put("old", b"1")
    with closing(sqlite3.connect(home / FILE_NAME, isolation_level=None)) as other:
        other.execute(f"BEGIN {lock}")
        other.execute("UPDATE records SET data = ? WHERE key = 'count'", [b"abcd"])
        for letter in (b"x", b"y"):
            NOTES.update("count", lambda data, letter=letter: (data or b"") + letter)
        NOTES.drop("old")
        assert (NOTES.get("count"), NOTES.get("old"), keys()) == (b"abcxy", None, ["count"])
        assert "Another program is holding" in trouble()
        other.execute("COMMIT")
        assert NOTES.get("count") == b"abcdxy"
        for _ in range(3000):  # no further change is needed for them to be written
            time.sleep(0.01 if trouble() else 0)
        assert other.execute("SELECT key, data FROM records").fetchall() == [("count", b"abcdxy")]
    assert NOTES.get("count") == b"abcdxy"


def test_a_simulations_counts_neither_fall_nor_are_lost_while_the_file_is_busy(home, monkeypatch):
    monkeypatch.setattr(records, "_WAIT_SECONDS", 0.01)
    link = SingleUserLink([[1, -1]], "awgn")
    first, second, both = (BerSettings(ebn0_db=values, max_bits=1000) for values in ((0,), (1,), (0, 1)))
    remember_curve(simulate([link], first)[0])
    with closing(sqlite3.connect(home / FILE_NAME)) as other:
        other.execute("BEGIN EXCLUSIVE")
        remember_curve(simulate([link], second)[0])
        assert len(recall_curve(link, both).points) == 2
    remember_curve(simulate([link], first)[0])
    assert (recall_curve(link, both).points, trouble()) == (simulate([link], both)[0].points, None)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"not a table" * 99, lambda data: data[:5000], lambda data: data[:100] + bytes(12188)],
)
def test_a_damaged_file_is_set_aside(home, damage):
    NOTES.put("a", b"1")
    (home / FILE_NAME).write_bytes(damaged := damage((home / FILE_NAME).read_bytes()))
    assert keys() == []
    NOTES.put("b", b"2")
    assert (keys(), trouble()) == (["b"], None)
    assert (home / "recent.damaged").read_bytes() == damaged
