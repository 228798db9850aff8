"""Slow, correlated and estimated fading, and the phases of a line of sight, from the gains to the decoder."""

import math

import numpy as np
import pytest

from core import BerSettings, LinkSettings, ScmaLink, SingleUserLink, build_codebook, load_source, simulate
from core.analysis.information import information
from core.analysis.outage import outage_probability
from core.links.coded import with_code
from core.links.information import detector_gmi, link_information
from core.links.soft import beliefs, bit_llrs, decide, transmit
from core.methods.baselines import baseline
from core.studies.link_bounds import suited_coded_ebn0
from tests.core.links.compiled_frames import compiled_frames

CCCP, CHEN = load_source("gallery:cccp-2x16"), build_codebook(baseline("chen", 2, 4))
SYSTEMS = [
    SingleUserLink(CCCP, LinkSettings("rician", rice_factor=1, profile="tdl-b", estimation_error=0.1)),
    ScmaLink(CHEN, LinkSettings("uplink", rice_factor=4, antennas=2)),
    ScmaLink(CHEN, LinkSettings("uplink", rice_factor=1, correlation=0.9, estimation_error=0.05)),
    ScmaLink(build_codebook(CHEN), LinkSettings("downlink", profile="tdl-c", estimation_error=0.2)),
]


def point(link, ebn0_db, **limits):
    return simulate([link], BerSettings(ebn0_db=(ebn0_db,), **limits), workers=1)[0].points[0]


@pytest.mark.parametrize("link", SYSTEMS, ids=lambda link: link.model.label)
def test_the_kernel_decides_as_the_plain_detector_does_on_the_same_frames(link):
    run = compiled_frames(link, 8, 256)
    plain = bit_llrs(link, 8, run.received, run.gains)
    assert np.clip(run.llrs, -20, 20) == pytest.approx(np.clip(plain, -20, 20), abs=0.25)


@pytest.mark.parametrize("link", SYSTEMS, ids=lambda link: link.model.label)
def test_the_kernel_counts_what_the_plain_link_counts(link):
    frames = 15_000 // link.users
    sent, known, received = transmit(link, -1, frames, np.random.default_rng(0))
    logs = beliefs(link, -1, known, received)[:, -1]
    decided = logs.argmax(axis=2) if link.users == 1 else decide(link.algorithm.llrs(logs))
    wrong = np.bitwise_count(sent ^ decided).sum(axis=1) / link.bits_per_frame
    counted = point(link, -1, min_errors=50_000).ber
    assert abs(counted - wrong.mean()) < 3.5 * wrong.std() / math.sqrt(frames) < 0.2 * counted


