"""The launcher, and how Ctrl-C and a missing cache folder affect whole processes."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import start

ROOT = Path(__file__).parents[1]
posix = pytest.mark.skipif(os.name != "posix", reason="sends signals to a process group")

SLOW_TO_SAVE = """
import time
try:
    print("ready", flush=True)
    time.sleep(60)
except KeyboardInterrupt:
    time.sleep(0.6)
    print("saved")
"""


def python(program, **options):
    """A process in a group of its own, as a terminal starts one."""
    program = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n" + program
    words = [sys.executable, "-c", program]
    return subprocess.Popen(
        words, cwd=ROOT, stdout=subprocess.PIPE, text=True, start_new_session=True, **options
    )


def after_ctrl_c(program):
    with python(program) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            os.killpg(process.pid, signal.SIGINT)
            return process.communicate(timeout=120)[0]
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (
            "ERROR: No matching distribution found for numba<0.69,>=0.62",
            "no ready-made package of numba for Python",
        ),
        ("ERROR: ResolutionImpossible: for help visit", "no ready-made package of one dependency"),
        ("WARNING: Retrying (Retry(total=4))\nERROR: No matching distribution found for numba", "connection"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("something else", "for the reason above"),
    ],
)
def test_a_failed_installation_names_its_real_cause(output, cause):
    assert cause in start.why_pip_failed(output)


@posix
def test_the_launcher_lets_its_child_save_after_ctrl_c():
    assert (
        after_ctrl_c(f"import start; start.run_to_end([{sys.executable!r}, '-c', {SLOW_TO_SAVE!r}])")
        == "saved\n"
    )


@posix
def test_on_windows_conlab_app_lets_the_server_end_by_itself():
    program = f"""
import subprocess, sys, types
from core.cli.commands import app
app.os = types.SimpleNamespace(name="nt")
server = [sys.executable, "-c", {SLOW_TO_SAVE!r}]
app.subprocess = types.SimpleNamespace(call=lambda _: subprocess.call(server))
app.command([])
"""
    assert after_ctrl_c(program) == "saved\n"


@posix
@pytest.mark.parametrize("engine", ["osqp", "ecos"])
def test_ctrl_c_stops_a_library_engine_and_leaves_the_json_whole(engine):
    program = f"""
import itertools
from core.cli.main import main
from core.methods.cccp import start
calls, call = itertools.count(), start.call_in_child
def announced(*arguments):
    if next(calls) == 6:
        print("ready", flush=True)
    return call(*arguments)
start.call_in_child = announced
main("design -K 2 -M 16 --engine {engine} --starts 10000 --workers 2 --json".split())
"""
    assert json.loads(after_ctrl_c(program))["recipe"]["stop"] == "cancelled"


def test_the_library_solvers_never_enter_the_process_whose_ctrl_c_they_would_take():
    program = """
import sys, core
result = core.optimise(core.DesignSettings(k=1, m=3, method="beko", engine="osqp", starts=1))
print(round(result.chosen.med**2, 3), {"osqp", "ecos"} & set(sys.modules))
"""
    assert python(program).communicate()[0] == "3.0 set()\n"


def test_kernels_run_where_no_cache_folder_can_be_written(tmp_path):
    (tmp_path / "file").touch()
    nowhere = {
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
        "NUMBA_CACHE_DIR": str(tmp_path / "file/x"),
    }
    program = """
import numpy, core
everything = [getattr(core, name) for name in core.__all__]
from core.methods.pairs import inner
print(inner(numpy.ones(3), numpy.ones(3)), inner.stats.cache_path)
"""
    assert python(program, env=os.environ | nowhere).communicate()[0] == "3.0 None\n"
