import json

import pytest

from core.channels import CHANNELS
from core.files import save
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from tests.toys.channel import ToyChannel


def result(conlab, *words):
    run = conlab("information", *words, "--json")
    assert run.code == 0, run.err
    return json.loads(run.out)


def test_the_points_are_in_bits_a_symbol_on_the_uncoded_axis(conlab):
    # 16-QAM carries 3.2 bits at an SNR of 10.16 dB, which is 6.02 dB above its Eb/N0.
    found = result(conlab, "baseline:qam-1x16", "--channel", "awgn", "--ebn0", "100,4.14,-30")
    assert [point["ebn0_db"] for point in found["points"]] == [-30, 4.14, 100]
    for name in ("mi", "gmi"):
        assert [point[name] for point in found["points"]] == pytest.approx([0, 3.2, 4], abs=0.01)


def test_the_table_ends_with_the_threshold_of_a_code_rate(conlab):
    run = conlab("information", "baseline:qam-2x16", "--channel", "awgn", "--ebn0", "0", "--code-rate", "1/2")
    assert run.out.splitlines()[-2].split() == ["0", "2.886", "2.886", "3.170"]
    assert "rate 0.5 needs an Eb/N0 of 0.19 dB" in run.out


def test_the_settings_of_the_channel_count(conlab, monkeypatch):
    monkeypatch.setitem(CHANNELS, "toy", ToyChannel())
    options = ["rayleigh", "toy", "rician --rice-factor 20", "rician --rice-factor 20 --antennas 2"]
    found = [result(conlab, "baseline:chen-2x8", "--ebn0", "0", "--channel", *o.split()) for o in options]
    values = [each["points"][0]["gmi"] for each in found]
    assert values == sorted(set(values))
    assert (found[-1]["rice_factor"], found[-1]["antennas"]) == (20, 2)


def test_a_codebook_gives_the_gmi_of_its_detector(conlab, tmp_path):
    save(build_codebook(baseline("chen", 2, 4)), tmp_path / "book.json")
    found = result(conlab, tmp_path / "book.json", "--ebn0", "8")
    (point,) = found["points"]
    assert (found["channel"], found["users"], point["mi"]) == ("uplink", 6, None)
    assert 1.5 < point["gmi"] < 2
    assert result(conlab, "baseline:chen-2x4", "--channel", "uplink", "--ebn0", "8")["points"] == [point]
    assert (
        "awgn, uplink, downlink" in conlab("information", tmp_path / "book.json", "--channel", "rician").err
    )


@pytest.mark.parametrize(
    ("words", "rule"),
    [("--ebn0 101", "-30 to 100"), ("--code-rate 0.999", "code rate"), ("--rice-factor 3", "no Rice factor")],
)
def test_bad_settings_are_refused_with_the_rule(conlab, words, rule):
    run = conlab("information", "baseline:qam-2x4", *words.split())
    assert (run.code, run.out) == (2, "")
    assert rule in run.err
