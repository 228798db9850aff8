import json
import socket

import pytest

from core.files import load
from core.model.paths import DATA


def test_design_writes_the_version_1_file_and_metrics_reads_it(conlab, tmp_path):
    done = conlab("design", "-K", 2, "-M", 4, "--starts", 8, "--seed", 3, "-o", tmp_path / "a.json", "--json")
    document = json.loads(done.out)
    assert (done.code, document["format"], document["kind"]) == (0, "constellation-lab/1", "constellation")
    assert document["recipe"].items() >= {"method": "cccp", "lambda": 0.5, "seed": 3, "starts": 8}.items()
    assert load(tmp_path / "a.json").points.real.tolist() == document["re"]
    assert json.loads(conlab("metrics", tmp_path / "a.json", "--json").out)["med"] == pytest.approx(
        1.633, abs=1e-4
    )


def test_an_unbounded_lambda_and_an_unused_option_are_explained(conlab):
    assert "unbounded" in conlab("design", "-K", 1, "-M", 4, "--lambda", 5, "--starts", 2).err
    assert "does not use --lambda" in conlab("design", "-K", 1, "-M", 4, "--method", "med", "--lambda", 5).err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("design -K 0 -M 4", "from 1 to 12, not 0"),
        ("design -K 2 -M x", "'x'"),
        ("design -K 2", "-M"),
        ("design -K 2 -M 4 --workers 0", "workers"),
        ("design -K 2 -M 4 --method mpd --min-med 1.7 --starts 2", "best MED found was 1.632993"),
        ("design -K 12 -M 256 -o a.doc", "'.doc'"),
        ("design -K 12 -M 256 -o nowhere/a.json", "nowhere"),
        ("design --start gallery:med-2x8 -M 4", "must be 2×4, not 2×8"),
        ("design -K 2 -M 4 --method ber --rice-factor 3", "no Rice factor"),
        ("gallery rebuild mpd", "NAME-KxM"),
        ("app --port 0", "port"),
        ("draw", "draw"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(conlab, words, cause):
    done = conlab(*words.split())
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err


def test_a_port_in_use_is_named(conlab):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = conlab("--port", taken.getsockname()[1])
    assert done.code == 2
    assert "in use" in done.err


def test_the_gallery_lists_sources_that_open(conlab):
    rows = json.loads(conlab("gallery", "--json").out)
    assert len(rows) == len(list((DATA / "gallery").glob("*.json"))) >= 80
    assert json.loads(conlab("metrics", rows[7]["source"], "--json").out)["mpd"] == rows[7]["mpd"]


def test_a_method_that_is_listed_reaches_the_command(conlab, toy_method, tmp_path):
    assert conlab("design", "-K", 2, "-M", 6, "--method", "ring", "-o", tmp_path / "a.json").code == 0
    assert json.loads(conlab("metrics", tmp_path / "a.json", "--json").out)["med"] == pytest.approx(1)


def test_start_improves_a_design_and_shows_it_beside_the_result(conlab):
    lines = conlab(
        "design", "--start", "baseline:chen-2x4", "--method", "med", "--starts", 2
    ).out.splitlines()
    assert [line.split()[-5] for line in lines[2:4]] == ["1.4142", "1.6330"]


def test_the_table_gives_the_true_ebn0_and_not_the_bound(conlab):
    """Gray QPSK in each of two dimensions needs 43.98 dB in closed form, and 45.74 dB by the union bound."""
    words = "--start", "baseline:qam-2x16", "--method", "ber", "--starts", 1, "--hops", 0
    row = next(line for line in conlab("design", *words).out.splitlines() if line.startswith("Gray QAM"))
    assert float(row.split()[-1]) == pytest.approx(43.98, abs=0.05)
