import dataclasses
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError, LinkSettings
from core.channels import CHANNELS, Rayleigh, as_channel, as_scma_channel

LINKS = st.builds(
    lambda channel, antennas, code: LinkSettings(**channel, antennas=antennas, **code),
    st.fixed_dictionaries({"channel": st.sampled_from(["awgn", "rayleigh"])})
    | st.fixed_dictionaries(
        {"channel": st.sampled_from(["rician", "uplink", "downlink"]), "rice_factor": st.floats(0, 1e9)}
    ),
    st.integers(1, 8),
    st.just({})
    | st.fixed_dictionaries(
        {"code_rate": st.floats(0.01, 0.99) | st.just(1 / 3), "block": st.integers(40, 8448)}
    ),
)


@given(LINKS)
def test_a_link_comes_back_from_every_form_in_which_it_is_written(link):
    copies = [
        LinkSettings.from_json(link.to_json()),
        LinkSettings.from_query(link.to_query("a-") | {"antennas": "7"}, "a-"),
        LinkSettings(**link.as_dict()),
        eval(repr(link)),
        pickle.loads(pickle.dumps(link)),
        link.replace(),
    ]
    assert {link, *copies} == {link}


def test_it_is_frozen_and_its_settings_read_back():
    link = LinkSettings("rician", antennas=2, code_rate=1 / 2)
    assert (link.channel, link.rice_factor, link.antennas, link.block) == ("rician", 5, 2, 512)
    assert LinkSettings("awgn").rice_factor is None and not hasattr(link, "antenas")
    with pytest.raises(dataclasses.FrozenInstanceError):
        link.antennas = 3


def test_a_change_drops_only_the_settings_that_lose_their_meaning():
    link = LinkSettings("rician", rice_factor=2, antennas=2, code_rate=0.5, block=100)
    assert link.replace(channel="awgn") == LinkSettings("awgn", antennas=2, code_rate=0.5, block=100)
    assert link.replace(code_rate=None) == LinkSettings("rician", rice_factor=2, antennas=2)
    assert link.replace(channel="uplink").rice_factor == 2


def test_one_link_has_one_description():
    assert LinkSettings("uplink", rice_factor=3).replace(rice_factor=0) == LinkSettings("uplink")
    assert LinkSettings(as_scma_channel("awgn", antennas=2)) == LinkSettings("awgn", antennas=2)
    assert as_scma_channel(LinkSettings("awgn", antennas=2)) == as_scma_channel("awgn", antennas=2)
    assert as_channel(LinkSettings("rayleigh", antennas=2), antennas=3) == Rayleigh(antennas=3)


@pytest.mark.parametrize(
    ("channel", "values", "message"),
    [
        ("nakagami", {}, "one of awgn, rayleigh, rician, uplink, downlink"),
        (3, {}, "one of awgn"),
        ("awgn", {"antenas": 2}, "no setting 'antenas'.*antennas"),
        ("awgn", {"rice_factor": 2}, "no Rice factor.*rician"),
        ("awgn", {"antennas": 1.5}, "whole number from 1 to 8"),
        ("awgn", {"antennas": "2"}, "whole number from 1 to 8"),
        ("awgn", {"code_rate": 1}, "code rate must be a number from 0.01 to 0.99"),
        ("awgn", {"block": 100}, "also set --code-rate"),
    ],
)
def test_bad_settings_are_refused(channel, values, message):
    with pytest.raises(InputError, match=message):
        LinkSettings(channel, **values)


def test_an_address_may_use_titles_and_an_unusable_value_is_reported():
    query, errors = {"channel": "Rician fading", "antennas": "99", "code_rate": "3/4"}, []
    assert LinkSettings.from_query(query, refused=errors.append) == LinkSettings("rician", code_rate=0.75)
    assert [str(error) for error in errors] == [
        "The number of antennas must be a whole number from 1 to 8, not 99."
    ]
    with pytest.raises(InputError, match="antennas"):
        LinkSettings.from_query(query)


def test_a_new_channels_parameter_needs_no_other_change(toy_channel):
    link = LinkSettings.from_query({"channel": "uplink-toy", "m": "3"})
    assert (link.m, link.model.fading.m, link.label) == (3, 3, "Uplink, Toy fading, shape 3")
    assert LinkSettings("toy").m == 2


def test_a_plain_field_is_a_parameter_too(monkeypatch):
    @dataclasses.dataclass(frozen=True, kw_only=True)
    class Plain(Rayleigh):
        name = "plain"
        depth: float = 2.0

    monkeypatch.setitem(CHANNELS, "plain", Plain(depth=4))
    assert LinkSettings("plain").depth == 4
    assert LinkSettings.from_query(LinkSettings("plain", depth=2).to_query()).depth == 2
