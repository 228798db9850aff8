"""Fading with a line of sight."""

from dataclasses import dataclass

from core.channels.gaussian import GaussianGains
from core.model.errors import check_number

MAX_RICE_FACTOR = 1e300


@dataclass(frozen=True, kw_only=True)
class Rician(GaussianGains):
    """h = √(κ/(1+κ)) + CN(0, 1/(1+κ)).

    rice_factor: κ, the power of the line of sight over the scattered power; a ratio, not dB.

    >>> Rician(rice_factor=3).powers
    (0.75, 0.25)
    """

    name = "rician"
    title = "Rician fading"
    description = (
        "A line of sight adds to the scattered paths: a Rice factor of 0 is Rayleigh fading, and a very "
        "large one is AWGN."
    )
    rice_factor: float = 5.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("The Rice factor (a power ratio, not dB)", self.rice_factor, 0, MAX_RICE_FACTOR)
        object.__setattr__(self, "rice_factor", float(self.rice_factor) + 0.0)

    def split(self) -> tuple[float, float]:
        return self.rice_factor / (1 + self.rice_factor), 1 / (1 + self.rice_factor)
