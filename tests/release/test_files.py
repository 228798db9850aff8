"""What release ccc64b1 wrote opens whole. The expected values are read from the files with `json` alone."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import core
from core.store import recent
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import open_sweep
from core.studies.sweep.table import table_of

FIXTURES = Path(__file__).parents[1] / "fixtures" / "ccc64b1"
DESIGNS = {path.stem: path for path in sorted(FIXTURES.glob("designs/*.json"))}
SEARCHED = ("cccp", "beko", "med", "mpd", "ber", "gmi", "continued", "joint-med", "joint-uplink")


def points_of(document):
    return np.array(document["re"]) + 1j * np.array(document["im"])


@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_opens_with_its_points_name_and_recipe(name, tmp_path):
    stored, design = json.loads(DESIGNS[name].read_text("utf-8")), core.load_source(str(DESIGNS[name]))
    core.save(design, tmp_path / "again.json")
    for each in (design, core.load_source(str(tmp_path / "again.json"))):
        assert np.array_equal(each.points, points_of(stored))
        assert (each.name, each.recipe) == (stored["name"], stored["recipe"])


@pytest.mark.parametrize("name", SEARCHED)
def test_a_recipe_gives_the_settings_that_it_lists(name):
    recipe = dict(core.load_source(str(DESIGNS[name])).recipe)
    settings = (core.CodebookSettings if "goal" in recipe else core.DesignSettings).from_recipe(recipe)
    outcomes = {"start", "stop", "score", "from", "start_from", *(["method"] if "goal" in recipe else [])}
    for key in recipe.keys() - outcomes:
        assert getattr(settings, {"lambda": "lam"}.get(key, key)) == recipe[key], key


@pytest.fixture(params=["links", "goals"])
def sweep(request, home):
    shutil.copytree(FIXTURES / "sweeps" / request.param, home / "sweeps" / "old")
    return open_sweep("old")


def test_a_sweep_opens_with_every_row_and_figure(sweep):
    lines = sweep.journal.path.read_bytes().splitlines(keepends=True)
    assert str(sweep.status()) == f"Finished: {len(lines)} of {len(lines)} runs"
    for line, row, cells in zip(lines, sweep.journal.rows(), table_of(sweep).to_dict("records"), strict=True):
        stored = json.loads(line)
        assert json.loads(row.to_line()).items() >= stored.items()
        assert np.array_equal(row.design().points, points_of(stored["design"]))
        assert (cells["Rice factor"], cells.get("Antennas")) == (
            stored["rice_factor"],
            stored.get("antennas"),
        )
        figures = [stored["metrics"][key] for key in ("med", "link_ebn0_db")] + [stored["ber"][0]["ber"]]
        assert set(figures) <= set(cells.values())


@pytest.mark.parametrize("folder", ["../sweep-v1", "sweeps/links", "sweeps/goals"])
def test_a_stored_sweep_answers_a_need_with_its_own_figures(folder, home, conlab):
    shutil.copytree(FIXTURES / folder, home / "sweeps" / "old")
    shown = json.loads(conlab("sweep", "show", "old", "--max-papr", 9, "--json").out)
    winner, sentences = shown["winner"], conlab("sweep", "show", "old", "--max-papr", 9).err
    assert winner["ebn0_db"] in shown["rows"][winner["run"] - 1]["metrics"].values()
    assert f"{winner['ebn0_db']:.2f} dB" in sentences and "nan" not in sentences
    assert ("by the union bound" in sentences) == (folder != "sweeps/links")  # which has a code


@pytest.mark.slow
def test_a_sweep_resumes_with_the_meaning_that_it_had(sweep):
    """The last row's design involves no search for the link, so any processor computes about the same."""
    *kept, last = [row for row in sweep.journal.rows() if row.case.method in ("qam", "cccp")]
    others = [row for row in sweep.journal.rows() if row != last]
    sweep.journal.path.write_bytes(b"".join(row.to_line() for row in others))
    assert kept and run_sweep(sweep).state == "finished"
    again = sweep.journal.row(last.number)
    for key in {"link_ebn0_db", "gmi_ebn0_db", "rayleigh_ebn0_db"} & last.metrics.keys():
        assert again.metrics[key] == pytest.approx(last.metrics[key], abs=0.02), key


def test_recent_work_opens_with_its_designs(home):
    home.mkdir()
    shutil.copy(FIXTURES / "recent.sqlite", home)
    listed = {item.name: item for item in recent.recent_designs()}
    for name, file in {"My (2,4)": "mpd", "My 3x3": "joint-uplink", "CCCP (2,4) λ=2 seed 3": "cccp"}.items():
        design, stored = recent.recall(listed[name].fingerprint, name), core.load_source(str(DESIGNS[file]))
        assert np.array_equal(design.points, stored.points) and design.recipe == stored.recipe
    assert not list(home.glob("*.damaged"))
