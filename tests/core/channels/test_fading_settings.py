import numpy as np
import pytest

from core import InputError, LinkSettings, build_codebook
from core.channels import Awgn
from core.channels.correlation import PROFILES, lower_root
from core.methods.baselines import baseline


@pytest.mark.parametrize(
    ("profile", "delay_spread", "spacing", "measured"),
    [
        ("tdl-a", 30e-9, 3.6e6, [1.001, 0.741 - 0.396j, 0.557 - 0.484j]),
        ("tdl-b", 100e-9, 720e3, [1.000, 0.865 - 0.283j, 0.669 - 0.351j]),
        ("tdl-c", 300e-9, 360e3, [1.005, 0.840 - 0.327j, 0.635 - 0.541j]),
    ],
)
def test_the_correlation_of_subcarriers_is_that_of_sionnas_channel(profile, delay_spread, spacing, measured):
    """E[h_k·h_0*] over 200,000 draws of Sionna 2.2.0's `TDL`, through `cir_to_ofdm_channel`."""
    link = LinkSettings(profile=profile, delay_spread=delay_spread, spacing=spacing)
    assert link.model.covariance(3)[:, 0] == pytest.approx(measured, abs=0.007)


@pytest.mark.parametrize("profile", PROFILES)
def test_a_profile_has_a_delay_spread_of_one(profile):
    delays, powers_db = np.array(PROFILES[profile])
    assert np.cov(delays, aweights=10 ** (powers_db / 10), ddof=0) == pytest.approx(1, abs=0.002)


@pytest.mark.parametrize("settings", [{"correlation": 0.5}, {"correlation": 1}, {"profile": "tdl-c"}])
def test_the_root_of_a_covariance_is_triangular_also_where_that_is_singular(settings):
    covariance = LinkSettings(**settings).model.covariance(40)
    root = lower_root(covariance)
    assert root @ root.conj().T == pytest.approx(covariance, abs=1e-10)
    assert not np.triu(root, 1).any()


@pytest.mark.parametrize(
    ("channel", "settings", "why"),
    [
        ("awgn", {"fading": "slow"}, "since it does not fade"),
        ("awgn", {"estimation_error": 0.1}, "since it does not fade"),
        ("toy", {"correlation": 0.5}, "since its gains are not Gaussian"),
        ("uplink-toy", {"estimation_error": 0.1}, "since its gains are not Gaussian"),
        ("rayleigh", {"outage": 0.1}, "unless you also set --fading slow"),
        ("rayleigh", {"spacing": 1e6}, "unless you also set --profile"),
        ("rayleigh", {"correlation": 0.5, "profile": "tdl-a"}, "sets the correlation itself"),
        ("uplink", {"line_of_sight": "shared"}, "unless you also set --rice-factor"),
        ("downlink", {"rice_factor": 5, "line_of_sight": "shared"}, "choose the channel uplink"),
        ("rayleigh", {"code_rate": 0.5, "payload": 100, "block": 100}, "make a block of 116 bits"),
    ],
)
def test_a_combination_without_a_meaning_says_why(channel, settings, why, toy_channel):
    with pytest.raises(InputError, match=why):
        LinkSettings(channel, **settings)


def test_a_channel_object_refuses_what_it_lacks():
    with pytest.raises(InputError, match="does not fade"):
        Awgn(fading="slow")
    assert LinkSettings("awgn", fading="fast", correlation=0) == LinkSettings("awgn")


def test_every_setting_survives_json_and_an_address():
    link = LinkSettings(
        "uplink",
        rice_factor=2,
        line_of_sight="shared",
        fading="slow",
        outage=0.1,
        profile="tdl-b",
        delay_spread=3e-7,
        estimation_error=0.01,
        code_rate=1 / 2,
        payload=288,
    )
    assert LinkSettings.from_json(link.to_json()) == LinkSettings.from_query(link.to_query()) == link
    assert "TDL-B, delay spread 300 ns, dimensions 360 kHz apart" in link.label
    assert link.replace(channel="awgn") == LinkSettings("awgn", code_rate=1 / 2, payload=288)
    assert (link.block, link.replace(payload=100).block, link.replace(payload=None).block) == (304, 116, 512)
    assert LinkSettings(correlation=0.5).replace(profile="tdl-a") == LinkSettings(profile="tdl-a")


def test_a_stored_uplink_keeps_the_phases_that_it_had():
    own = LinkSettings("uplink", rice_factor=5)
    assert own.line_of_sight == "own" and LinkSettings.from_stored(own.as_dict()) == own
    assert LinkSettings.from_stored({"channel": "uplink", "rice_factor": 5}) == own.replace(
        line_of_sight="shared"
    )
    assert LinkSettings.from_stored({"channel": "uplink", "rice_factor": 0}) == LinkSettings("uplink")
    assert build_codebook(baseline("qam", 1, 2), [[1, 1]], own).recipe["line_of_sight"] == "own"
