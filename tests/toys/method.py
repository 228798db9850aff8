"""A design method that the product does not know, to show that listing one is all it takes."""

import numpy as np

from core.methods.method import Method
from core.methods.points import Points, trace_of
from core.methods.search import Search
from core.methods.trace import Stop


class Ring(Method):
    name = "ring"
    title = "Ring"
    description = "This method puts the same M-PSK in every dimension."

    def begin(self, settings, index, given):
        return _Ring(settings, index, given)


class _Ring(Search):
    def run(self):
        return Stop.SEARCHED

    def trace(self):
        circle = np.exp(2j * np.pi * np.arange(self.settings.m) / self.settings.m)
        return trace_of([Points(np.tile(circle[:, None], self.settings.k).view(float), 0.0)])
