import json
from dataclasses import fields
from pathlib import Path

import pytest

from core.analysis.metrics import Metrics
from core.files import writable

BOTH_WAYS = [suffix for suffix, kind in writable().items() if kind.read]
FIXTURES = Path(__file__).parents[2] / "fixtures"
DESIGN = FIXTURES / "design-v1.json"


def test_json_holds_every_metric(conlab):
    run = conlab("metrics", DESIGN, "--json")
    result = json.loads(run.out)
    assert (run.code, run.err) == (0, "")
    assert {field.name for field in fields(Metrics)} <= set(result)
    assert (result["med"], result["mpd"], result["diversity"]) == pytest.approx((2**0.5, 1, 2))


def test_diversity_stands_beside_the_mpd(conlab, tmp_path):
    (tmp_path / "cube.csv").write_text("1,1,-1,-1\n1j,-1j,1j,-1j")
    lines = conlab("metrics", tmp_path / "cube.csv").out.splitlines()
    place = next(n for n, line in enumerate(lines) if "(MPD)" in line)
    assert "1.4142" in lines[place] and "needs full diversity" in lines[place]
    assert "1 of 2" in lines[place + 1] and "not full" in lines[place + 1]


def test_a_codebook_shows_its_worst_user(conlab):
    run = conlab("metrics", FIXTURES / "design-v1-codebook.json")
    assert "J = 3 users on N = 2 resources" in run.out
    assert f"{3**0.5:.4f}" in run.out  # ±1 on one resource, at a mean energy of 4/3


def test_a_flat_vector_names_the_option_and_notes_the_reading(conlab, tmp_path):
    (tmp_path / "x.txt").write_text("1 0 0 1 -1 0 0 -1")
    run = conlab("metrics", tmp_path / "x.txt", "--json")
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert "choose with -K 1 (K = 1, M = 4) or -K 2 (K = 2, M = 2)." in run.err
    run = conlab("metrics", tmp_path / "x.txt", "-K", 1, "--json")
    assert json.loads(run.out)["med"] == pytest.approx(2**0.5)
    assert "as 4 points with K = 1" in run.err


def test_a_chain_through_every_format_changes_nothing(conlab, tmp_path):
    source = DESIGN
    for suffix in [*BOTH_WAYS, ".json"]:
        assert conlab("convert", source, tmp_path / f"a{suffix}").code == 0
        source = tmp_path / f"a{suffix}"
    before, after = json.loads(DESIGN.read_text()), json.loads(source.read_text())
    assert (after["re"], after["im"]) == (before["re"], before["im"])


def test_latex(conlab, tmp_path):
    assert conlab("convert", DESIGN, tmp_path / "a.tex").code == 0
    lines = (tmp_path / "a.tex").read_text().splitlines()
    assert r"Bits & Dimension 1 & Dimension 2 \\" in lines
    assert r"10 & $0 - 1\,\mathrm{j}$ & $0 + 1\,\mathrm{j}$ \\" in lines


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["a.pdf"], "must end in .json, .csv"),
        (["nowhere/a.csv"], "a.csv: No such file"),
        (["a.csv", "-K", "0"], "K must be a whole number from 1 to 64, not 0"),
        (["a.csv", "--pairing", "twins"], "twins"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(conlab, tmp_path, words, message):
    run = conlab("convert", DESIGN, tmp_path / words[0], *words[1:])
    assert (run.code, run.err.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert message in run.err
