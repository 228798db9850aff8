"""Stochastic gradient ascent of real (M, 2K) points at unit energy, by Adam with one scale for all."""

import math

import numpy as np

from core.model.constellation import FloatArray


def unit(x: FloatArray) -> FloatArray:
    """At unit mean energy."""
    return x * np.sqrt(len(x) / np.vdot(x, x))


class Adam:
    """An ascent whose steps shrink to zero.

    Parameters
    ----------
    steps : the number of steps that it will make.
    """

    def __init__(self, steps: int) -> None:
        self.steps, self.done, self.momentum, self.mean_square = steps, 0, np.zeros(1), 0.0

    def climb(self, x: FloatArray, gradient: FloatArray, size: float) -> FloatArray:
        """One step. At first it moves each coordinate by about `size`."""
        gradient = gradient - float(np.vdot(gradient, x)) / len(x) * x
        self.momentum = self.momentum + 0.15 * (gradient - self.momentum)
        square = np.vdot(gradient, gradient) / x.size
        self.mean_square += max(0.05, 1 / (self.done + 1)) * (square - self.mean_square)
        size, self.done = size * (1 - self.done / self.steps), self.done + 1
        return unit(x + size / math.sqrt(self.mean_square + 1e-30) * self.momentum)
