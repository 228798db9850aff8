import errno
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from core.analysis.metrics import measure
from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.methods.multistart import optimise
from core.methods.settings import DesignSettings
from core.model.errors import InputError
from core.studies.sweep import compute
from core.studies.sweep.local import LocalRunner
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import create_sweep, delete_sweep
from core.studies.sweep.table import table_of


def rows(sweep):
    return list(sweep.journal.rows())


def wait_until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


@pytest.fixture
def endless(plan):
    """Run 1 is quick; run 2 would take days."""
    return plan(
        ms=(4,), lambdas=(), methods=("beko",), seeds=(0,), ks=(1, 12), ebn0_db=(20,), max_bits=10**13
    )


def test_a_row_is_the_design_and_the_ber_that_its_settings_give(plan, finished):
    sweep = finished(plan(methods=("cccp", "mpd"), min_med=1.3, ebn0_db=(4, 8), channel="awgn"))
    for number, own in ((8, {"m": 4, "lam": 0.5}), (12, {"m": 8, "method": "mpd", "min_med": 1.3})):
        row, design = sweep.journal.row(number), optimise(DesignSettings(k=2, seed=1, starts=2, **own)).design
        settings = BerSettings(ebn0_db=(4, 8), max_bits=20_000, seed=1)
        assert np.array_equal(row.design().points, design.points)
        assert row.design().recipe == design.recipe
        assert (row.metrics["med"], row.metrics["mpd"]) == (measure(design).med, measure(design).mpd)
        assert row.ber == [
            p.as_dict() for p in simulate([SingleUserLink(design, "awgn")], settings)[0].points
        ]


def test_any_number_of_workers_gives_the_same_rows(plan, finished):
    made = plan(methods=("cccp", "beko", "med", "mpd", "ber"), ebn0_db=(6,))
    sweep = create_sweep(made)
    run_sweep(sweep, LocalRunner(5))
    assert rows(sweep) == rows(finished(made))
    assert [row.number for row in rows(sweep)] == list(range(1, made.count + 1))


def test_a_failed_row_is_reported_and_the_rest_go_on(plan, finished):
    sweep = finished(plan(ms=(4, 6, 8), methods=("beko", "ber"), seeds=(0,), ebn0_db=(5,)))
    assert str(sweep.status()) == "Finished: 6 of 6 runs, 1 failed"
    (failed,) = sweep.journal.rows(only_failed=True)
    assert (failed.number, failed.case.method) == (4, "ber")
    with pytest.raises(InputError, match=r"Run 4 failed.*power of two.*not 6"):
        failed.design()
    unlabelled = sweep.journal.row(3)
    assert (unlabelled.design().m, unlabelled.ber) == (6, [])
    assert unlabelled.note.startswith("There is no error rate")


def test_an_unexpected_fault_ends_one_row_which_can_be_tried_again(plan, finished, monkeypatch):
    def faulty(settings, **options):
        if settings.m == 8:
            raise MemoryError
        return optimise(settings, **options)

    with monkeypatch.context() as patch:
        patch.setattr(compute, "search", faulty)
        sweep = finished(plan())
    assert "MemoryError" in table_of(sweep)["Note"][3]
    assert run_sweep(sweep).failed == 6
    assert run_sweep(sweep, retry_failed=True).failed == 0
    assert rows(sweep) == rows(finished(plan()))
    assert list(table_of(sweep)["Note"]) == [""] * 12


def test_a_row_is_stored_while_an_earlier_one_is_still_running(plan, monkeypatch):
    sweep = create_sweep(plan(seeds=tuple(range(5))))

    def first_is_last(settings, **options):
        if settings == sweep.plan.run(1).settings():
            wait_until(lambda: sweep.status().done == 29)
        return optimise(settings, **options)

    monkeypatch.setattr(compute, "search", first_is_last)
    status = run_sweep(sweep, LocalRunner(2))
    assert (status.done, status.failed) == (30, 0)
    assert list(table_of(sweep, by_arrival=True)["Run"]) == [*range(2, 31), 1]


