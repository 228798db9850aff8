import sqlite3
from contextlib import closing

import numpy as np
import pytest

from core.files import save
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.store import gallery, recent
from core.store.catalogue import Catalogue
from core.store.library import Library
from core.store.records import FILE_NAME, Records


def made(number, name="Mine"):
    return Constellation([[number + 2, -1j / 3]], name, {"seed": number})


def keep(design, passing=False):
    """The reference of a design. Every call has a new catalogue, as every tab has."""
    kept = Catalogue().keep(design, passing)
    return Catalogue().reference(kept)


def same(found, design):
    return np.array_equal(found.points, design.points) and found.recipe == design.recipe


@pytest.mark.parametrize("design", [made(0, "a~0123456789ab"), build_codebook(baseline("chen", 2, 4))])
def test_a_kept_design_comes_back_bit_for_bit(design):
    assert same(Catalogue().find(keep(design)), design)


def test_two_designs_with_one_name_are_never_confused():
    first, second = keep(made(0)), keep(made(1))
    assert (keep(made(0)), keep(Catalogue().find(second))) == (first, second)
    assert list(Catalogue().own) == ["Mine #2", "Mine"]
    Catalogue().forget(Catalogue().find(first))
    assert Catalogue().find(first) is None
    assert same(Catalogue().find(second), made(1))
    assert Catalogue().find(second).name == "Mine #2"


def test_a_design_cannot_take_the_name_of_a_built_in_one():
    assert keep(baseline("chen", 2, 4)) == "Chen (2,4)"
    assert not Catalogue().own
    assert keep(made(0, "Chen (2,4)")).startswith("Chen (2,4) #2~")
    assert same(Catalogue().find("Chen (2,4)"), baseline("chen", 2, 4))


def test_a_reference_outlives_the_list_renaming_and_deleting(monkeypatch):
    monkeypatch.setattr(recent, "MOST_LISTED", 2)
    monkeypatch.setattr(recent, "_KEPT", Records("design", most=3))
    saved, unlisted = keep(made(0)), keep(made(1, "Old"))
    Library().save_as(made(0), "For good")
    keep(made(2, "A")), keep(made(3, "B"))
    assert list(Catalogue().own) == ["B", "A", "For good"]
    assert same(Catalogue().find(unlisted), made(1))
    Library().delete(Library().entries()[0].id)
    assert same(Catalogue().find(saved), made(0))
    assert Catalogue().find(saved).name == "Mine"


def test_what_sliders_make_never_pushes_out_an_upload(monkeypatch):
    monkeypatch.setattr(recent, "_PASSING", Records("passing design", most=2))
    keep(made(0, "Upload")), keep(made(1, "Compared"), passing=True), keep(made(1, "Compared"))
    for number in range(2, 6):
        keep(made(number, f"Slid {number}"), passing=True)
    assert list(Catalogue().own) == ["Slid 5", "Slid 4", "Compared", "Upload"]


def test_saved_designs_open_by_the_names_that_released_links_gave_them():
    Library().save(made(0)), Library().save(made(1))
    assert same(Catalogue().find("Mine, saved"), made(0))
    assert same(Catalogue().find("Mine, saved #2"), made(1))


def test_saving_twice_keeps_one_copy():
    for number in (0, 0, 1):
        Library().save_as(made(number), " A  name ")
    assert [entry.design.name for entry in Library().entries()] == ["A name"] * 2


def test_every_listed_name_opens_and_so_does_a_baseline_of_any_size():
    known = Catalogue()
    names = [name for name in known.names() if not name.startswith("Rotated")]
    assert len(names) == len(set(names)) > len(gallery.names())
    assert [known.find(name).name for name in names] == names
    assert known.find("Repeated PSK (11,128)").points.shape == (11, 128)
    assert known.find("gallery:mpd-2x8").name == "Best MPD (2,8), precomputed"


@pytest.mark.parametrize("text", ["", "Chen (3,4)", "Repeated PSK (1,999999)", "gallery:x", "a~0123456789ab"])
def test_other_text_finds_nothing(text):
    assert Catalogue().find(text) is None


def test_an_address_cannot_name_a_file(tmp_path):
    save(made(0), tmp_path / "private.json")
    assert Catalogue().find(str(tmp_path / "private.json")) is None


@pytest.mark.parametrize(
    "change", ["data = 'x'", "data = replace(data, '2.0', '3.0')", "about = 7, data = NULL"]
)
def test_a_damaged_record_is_never_shown_and_can_be_kept_again(home, change):
    reference = keep(made(0))
    with closing(sqlite3.connect(home / FILE_NAME)) as table, table:
        table.execute(f"UPDATE records SET {change}")
    assert Catalogue().find(reference) is None
    assert same(Catalogue().find(keep(made(0))), made(0))


def test_a_saved_design_has_only_the_name_that_it_was_saved_with():
    design = Catalogue().keep(Constellation([[1, -1, 2j, 3]], "Automatic"))
    Library().save_as(design, Catalogue().free_name(" Mine ", design))
    assert Catalogue().keep(design).name == "Mine" and list(Catalogue().own) == ["Mine"]
    assert Catalogue().free_name("Mine", design) == "Mine"
    assert Catalogue().free_name("Mine", Constellation([[1, -1]])) == "Mine #2"
