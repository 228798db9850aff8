"""Samples of slow fading on which raising the mean GMI lowers the outage.

A change of the points moves the Eb/N0 that a fade n needs by −δGMI_n / (dGMI_n/dB). The Eb/N0 for the outage
moves by the mean of that over the fades at which outages begin. So those fades are drawn in proportion to
their weight over their slope.
"""

import math

import numpy as np

from core.analysis.information_kernel import held_entropies
from core.analysis.information_samples import noise_samples
from core.analysis.outage import outage_boundary
from core.channels import Channel
from core.channels.noise import noise_power
from core.kernels.lanes import LANES, Rows, lane_rows
from core.methods.pairs import to_complex
from core.model.constellation import FloatArray

_FLATTEST = 0.1  # of the mean slope; flatter ones are too noisy to divide by


def boundary_samples(
    x: FloatArray, channel: Channel, code_rate: float, count: int, rng: np.random.Generator
) -> tuple[Rows, float] | None:
    """`count` gains, laid out like `gain_samples`, and their noise power; None if no power is enough."""
    (m, width), boundary = x.shape, outage_boundary(to_complex(x), code_rate, channel)
    if boundary.ebn0_db == math.inf:
        return None
    power, gains = noise_power(m, boundary.ebn0_db) / code_rate, boundary.gains
    noise, numbers, spreads = noise_samples(width // 2, count), np.arange(len(gains)), np.ones(gains.shape)
    weaker, stronger = (
        held_entropies(x, noise, numbers, gains * scale / math.sqrt(power), spreads, None)[1]
        for scale in (0.9, 1.1)
    )
    slopes = weaker - stronger
    chances = boundary.weights / np.maximum(slopes, _FLATTEST * abs(boundary.weights @ slopes) + 1e-12)
    drawn = rng.permutation(np.repeat(numbers, rng.multinomial(count, chances / chances.sum())))
    rows = lane_rows(count * gains.shape[1] // LANES)
    rows[:] = gains[drawn.reshape(-1, LANES)].transpose(0, 2, 1).reshape(-1, LANES)
    return rows, power
