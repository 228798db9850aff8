"""A design method that the product does not know, to show that listing one is all it takes."""

import numpy as np

from core.methods.method import Method
from core.methods.pairs import extremes
from core.methods.results import Stop, make_trace


class Ring(Method):
    name = "ring"
    title = "Ring"
    description = "This method puts the same M-PSK in every dimension."

    def begin(self, settings, rng, given):
        return _Ring(settings)


class _Ring:
    def __init__(self, settings):
        circle = np.exp(2j * np.pi * np.arange(settings.m) / settings.m)
        self.x = np.tile(circle[:, None], settings.k).view(float)

    def run(self):
        yield 0.0
        return Stop.SEARCHED

    def trace(self):
        return make_trace(self.x[None], np.zeros(1), np.array([extremes(self.x)]))
