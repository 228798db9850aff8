"""The channels, each a frozen object in its own file, and `LinkSettings`, which describes a whole link."""

from core.channels.awgn import Awgn as Awgn
from core.channels.catalogue import CHANNELS as CHANNELS
from core.channels.catalogue import SCMA_CHANNELS as SCMA_CHANNELS
from core.channels.channel import Channel as Channel
from core.channels.downlink import Downlink as Downlink
from core.channels.rayleigh import Rayleigh as Rayleigh
from core.channels.rician import Rician as Rician
from core.channels.scma import ScmaChannel as ScmaChannel
from core.channels.settings import AnyChannel as AnyChannel
from core.channels.settings import LinkSettings as LinkSettings
from core.channels.settings import as_channel as as_channel
from core.channels.settings import as_link as as_link
from core.channels.settings import as_scma_channel as as_scma_channel
from core.channels.settings import link_parameters as link_parameters
from core.channels.uplink import Uplink as Uplink
