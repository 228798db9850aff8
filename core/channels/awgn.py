"""Noise alone."""

from dataclasses import dataclass, field

import numpy as np

from core.channels.channel import Channel
from core.channels.gaussian import GaussianGains
from core.channels.scma import ScmaChannel
from core.model.constellation import FloatArray


class Awgn(GaussianGains):
    """h = 1.

    >>> Awgn().pair_error(np.array([[4.0]]), 0.25).round(4)  # BPSK at 0 dB
    array([0.0786])
    """

    name = "awgn"
    title = "AWGN"
    description = "The signal arrives at a constant strength, and only Gaussian noise is added."

    def split(self) -> tuple[float, float]:
        return 1.0, 0.0

    def pair_error(self, gaps: FloatArray, g: float) -> FloatArray:
        """½ erfc(√(L·g·d²)) for L antennas."""
        from scipy.special import erfc  # slow to import, and listing the channels does not need it

        return erfc(np.sqrt(self.antennas * g * gaps.sum(axis=0))) / 2


@dataclass(frozen=True)
class ScmaAwgn(ScmaChannel):
    """The users' codewords add up unchanged.

    Parameters
    ----------
    fading : `Awgn`, with the number of antennas.
    """

    fading: Channel = field(default_factory=Awgn)
    kind = "awgn"
    direction = "AWGN"
    description = "The users' signals add up at a constant strength, and only Gaussian noise is added."
    per_user = False
    laws = (Awgn,)

    @property
    def label(self) -> str:
        return self.fading.label
