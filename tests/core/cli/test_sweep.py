import json
import math
import subprocess
import sys

import numpy as np
import pytest

from core.channels import CHANNELS
from core.files import load
from core.files.design_json import from_document
from core.studies.sweep.store import list_sweeps
from tests.toys.channel import ToyChannel

SMALL = ("sweep", "-K", "2", "-M", "4,8", "--starts", "2")


def test_a_sweep_gives_the_designs_of_conlab_design(conlab):
    result = conlab(*SMALL, "--method", "cccp,med", "--lambda", "0:0.25:0.5", "--seeds", "3,4", "--json")
    sweep = json.loads(result.out)
    assert (result.code, sweep["state"], sweep["runs"], len(sweep["rows"])) == (0, "finished", 16, 16)
    assert result.err.startswith(f"Sweep {sweep['id']}: 16 runs, ")
    (row,) = (row for row in sweep["rows"] if (row["m"], row["lambda"], row["seed"]) == (8, 0.25, 4))
    alone = conlab("design", "-K", 2, "-M", 8, "--lambda", 0.25, "--seed", 4, "--starts", 2, "--json")
    assert row["design"] == json.loads(alone.out)


def test_ranges_in_words_and_repeats_end_with_what_won(conlab):
    result = conlab("sweep", "-K", 2, "-M", "4-16", "--lambda", "0 to 1", "--repeats", 2, "--starts", 2)
    ((sweep,), _) = list_sweeps()
    assert (sweep.plan.ms, sweep.plan.lambdas, sweep.plan.seeds) == ((4, 8, 16), (0, 1), (0, 1))
    assert "The largest MPD comes from CCCP with λ = 1 at M = 4" in result.err


def test_a_listed_method_and_channel_reach_a_sweep_with_no_other_change(conlab, toy_method, monkeypatch):
    monkeypatch.setitem(CHANNELS, "toy", ToyChannel())
    words = ("--method", "ring", "--channel", "toy", "--antennas", "1,2", "--ebn0", 5, "--min-errors", 3000)
    rows = json.loads(conlab("sweep", "-K", 1, "-M", 2, *words, "--json").out)["rows"]
    assert [(row["method"], row["antennas"], row["metrics"]["med"]) for row in rows] == [
        ("ring", n, 2) for n in (1, 2)
    ]
    for row in rows:  # BPSK with maximum-ratio combining of two Rayleigh branches for each antenna
        mu, branches = (1 + 2 / 10**0.5) ** -0.5, 2 * row["antennas"]
        terms = sum(math.comb(branches - 1 + i, i) * ((1 + mu) / 2) ** i for i in range(branches))
        assert row["ber"][0]["ber"] == pytest.approx(((1 - mu) / 2) ** branches * terms, rel=0.07)


@pytest.mark.parametrize(
    ("words", "graphs", "methods", "channel"),
    [
        (("--goal", "med"), ["4x6"], [], "awgn"),
        (("-K", "1,2", "--graph", "auto"), ["011010;100101", "4x6"], ["cccp"], "uplink"),
        (("--goal", "med", "--method", "beko", "--channel", "awgn"), ["4x6"], ["beko"], "awgn"),
        (("--graph", "5x10,4x6"), ["5x10", "4x6"], ["cccp"], "uplink"),
        (("-K", 2, "--channel", "downlink"), ["4x6"], ["cccp"], "downlink"),
    ],
)
def test_a_goal_a_graph_or_an_scma_channel_makes_an_scma_sweep(
    conlab, monkeypatch, words, graphs, methods, channel
):
    monkeypatch.setattr("core.cli.commands.sweep.run_sweep", lambda *_, **__: None)
    plan = json.loads(conlab("sweep", "-M", 4, *words, "--json").out)["plan"]
    assert (plan["graphs"], plan["methods"], plan["channel"]) == (graphs, methods, channel)


def test_a_channels_own_parameter_is_an_axis(conlab, toy_channel):
    result = conlab("sweep", "-K", 1, "-M", 2, "--method", "qam", "--channel", "toy", "--m", "1,2")
    rows = json.loads(conlab("sweep", "show", list_sweeps()[0][0].id, "--json").out)["rows"]
    assert "Link m" in result.out and [row["link"]["m"] for row in rows] == [1, 2]
    bpsk = [43.98, 21.35 + 3.01]  # one and two Rayleigh branches at a BER of 1e-5, from the closed forms
    assert [row["metrics"]["link_ebn0_db"] for row in rows] == pytest.approx(bpsk, abs=0.05)


