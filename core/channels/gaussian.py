"""What AWGN, Rayleigh and Rician channels share: a gain is √a + CN(0, b), with a + b = 1."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from core.channels.channel import Channel
from core.channels.correlation import independent_modes
from core.model.constellation import ComplexArray, FloatArray


def complex_normal(generator: np.random.Generator, shape: tuple[int, ...]) -> ComplexArray:
    """Independent CN(0, 1) values."""
    return generator.normal(scale=np.sqrt(0.5), size=(*shape, 2)).view(complex)[..., 0]


class GaussianGains(Channel):
    @abstractmethod
    def split(self) -> tuple[float, float]:
        """The power a of the line of sight, and the scattered power b."""

    @property
    def powers(self) -> tuple[float, float] | None:
        # A subclass that draws its gains in another way must not be simulated as this law.
        return self.split() if type(self).draw is GaussianGains.draw else None

    def draw(self, generator: np.random.Generator, shape: tuple[int, ...]) -> ComplexArray:
        direct, scattered = self.split()
        if not scattered:
            return np.ones(shape, dtype=complex)
        return np.sqrt(direct) + np.sqrt(scattered) * complex_normal(generator, shape)

    def transform(self, s: FloatArray) -> tuple[FloatArray, FloatArray]:
        """exp(−a·s/(1 + b·s)) / (1 + b·s), and its derivative."""
        direct, scattered = self.split()
        share = 1 / (1 + scattered * s)
        if not direct:
            return share, -share * share
        value = share * np.exp(-direct * s * share)
        return value, -value * share * (scattered + direct * share)

    def pair_transform(self, gaps: FloatArray) -> Callable[[Any], FloatArray]:
        (direct, scattered), covariance = self.split(), self.covariance(len(gaps))
        spread, along = (gaps, gaps) if covariance is None else independent_modes(gaps, covariance)

        def log_transform(s: Any) -> FloatArray:
            growth = 1 + (scattered * s) * spread
            terms = np.log(growth) + (direct * s) * along / growth if direct else np.log(growth)
            return -self.antennas * terms.sum(axis=0)

        return log_transform
