import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

from core.files import load
from core.files.atomic import write_atomic
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.errors import InputError
from core.store.library import Library


@pytest.fixture
def constellation():
    return baseline("chen", 2, 8)


@pytest.fixture
def codebook(constellation):
    return build_codebook(constellation)


ROOT = Path(__file__).parents[3]


def ids(entries):
    return [entry.id for entry in entries]


def test_save_rename_delete_and_undo(home, constellation, codebook):
    library = Library()
    assert (library.entries(), library.deleted(), library.damaged(), home.exists()) == ([], [], [], False)
    first, second = library.save(constellation), library.save(codebook)
    assert ids(Library().entries()) == [second, first]
    saved = library.entries()[1].saved
    library.rename(first, "../x")
    library.delete(first)
    library.delete(first)
    assert (ids(library.entries()), ids(library.deleted())) == ([second], [first])
    with pytest.raises(InputError, match="may have been deleted"):
        library.rename(first, "late")
    library.restore(first)
    entry = library.entries()[1]
    assert (entry.design.name, entry.design.recipe, entry.saved) == ("../x", constellation.recipe, saved)
    assert library.deleted() == []
    assert_array_equal(library.load(first).points, constellation.points)
    assert_array_equal(load(home / "designs" / f"{second}.json").points, codebook.points)


def test_only_changed_files_are_read_again(constellation):
    first, second = Library().save(constellation), Library().save(constellation)
    before = {entry.id: entry for entry in Library().entries()}
    Library().rename(first, "Eight pointz")
    after = {entry.id: entry for entry in Library().entries()}
    assert after[second] is before[second]
    assert after[first].design.name == "Eight pointz"


def test_damaged_files_hide_no_other(constellation):
    library = Library()
    good = library.save(constellation)
    whole = (library.folder / f"{good}.json").read_bytes()
    faults = {
        "cut": whole[:150],
        "empty": b"",
        "newer": whole.replace(b"lab/1", b"lab/7"),
        "zeros": bytes(99),
    }
    for name, data in faults.items():
        (library.folder / f"{name}.json").write_bytes(data)
    (library.folder / "folder.json").mkdir()
    assert ids(library.entries()) == [good]
    reasons = {item.file.stem: item.reason for item in library.damaged()}
    assert set(reasons) == {*faults, "folder"}
    assert "cut off" in reasons["cut"] and "version 7" in reasons["newer"]
    with pytest.raises(InputError, match="cut off"):
        library.load("cut")
    library.delete("cut")
    assert len(library.damaged()) == 4


def test_a_version_1_entry_still_opens(tmp_path):
    shutil.copy(ROOT / "tests/fixtures/design-v1.json", tmp_path)
    (entry,) = Library(tmp_path).entries()
    assert (entry.id, entry.saved) == ("design-v1", datetime(2026, 12, 21, 12, tzinfo=UTC))


@pytest.mark.parametrize("id", ["../outside", "", ".", "a\0b", "missing"])
def test_ids_reach_nothing_outside_the_folder(tmp_path, id):
    shutil.copy(ROOT / "tests/fixtures/design-v1.json", tmp_path / "outside.json")
    library = Library(tmp_path / "designs")
    for action in (library.load, library.delete, library.restore):
        with pytest.raises(InputError, match="no saved design"):
            action(id)
    assert (tmp_path / "outside.json").exists()


@pytest.mark.parametrize("name", [" ", "x" * 201])
def test_names_have_a_length(constellation, name):
    with pytest.raises(InputError, match="1 to 200 characters"):
        Library().rename(Library().save(constellation), name)


def test_processes_saving_one_name_keep_every_design():
    code = (
        "import sys; from core import Constellation; from core.store.library import Library\n"
        "for n in range(10): Library().save(Constellation([[int(sys.argv[1]) + n, -1]], 'Same'))"
    )
    children = [subprocess.Popen([sys.executable, "-c", code, start], cwd=ROOT) for start in ("0", "10")]
    assert [child.wait() for child in children] == [0, 0]
    assert sorted(entry.design.points[0, 0].real for entry in Library().entries()) == list(range(20))


def test_a_rename_never_brings_back_what_another_tab_deletes(constellation):
    def rename(id):
        with suppress(InputError):
            Library().rename(id, "Renamed")

    saved = [Library().save(constellation) for _ in range(8)]
    with ThreadPoolExecutor(2) as pool:
        for id in saved:
            for job in [pool.submit(rename, id), pool.submit(Library().delete, id)]:
                job.result()
    assert (Library().entries(), len(Library().deleted())) == ([], 8)


def test_an_unusable_folder_gets_a_message(tmp_path, constellation):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="Cannot change the saved designs"):
        Library(tmp_path / "file").save(constellation)
    assert len(Library(tmp_path / "file").damaged()) == 1


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    write_atomic(tmp_path / "a", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space") as error:
        write_atomic(tmp_path / "a", b"new")
    assert error.value.filename == str(tmp_path / "a")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
