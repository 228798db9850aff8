import numpy as np
import pytest
from scipy.special import exp1, logsumexp

from core.analysis.information import ebn0_for_rate, gaussian_ebn0_for_rate, gaussian_limit, information
from core.channels import as_channel
from core.files import load
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.store.sources import load_source
from tests.toys.channel import ToyChannel


def snr_db(design, bitwise):
    """Es / (K·N0) at which the information is 0.8·log2 M in AWGN."""
    return ebn0_for_rate(design, 0.8, bitwise=bitwise) + 10 * np.log10(0.8 * np.log2(design.m) / design.k)


def plain_information(design, ebn0_db, channel, count=2**16):
    """The definitions, by Monte Carlo, with complex gains at every antenna."""
    rng, points, bits = np.random.default_rng(1), design.unit, int(np.log2(design.m))
    n0, sent = 10 ** (-ebn0_db / 10) / bits, np.arange(count) % design.m
    gains = channel.draw(rng, (count, channel.antennas, design.k))
    noise = rng.normal(size=(*gains.shape, 2)).view(complex)[..., 0] * np.sqrt(n0 / 2)
    received = gains * points.T[sent, None] + noise
    match, power = (received.conj() * gains).sum(axis=1), (np.abs(gains) ** 2).sum(axis=1)
    logs = (2 * (match @ points).real - power @ np.abs(points) ** 2) / n0
    posterior = np.exp(logs - logsumexp(logs, axis=1, keepdims=True))
    differ = np.arange(design.m) ^ sent[:, None]
    mi = bits + np.log2(posterior[np.arange(count), sent])
    gmi = bits + sum(np.log2((posterior * (differ >> b & 1 == 0)).sum(axis=1)) for b in range(bits))
    return [pytest.approx(v.mean(), abs=3.5 * v.std() / np.sqrt(count)) for v in (mi, gmi)]


# The ICT Lab of TU Eindhoven lists these thresholds.
@pytest.mark.parametrize(
    ("name", "k", "m", "mi_db", "gmi_db"),
    [
        ("repeated-psk", 1, 8, 8.098, 8.107),
        ("qam", 1, 16, 10.156, 10.161),
        ("qam", 1, 64, 15.425, 15.430),
        ("qam", 2, 256, 10.156, 10.161),
    ],
)
def test_thresholds_are_the_published_ones(name, k, m, mi_db, gmi_db):
    design = baseline(name, k, m)
    assert (snr_db(design, False), snr_db(design, True)) == pytest.approx((mi_db, gmi_db), abs=0.03)


def test_the_threshold_of_a_four_dimensional_packing_is_the_published_one(reference):
    assert snr_db(load(reference / "c4_32_X.txt"), False) == pytest.approx(5.502, abs=0.03)


@pytest.mark.parametrize(
    "channel",
    [as_channel("awgn", antennas=2), as_channel("rayleigh"), as_channel("rician", antennas=3), ToyChannel()],
    ids=lambda channel: channel.label,
)
def test_it_agrees_with_the_plain_definitions(channel):
    design = load_source("gallery:cccp-2x8")
    result = information(design, -1.0, channel)
    assert [result.mi, result.gmi] == plain_information(design, -1.0, channel)


@pytest.mark.parametrize("k", [1, 4, 8])
@pytest.mark.parametrize("ebn0_db", [-8, 0, 8, 16])
def test_bpsk_in_every_dimension_is_right_to_a_hundredth_of_a_bit_in_fading(k, ebn0_db):
    z, weights = np.polynomial.hermite_e.hermegauss(80)
    logarithms = np.arange(-20, 4, 0.1)  # of the exponential power gain
    mean = 4 * 10 ** (ebn0_db / 10) * np.exp(logarithms)[:, None]
    lost = np.logaddexp(0, -mean - np.sqrt(2 * mean) * z) @ weights / weights.sum() / np.log(2)
    exact = k * (1 - 0.1 * lost @ np.exp(logarithms - np.exp(logarithms)))
    result = information(baseline("qam", k, 2**k), ebn0_db, "rayleigh")
    assert (result.mi, result.gmi) == pytest.approx((exact, exact), abs=0.01)


