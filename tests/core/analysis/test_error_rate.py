import math

import numpy as np
import pytest
from scipy.special import erfc

from core import BerSettings, InputError, LinkSettings, SingleUserLink, error_rate, load_source, simulate
from core.analysis.error_kernel import plain_weighted_errors, weighted_errors
from core.analysis.error_rate import error_floor
from core.analysis.required import ebn0_for_error_rate, required_ebn0
from core.analysis.spacing import spacing_needed
from core.analysis.tilting import Tilting
from core.analysis.union_bound import ebn0_needed, union_bound
from core.channels import as_channel
from core.channels.correlation import profile_correlation
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from tests.toys.channel import ToyChannel

BPSK = np.array([[1, -1]])
CCCP = load_source("gallery:cccp-2x16")
LINKS = [
    LinkSettings("awgn", antennas=2),
    LinkSettings("rayleigh"),
    LinkSettings("rician", antennas=2),
    LinkSettings("rayleigh", correlation=0.9),
    LinkSettings("rician", correlation=1),
    LinkSettings("rician", rice_factor=2, profile="tdl-c", spacing=2e6),
    LinkSettings("rician", rice_factor=1, estimation_error=0.1, antennas=2),
    LinkSettings("rayleigh", estimation_error=0.05, profile="tdl-a"),
    LinkSettings("rician", estimation_error=0.3, correlation=1, antennas=2),
    LinkSettings(ToyChannel(m=0.7, antennas=2)),
]


def combined_bpsk(snr, branches):
    """BPSK over independent Rayleigh branches of this mean SNR each (Proakis)."""
    wrong = 0.5 / (1 + snr + np.sqrt(snr * (1 + snr)))
    return wrong**branches * sum(math.comb(branches - 1 + n, n) * (1 - wrong) ** n for n in range(branches))


def gray_16qam_in_awgn(ebn0):
    tail = [erfc(n * np.sqrt(0.4 * ebn0)) / 2 for n in (1, 3, 5)]
    return (3 * tail[0] + 2 * tail[1] - tail[2]) / 4


def gray_16qam_in_rayleigh(ebn0):
    tail = [combined_bpsk(0.4 * n**2 * ebn0, 1) for n in (1, 3, 5)]
    return (3 * tail[0] + 2 * tail[1] - tail[2]) / 4


CLOSED_FORMS = {
    "AWGN": (baseline("qam", 1, 16), "awgn", [-5, 8, 18], gray_16qam_in_awgn),
    "Rayleigh": (baseline("qam", 1, 16), "rayleigh", [0, 30, 117], gray_16qam_in_rayleigh),
    "12 dimensions": (BPSK.repeat(12, 0), "rayleigh", [0, 18], lambda g: combined_bpsk(g / 12, 12)),
    "antennas": (baseline("qam", 3, 64), LinkSettings(antennas=3), [0, 37], lambda g: combined_bpsk(g, 3)),
    "one fade": (BPSK.repeat(3, 0), LinkSettings(correlation=1), [5, 114], lambda g: combined_bpsk(g, 1)),
    "Nakagami": (baseline("qam", 2, 16), ToyChannel(m=2), [5, 60], lambda g: combined_bpsk(g / 2, 2)),
    "estimate": (
        BPSK,
        LinkSettings(estimation_error=0.01),
        [0, 20, 100],
        lambda g: (1 - np.sqrt(0.99 * g / (1 + g))) / 2,
    ),
}


@pytest.mark.parametrize("case", CLOSED_FORMS)
def test_the_curve_is_the_closed_form_down_to_1e_12(case):
    design, link, values, exact = CLOSED_FORMS[case]
    found = error_rate(design, values, link)
    assert found.ber == pytest.approx(exact(10 ** (np.array(values) / 10)), rel=0.025, abs=0)
    assert (found.ci_high / found.ci_low < 1.04).all()


@pytest.mark.parametrize("case", ["AWGN", "Rayleigh", "antennas", "estimate"])
def test_the_interval_covers_the_closed_form(case):
    design, link, values, exact = CLOSED_FORMS[case]
    found = [error_rate(design, values[-1], link, precision=0.04, seed=seed) for seed in range(100)]
    errors = np.array([abs(at.ber - exact(10 ** (values[-1] / 10))) / (at.ci_high - at.ber) for at in found])
    assert (errors < 1).mean() >= 0.89
    assert (errors < 0.3).mean() < 0.7  # and it is not needlessly wide


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link.label)
def test_the_true_rate_is_the_simulated_one_and_lies_under_the_bound(link):
    (curve,) = simulate([SingleUserLink(CCCP, link)], BerSettings(ebn0_db=(0,), min_errors=40_000), workers=1)
    assert error_rate(CCCP, 0, link).ber == pytest.approx(curve.points[0].ber, rel=0.025)
    assert (error_rate(CCCP, [5, 25], link).ci_low <= union_bound(CCCP, [5, 25], link)).all()


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link.label)
def test_with_two_points_the_bound_is_the_true_rate(link):
    pair = np.array([[1, -0.2j], [0.3, 1 + 1j], [-1j, 0.5]])
    assert error_rate(pair, [0, 14], link).ber == pytest.approx(
        union_bound(pair, [0, 14], link), rel=0.025, abs=0
    )


