"""One user, against the closed forms in Proakis, Digital Communications."""

import math

import numpy as np
import pytest
from scipy.special import erfc

from core.analysis.union_bound import union_bound
from core.kernels.lanes import LANES
from core.kernels.random_lanes import new_state
from core.links import ml
from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.methods.baselines import baseline
from core.model.constellation import Constellation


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
    point, bound = point_of(design, channel, ebn0_db, errors=2000), union_bound(design, ebn0_db, channel)
    assert 0.8 * bound < point.ber and point.ci_low < bound


@pytest.mark.parametrize("channel", ["awgn", "rayleigh"])
@pytest.mark.parametrize(("k", "m"), [(1, 2), (3, 16), (7, 256)])
def test_decisions_are_the_nearest_points(k, m, channel):
    design = Constellation(np.random.default_rng(0).normal(size=(k, 2 * m)).view(complex))
    work, state = ml.workspace(design, channel, 0.5), new_state(np.random.SeedSequence(0))
    tally, halt = np.zeros(3, dtype=np.int64), np.zeros(1, dtype=np.int64)
    for _ in range(50):
        ml.run(work, state, 0, LANES, tally, halt)
        received = work.received[::2] + 1j * work.received[1::2]
        distances = (np.abs(received[:, None] - work.gains[:, None] * design.unit[..., None]) ** 2).sum(
            axis=0
        )
        assert np.array_equal(work.decided[0], distances.argmin(axis=0))
    assert tally[0] > 0
