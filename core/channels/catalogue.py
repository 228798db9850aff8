"""The channels, each listed once. Commands, pages and sweeps offer whatever these lists hold."""

from core.channels.awgn import Awgn, ScmaAwgn
from core.channels.channel import Channel
from core.channels.downlink import Downlink
from core.channels.rayleigh import Rayleigh
from core.channels.rician import Rician
from core.channels.scma import ScmaChannel
from core.channels.uplink import Uplink

CHANNELS: dict[str, Channel] = {channel.name: channel for channel in (Awgn(), Rayleigh(), Rician())}
SCMA_CHANNELS: dict[str, ScmaChannel] = {
    channel.name: channel for channel in (ScmaAwgn(), Uplink(), Downlink())
}


def scma_channels() -> dict[str, ScmaChannel]:
    """`SCMA_CHANNELS`, and uplink-NAME and downlink-NAME for each law of fading that those do not cover."""
    others = [law for law in CHANNELS.values() if type(law) not in ScmaAwgn.laws + Uplink.laws]
    return SCMA_CHANNELS | {c.name: c for law in others for c in (Uplink(law), Downlink(law))}


def all_channels() -> dict[str, Channel | ScmaChannel]:
    """The channels of one user, then those that only SCMA has."""
    return CHANNELS | {name: channel for name, channel in scma_channels().items() if name not in CHANNELS}
