import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core.analysis.metrics import measure
from core.model.errors import InputError
from core.reports.sweep import sweep_report
from core.studies.sweep.compute import compute_row
from core.studies.sweep.journal import Journal
from core.studies.sweep.need import Need
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import (
    EXAMPLE,
    create_sweep,
    delete_sweep,
    list_sweeps,
    open_sweep,
    restore_sweep,
)
from core.studies.sweep.table import table_of

FIXTURE = Path(__file__).parents[3] / "fixtures" / "sweep-v1"


def test_a_file_cut_at_any_byte_keeps_its_whole_lines(plan, finished, tmp_path):
    sweep = finished(plan(ms=(4,), seeds=(0,)))
    data, whole = sweep.journal.path.read_bytes(), list(sweep.journal.rows())
    growing = Journal(tmp_path / "rows.jsonl", sweep.plan)
    with growing.path.open("ab", buffering=0) as file:
        for end in range(1, len(data) + 1):
            file.write(data[end - 1 : end])
            assert list(growing.rows()) == whole[: data[:end].count(b"\n")]


@pytest.mark.parametrize(
    "damage",
    [
        lambda lines: [*lines[:5], lines[5][:40]],
        lambda lines: [*lines[:5], lines[5][:-1]],
        lambda lines: [*lines[:5], b"\0" * 700],
        lambda lines: [*lines[:2], b"\xff\xfe{\n", b"[]\n", b"\n", *lines[3:6]],
        lambda lines: [*lines[:5], *lines[:2]],
        lambda lines: [*lines[:5], lines[5].replace(b'"run":6', b'"run":7')],
        lambda lines: [*lines[:5], lines[5].replace(b'"run":6', b'"run":600')],
        lambda lines: [*lines[:5], lines[5].replace(b'"med":', b'"med":NaN,"x":')],
    ],
    ids=["torn", "no newline", "zeros", "noise", "repeats", "wrong place", "no such run", "NaN"],
)
def test_damaged_rows_are_computed_again(plan, finished, damage):
    sweep = finished(plan())
    whole, table = list(sweep.journal.rows()), table_of(sweep).drop(columns="Seconds")
    sweep.journal.path.write_bytes(
        b"".join(damage(sweep.journal.path.read_bytes().splitlines(keepends=True)))
    )
    assert (sweep.status().state, sweep.status().done, len(table_of(sweep))) == ("stopped", 5, 5)
    run_sweep(sweep)
    assert list(Journal(sweep.journal.path, sweep.plan).rows()) == whole
    assert table_of(sweep).drop(columns="Seconds").equals(table)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda plan: "", "cannot be opened"),
        (lambda plan: json.dumps(plan)[:60], "cannot be opened"),
        (lambda plan: "[1]", '"format" must be'),
        (lambda plan: json.dumps(plan | {"format": "constellation-lab-sweep/2"}), "version 2, so update"),
        (lambda plan: json.dumps(plan | {"ks": 2}), '"ks" must be a list, not 2'),
        (lambda plan: json.dumps(plan | {"ms": [[4]]}), "M must be a whole number"),
        (lambda plan: json.dumps(plan | {"name": None}), '"name" must be text'),
        (lambda plan: json.dumps(plan | {"link": {"antennas": [None]}}), '"antennas" must be a list'),
        (lambda plan: json.dumps(plan | {"channel": "awgn", "graphs": [{}]}), "factor graph"),
        (lambda plan: json.dumps(plan | {"link": {"block": [1]}}), "block"),
        (lambda plan: json.dumps({"format": plan["format"]}), "must give ks, ms"),
    ],
)
def test_a_damaged_sweep_hides_no_other(plan, change, words):
    older, broken, newer = (create_sweep(plan()) for _ in range(3))
    file = broken.folder / "plan.json"
    file.write_text(change(json.loads(file.read_text())))
    sweeps, (damaged,) = list_sweeps()
    assert (sweeps, damaged.file) == ([newer, older], broken.folder)
    assert words in damaged.reason
    delete_sweep(broken.id)
    assert list_sweeps() == ([newer, older], [])


def test_a_sweep_whose_files_cannot_be_read_hides_no_other(plan):
    good, planless, rowless = (create_sweep(plan()) for _ in range(3))
    (planless.folder / "plan.json").unlink()
    rowless.journal.path.mkdir()
    sweeps, damaged = list_sweeps()
    assert (sweeps, {item.file for item in damaged}) == ([good], {planless.folder, rowless.folder})


