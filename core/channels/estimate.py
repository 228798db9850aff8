"""What the receiver knows of the gains, and what it makes of the rest.

A gain is the receiver's estimate plus an independent error, which holds the share σ² of the scattered power
and has the same correlation across dimensions. The detector counts the error's mean power as noise.
"""

import numpy as np

from core.channels.channel import Channel
from core.model.constellation import ComplexArray, FloatArray


def gain_powers(channel: Channel) -> tuple[float, float, float]:
    """For Gaussian gains, the powers of the line of sight, of the rest of the estimate, and of the error.

    >>> from core.channels.rician import Rician
    >>> gain_powers(Rician(rice_factor=1, estimation_error=0.25))
    (0.5, 0.375, 0.125)
    """
    direct, scattered = channel.powers or (0.0, 0.0)
    return direct, scattered * (1 - channel.estimation_error), scattered * channel.estimation_error


def detector_noise(channel: Channel, points: ComplexArray, noise_power: float) -> FloatArray:
    """N0 + (the error's power)·(the mean energy sent) in each dimension, for points (K, M) or (N, M, J)."""
    energies = (np.abs(points) ** 2).reshape(len(points), -1).sum(axis=1) / points.shape[1]
    return noise_power + gain_powers(channel)[2] * energies
