"""The lessons' answers are true."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.special import erfc

from core.analysis.metrics import measure, pair_distances
from core.methods.results import Stop
from core.studies import behind_a_code, lessons


def test_the_noise_cloud_errs_as_qpsk_does_and_least_at_a_right_angle():
    wrong = lessons.noise_cloud(lessons.squeezed_qpsk(90), 3, symbols=200_000).wrong.mean()
    assert wrong == pytest.approx(1 - (1 - erfc(math.sqrt(10**0.3)) / 2) ** 2, rel=0.03)
    assert lessons.noise_cloud(lessons.squeezed_qpsk(50), 3).wrong.mean() > 2 * wrong


def test_a_fade_makes_qpsk_collide_and_a_turn_parts_it():
    designs = [lessons.turned_qpsk(angle) for angle in range(46)]
    parted = [lessons.faded(design, 0)[1] for design in designs]
    assert parted[0] == 0
    assert abs(np.argmax(parted) - math.degrees(math.atan(0.5))) < 1
    assert (
        abs(1 + np.argmax([measure(design).mpd for design in designs[1:-1]]) - math.degrees(math.atan(2)) / 2)
        < 1
    )
    assert [measure(design).med for design in designs] == pytest.approx([math.sqrt(2)] * 46)


def test_the_steps_keep_their_distance_and_end_at_the_least_energy():
    frames = lessons.plane_steps()
    assert all(pair_distances(frame[None]).euclidean.min() >= 1 - 1e-6 for frame in frames)
    assert (abs(frames[-1]) ** 2).sum() == pytest.approx(2, abs=1e-4)
    for before, after in pairwise(frames):
        place, outward = lessons.linearised_limit(before[0] - before[1], 0)
        assert ((after[0] - after[1] - place) * outward.conjugate()).real >= -1e-6


def test_lambda_first_lowers_the_errors_in_fading_and_then_raises_those_in_noise():
    lambdas = lessons.stored_lambdas()
    noise, fading = ({v: lessons.errors_per_million(v, c) for v in lambdas} for c in ("awgn", "rayleigh"))
    assert noise[1.5] <= 1.01 * min(noise.values())
    assert fading[1.5] < 0.85 * fading[0]
    assert min(fading.values()) > 0.9 * fading[1.5]
    assert noise[5] > 2 * noise[1.5]
    assert all((lessons.design_at(lam).stop == Stop.UNBOUNDED) == (lam > 6) for lam in lambdas)


def test_equal_users_collide_and_a_rotation_or_unequal_power_separates_them():
    same = lessons.shared_resource(0, 1)
    assert (same.med, same.collides.sum()) == (0, 12)  # only the four corners of a 3 × 3 grid are unique
    rotated = [lessons.shared_resource(angle, 1).med for angle in range(46)]
    assert (np.argmax(rotated), max(rotated)) == (30, pytest.approx(math.sqrt(3) - 1))
    weaker = [lessons.shared_resource(0, percent / 100).med for percent in range(5, 101, 5)]
    assert (np.argmax(weaker), max(weaker)) == (4, pytest.approx(2 / math.sqrt(5)))


def test_the_gain_of_the_papers_design_survives_only_a_weak_code():
    rates = behind_a_code.RATES
    papers, best = ({r: behind_a_code.gain_db(n, "rayleigh", r) for r in rates} for n in ("cccp", "ber"))
    assert [rate for rate in rates if papers[rate] > 0] == [0.9, 0.95]
    assert papers[0.5] == pytest.approx(-2.3, abs=0.15)
    assert min(best.values()) > -0.2
    assert best[0.8] == pytest.approx(0.95, abs=0.15)
    assert "16.7 dB less power than plain Gray QAM with no code, but 2." in behind_a_code.finding()


def test_in_slow_fading_it_wins_from_rate_0_6_unless_the_dimensions_fade_together():
    apart, together = (
        [rate for rate in (0.3, 0.5, 0.6, 0.95) if behind_a_code.gain_db("cccp", link, rate) > 0]
        for link in (behind_a_code.SLOW, behind_a_code.SLOW.replace(correlation=1))
    )
    assert (apart, together) == ([0.6, 0.95], [])
