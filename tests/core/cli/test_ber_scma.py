import json
import math
import signal
import subprocess
import sys

import pytest

from core.links.links import ScmaLink, SingleUserLink

CHEN = "baseline:chen-2x4"
QUICK = ("--ebn0", "8", "--max-bits", "2e4")


def result(conlab, *words):
    run = conlab(*words, "--json")
    assert run.code == 0, run.err
    return json.loads(run.out)


def test_ber_of_bpsk_as_json(conlab):
    words = (
        "ber",
        "baseline:repeated-psk-1x2",
        "--channel",
        "awgn",
        "--ebn0",
        "0:2:4,30",
        "--min-errors",
        5000,
    )
    *points, clean = result(conlab, *words, "--max-bits", "1e6")["points"]
    assert [point["ebn0_db"] for point in points] == [0, 2, 4]
    for point in points:
        assert point["ber"] == pytest.approx(math.erfc(10 ** (point["ebn0_db"] / 20)) / 2, rel=0.05)
        assert point["ci_low"] < point["bit_errors"] / point["bits"] < point["ci_high"]
        assert point["stop"] == "min-errors"
    assert (clean["bits"], clean["bit_errors"], clean["stop"]) == (10**6, 0, "max-bits")


def test_the_table_shows_a_point_without_errors_as_an_upper_limit(conlab):
    run = conlab("ber", CHEN, "--channel", "awgn", "--ebn0", "-2,30", "--max-bits", 1000)
    assert (run.code, run.err) == (0, "")
    assert "Chen (2,4)" in run.out and "< 7.4e-03" in run.out


@pytest.mark.parametrize("command", ["ber", "scma"])
def test_the_seed_decides_and_the_workers_do_not(conlab, command):
    one, three, other = (
        result(conlab, command, CHEN, *QUICK, "--workers", w, "--seed", s)
        for w, s in [(1, 0), (3, 0), (1, 1)]
    )
    assert one == three and one["points"] != other["points"]


def test_iterations_and_detector_reach_the_link(conlab):
    once, usual, max_log = (
        result(conlab, "scma", CHEN, *QUICK, *words)["points"][0]["ber"]
        for words in (("--iterations", 1), (), ("--detector", "max-log"))
    )
    assert once > 2 * usual and max_log != usual and max_log == pytest.approx(usual, rel=0.3)


def test_graphs_by_name_text_file_or_fit(conlab, tmp_path):
    (tmp_path / "graph.txt").write_text("1 1 0\n1 0 1\n0 1 1\n")
    for source, graph, users in [
        (CHEN, "5x10", 10),
        (CHEN, "1110;1101", 4),
        (CHEN, tmp_path / "graph.txt", 3),
        ("baseline:rotated-qam-3x4", "auto", 6),
    ]:
        answer = result(conlab, "scma", source, *QUICK, "--graph", graph, "--channel", "awgn")
        assert len(answer["points"][0]["user_ber"]) == len(answer["graph"][0]) == users
        assert answer["superimposed_med"] > 0


def test_a_codebook_is_taken_as_it_is(conlab, reference):
    file = reference / "codebooks" / "CS1.cb"
    answer = result(conlab, "scma", file, "--channel", "awgn", "--ebn0", 8, "--min-errors", 10_000)
    assert answer["points"][0]["ber"] == pytest.approx(6.57e-3, rel=0.07)
    assert "--graph is not used" in conlab("scma", file, *QUICK, "--graph", "5x10").err
    assert "use conlab scma" in conlab("ber", file).err


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        (("ber", CHEN, "--channel", "uplink"), "'uplink'"),
        (("ber", CHEN, "--ebn0", "ten"), "'ten'"),
        (("ber", CHEN, "--ebn0", "500"), "not 500"),
        (("ber", CHEN, "--max-bits", "1.5"), "'1.5'"),
        (("ber", CHEN, "--max-bits", "inf"), "'inf'"),
        (("ber", CHEN, "--min-errors", "0"), "not 0"),
        (("ber", CHEN, "--workers", "0"), "not 0"),
        (("scma", CHEN, "--iterations", "0"), "not 0"),
        (("scma", CHEN, "--graph", "6x9"), "4x6, 5x10, auto"),
        (("scma", CHEN, "--graph", "12;11"), "only 0 and 1"),
        (("scma", "baseline:repeated-qam-3x4"), "K = 2, not K = 3; --graph auto"),
        (("scma", "baseline:repeated-qam-2x256"), "hypotheses"),
    ],
)
def test_bad_input_is_one_sentence(conlab, words, sentence):
    run = conlab(*words)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert sentence in run.err


@pytest.mark.parametrize(("command", "kind"), [("ber", SingleUserLink), ("scma", ScmaLink)])
def test_a_long_run_is_announced_and_ctrl_c_keeps_its_counts(conlab, monkeypatch, command, kind):
    count, blocks = kind.count, []

    def interrupted(*arguments):
        blocks.append(arguments)
        if len(blocks) == 3:
            signal.raise_signal(signal.SIGINT)
        return count(*arguments)

    monkeypatch.setattr(kind, "count", interrupted)
    run = conlab(command, CHEN, "--ebn0", 70, "--max-bits", "1e11", "--workers", 1, "--json")
    assert run.err.startswith("This may take") and "Cancelled" in run.err
    (point,) = json.loads(run.out)["points"]
    assert point["stop"] == "cancelled" and point["bits"] > 0


def test_a_second_process_compiles_nothing(conlab, pytestconfig):
    commands = [["ber", CHEN, *QUICK], ["scma", CHEN, *QUICK, "--channel", "awgn"]]
    assert [conlab(*words).code for words in commands] == [0, 0]
    code = (
        "from core.cli.main import main; from core.links.compiled import ml, mpa\n"
        "from core.analysis import separation\n"
        f"for words in {commands}: main(words)\n"
        "stats = ml.run.stats, mpa.run.stats, separation._search.stats\n"
        "print([(len(s.cache_hits), len(s.cache_misses)) for s in stats])"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=pytestconfig.rootpath, capture_output=True)
    assert run.stdout.splitlines()[-1] == b"[(1, 0), (1, 0), (1, 0)]", run.stderr
