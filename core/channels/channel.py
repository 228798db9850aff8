"""What every channel of one user provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from core.model.constellation import ComplexArray, FloatArray
from core.model.parameters import (
    Parameter,
    changed_words,
    check_parameters,
    parameter,
    parameters_of,
    settings_of,
)

MAX_ANTENNAS = 8


def quadrature(nodes: int) -> tuple[FloatArray, FloatArray]:
    """1/sin²θ and weights that turn (1/π) ∫₀^{π/2} f(θ) dθ into a sum, by the Gauss–Legendre rule.

    >>> round(float(quadrature(8)[1].sum()), 12)
    0.5
    """
    x, weights = np.polynomial.legendre.leggauss(nodes)
    return 1 / np.sin((x + 1) * np.pi / 4) ** 2, weights / 4


_COSECANT2, _WEIGHTS = quadrature(32)


@dataclass(frozen=True, kw_only=True)
class Channel(ABC):
    """y = h·x + n in each dimension and at each antenna, with independent gains h that the receiver knows.

    A new channel sets `name`, `title` and `description`, and defines `draw` and `transform`. If it is a
    dataclass with fields of its own, those are its parameters; `parameter` gives one a range and help.

    Parameters
    ----------
    antennas : receive antennas, 1 to 8. Each has its own gains and noise, at the full Eb/N0.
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

    def __post_init__(self) -> None:
        check_parameters(self)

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
    def parameters(self) -> tuple[Parameter, ...]:
        """The law's own parameters, and then those that every channel has."""
        return tuple(sorted(parameters_of(self), key=lambda own: hasattr(Channel, own.name)))

    @property
    def settings(self) -> dict[str, Any]:
        return settings_of(self)

    @property
    def label(self) -> str:
        """The title, the law's own settings, and any other setting that is not at its default."""
        own = [p.name for p in self.parameters if not hasattr(Channel, p.name)]
        return ", ".join([self.title, *changed_words(self, always=own)])

    def with_settings(self, **values: Any) -> "Channel":
        return replace(self, **values)

    def factor(self, s: FloatArray) -> tuple[FloatArray, FloatArray]:
        """F(s) = E[exp(−s Σ|h|²)], summed over the antennas of one dimension, and dF/ds."""
        value, slope = self.transform(s)
        if self.antennas == 1:
            return value, slope
        others = value ** (self.antennas - 1)
        return others * value, self.antennas * others * slope

    def pair_error(self, gaps: FloatArray, g: float) -> FloatArray:
        """The probability of taking one point for another: (1/π) ∫₀^{π/2} Π_k F(g·d_k²/sin²θ) dθ.

        `gaps` is (K, pairs), the squared distances d_k² in each dimension, and g = 1/(4·N0).
        """
        terms = np.ones((gaps.shape[1], len(_WEIGHTS)))
        for row in gaps:
            terms *= self.factor(np.outer(g * row, _COSECANT2))[0]
        return (terms * _WEIGHTS).sum(axis=1)
