"""Fading with a line of sight."""

from dataclasses import dataclass

from core.channels.gaussian import GaussianGains
from core.model.parameters import parameter


@dataclass(frozen=True, kw_only=True)
class Rician(GaussianGains):
    """h = √(κ/(1+κ)) + CN(0, 1/(1+κ)).

    Parameters
    ----------
    rice_factor : κ, the power of the line of sight over the scattered power; a ratio, not dB.

    >>> Rician(rice_factor=3).powers
    (0.75, 0.25)
    """

    name = "rician"
    title = "Rician fading"
    description = (
        "A line of sight adds to the scattered paths: a Rice factor of 0 is Rayleigh fading, and a very "
        "large one is AWGN."
    )
    rice_factor: float = parameter(
        5.0,
        "The power of the line of sight over the scattered power, as a ratio and not in dB.",
        noun="Rice factor",
        unit="a power ratio, not dB",
        low=0,
        high=1e300,
    )

    def split(self) -> tuple[float, float]:
        return self.rice_factor / (1 + self.rice_factor), 1 / (1 + self.rice_factor)
