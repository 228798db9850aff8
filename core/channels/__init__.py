"""The channels, each a frozen object in its own file and listed once here.

The command line, the pages and sweeps read these lists when they are used, and offer whatever is in them.
"""

from core.channels.awgn import Awgn, ScmaAwgn
from core.channels.channel import Channel
from core.channels.downlink import Downlink
from core.channels.rayleigh import Rayleigh
from core.channels.rician import Rician
from core.channels.scma import ScmaChannel
from core.channels.uplink import Uplink
from core.model.errors import check_choice

CHANNELS: dict[str, Channel] = {channel.name: channel for channel in (Awgn(), Rayleigh(), Rician())}
SCMA_CHANNELS: dict[str, ScmaChannel] = {
    channel.name: channel for channel in (ScmaAwgn(), Uplink(), Downlink())
}


def as_channel(
    channel: str | Channel, *, rice_factor: float | None = None, antennas: int | None = None
) -> Channel:
    """One user's channel, from its name or itself. A setting of None keeps the channel's own value.

    >>> as_channel("rician", rice_factor=3, antennas=2).label
    'Rician fading, Rice factor 3, 2 antennas'
    """
    if not isinstance(channel, Channel):
        check_choice("The channel", channel, CHANNELS)
        channel = CHANNELS[channel]
    return channel.with_settings(rice_factor, antennas)


def as_scma_channel(
    channel: str | ScmaChannel, *, rice_factor: float | None = None, antennas: int | None = None
) -> ScmaChannel:
    """The channel of an SCMA system, from its name or itself. A setting of None keeps its own value.

    >>> as_scma_channel("uplink", rice_factor=3).label
    'Uplink, Rician fading, Rice factor 3'
    """
    if not isinstance(channel, ScmaChannel):
        check_choice("The channel", channel, SCMA_CHANNELS)
        channel = SCMA_CHANNELS[channel]
    return channel.with_settings(rice_factor, antennas)
