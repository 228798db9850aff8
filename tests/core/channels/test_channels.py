import numpy as np
import pytest

from core.channels import CHANNELS, SCMA_CHANNELS, Rayleigh, Uplink, as_channel, as_scma_channel
from core.channels.compiled import factor_at, law_of
from core.model.errors import InputError
from tests.toys.channel import ToyChannel

EVERY_LAW = pytest.mark.parametrize("channel", [*CHANNELS.values(), ToyChannel()], ids=lambda c: c.name)


@EVERY_LAW
@pytest.mark.parametrize("antennas", [1, 3])
def test_the_factor_and_its_derivative_are_means_over_the_drawn_gains(channel, antennas):
    channel, s = as_channel(channel, antennas=antennas), np.array([0.0, 0.3, 1.0])
    power = (abs(channel.draw(np.random.default_rng(0), (100_000, antennas))) ** 2).sum(axis=1, keepdims=True)
    value, slope = channel.factor(s)
    assert value == pytest.approx(np.exp(-s * power).mean(axis=0), rel=0.01)
    assert slope == pytest.approx(-(power * np.exp(-s * power)).mean(axis=0), rel=0.01)


@EVERY_LAW
@pytest.mark.parametrize("antennas", [1, 8])
def test_the_compiled_factor_is_the_plain_one(channel, antennas):
    channel, s = as_channel(channel, antennas=antennas), np.append(0, np.geomspace(1e-6, 1e12, 50))
    value, decay = np.array([factor_at(law_of(channel), x) for x in s]).T
    assert value == pytest.approx(channel.factor(s)[0], rel=1e-6, abs=1e-250)
    assert -value * decay == pytest.approx(channel.factor(s)[1], rel=1e-5, abs=1e-250)


def test_settings_name_the_same_channel_again():
    for channel in (
        as_channel("rician", rice_factor=2, antennas=np.int64(3)),
        as_channel("awgn", antennas=2),
    ):
        assert as_channel(channel.name, **channel.settings) == channel
    for channel in (as_scma_channel("uplink", rice_factor=2), as_scma_channel("downlink", antennas=2)):
        assert as_scma_channel(channel.name, **channel.settings) == channel


def test_a_law_of_ones_own_is_never_taken_for_a_listed_one():
    class Shadowed(Rayleigh):
        draw = ToyChannel.draw

    assert Shadowed().powers is None and ToyChannel().powers is None
    assert Uplink(ToyChannel()).name not in SCMA_CHANNELS


@pytest.mark.parametrize(
    ("convert", "name", "settings", "message"),
    [
        (as_channel, "nakagami", {}, "one of awgn, rayleigh, rician"),
        (as_channel, Uplink(), {}, "one of awgn, rayleigh, rician"),
        (as_channel, "rayleigh", {"rice_factor": 5}, "no Rice factor.*rician"),
        (as_channel, "rician", {"rice_factor": -1}, "power ratio"),
        (as_channel, "rician", {"rice_factor": float("nan")}, "power ratio"),
        (as_channel, "awgn", {"antennas": 9}, "from 1 to 8"),
        (as_scma_channel, "rayleigh", {}, "one of awgn, uplink, downlink"),
        (as_scma_channel, "awgn", {"rice_factor": 5}, "no Rice factor.*uplink"),
        (as_scma_channel, "uplink", {"antennas": 0}, "from 1 to 8"),
    ],
)
def test_bad_channels_are_refused(convert, name, settings, message):
    with pytest.raises(InputError, match=message):
        convert(name, **settings)
