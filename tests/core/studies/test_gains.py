import math

import numpy as np
import pytest
from scipy.special import erfcinv

from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.model.constellation import Constellation
from core.studies.gains import Decibels, crossing, gain
from core.studies.simulations import Run, simulate_runs

BPSK = SingleUserLink(Constellation([[1, -1]]), "awgn")


def curve(*ebn0_db, **limits):
    return simulate([BPSK], BerSettings(ebn0_db=ebn0_db, **limits), workers=1)[0]


def test_the_margin_of_a_crossing_covers_the_exact_value_of_bpsk_and_is_not_much_too_wide():
    exact = 20 * math.log10(erfcinv(2e-2))
    found = [crossing(curve(3.8, 4.8, min_errors=10**6, max_bits=20_000, seed=n), 1e-2) for n in range(200)]
    errors = np.array([abs(each.db - exact) / each.margin_db for each in found])
    assert np.mean(errors < 1) >= 0.91 and np.mean(errors < 0.5) <= 0.78  # a normal law has 0.95 and 0.67


def test_the_margin_holds_where_a_run_closes_in_on_the_target_with_few_errors():
    exact = 20 * math.log10(erfcinv(2e-3))
    settings = (BerSettings(ebn0_db=(2, 5, 8, 11), max_bits=3000, seed=seed) for seed in range(100))
    runs = [Run(BPSK, each, 1e-3) for each in settings]
    found = filter(None, (run.needed(simulate_runs([run])[0]) for run in runs))
    errors = np.array([abs(each.db - exact) / each.margin_db for each in found])
    assert len(errors) > 90 and np.mean(errors < 1) >= 0.91 and errors.max() < 3


def test_no_crossing_is_read_from_a_point_with_no_errors_or_beyond_the_ends():
    assert crossing(curve(4, 14, max_bits=10**5), 1e-3) is None
    assert crossing(curve(0, 2), 1e-3) is None


def test_no_crossing_is_read_from_a_handful_of_errors():
    fading = SingleUserLink(BPSK.design, "rayleigh")

    def near_the_target(bits, seed):
        settings = BerSettings(ebn0_db=(22, 26), min_errors=10**6, max_bits=bits, seed=seed)
        return simulate([fading], settings, workers=1)[0]

    few = [near_the_target(2000, seed) for seed in range(20)]
    through = [c for c in few if c.points[0].ber >= 1e-3 >= c.points[1].ber > 0]
    assert through and not any(crossing(c, 1e-3) for c in through)
    assert crossing(near_the_target(200_000, 0), 1e-3).db == pytest.approx(23.97, abs=0.6)


@pytest.mark.parametrize(
    ("ours", "theirs", "words"),
    [
        (Decibels(10), Decibels(10.04), "about the same"),
        (Decibels(10), Decibels(10.06), "0.06 dB less"),
        (Decibels(10, 0.3), Decibels(10.45, 0.4), "about the same"),
        (Decibels(10.55, 0.3), Decibels(10, 0.4), "0.55 ± 0.50 dB more"),
        (Decibels(10), Decibels(math.inf), "far less"),
        (Decibels(math.inf), Decibels(math.inf), "about the same"),
    ],
)
def test_a_gain_is_a_tie_when_it_is_small_or_within_its_margin(ours, theirs, words):
    assert gain(ours, theirs).words() == words
