"""A channel that the product does not know. `monkeypatch.setitem(CHANNELS, "toy", ToyChannel())` lists it."""

from dataclasses import dataclass

import numpy as np

from core.channels.channel import Channel
from core.model.parameters import parameter


@dataclass(frozen=True, kw_only=True)
class ToyChannel(Channel):
    """Nakagami fading. For a whole m, |h|² is the mean of m exponential values."""

    name = "toy"
    title = "Toy fading"
    description = "The power of each gain is the mean of several Rayleigh powers."
    m: float = parameter(2.0, "The larger it is, the rarer deep fades are.", noun="shape", low=0.5, high=50)

    def draw(self, generator, shape):
        return np.sqrt(generator.gamma(self.m, 1 / self.m, shape)) * np.exp(
            2j * np.pi * generator.random(shape)
        )

    def transform(self, s):
        return (1 + s / self.m) ** -self.m, -((1 + s / self.m) ** (-self.m - 1))