def test_a_design_cut_short_is_not_stored_and_resuming_computes_only_the_rest(plan, finished, monkeypatch):
    sweep, asked = create_sweep(plan()), []

    def cancel_the_fifth(settings, cancel, **options):
        asked.append(settings)
        if len(asked) == 5:
            cancel.set()
        return optimise(settings, cancel=cancel, **options)

    monkeypatch.setattr(compute, "search", cancel_the_fifth)
    status = run_sweep(sweep, LocalRunner(1))
    assert (status.state, status.done) == ("stopped", 4)
    assert 0 < status.fraction < 1
    assert status.seconds_left > 0
    run_sweep(sweep, LocalRunner(3))
    assert len(asked) == 5 + 8
    assert rows(sweep) == rows(finished(plan()))


def test_a_background_sweep_runs_once_and_stops_without_its_half_counted_row(endless):
    sweep = create_sweep(endless)
    running = ThreadPoolExecutor().submit(run_sweep, sweep, LocalRunner(2))
    try:
        wait_until(lambda: sweep.status().done == 1)
        assert sweep.status().state == "running"
        with pytest.raises(InputError, match="already running"):
            run_sweep(sweep)
        with pytest.raises(InputError, match="stop it before deleting"):
            delete_sweep(sweep.id)
    finally:
        sweep.ask_to_stop()
        running.result()
    assert (sweep.status().state, [row.number for row in rows(sweep)]) == ("stopped", [1])
    assert not sweep.stop_asked()


@pytest.mark.slow
def test_a_killed_process_loses_no_row_and_frees_the_sweep(plan, finished):
    made = plan(seeds=tuple(range(25)))
    sweep = create_sweep(made)
    script = (
        "import os, sys, time\n"
        "from core.cli.main import main\n"
        "from core.studies.sweep.row import Row\n"
        "line = Row.to_line\n"
        "Row.to_line = lambda row: time.sleep(600) if row.number == 40 else line(row)\n"
        "main(['sweep', 'resume', sys.argv[1], '--workers', '1'])"
    )
    with subprocess.Popen([sys.executable, "-c", script, sweep.id]) as other:
        try:
            wait_until(lambda: sweep.status().done == 39)
            assert sweep.status().state == "running"
            with pytest.raises(InputError, match="already running"):
                run_sweep(sweep)
        finally:
            other.kill()
    assert str(sweep.status()) == "Stopped: 39 of 150 runs"
    run_sweep(sweep)
    assert rows(sweep) == rows(finished(made))


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.parametrize("how", ["Ctrl-C", "another process"])
def test_the_command_can_be_stopped(endless, how):
    sweep = create_sweep(endless)
    words = [sys.executable, "-m", "core.cli", "sweep", "resume", sweep.id]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as other:
        try:
            wait_until(lambda: sweep.status().done == 1)
            other.send_signal(signal.SIGINT) if how == "Ctrl-C" else sweep.ask_to_stop()
            _, err = other.communicate(timeout=120)
        finally:
            other.kill()
    assert err.endswith(f"Stopped: 1 of 2 runs. Continue with: conlab sweep resume {sweep.id}\n")


def test_a_full_disk_ends_the_sweep_with_a_sentence_and_leaves_no_thread(plan, finished, monkeypatch):
    sweep, sync = create_sweep(plan()), os.fsync

    def full(descriptor):
        if sweep.journal.path.exists():
            raise OSError(errno.ENOSPC, "No space left on device")
        sync(descriptor)

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(InputError, match=r": No space left on device\.$"):
            run_sweep(sweep)
    wait_until(lambda: not any(t.name.startswith("conlab-sweep") for t in threading.enumerate()))
    run_sweep(sweep)
    assert rows(sweep) == rows(finished(plan()))
