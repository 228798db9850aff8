"""A channel that the product does not know. `monkeypatch.setitem(CHANNELS, "toy", ToyChannel())` lists it."""

import numpy as np

from core.channels.channel import Channel


class ToyChannel(Channel):
    """Nakagami fading with m = 2: |h|² is the mean of two exponential values."""

    name = "toy"
    title = "Toy fading"
    description = "The power of each gain is the mean of two Rayleigh powers."

    def draw(self, generator, shape):
        return np.sqrt(generator.gamma(2, 0.5, shape)) * np.exp(2j * np.pi * generator.random(shape))

    def transform(self, s):
        return (1 + s / 2) ** -2, -((1 + s / 2) ** -3)
