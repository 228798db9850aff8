"""What every channel of one user provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from core.channels.correlation import PROFILES, profile_correlation
from core.model.constellation import ComplexArray, FloatArray
from core.model.errors import InputError
from core.model.parameters import (
    Parameter,
    changed_words,
    check_parameters,
    parameter,
    parameters_of,
    settings_of,
)

MAX_ANTENNAS = 8
_OF_FADING = ("fading", "outage")
_OF_SCATTERING = ("correlation", "profile", "delay_spread", "spacing", "estimation_error")


def quadrature(nodes: int) -> tuple[FloatArray, FloatArray]:
    """1/sin²θ and weights that turn (1/π) ∫₀^{π/2} f(θ) dθ into a sum, by the Gauss–Legendre rule.

    >>> round(float(quadrature(8)[1].sum()), 12)
    0.5
    """
    x, weights = np.polynomial.legendre.leggauss(nodes)
    return 1 / np.sin((x + 1) * np.pi / 4) ** 2, weights / 4


_COSECANT2, _WEIGHTS = quadrature(32)


def craig_integral(log_transform: Callable[[float], FloatArray], g: float) -> FloatArray:
    """(1/π) ∫₀^{π/2} exp(log_transform(g/sin²θ)) dθ."""
    return _WEIGHTS @ np.exp([log_transform(g * node) for node in _COSECANT2])


@dataclass(frozen=True, kw_only=True)
class Channel(ABC):
    """y = h·x + n in each dimension and at each antenna.

    A new channel sets `name`, `title` and `description`, and defines `draw` and `transform`. If it is a
    dataclass with fields of its own, those are its parameters; `parameter` gives one a range and help.

    Parameters
    ----------
    antennas : receive antennas, 1 to 8. Each has its own gains and noise, at the full Eb/N0.
    fading, outage : whether the gains hold for a code block, and the share of blocks that may then be lost.
    correlation : ρ, for a covariance ρ^|k−l| of the scattered parts of the gains of dimensions k and l.
    profile, delay_spread, spacing : that covariance for subcarriers instead; in seconds, and in hertz.
    estimation_error : σ², the share of the scattered power that the receiver's estimate of a gain lacks.
        This and the correlation are defined only for Gaussian gains.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    description: ClassVar[str]
    antennas: int = parameter(
        1,
        "The number of receive antennas. Each has its own fading and noise, at the full Eb/N0.",
        noun="number of antennas",
        low=1,
        high=MAX_ANTENNAS,
        phrase="{} antennas",
    )

    fading: str = parameter(
        "fast",
        "Fast fading is new for every symbol. Slow fading holds for a whole code block, so a code cannot "
        "average it out. Without a code, both have the same mean error rate.",
        noun="speed of fading",
        choices={"fast": "Fast", "slow": "Slow"},
        phrase="one fade for each code block",
    )
    outage: float = parameter(
        0.01,
        "The share of code blocks that slow fading may destroy. Designs are ranked by the Eb/N0 for it.",
        low=1e-4,
        high=0.5,
        needs="fading",
    )
    correlation: float = parameter(
        0.0,
        "The correlation between the gains of neighbouring dimensions. At 1, all dimensions fade together.",
        noun="correlation of dimensions",
        low=0,
        high=1,
        phrase="correlation {}",
        replaced_by="profile",
    )
    profile: str | None = parameter(
        None,
        "A delay profile of 3GPP TR 38.901. It puts the dimensions on OFDM subcarriers, and sets their "
        "correlation.",
        kind=str,
        noun="delay profile",
        choices={name: name.upper() for name in PROFILES},
        phrase="{}",
    )
    delay_spread: float = parameter(
        100e-9,
        "The RMS delay spread in seconds. 3GPP calls 30e-9 short, 100e-9 nominal and 300e-9 long.",
        unit="s",
        low=1e-9,
        high=1e-4,
        needs="profile",
    )
    spacing: float = parameter(
        360e3,
        "The distance in hertz between the subcarriers of neighbouring dimensions.",
        unit="Hz",
        low=0,
        high=1e10,
        phrase="dimensions {} apart",
        needs="profile",
    )
    estimation_error: float = parameter(
        0.0,
        "The share of the scattered power that the receiver's estimate of each gain misses, such as 0.01. "
        "It causes an error floor.",
        low=0,
        high=0.9,
    )

    def __post_init__(self) -> None:
        check_parameters(self)
        for own in parameters_of(Channel):
            if own.name in self._lacks and getattr(self, own.name) != own.default:
                raise InputError(self.refusal(own, getattr(self, own.name)) + ".")
        if self.profile and self.correlation:
            raise InputError("A delay profile sets the correlation itself, so give only one of the two.")

    @property
    def _lacks(self) -> tuple[str, ...]:
        """The settings that have no meaning for this law."""
        if not self.fades:
            return _OF_FADING + _OF_SCATTERING
        return _OF_SCATTERING if self.powers is None else ()

    def refusal(self, own: Parameter, value: Any) -> str:
        """Why this channel cannot have that setting, as a sentence without its full stop."""
        why = "its gains are not Gaussian" if self.fades else "it does not fade"
        return f"{self.title} has no {own.subject.removeprefix('The ')}, since {why}, so it cannot be {value}"

    @abstractmethod
    def draw(self, generator: np.random.Generator, shape: tuple[int, ...]) -> ComplexArray:
        """Independent gains h with E|h|² = 1. The caller gives the antennas an axis of `shape`."""

    @abstractmethod
    def transform(self, s: FloatArray) -> tuple[FloatArray, FloatArray]:
        """E[exp(−s|h|²)] for one gain, and its derivative by s."""

    @property
    def powers(self) -> tuple[float, float] | None:
        """(a, b) if a gain is √a + CN(0, b), which compiled code draws itself; None for any other law."""
        return None

    @property
    def fades(self) -> bool:
        return self.powers is None or self.powers[1] > 0

    @property
    def slow(self) -> bool:
        return self.fading == "slow"

    @property
    def correlated(self) -> bool:
        return bool(self.correlation or self.profile)

    def covariance(self, k: int) -> ComplexArray | None:
        """R (K, K), of the scattered parts of K neighbouring gains at unit power; None if R = I."""
        steps = np.subtract.outer(np.arange(k), np.arange(k))
        if self.profile:
            return profile_correlation(self.profile, self.delay_spread, steps * self.spacing)
        return (self.correlation ** np.abs(steps)).astype(complex) if self.correlation else None

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """The law's own parameters, and then those that every channel has."""
        having = (own for own in parameters_of(self) if own.name not in self._lacks)
        return tuple(sorted(having, key=lambda own: hasattr(Channel, own.name)))

    @property
    def settings(self) -> dict[str, Any]:
        return {name: value for name, value in settings_of(self).items() if name not in self._lacks}

    @property
    def label(self) -> str:
        """The title, the law's own settings, and any other setting that is not at its default."""
        own = [p.name for p in self.parameters if not hasattr(Channel, p.name)]
        subcarriers = ["profile", "delay_spread", "spacing"]
        return ", ".join([self.title, *changed_words(self, always=own + subcarriers)])

    def with_settings(self, **values: Any) -> "Channel":
        return replace(self, **values)

    def factor(self, s: FloatArray) -> tuple[FloatArray, FloatArray]:
        """F(s) = E[exp(−s Σ|h|²)], summed over the antennas of one dimension, and dF/ds."""
        value, slope = self.transform(s)
        if self.antennas == 1:
            return value, slope
        others = value ** (self.antennas - 1)
        return others * value, self.antennas * others * slope

    def pair_transform(self, gaps: FloatArray) -> Callable[[Any], FloatArray]:
        """The function ln E[exp(−s Σ_k d_k² Σ|h_k|²)] of s, with a value for each pair; see `pair_error`."""
        return lambda s: self.antennas * np.log(np.maximum(self.transform(s * gaps)[0], 1e-300)).sum(axis=0)

    def pair_error(self, gaps: FloatArray, g: float) -> FloatArray:
        """The probability of taking one point for another, for a receiver that knows the gains.

        `gaps` is (K, pairs), the squared distances d_k² in each dimension, and g = 1/(4·N0). With independent
        gains it is (1/π) ∫₀^{π/2} Π_k F(g·d_k²/sin²θ) dθ.
        """
        if self.correlated:
            return craig_integral(self.pair_transform(gaps), g)
        terms = np.ones((gaps.shape[1], len(_WEIGHTS)))
        for row in gaps:
            terms *= self.factor(np.outer(g * row, _COSECANT2))[0]
        return (terms * _WEIGHTS).sum(axis=1)
