"""From the users to one base station."""

from dataclasses import dataclass
from typing import Any

from core.channels.rician import Rician
from core.channels.scma import ScmaChannel
from core.model.parameters import Parameter, parameter, parameters_of


@dataclass(frozen=True)
class Uplink(ScmaChannel):
    """y = Σ_j h_j·x_j + n, with a gain for each user, resource and antenna.

    Parameters
    ----------
    fading : the law of each gain, with the number of antennas.
    line_of_sight : "own" gives each user's line of sight a uniform phase, the same on all of its resources,
        and drawn with the gains for each antenna. "shared" gives all users one phase.
    """

    kind = "uplink"
    direction = "Uplink"
    description = "The users send from different places, so each has its own fading on each resource."
    per_user = True
    line_of_sight: str = parameter(
        "own",
        "Users in different places each have their own phase of the line of sight. They share one only if "
        "they turn their signals before sending.",
        noun="choice of phases for the line of sight",
        choices={"own": "Own", "shared": "Shared"},
        needs="rice_factor",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self._has_sight:
            object.__setattr__(self, "line_of_sight", "own")

    @property
    def _has_sight(self) -> bool:
        return isinstance(self.fading, Rician) and self.fading.rice_factor > 0

    @property
    def own_phases(self) -> bool:
        return self._has_sight and self.line_of_sight == "own"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self._law.parameters + (parameters_of(Uplink) if isinstance(self._law, Rician) else ())

    @property
    def settings(self) -> dict[str, Any]:
        return self._law.settings | ({"line_of_sight": self.line_of_sight} if self._has_sight else {})

    @property
    def label(self) -> str:
        return super().label + (", one phase for all users" if self.line_of_sight == "shared" else "")
