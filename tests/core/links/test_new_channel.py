"""A channel or a detector that the product does not know needs no change to it."""

import json
from dataclasses import replace

import numpy as np
import pytest

from core.analysis.union_bound import union_bound
from core.channels import CHANNELS, Downlink, Uplink
from core.links.curves import BerSettings
from core.links.detectors import DETECTORS, MaxLog
from core.links.links import ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.links.soft import bit_llrs, decide, transmit
from core.methods.baselines import baseline
from tests.toys.channel import ToyChannel

BPSK = baseline("repeated-psk", 1, 2)
SETTINGS = BerSettings(ebn0_db=(6,), min_errors=10_000)


def toy_ber(antennas=1):
    """Nakagami fading with m = 2 is Rayleigh fading on two branches of half the power (Proakis)."""
    return union_bound(BPSK, 6 - 10 * np.log10(2), "rayleigh", antennas=2 * antennas)


def point(link, settings=SETTINGS, **options):
    return simulate([link], settings, **options)[0].points[0]


@pytest.mark.parametrize("antennas", [1, 2])
def test_it_is_simulated_and_bounded_rightly(antennas):
    link = SingleUserLink(BPSK, ToyChannel(), antennas=antennas)
    assert union_bound(BPSK, 6, link.fading) == pytest.approx(toy_ber(antennas))
    assert point(link).ber == pytest.approx(toy_ber(antennas), rel=0.04)


@pytest.mark.parametrize("direction", [Uplink, Downlink])
def test_it_serves_scma(direction):
    channel = direction(ToyChannel())
    link = ScmaLink(build_codebook(baseline("repeated-psk", 2, 2), channel=channel), channel, 2)
    sent, gains, received = transmit(link, 6, 30_000, np.random.default_rng(0))
    plain = (decide(bit_llrs(link, 6, received, gains)) != sent).mean()
    assert point(link).ber == pytest.approx(plain, rel=0.1)
    assert point(replace(link, iterations=2)) == point(link)


def test_its_counts_survive_a_break_and_any_number_of_workers():
    link, short = SingleUserLink(BPSK, ToyChannel()), replace(SETTINGS, max_bits=150_001)
    assert point(link, resume=simulate([link], short), workers=3) == point(link, workers=1)


def test_gains_of_zero_give_no_nan():
    class Erasures(ToyChannel):
        def draw(self, generator, shape):
            return np.sqrt(2) * generator.integers(2, size=shape)

    llrs = SingleUserLink(BPSK, Erasures()).soft_output(np.zeros((2000, 1), int), 40)
    assert np.isfinite(llrs).all() and (llrs < 0.02).mean() == pytest.approx(0.5, abs=0.05)


def test_once_listed_they_reach_the_command_line(conlab, monkeypatch):
    class ToyDetector(MaxLog):
        name = "toy"

    monkeypatch.setitem(CHANNELS, "toy", ToyChannel())
    monkeypatch.setitem(DETECTORS, "toy", ToyDetector())
    assert "rician|toy" in conlab("ber", "--help").out
    for words in (
        ("ber", "--channel", "toy"),
        ("scma", "--channel", "uplink-toy", "--detector", "toy", "--graph", "10;01"),
    ):
        run = conlab(*words, "baseline:repeated-psk-1x2", "--ebn0", 6, "--min-errors", 10_000, "--json")
        answer = json.loads(run.out)
        assert answer["channel"] == words[2]
        assert answer["points"][0]["ber"] == pytest.approx(toy_ber(), rel=0.04)


def test_the_rice_factor_and_the_antennas_reach_the_link_from_the_command_line(conlab):
    exact = union_bound(BPSK, 2, "rician", rice_factor=3, antennas=2)
    options = "--ebn0", 2, "--min-errors", 10_000, "--rice-factor", 3, "--antennas", 2, "--json"
    for words in ("ber", "--channel", "rician"), ("scma", "--graph", "10;01"):
        answer = json.loads(conlab(*words, "baseline:repeated-psk-1x2", *options).out)
        assert (answer["rice_factor"], answer["antennas"]) == (3, 2)
        assert answer["points"][0]["ber"] == pytest.approx(exact, rel=0.04)


def test_counts_do_not_depend_on_the_estimate_of_running_time(monkeypatch):
    def points():
        links = [SingleUserLink(BPSK, "awgn"), ScmaLink(build_codebook(baseline("chen", 2, 4)), "uplink")]
        return [point(link) for link in links]

    before = points()
    for kind in SingleUserLink, ScmaLink:
        monkeypatch.setattr(kind, "seconds_per_frame", 1e-3)
    assert points() == before


@pytest.mark.parametrize(
    "words", [("ber", "--channel", "toy"), ("scma", "--channel", "downlink-toy", "--graph", "10;01")]
)
def test_its_own_parameter_is_an_option(conlab, toy_channel, words):
    """Nakagami fading with m = 3 is Rayleigh fading on three branches of a third of the power."""
    assert "deep fades" in conlab(words[0], "--help").out
    options = "--m", 3, "--ebn0", 6, "--min-errors", 10_000, "--json"
    answer = json.loads(conlab(*words, "baseline:repeated-psk-1x2", *options).out)
    exact = union_bound(BPSK, 6 - 10 * np.log10(3), "rayleigh", antennas=3)
    assert answer["points"][0]["ber"] == pytest.approx(exact, rel=0.04)
    assert (answer["link"]["m"], answer["m"]) == (3, 2)
    assert "from 0.5 to 50" in conlab(*words, "baseline:repeated-psk-1x2", "--m", 0.1).err
