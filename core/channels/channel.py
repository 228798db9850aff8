"""What every channel of one user provides."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar

import numpy as np

from core.model.constellation import ComplexArray, FloatArray
from core.model.errors import InputError, check_whole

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

    A new channel sets `name`, `title` and `description`, and defines `draw` and `transform`.

    antennas: receive antennas, 1 to 8. Each has its own gains and noise, at the full Eb/N0.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    description: ClassVar[str]
    antennas: int = 1

    def __post_init__(self) -> None:
        check_whole("The number of antennas", self.antennas, 1, MAX_ANTENNAS)
        object.__setattr__(self, "antennas", int(self.antennas))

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
    def parameters(self) -> tuple[str, ...]:
        """The names of the settings that this channel takes."""
        return tuple(field.name for field in fields(self))

    @property
    def settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.parameters}

    @property
    def label(self) -> str:
        """The title with the settings, for a legend or a heading."""
        parts = [self.title]
        if "rice_factor" in self.parameters:
            parts.append(f"Rice factor {self.settings['rice_factor']:g}")
        return ", ".join(parts + [f"{self.antennas} antennas"] * (self.antennas > 1))

    def with_settings(self, rice_factor: float | None = None, antennas: int | None = None) -> "Channel":
        """None keeps a value. A channel that has no Rice factor accepts only None and 0 for it."""
        changes: dict[str, Any] = {} if antennas is None else {"antennas": antennas}
        if rice_factor is not None and "rice_factor" in self.parameters:
            changes["rice_factor"] = rice_factor
        elif rice_factor:
            raise InputError(
                f"{self.title} has no Rice factor, so it cannot be {rice_factor}; choose the channel rician."
            )
        return replace(self, **changes) if changes else self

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
