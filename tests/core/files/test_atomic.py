"""Windows denies replacing or deleting an open file; a mock does the same here."""

import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from core.files import atomic


@pytest.fixture
def deny(monkeypatch):
    """Make a function fail a number of times, as on Windows; gives the list of the pauses taken."""

    def patch(owner, name, times):
        pauses, real = [], getattr(owner, name)

        def denied(*arguments, **options):
            if len(pauses) < times:
                raise PermissionError(13, "The file is being used by another process")
            return real(*arguments, **options)

        monkeypatch.setattr(atomic, "_WINDOWS", True)
        monkeypatch.setattr(atomic, "time", SimpleNamespace(sleep=pauses.append))
        monkeypatch.setattr(owner, name, denied)
        return pauses

    return patch


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    return tmp_path / "a"


def test_replacing_waits_for_a_reader(deny, file):
    pauses = deny(os, "replace", 3)
    atomic.write_atomic(file, b"new")
    assert (file.read_bytes(), len(pauses)) == (b"new", 3)


def test_removing_waits_for_a_reader(deny, file):
    pauses = deny(Path, "unlink", 2)
    atomic.remove_file(file)
    atomic.remove_file(file)
    assert (file.exists(), len(pauses)) == (False, 2)


def test_reading_waits_for_a_writer(deny, file):
    deny(Path, "read_bytes", 2)
    assert atomic.read_whole(file) == b"old"


def test_a_file_that_stays_open_is_named_and_kept(deny, file):
    pauses = deny(os, "replace", 99)
    with pytest.raises(PermissionError) as error:
        atomic.write_atomic(file, b"new")
    assert (error.value.filename, file.read_bytes(), list(file.parent.iterdir())) == (
        str(file),
        b"old",
        [file],
    )
    assert sum(pauses) == pytest.approx(2, abs=0.1)