def test_a_need_picks_the_winner_of_a_new_or_a_stored_sweep_with_the_users_design(conlab, tmp_path):
    conlab("convert", "gallery:ber-2x16", tmp_path / "mine.json")
    new = json.loads(conlab(*SMALL, "--source", tmp_path / "mine.json", "--min-bits", 2, "--json").out)
    winner = new["winner"]
    assert (winner["K"], winner["M"], winner["run"], winner["method"]) == (2, 16, 3, "own")
    assert winner["ebn0_db"] == new["rows"][2]["metrics"]["rayleigh_ebn0_db"]
    assert json.loads(conlab("sweep", "show", new["id"], "--json").out)["winner"]["M"] == 4
    assert "No design has a PAPR of at most 0 dB" in conlab("sweep", "show", new["id"], "--max-papr", 0).err
    assert conlab("sweep", "--source", tmp_path / "mine.json", "--dry-run").out.startswith("2 runs")


def test_a_dry_run_counts_and_stores_nothing(conlab):
    assert conlab(*SMALL, "--seeds", "0:999", "--dry-run").out.startswith("2,000 runs, ")
    assert json.loads(conlab(*SMALL, "--dry-run", "--json").out)["runs"] == 2
    assert list_sweeps() == ([], [])


def test_a_failed_row_is_named_and_the_others_are_printed(conlab):
    result = conlab(*SMALL, "-M", "4,6", "--method", "ber", "--ebn0", 5, "--max-bits", "1e4")
    assert result.code == 0
    assert "Run 2, Best BER (2,6) seed 0 failed: Bit labels" in result.err
    assert "BER at 5 dB" in result.out
    assert [line.split()[-1] for line in result.out.splitlines()[2:]] == ["complete", "failed"]


def test_options_that_do_nothing_are_named(conlab):
    err = conlab(*SMALL, "--method", "med", "--lambda", "0,1", "--iterations", 2, "--dry-run").err
    assert err.splitlines() == ["This sweep does not use --lambda.", "This sweep does not use --iterations."]


def test_stored_sweeps_can_be_listed_exported_deleted_and_restored(conlab, tmp_path, home):
    sweep = json.loads(conlab(*SMALL, "--name", "[bold]=1+1", "--json").out)
    id = sweep["id"]
    (home / "sweeps" / "broken").mkdir()
    listed = conlab("sweep", "list")
    assert all(text in listed.out for text in (id, "[bold]=1+1", "Finished: 2 of 2 runs"))
    assert "The sweep broken cannot be opened" in listed.err
    assert json.loads(conlab("sweep", "show", id, "--json", "-o", tmp_path / "a.csv").out) == sweep
    assert (tmp_path / "a.csv").read_bytes().count(b"\n") == 3
    conlab("sweep", "design", id, 2, tmp_path / "a.mat")
    assert np.array_equal(load(tmp_path / "a.mat").points, from_document(sweep["rows"][1]["design"]).points)
    assert "from 1 to 2, not 3" in conlab("sweep", "design", id, 3, tmp_path / "b.mat").err
    conlab("sweep", "delete", id)
    assert json.loads(conlab("sweep", "list", "--json").out) == []
    conlab("sweep", "restore", id)
    assert json.loads(conlab("sweep", "resume", id, "--json").out) == sweep
    assert conlab("sweep", "stop", id).err == "Finished: 2 of 2 runs.\n"


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        (("sweep",), "needs -K and -M"),
        ((*SMALL, "-K", "two"), "not 'two'"),
        ((*SMALL, "-M", "4:300"), "not 257"),
        ((*SMALL, "--method", "cccp,x"), "not 'x'"),
        ((*SMALL, "--seeds", "0:1e12"), "at most 100,000 values"),
        ((*SMALL, "--repeats", 2, "--seeds", 3), "not both"),
        ((*SMALL, "--code-rate", "2"), "from 0.01 to 0.99, not 2"),
        ((*SMALL, "--graph", "7x7"), "not '7x7'"),
        ((*SMALL, "--min-bits", "many"), "not 'many'"),
        ((*SMALL, "--iterations", 0), "from 1 to 100, not 0"),
        ((*SMALL, "--source", "absent.csv"), "absent.csv"),
        ((*SMALL, "--workers", 0), "not 0"),
        ((*SMALL, "--workers", 1, "--scheduler", ""), "not both"),
        ((*SMALL, "-o", "rows.doc"), "not 'rows.doc'"),
        ((*SMALL, "-o", "no/such/rows.csv"), "must exist"),
        (("sweep", "--json", "list"), "Options go after list"),
        (("sweep", "resume", "../x"), "There is no sweep '../x'"),
    ],
)
def test_bad_input_is_one_sentence_before_any_work(conlab, words, sentence):
    result = conlab(*words)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert sentence in result.err
    assert list_sweeps() == ([], [])


def test_the_command_starts_without_the_heavy_libraries():
    heavy = "{'streamlit', 'plotly', 'pandas', 'numba', 'distributed'}"
    script = f"import sys, core.cli.commands.sweep; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
