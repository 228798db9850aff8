import json
from dataclasses import replace

import numpy as np
import pytest

from core.files import save
from core.methods.joint.goals import GOALS
from core.model.constellation import Codebook
from core.store.sources import load_source
from tests.exact import listed_med

QUICK = ("--starts", 2, "--hops", 0)


def test_the_json_is_the_design_file_and_metrics_reads_it(conlab, tmp_path):
    (tmp_path / "graph.txt").write_text("1 1 1\n1 1 1\n")
    options = ("--graph", tmp_path / "graph.txt", "-M", 4, "--power", "free", *QUICK)
    run = conlab("codebook", *options, "-o", tmp_path / "a.json", "--json")
    assert json.loads(run.out) == json.loads((tmp_path / "a.json").read_text("utf-8"))
    design, metrics = (
        load_source(str(tmp_path / "a.json")),
        json.loads(conlab("metrics", tmp_path / "a.json", "--json").out),
    )
    assert design.recipe["graph"] == "111;111"
    assert metrics["superimposed_med"] == pytest.approx(listed_med(design))
    assert metrics["user_powers"] == pytest.approx((abs(design.points) ** 2).sum(axis=(0, 1)) / 4)


@pytest.mark.parametrize("seed", range(4))
def test_metrics_gives_the_superimposed_med_of_any_codebook(conlab, tmp_path, seed):
    rng = np.random.default_rng(seed)
    graph = np.eye(3, 5, dtype=bool) | (rng.random((3, 5)) < 0.5) | (np.arange(3) == seed % 3)[:, None]
    design = Codebook(7 * rng.normal(size=(3, 4, 5, 2)).view(complex)[..., 0] * graph[:, None])
    save(design, tmp_path / "a.json")
    lines = conlab("metrics", tmp_path / "a.json").out.splitlines()
    assert f"{listed_med(design):.4f}" in next(line for line in lines if line.startswith("Superimposed MED"))
    assert sum(line.startswith("Power of user") for line in lines) == 5


def test_the_tables_show_the_start_the_record_and_each_user(conlab):
    run = conlab("codebook", "--start", "gallery:cccp-2x4", "--rice-factor", 3, *QUICK)
    assert "0.6768" in run.out and "Huang et al." in run.out and "1.2972" in run.out
    bers = [float(line.split()[2]) for line in run.out.splitlines() if line[:1].isdigit()]
    assert len(bers) == 6 and np.mean(bers) == pytest.approx(1e-5, rel=0.05)
    assert "does not use --rice-factor" in run.err


def test_a_goal_that_is_listed_reaches_the_command(conlab, monkeypatch):
    monkeypatch.setitem(GOALS, "toy", replace(GOALS["uplink"], name="toy", title="Toy goal"))
    assert "Toy goal, 1×2, M = 2" in conlab("codebook", "--goal", "toy", "--graph", "11", "-M", 2, *QUICK).out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("codebook --graph 4x7", "--graph takes"),
        ("codebook -M 16 --goal awgn", "2 GB"),
        ("codebook -o a.unknown", "unknown"),
        ("codebook --start gallery:scma-med-4x6-4 -M 8", "must have M = 8"),
        ("metrics gallery:scma-med-4x6-2", "holds the codebooks"),
    ],
)
def test_bad_input_is_one_sentence(conlab, words, message):
    run = conlab(*words.split())
    assert (run.code, run.out) == (2, "")
    assert message in run.err
