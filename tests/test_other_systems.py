"""What Windows and macOS do differently, as far as Linux can imitate it."""

import json
import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import Future, ProcessPoolExecutor
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

import core
from core.kernels.workers import ordered_map
from core.store.records import Records

NAME = "λ 星座 Größe"
WITHOUT_POSIX = """
import json, os, signal, sys
import numba, scipy.stats, filelock  # libraries make their own checks of the system
for name in ("fork", "killpg", "setsid", "nice", "getuid", "sched_getaffinity", "getloadavg", "wait4"):
    vars(os).pop(name, None)
for name in ("SIGKILL", "SIGHUP", "SIGALRM", "SIGUSR1", "alarm", "setitimer"):
    vars(signal).pop(name, None)
from core.cli.main import main
sys.exit(max(main(words) for words in json.loads(sys.argv[1])))
"""


@pytest.mark.slow
def test_commands_with_a_legacy_code_page_and_no_posix_calls(tmp_path):
    """Any file that our code opens in the default encoding is an error here."""
    core.save(core.Constellation([[1, 1j, -1j, -1]], NAME), tmp_path / "a.json")
    suffixes = (".json", ".csv", ".xlsx", ".mat", ".m", ".py", ".h", ".tex")
    commands = [
        ["--help"],
        *(["convert", "a.json", f"b{suffix}"] for suffix in suffixes),
        *(["metrics", f"b{suffix}"] for suffix in suffixes[:-1]),
        ["gallery"],
        ["design", "-K", "2", "-M", "4", "--starts", "2", "-o", "c.json"],
        ["ber", "a.json", "--ebn0", "0", "--max-bits", "1000", "-o", "ber.csv"],
        ["sweep", "-K", "2", "-M", "4", "--lambda", "0.5,1", "--starts", "1", "-o", "sweep.csv"],
        ["sweep", "list"],
        ["metrics", "b.m", "--json"],
    ]
    environment = os.environ | {
        **{"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "cp437"},
        **{"PYTHONWARNDEFAULTENCODING": "1", "PYTHONPATH": str(Path(core.__file__).parents[1])},
    }
    strict = "import warnings; warnings.filterwarnings('error', '', EncodingWarning, r'(core|pages)\\.')"
    command = [sys.executable, "-c", strict + WITHOUT_POSIX, json.dumps(commands)]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="cp437")
    assert run.returncode == 0, run.stderr
    assert json.loads(run.stdout[run.stdout.rindex("\n{") :])["name"] == NAME
    assert core.load_source(str(tmp_path / "b.xlsx")).name == NAME


@pytest.mark.slow
def test_a_spawned_process_gives_the_same_results():
    settings = core.DesignSettings(k=2, m=4, starts=2)
    brief = core.BerSettings(ebn0_db=(0,), max_bits=1000)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        design = pool.submit(core.optimise, settings).result().design
        links = [core.SingleUserLink(design, core.LinkSettings("rician", rice_factor=2))]
        (curve,) = pool.submit(core.simulate, links, brief).result()
    assert_array_equal(design.points, core.optimise(settings).design.points)
    assert curve.points[0].ber == core.simulate(links, brief)[0].points[0].ber > 0


def test_the_main_thread_never_waits_for_a_task_without_end(monkeypatch):
    """Windows runs the handler of Ctrl-C only once such a wait is over."""
    was_done, result = [], Future.result
    monkeypatch.setattr(Future, "result", lambda future: was_done.append(future.done()) or result(future))
    assert list(ordered_map(threading.Event().wait, [0.02, 0.04], 2)) == [False, False]
    assert was_done == [True, True]


def test_records_keep_their_order_under_a_coarse_clock(monkeypatch):
    """Before Python 3.13, the clock of Windows moves in steps of 16 ms."""
    monkeypatch.setattr("time.time", lambda: 1.8e9)
    records = Records("coarse", most=2)
    for key in "abc":
        records.put(key, b"")
    assert [record.key for record in records.newest()] == ["c", "b"]
