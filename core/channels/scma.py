"""What every channel of an SCMA system provides: a fading law, and who shares a gain."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

import numpy as np

from core.channels.channel import Channel
from core.channels.rayleigh import Rayleigh
from core.channels.rician import Rician
from core.model.constellation import ComplexArray
from core.model.errors import InputError


@dataclass(frozen=True)
class ScmaChannel:
    """y = Σ_j h_j·x_j + n on each resource and at each antenna.

    fading: the law of each gain, with the number of antennas.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    description: ClassVar[str]
    per_user: ClassVar[bool]  # whether each user has its own gain on a resource, or all share one
    laws: ClassVar[tuple[type[Channel], ...]] = (Rayleigh, Rician)  # those that `kind` and the settings name
    fading: Channel = field(default_factory=Rayleigh)

    def __post_init__(self) -> None:
        if not isinstance(self.fading, Channel):
            raise InputError(f"The fading must be a channel object, such as Rayleigh(), not {self.fading!r}.")

    @property
    def name(self) -> str:
        return self.kind if type(self.fading) in self.laws else f"{self.kind}-{self.fading.name}"

    @property
    def antennas(self) -> int:
        return self.fading.antennas

    @property
    def turns_users(self) -> bool:
        """Whether the channel gives each user a uniform random phase, so that operators change nothing."""
        return self.per_user and self.fading.powers == (0, 1)

    @property
    def settings(self) -> dict[str, Any]:
        return self.fading.settings | ({"rice_factor": 0.0} if type(self.fading) is Rayleigh else {})

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(self.settings)

    @property
    def label(self) -> str:
        return f"{self.title}, {self.fading.label}"

    def with_settings(self, rice_factor: float | None = None, antennas: int | None = None) -> "ScmaChannel":
        """None keeps a value. A Rice factor above 0 turns Rayleigh fading into Rician fading."""
        fading = self.fading
        if rice_factor and type(fading) is Rayleigh:
            fading = Rician(antennas=fading.antennas)
        elif rice_factor and "rice_factor" not in self.parameters:
            raise InputError(
                f"{fading.title} has no Rice factor, so it cannot be {rice_factor}; choose the channel "
                "uplink or downlink."
            )
        return replace(self, fading=fading.with_settings(rice_factor, antennas))

    def draw(self, generator: np.random.Generator, shape: tuple[int, ...]) -> ComplexArray:
        """Gains whose last axis is the users."""
        gains = self.fading.draw(generator, shape if self.per_user else (*shape[:-1], 1))
        return np.broadcast_to(gains, shape)