def test_deleting_can_be_undone(plan, finished):
    sweep = finished(plan())
    rows = list(sweep.journal.rows())
    for _ in range(2):
        delete_sweep(sweep.id)
    assert list_sweeps() == ([], [])
    with pytest.raises(InputError, match="has been deleted"):
        run_sweep(sweep)
    for _ in range(2):
        restore_sweep(sweep.id)
    assert list(open_sweep(sweep.id).journal.rows()) == rows


@pytest.mark.parametrize("id", ["", "..", "../sweeps", "/", "a\0", "deleted", "x" * 300, "absent"])
def test_an_id_is_never_a_path(plan, id):
    delete_sweep(create_sweep(plan()).id)
    for action in (open_sweep, delete_sweep, restore_sweep):
        with pytest.raises(InputError, match="There is no sweep"):
            action(id)


def test_a_name_is_never_a_path(plan, home):
    sweep = create_sweep(plan(name="../x"))
    assert [path for path in home.rglob("*") if path.is_file()] == [home / "sweeps" / sweep.id / "plan.json"]
    assert open_sweep(sweep.id).plan.name == "../x"


def test_a_version_1_sweep_opens_and_resumes(home):
    shutil.copytree(FIXTURE, home / "sweeps" / "old")
    sweep = open_sweep("old")
    assert (sweep.plan.name, sweep.plan.ms, sweep.plan.ebn0_db) == ("Version 1", (4, 6), (10,))
    assert str(sweep.status()) == "Stopped: 8 of 12 runs, 1 failed"
    stored = list(sweep.journal.rows())
    assert stored[1].metrics["med"] == pytest.approx((8 / 3) ** 0.5, abs=1e-4)  # the simplex
    assert measure(stored[1].design()).mpd == pytest.approx(stored[1].metrics["mpd"])
    assert table_of(sweep)["BER at 10 dB"][1] == stored[1].ber[0]["bit_errors"] / stored[1].ber[0]["bits"]
    assert sweep_report(sweep, Need()).to_bytes(".csv").count(b"\n") == 9
    assert str(run_sweep(sweep)) == "Finished: 12 of 12 runs, 2 failed"
    assert list(sweep.journal.rows())[:8] == stored
    assert [(row.case[:4], row.seed) for row in sweep.journal.rows()] == [
        ((method, 2, m, lam), seed)
        for seed in (0, 1)
        for m in (4, 6)
        for method, lam in (("cccp", 0), ("cccp", 0.5), ("ber", None))
    ]


def test_the_example_is_finished_and_its_figures_are_those_of_its_designs(monkeypatch):
    sweep = open_sweep(EXAMPLE)
    assert (sweep.status().state, sweep.status().failed) == ("finished", 0)
    for row in sweep.journal.rows():
        monkeypatch.setattr(
            "core.studies.sweep.compute._design", lambda *_, row=row: (row.design(), row.stop)
        )
        assert compute_row(sweep.plan.run(row.number)).metrics == pytest.approx(row.metrics, abs=1e-6)


def test_a_version_1_sweep_goes_on_designing_for_rayleigh_fading_whatever_it_simulates():
    document = json.loads((FIXTURE / "plan.json").read_text()) | {"channel": "awgn"}
    old = SweepPlan.from_document(document)
    assert (old.run(3).settings().channel, old.run(3).case.link.channel) == ("rayleigh", "awgn")
    assert replace(old, design_for_channel=True).run(3).settings().channel == "awgn"


def test_a_reader_that_holds_the_pace_file_open_on_windows_does_not_end_the_sweep(plan, monkeypatch):
    unlink, denied = Path.unlink, []

    def busy_at_first(path, **options):
        if path.name == ".pace" and len(denied) < 3:
            denied.append(path)
            raise PermissionError(13, "The file is in use")
        unlink(path, **options)

    monkeypatch.setattr("core.files.atomic._WINDOWS", True)
    monkeypatch.setattr(Path, "unlink", busy_at_first)
    assert run_sweep(create_sweep(plan(ms=(4,), seeds=(0,)))).state == "finished"
    assert len(denied) == 3
    assert not denied[0].exists()