@pytest.mark.parametrize("phases", ["own", "shared"])
@pytest.mark.parametrize("compiled", [True, False])
def test_the_estimates_have_the_stated_covariance(phases, compiled):
    settings = LinkSettings(
        "uplink",
        rice_factor=1,
        line_of_sight=phases,
        profile="tdl-a",
        spacing=1e6,
        estimation_error=0.2,
        antennas=2,
    )
    link = ScmaLink(CHEN, settings, 1)
    known = (
        compiled_frames(link, 0, 8192).gains
        if compiled
        else transmit(link, 0, 8192, np.random.default_rng(0))[1]
    )
    known = known[:, :, link.graph].reshape(8192, -1)
    places, users = np.tile(np.nonzero(link.graph), 2)
    senders = users + 6 * (np.arange(24) // 12)
    together = senders[:, None] == senders
    scattered = link.fading.covariance(4)[np.ix_(places, places)] * together
    expected = 0.5 * (together if phases == "own" else 1) + 0.5 * 0.8 * scattered
    assert known.T @ known.conj() / 8192 == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(("channel", "distinct"), [("awgn", 1), ("downlink", 4), ("uplink", 24)])
def test_who_shares_a_gain(channel, distinct):
    gains = transmit(ScmaLink(CHEN, channel), 0, 1, np.random.default_rng(0))[1]
    assert gains.shape == (1, 1, 4, 6) and len(np.unique(gains)) == distinct


def test_bpsk_with_an_estimation_error_has_the_closed_form():
    found = point(SingleUserLink([[1, -1]], LinkSettings(estimation_error=0.05)), 20, min_errors=40_000)
    assert found.ber == pytest.approx((1 - math.sqrt(0.95 * 100 / 101)) / 2, rel=0.015)


@pytest.mark.parametrize("symbols", [2, 5, 16, 100, 3000])
def test_slow_gains_hold_for_exactly_one_block(symbols):
    link = SingleUserLink([[1, -1]], LinkSettings(fading="slow"))
    sizes = link.soft_output(np.zeros((6000, 1), int), 0, block_symbols=symbols).reshape(-1, 6000)[0]
    gains = link.gains(link.graph).draw(np.random.default_rng(np.random.SeedSequence(0)), 6000)[0]
    powers = (abs(gains.ravel()) ** 2).repeat(symbols)[:6000]
    noise = (sizes - 4 * powers) / np.sqrt(8 * powers)  # an LLR has the mean 4|h|²/N0 and twice that variance
    assert noise.std() == pytest.approx(1, abs=0.04) and abs(noise).max() < 4.5


def test_without_a_code_slow_fading_is_fast_fading():
    assert point(SingleUserLink(CCCP, LinkSettings(fading="slow")), 10) == point(
        SingleUserLink(CCCP, "rayleigh"), 10
    )


@pytest.mark.parametrize("settings", [{}, {"correlation": 0.8, "estimation_error": 0.02}])
def test_the_5g_code_comes_within_about_a_db_of_the_outage(settings):
    link = LinkSettings(fading="slow", outage=0.1, code_rate=3 / 4, block=1024, **settings)
    found = point(SingleUserLink(CCCP, link), 12, min_errors=300)
    ideal, behind = outage_probability(CCCP, [12, 10.5], 3 / 4, link)
    assert ideal < found.bler < behind


def test_a_slow_run_resumes_with_the_counts_of_an_unbroken_one():
    link = with_code(
        ScmaLink(CHEN, LinkSettings("uplink", fading="slow", estimation_error=0.01, code_rate=0.5, block=50))
    )
    short, long = (BerSettings(ebn0_db=(8,), min_errors=10**6, max_bits=bits) for bits in (10_000, 60_000))
    resumed = simulate([link], long, workers=2, resume=simulate([link], short, workers=1))
    assert resumed[0].points == simulate([link], long, workers=1)[0].points


@pytest.mark.parametrize(
    "settings",
    [
        {"correlation": 0.95},
        {"estimation_error": 0.1},
        {"estimation_error": 0.05, "profile": "tdl-a", "antennas": 2},
    ],
)
def test_the_gmi_is_that_of_the_detectors_llrs(settings):
    link = SingleUserLink(CCCP, LinkSettings("rician", rice_factor=0.5, **settings))
    sent = np.random.default_rng(0).integers(16, size=(200_000, 1))
    signs = 1 - 2 * (sent[..., None] >> np.arange(4)[::-1] & 1)
    carried = 4 - 4 * np.logaddexp(0, -signs * link.soft_output(sent, 5)).mean() / math.log(2)
    assert information(CCCP, 5, link.settings).gmi == pytest.approx(carried, abs=0.02)


def test_one_scma_user_in_slow_fading_carries_what_one_user_does():
    settings = LinkSettings(fading="slow", outage=0.2, estimation_error=0.02)
    alone = ScmaLink(build_codebook(CCCP, [[1], [1]]), settings.replace(channel="uplink"))
    found, exact = detector_gmi(alone, 8, frames=2**21, workers=1), information(CCCP, 8, settings)
    assert found == pytest.approx(exact.gmi, abs=0.1)
    assert link_information(alone, 8, workers=1).gaussian_limit == pytest.approx(
        exact.gaussian_limit, abs=0.1
    )


def test_the_automatic_ebn0_values_of_a_slow_link_span_its_target():
    for name, bler in (("qam", 1e-2), ("rotated-qam", 1e-1)):
        link = SingleUserLink(baseline(name, 2, 16), LinkSettings(fading="slow", code_rate=1 / 2, block=128))
        values = suited_coded_ebn0(link, 1 / 2, 128, bler)
        first, last = (
            point(link, value, min_errors=100, max_bits=10**6).bler for value in (values[0], values[-1])
        )
        assert first > bler > last
