"""One user, against the closed forms in Proakis, Digital Communications."""

import math

import numpy as np
import pytest
from scipy.special import erfc

from core.analysis.union_bound import union_bound
from core.channels import Rician, as_channel
from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.links.soft import bit_llrs
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from tests.core.links.compiled_frames import compiled_frames


def point_of(design, channel, ebn0_db, errors=20_000, bits=10**9):
    settings = BerSettings(ebn0_db=(ebn0_db,), min_errors=errors, max_bits=bits)
    return simulate([SingleUserLink(design, channel)], settings)[0].points[0]


def agrees(point, ber):
    """Within the width of the interval, which is about four standard deviations."""
    return abs(point.ber - ber) < point.ci_high - point.ci_low


def bpsk(snr, channel):
    return erfc(math.sqrt(snr)) / 2 if channel == "awgn" else (1 - math.sqrt(snr / (1 + snr))) / 2


@pytest.mark.parametrize(
    ("channel", "ebn0_db"), [("awgn", -10), ("awgn", 6), ("rayleigh", 0), ("rayleigh", 20)]
)
@pytest.mark.parametrize("m", [2, 4, 16])
def test_gray_qam_meets_its_closed_form(m, channel, ebn0_db):
    snr = 10 ** (ebn0_db / 10)
    terms = [(3 / 4, 0.4), (1 / 2, 3.6), (-1 / 4, 10)] if m == 16 else [(1, 1)]
    exact = sum(weight * bpsk(factor * snr, channel) for weight, factor in terms)
    assert agrees(point_of(baseline("repeated-qam", 1, m), channel, ebn0_db), exact)


@pytest.mark.parametrize(("channel", "ebn0_db"), [("awgn", 10.5), ("rayleigh", 50)])
def test_rare_noise_peaks_and_fades_occur_as_often_as_they_should(channel, ebn0_db):
    point = point_of(baseline("repeated-qam", 1, 4), channel, ebn0_db, errors=250)
    assert point.stop == "min-errors" and agrees(point, bpsk(10 ** (ebn0_db / 10), channel))


def test_symbol_error_rate_of_qpsk():
    point = point_of(baseline("repeated-qam", 1, 4), "awgn", 0)
    assert point.ser == pytest.approx(1 - (1 - bpsk(1, "awgn")) ** 2, rel=0.025)


@pytest.mark.parametrize("k", [2, 3, 8])
def test_repetition_gives_k_branch_diversity(k):
    p = bpsk(10**0.8 / k, "rayleigh")
    exact = p**k * sum(math.comb(k - 1 + i, i) * (1 - p) ** i for i in range(k))
    assert agrees(point_of(baseline("repeated-psk", k, 2), "rayleigh", 8, errors=5000), exact)


@pytest.mark.parametrize(("channel", "ebn0_db"), [("awgn", 9), ("rayleigh", 22)])
def test_simulation_meets_the_union_bound_at_high_snr(channel, ebn0_db):
    design = baseline("chen", 2, 4)
    point, bound = point_of(design, channel, ebn0_db, errors=4000), union_bound(design, ebn0_db, channel)
    assert 0.8 * bound < point.ci_high and point.ci_low < bound  # in fading the BER is 0.81 of the bound


@pytest.mark.parametrize(("channel", "antennas"), [("awgn", 1), ("rayleigh", 1), ("rician", 3)])
@pytest.mark.parametrize(("k", "m"), [(1, 2), (3, 16), (7, 256)])
def test_decisions_are_the_nearest_points_and_llrs_the_plain_ones(k, m, channel, antennas):
    design = Constellation(np.random.default_rng(0).normal(size=(k, 2 * m)).view(complex))
    link = SingleUserLink(design, channel, antennas=antennas)
    run = compiled_frames(link, -6, 400)
    distances = (np.abs(run.received[..., None] - run.gains * design.unit) ** 2).sum(axis=(1, 2))
    assert np.array_equal(run.decided[:, 0], distances.argmin(axis=1))
    assert (run.decided != run.sent).any()
    assert run.llrs == pytest.approx(bit_llrs(link, -6, run.received, run.gains), abs=0.01)


@pytest.mark.parametrize(
    ("channel", "rice_factor", "antennas", "ebn0_db"),
    [
        ("rician", 0.5, 1, 10),
        ("rician", 5, 1, 8),
        ("rician", 20, 2, 0),
        ("rayleigh", 0, 8, -7),
        ("awgn", 0, 4, -2),
    ],
)
def test_two_points_meet_their_exact_pair_error(channel, rice_factor, antennas, ebn0_db):
    design = Constellation([[1, -1j], [0.5, 0.1]])
    channel = as_channel(channel, rice_factor=rice_factor, antennas=antennas)
    assert agrees(point_of(design, channel, ebn0_db), union_bound(design, ebn0_db, channel))


def test_rician_fading_runs_from_rayleigh_fading_to_awgn():
    design = baseline("chen", 2, 8)
    assert point_of(design, Rician(rice_factor=0), 8) == point_of(design, "rayleigh", 8)
    assert agrees(point_of(design, Rician(rice_factor=1e300), 4), point_of(design, "awgn", 4, 10**5).ber)
