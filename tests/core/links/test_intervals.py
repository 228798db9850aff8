import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

from core.links.curves import BerSettings
from core.links.intervals import ber_interval
from core.links.links import ScmaLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.baselines import baseline


@pytest.mark.parametrize("errors", [0, 1, 17, 100])
def test_one_bit_a_frame_gives_the_exact_binomial_interval(errors):
    assert ber_interval(100, 1, errors, errors) == pytest.approx(
        tuple(binomtest(errors, 100).proportion_ci())
    )


def test_no_errors_gives_the_upper_limit_of_the_frame_error_rate():
    assert ber_interval(1000, 12, 0, 0) == pytest.approx((0, 1 - 0.025 ** (1 / 1000)))


@given(st.lists(st.integers(0, 12), min_size=1, max_size=50))
def test_the_interval_holds_the_estimate(errors):
    low, high = ber_interval(len(errors), 12, sum(errors), sum(e * e for e in errors))
    assert 0 <= low <= sum(errors) / (12 * len(errors)) <= high <= 1 and low < high


@pytest.mark.parametrize("wrong_frames", [1, 10, 100, 3000])
@pytest.mark.parametrize("bursts", [{1: 1.0}, {12: 1.0}, {1: 0.9, 10: 0.1}, {1: 0.4, 2: 0.3, 4: 0.2, 7: 0.1}])
def test_coverage_with_known_bursts(bursts, wrong_frames):
    frames, lengths = 100_000, np.array(list(bursts))
    chances = np.array(list(bursts.values())) * wrong_frames / frames
    counts = np.random.default_rng(0).multinomial(frames, [*chances, 1 - chances.sum()], 2000)[:, :-1]
    low, high = np.transpose([ber_interval(frames, 12, row @ lengths, row @ lengths**2) for row in counts])
    truth = chances @ lengths / 12
    coverage = np.mean((low <= truth) & (truth <= high))
    assert coverage > 0.935  # 95%, less three standard deviations of this experiment
    assert coverage < 0.97 or wrong_frames < 3000


def test_coverage_on_a_real_link_with_the_stop_rule_where_a_binomial_interval_fails():
    link = ScmaLink(build_codebook(baseline("chen", 2, 4)), "uplink")

    def point(errors, seed):
        settings = BerSettings(ebn0_db=(9,), min_errors=errors, max_bits=10**9, seed=seed)
        return simulate([link], settings, workers=1)[0].points[0]

    truth, points = point(300_000, 1000).ber, [point(200, seed) for seed in range(400)]
    binomial = [ber_interval(p.bits, 1, p.bit_errors, p.bit_errors) for p in points]
    assert np.mean([p.ci_low <= truth <= p.ci_high for p in points]) > 0.92
    assert np.mean([low <= truth <= high for low, high in binomial]) < 0.85