@pytest.mark.parametrize("ebn0_db", [-20, 0, 20, 100])
def test_the_gaussian_limit_has_its_closed_forms(ebn0_db):
    snr = 10 ** (ebn0_db / 10) * 4 / 2
    assert gaussian_limit(2, 16, ebn0_db, as_channel("awgn", antennas=3)) == pytest.approx(
        2 * np.log2(1 + 3 * snr)
    )
    ergodic = 2 * np.exp(1 / snr) * exp1(1 / snr) / np.log(2)
    assert gaussian_limit(2, 16, ebn0_db, "rayleigh") == pytest.approx(ergodic, abs=1e-4)


@pytest.mark.parametrize("rate", [0.01, 0.5, 0.99])
def test_the_gaussian_threshold_is_shannons(rate):
    assert gaussian_ebn0_for_rate(2, 64, rate) == pytest.approx(
        10 * np.log10((2 ** (3 * rate) - 1) / (3 * rate)), abs=2e-3
    )


def test_the_rice_factor_leads_from_rayleigh_fading_to_awgn():
    design, factors = load_source("gallery:ber-2x16"), (0, 1, 10, 999, 1001, 1e300)
    values = [information(design, 2, as_channel("rician", rice_factor=factor)).gmi for factor in factors]
    assert values[0] == information(design, 2, "rayleigh").gmi
    assert values[-1] == pytest.approx(information(design, 2, "awgn").gmi)
    assert values == sorted(values)
    assert values[3] == pytest.approx(values[4], abs=2e-5)


@pytest.mark.parametrize("channel", ["awgn", "rayleigh", "rician"])
def test_it_rises_from_nothing_to_all_the_bits_with_no_nan(channel):
    design = Constellation(np.random.default_rng(0).normal(size=(3, 64)).view(complex))
    results = [information(design, db, channel, samples=4096) for db in (-300, *range(-30, 101, 5), 300)]
    assert all(0 <= r.gmi <= r.mi <= min(5, r.gaussian_limit) for r in results)
    assert (np.diff([r.gmi for r in results]) > -1e-6).all()
    assert (results[1].mi, results[-2].gmi) == pytest.approx((0, 5), abs=0.01)


def test_labels_change_the_gmi_and_not_the_mi():
    gray = baseline("qam", 1, 16)
    ours, other = (information(d, 3) for d in (gray, Constellation(np.roll(gray.points, 1, axis=1))))
    assert other.mi == pytest.approx(ours.mi, abs=0.003)
    assert other.gmi < ours.gmi - 0.3


@pytest.mark.parametrize("rate", [0.01, 0.3, 0.99])
def test_at_the_threshold_the_gmi_is_the_rate(rate):
    design = load_source("gallery:med-2x32")
    uncoded_db = ebn0_for_rate(design, rate, "rayleigh") + 10 * np.log10(rate)
    assert information(design, uncoded_db, "rayleigh").gmi == pytest.approx(5 * rate, abs=3e-4)


def test_points_that_cannot_be_told_apart_never_carry_a_high_rate():
    assert ebn0_for_rate(Constellation(np.array([[1, 1 + 1e-14, -1, -1 + 1e-14]])), 0.8) == np.inf


def test_bad_input_is_refused_with_its_rule():
    qam = baseline("qam", 2, 4)
    with pytest.raises(InputError, match="power of two"):
        information(Constellation(np.array([[0, 1, 2]])), 0)
    with pytest.raises(InputError, match="code rate must be a number from"):
        ebn0_for_rate(qam, 1)
    with pytest.raises(InputError, match="Eb/N0"):
        information(qam, np.nan)
    with pytest.raises(InputError, match="not a codebook"):
        information(build_codebook(qam), 0)
