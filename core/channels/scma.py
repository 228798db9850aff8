"""What every channel of an SCMA system provides: a fading law, and who shares a gain."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from core.channels.channel import Channel
from core.channels.rayleigh import Rayleigh
from core.channels.rician import Rician
from core.model.errors import InputError
from core.model.parameters import Parameter, changed_words, check_parameters, parameters_of, settings_of


@dataclass(frozen=True)
class ScmaChannel:
    """y = Σ_j h_j·x_j + n on each resource and at each antenna.

    Parameters
    ----------
    fading : the law of each gain, with the number of antennas.
    """

    kind: ClassVar[str]
    direction: ClassVar[str]
    description: ClassVar[str]
    per_user: ClassVar[bool]  # whether each user has its own gain on a resource, or all share one
    laws: ClassVar[tuple[type[Channel], ...]] = (Rayleigh, Rician)  # those that `kind` and the settings name
    fading: Channel = field(default_factory=Rayleigh)

    def __post_init__(self) -> None:
        if not isinstance(self.fading, Channel):
            raise InputError(f"The fading must be a channel object, such as Rayleigh(), not {self.fading!r}.")
        check_parameters(self)

    @property
    def name(self) -> str:
        return self.kind if type(self.fading) in self.laws else f"{self.kind}-{self.fading.name}"

    @property
    def title(self) -> str:
        return self.direction if type(self.fading) in self.laws else f"{self.direction}, {self.fading.title}"

    @property
    def antennas(self) -> int:
        return self.fading.antennas

    @property
    def turns_users(self) -> bool:
        """Whether the channel gives each user a uniform random phase, so that operators change nothing."""
        return self.per_user and self.fading.powers == (0, 1) and not self.fading.correlated

    @property
    def own_phases(self) -> bool:
        """Whether there is a line of sight, and each user's has a random phase of its own."""
        return False

    @property
    def _law(self) -> Channel:
        """The fading as users set it. Rayleigh fading is Rician fading with a Rice factor of 0."""
        plain = type(self.fading) is Rayleigh
        return Rician(rice_factor=0, **self.fading.settings) if plain else self.fading

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self._law.parameters + parameters_of(self)

    @property
    def settings(self) -> dict[str, Any]:
        return self._law.settings | settings_of(self)

    @property
    def label(self) -> str:
        return ", ".join([self.direction, self.fading.label, *changed_words(self)])

    def with_settings(self, **values: Any) -> "ScmaChannel":
        own = {p.name: values.pop(p.name) for p in parameters_of(self) if p.name in values}
        fading = self._law.with_settings(**values)
        if type(fading) is Rician and fading.rice_factor == 0:
            fading = Rayleigh(**{name: v for name, v in fading.settings.items() if name != "rice_factor"})
        return replace(self, fading=fading, **own)
