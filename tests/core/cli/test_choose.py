import csv
import json
import shlex

import pytest

from core.cli.main import main
from core.files import save
from core.methods.baselines import baseline


@pytest.fixture
def choose(capsys):
    def run(*words):
        assert main(["choose", *words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_slow_fading_is_ranked_by_outage_with_the_papr(choose):
    """The values are those of an independent program, which integrates along rays."""
    rows = choose("-K", "2", "-M", "16", "--fading", "slow", "--code-rate", "3/4")["ranking"]
    assert [row["ebn0_db"] for row in rows] == sorted(row["ebn0_db"] for row in rows)
    found = {row["source"]: (row["ebn0_db"], row["papr_db"]) for row in rows}
    assert found["baseline:qam-2x16"] == pytest.approx((21.46, 0), abs=0.1)
    assert found["gallery:cccp-2x16"] == pytest.approx((15.82, 4.37), abs=0.1)


def test_a_file_takes_part_under_its_source_and_sets_the_size(choose, tmp_path):
    save(baseline("qam", 1, 2), path := tmp_path / "mine.csv")
    result = choose(str(path), "--channel", "awgn", "--confirm", "--target", "1e-3")
    row = next(row for row in result["ranking"] if row["source"] == str(path))
    assert row["ebn0_db"] == pytest.approx(6.79, abs=0.03) and result["choice"] == "baseline:qam-1x2"
    assert abs(row["simulated_ebn0_db"] - 6.79) < 1.5 * row["simulated_margin_db"]


def test_under_an_error_floor_nothing_is_chosen(choose):
    result = choose("-K", "1", "-M", "2", "--estimation-error", "0.01")
    assert result["choice"] is None and {row["ebn0_db"] for row in result["ranking"]} == {None}


def test_the_csv_holds_numbers_and_their_margins_apart_and_its_command_makes_it_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["choose", "-M", "4", "--code-rate", "1/5", "--antennas", "2", "-o", "a.csv"]) == 0
    text = (tmp_path / "a.csv").read_text(encoding="utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert float(rows[0]["Eb/N0 (dB)"]) < 0 < float(rows[0]["Eb/N0, margin (dB)"])
    command = " | ".join(row["About"] for row in rows).partition("Command: conlab ")[2].partition(" | ")[0]
    (tmp_path / "a.csv").unlink()
    assert main(shlex.split(command)) == 0 and (tmp_path / "a.csv").read_text(encoding="utf-8-sig") == text


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-M 12", "power of two"),
        ("-K 40", "K must be"),
        ("gallery:cccp-2x4 -M 8", "not M = 8"),
        ("gallery:cccp-2x4 gallery:cccp-2x8", "of one size"),
        ("--channel awgn --fading slow", "does not fade"),
        ("--target 0", "target error rate"),
        ("gallery:scma-med-4x6-4 --channel rician", "uplink"),
    ],
)
def test_a_request_with_no_meaning_gets_a_sentence(capsys, words, cause):
    assert main(["choose", *words.split()]) == 2 and cause in capsys.readouterr().err