@pytest.mark.parametrize("link", LINKS[1::3], ids=lambda link: link.label)
def test_the_kernel_agrees_with_its_plain_twin(link):
    tilting, seed = Tilting(CCCP.unit, link.model, 1e-3), np.random.SeedSequence(0)
    draws = tilting.draw(500, np.random.default_rng(0))
    fast, plain = weighted_errors(tilting, draws, seed), plain_weighted_errors(tilting, draws, seed)
    assert abs((fast - plain).mean()) < 3.5 * (fast - plain).std() / math.sqrt(500) < 0.06 * plain.mean()


def test_the_curve_shows_itself_as_a_table_and_a_figure():
    curve = error_rate(CCCP, [20, 10])
    assert curve.to_frame()["ber"].tolist() == list(curve.plot().data[0].y)[::-1] == curve.ber.tolist()
    assert len(error_rate(CCCP, 10).to_frame()) == 1 and "Rayleigh fading, BER" in repr(error_rate(CCCP, 10))


def test_a_point_does_not_depend_on_the_others():
    assert error_rate(CCCP, [3, 20]).ber[1] == error_rate(CCCP, 20).ber
    assert error_rate(CCCP, 140, "awgn").ber == 0


@pytest.mark.parametrize(
    ("source", "bound", "truth"),
    [
        ("baseline:qam-2x16", 45.74, 43.98),
        ("gallery:cccp-2x16", 28.16, 27.25),
        ("gallery:ber-2x64", 29.90, 27.96),
    ],
)
def test_designs_need_what_an_independent_program_found(source, bound, truth):
    design = load_source(source)
    assert ebn0_needed(design, 1e-5, "rayleigh") == pytest.approx(bound, abs=0.02)
    assert required_ebn0(design, "rayleigh").db == pytest.approx(truth, abs=0.05)


@pytest.mark.parametrize(("correlation", "bound"), [(0.9, 31.74), (0.99, 36.55), (1, 50.56)])
def test_the_correlated_bound_is_what_an_independent_program_found(correlation, bound):
    assert ebn0_needed(CCCP, 1e-5, LinkSettings(correlation=correlation)) == pytest.approx(bound, abs=0.02)


@pytest.mark.parametrize(
    ("channel", "exact", "ebn0_db"),
    [("awgn", gray_16qam_in_awgn, 5), ("rayleigh", gray_16qam_in_rayleigh, 50)],
)
def test_the_margin_of_the_required_ebn0_covers_the_closed_form(channel, exact, ebn0_db):
    design, model, ber = baseline("qam", 1, 16), as_channel(channel), exact(10 ** (ebn0_db / 10))
    found, margins = np.transpose([ebn0_for_error_rate(design, model, ber, 0.04, seed) for seed in range(50)])
    assert (abs(found - ebn0_db) <= margins).mean() >= 0.88 and margins.max() < 0.06


@pytest.mark.parametrize("rice_factor", [10, 20, 40])
@pytest.mark.parametrize("ber", [0.1, 1e-7, 1e-12])
def test_the_required_ebn0_is_found_on_either_side_of_a_shoulder(rice_factor, ber):
    link = LinkSettings("rician", rice_factor=rice_factor)
    needed = required_ebn0(BPSK, link, ber)
    assert needed.db == pytest.approx(ebn0_needed(BPSK, ber, link), abs=2 * needed.margin_db)


def test_a_target_under_the_error_floor_is_never_reached():
    link = LinkSettings(estimation_error=0.01)
    assert error_floor(BPSK, link) == pytest.approx((1 - math.sqrt(0.99)) / 2, rel=0.02)
    assert error_floor(BPSK, "rayleigh") == 0
    assert required_ebn0(BPSK, link, 2e-3).db == math.inf
    ratio = (1 - 2 * 3e-3) ** 2 / 0.99
    assert required_ebn0(BPSK, link, 3e-3).db == pytest.approx(10 * math.log10(ratio / (1 - ratio)), abs=0.3)


def test_the_bound_stands_in_where_there_is_no_true_rate():
    codebook = build_codebook(baseline("chen", 2, 4))
    assert required_ebn0(codebook, "rayleigh") == (ebn0_needed(codebook, 1e-5, "rayleigh"), 0, "bound")
    with pytest.raises(InputError, match="simulate its error rate"):
        error_rate(codebook, 10)
    with pytest.raises(InputError, match="too many pairs"):
        error_rate(baseline("qam", 1, 4096), 10)


def test_a_users_correlation_follows_the_distance_between_its_resources():
    spread = np.array([[[1], [-1]], [[0], [0]], [[1], [-1]]])
    assert union_bound(spread, 20, LinkSettings(correlation=0.9)) == pytest.approx(
        union_bound(BPSK.repeat(2, 0), 20, LinkSettings(correlation=0.81))
    )


def test_the_spacing_for_1_db_is_where_the_closed_form_puts_it():
    """With two dimensions and few errors, a correlation ρ costs −5 log10(1 − |ρ|²) dB."""
    link = LinkSettings(profile="tdl-b", delay_spread=300e-9)
    rho = abs(profile_correlation("tdl-b", 300e-9, np.array(spacing_needed(BPSK.repeat(2, 0), link))))
    assert -5 * math.log10(1 - rho**2) == pytest.approx(1, abs=0.08)
    assert spacing_needed(baseline("qam", 2, 16), link) == 0  # it has no diversity to lose
    with pytest.raises(InputError, match="choose a delay profile"):
        spacing_needed(CCCP, "rayleigh")
