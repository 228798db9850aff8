import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.stats import gamma, ncx2

from core import LinkSettings, ebn0_for_rate, information, load_source
from core.analysis.information import gaussian_ebn0_for_rate
from core.analysis.outage import outage_boundary, outage_probability
from core.analysis.required import required_ebn0
from core.methods.baselines import baseline
from tests.toys.channel import ToyChannel

CCCP, QPSK = load_source("gallery:cccp-2x16"), baseline("qam", 1, 4)
SLOW = LinkSettings(fading="slow")


@pytest.mark.parametrize(
    ("link", "quantile"),
    [
        (SLOW, -math.log(0.99)),
        (SLOW.replace(antennas=3, outage=1e-3), gamma.ppf(1e-3, 3)),
        (SLOW.replace(channel="rician", outage=0.1), ncx2.ppf(0.1, 2, 10) / 12),
        (LinkSettings(ToyChannel(m=2), fading="slow"), gamma.ppf(0.01, 2) / 2),
    ],
    ids=["Rayleigh", "antennas", "Rician", "Nakagami"],
)
def test_one_dimension_needs_the_awgn_threshold_plus_the_depth_of_the_fade(link, quantile):
    exact = ebn0_for_rate(QPSK, 0.6, "awgn") - 10 * math.log10(quantile)
    assert ebn0_for_rate(QPSK, 0.6, link) == pytest.approx(exact, abs=0.05)


def test_dimensions_that_fade_together_have_no_diversity():
    exact = ebn0_for_rate(CCCP, 0.75, "awgn") - 10 * math.log10(-math.log(0.99))
    assert ebn0_for_rate(CCCP, 0.75, SLOW.replace(correlation=1)) == pytest.approx(exact, abs=0.15)


@pytest.mark.parametrize(
    ("source", "code_rate", "needed"),
    [
        ("baseline:qam-2x16", 1 / 2, 12.70),
        ("gallery:cccp-2x16", 3 / 4, 15.82),
        ("gallery:ber-2x16", 1 / 3, 11.54),
    ],
)
def test_designs_need_what_an_independent_program_found(source, code_rate, needed):
    found = required_ebn0(load_source(source), SLOW.replace(code_rate=code_rate))
    assert (found.db, found.basis) == (pytest.approx(needed, abs=0.08), "outage")


def test_gaussian_symbols_need_what_the_integral_gives():
    def outage(ebn0_db):
        snr = 2 * 10 ** (ebn0_db / 10) / 2  # 2 bits in 2 dimensions
        return quad(lambda u: math.exp(-u) * -math.expm1((1 - 4 / (1 + snr * u)) / snr), 0, 3 / snr)[0]

    exact = brentq(lambda ebn0_db: outage(ebn0_db) - 0.01, 0, 30)
    assert gaussian_ebn0_for_rate(2, 16, 1 / 2, SLOW) == pytest.approx(exact, abs=0.03)


def test_gray_qam_loses_its_diversity_above_rate_one_half():
    for code_rate, diversity in ((1 / 3, 2), (3 / 4, 1)):
        before, after = outage_probability(baseline("qam", 2, 16), [22, 27], code_rate, SLOW)
        assert 2 * math.log10(before / after) == pytest.approx(diversity, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("rice_factor", [0, 3])
def test_the_margin_covers_the_closed_form(rice_factor):
    """QPSK that is repeated in two dimensions meets the mean of their powers."""
    quantile = ncx2.ppf(0.05, 4, 4 * rice_factor + 1e-12) / (4 + 4 * rice_factor)
    exact = ebn0_for_rate(QPSK, 0.5, "awgn") - 10 * math.log10(quantile)
    link = SLOW.replace(channel="rician", rice_factor=rice_factor, outage=0.05)
    found = [outage_boundary(baseline("repeated-qam", 2, 4), 0.5, link, seed=seed) for seed in range(40)]
    assert np.mean([abs(each.ebn0_db - exact) <= each.margin_db for each in found]) >= 0.85
    assert np.mean([each.margin_db for each in found]) < 0.08


def test_the_boundary_lies_where_the_gmi_is_the_rate():
    boundary = outage_boundary(CCCP, 0.75, SLOW)
    assert boundary.weights.sum() == pytest.approx(1)
    for gains in boundary.gains[:: len(boundary.gains) // 4]:
        faded = CCCP.unit * gains[:, None]
        at = boundary.ebn0_db + 10 * math.log10(0.75 * (abs(faded) ** 2).sum(axis=0).mean())
        assert information(faded, at, "awgn").gmi == pytest.approx(3, abs=0.15)


def test_in_slow_fading_the_information_is_that_of_all_but_the_outage():
    found = information(CCCP, ebn0_for_rate(CCCP, 0.5, SLOW) + 10 * math.log10(0.5), SLOW)
    assert found.gmi == pytest.approx(2, abs=0.04)
    assert found.gmi < found.mi < found.gaussian_limit
