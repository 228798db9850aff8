import json
import os
import re
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from core.model.errors import InputError
from core.studies.sweep import cluster
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import create_sweep, list_sweeps
from tests.loopback import listening

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")


@contextmanager
def local_cluster(workers, processes):
    with distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=processes,
        host="127.0.0.1",
        protocol="tcp://",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
    ) as started:
        assert listening(os.getpid()) == {"127.0.0.1"}
        yield started


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_rows(plan, finished):
    made = plan(ms=(4, 6, 8), methods=("cccp", "ber"), seeds=tuple(range(10)), ebn0_db=(6,))
    sweep, killed_at = create_sweep(made), []
    with local_cluster(2, processes=True) as started, cluster.connect(started.scheduler_address) as runner:
        victim, rows = started.workers[0].pid, runner.rows
        assert victim != os.getpid()

        def with_a_kill(runs, cancel):
            for row in rows(runs, cancel):
                yield row
                if not killed_at and sweep.status().done >= 30:
                    psutil.Process(victim).kill()
                    killed_at.append(sweep.status().done)

        runner.rows = with_a_kill
        status = run_sweep(sweep, runner)
    assert killed_at == [30]
    assert str(status) == "Finished: 90 of 90 runs, 10 failed"
    assert list(sweep.journal.rows()) == list(finished(made).journal.rows())
    assert sweep.journal.path.read_bytes().count(b"\n") == 90


@pytest.mark.slow
def test_a_sweep_stopped_on_a_cluster_resumes_there_from_the_command(plan, finished, conlab):
    made = plan(seeds=tuple(range(10)))
    sweep, cancel = create_sweep(made), threading.Event()
    with local_cluster(1, processes=False) as started:
        with cluster.connect(started.scheduler_address) as runner:
            assert run_sweep(sweep, runner, progress=lambda _: cancel.set(), cancel=cancel).state == "stopped"
        result = conlab("sweep", "resume", sweep.id, "--scheduler", started.scheduler_address, "--json")
    assert json.loads(result.out)["state"] == "finished"
    assert list(sweep.journal.rows()) == list(finished(made).journal.rows())


@pytest.mark.slow
def test_the_manuals_cluster_listens_only_on_the_loopback_address(conlab, tmp_path):
    manual = (Path(__file__).parents[4] / "docs" / "sweeps.md").read_text("utf-8")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    lines = re.findall(r"^dask .*", manual.replace("8786", str(port)).replace(":8787", ":0"), re.M)
    assert len(lines) == 2 and all("--dashboard-address 127.0.0.1:" in line for line in lines)
    started = [
        psutil.Popen([sys.executable, "-m", *line.split()], cwd=tmp_path, stderr=subprocess.DEVNULL)
        for line in lines
    ]
    try:
        with distributed.Client(f"tcp://127.0.0.1:{port}", timeout=120, set_as_default=False) as client:
            client.wait_for_workers(1, 120)
        assert [listening(process.pid) for process in started] == [{"127.0.0.1"}] * 2
        result = conlab(
            "sweep", "-K", 1, "-M", 2, "--method", "qam", "--scheduler", f"tcp://127.0.0.1:{port}"
        )
        assert result.err.endswith("Finished: 1 of 1 run.\n")
    finally:
        for process in [each for own in started for each in (*own.children(recursive=True), own)]:
            process.kill()


def test_a_lost_scheduler_is_one_sentence_and_fails_no_row(plan, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1.0)
    sweep = create_sweep(plan(seeds=tuple(range(5000))))
    with (
        local_cluster(1, processes=False) as started,
        cluster.connect(started.scheduler_address) as runner,
        pytest.raises(InputError, match="stopped answering; the finished rows are kept"),
    ):
        run_sweep(sweep, runner, progress=lambda status: status.done and started.close())
    status = sweep.status()
    assert (status.state, status.failed) == ("stopped", 0)
    assert status.done


def test_a_worker_that_cannot_compute_ends_the_sweep_and_fails_no_row(plan, monkeypatch):
    def other_release(run):
        raise ModuleNotFoundError("No module named 'core'")

    monkeypatch.setattr("core.studies.sweep.compute.compute_row", other_release)
    sweep = create_sweep(plan())
    with (
        local_cluster(1, processes=False) as started,
        cluster.connect(started.scheduler_address) as runner,
        pytest.raises(InputError, match=r"need this release.*No module named"),
    ):
        run_sweep(sweep, runner)
    assert sweep.status().done == 0


def test_an_unreachable_scheduler_is_one_sentence(conlab, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:  # bound, so it is ours, and not listening
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        result = conlab("sweep", "-K", 2, "-M", 4, "--scheduler", address)
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert f"No Dask scheduler answers at '{address}'" in result.err
    assert list_sweeps() == ([], [])


def test_a_missing_extra_is_one_sentence(conlab, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = conlab("sweep", "-K", 2, "-M", 4, "--scheduler", "")
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert "constellation-lab[cluster]" in result.err


def test_scma_rows_are_the_same_on_a_cluster(plan, finished):
    scma = {
        "graphs": ("11;11",),
        "goals": ("med",),
        "channel": "uplink",
        "link": {"antennas": (2,)},
        "ebn0_db": (4,),
    }
    made = plan(ms=(4,), methods=("beko",), seeds=(0,), **scma)
    sweep = create_sweep(made)
    with local_cluster(1, processes=False) as started, cluster.connect(started.scheduler_address) as runner:
        assert str(run_sweep(sweep, runner)) == "Finished: 2 of 2 runs"
    assert list(sweep.journal.rows()) == list(finished(made).journal.rows())
