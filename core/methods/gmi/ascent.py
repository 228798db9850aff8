"""Stochastic gradient ascent of the GMI, at the noise power at which it just carries the code rate."""

import math
from dataclasses import dataclass

import numpy as np

from core.analysis.information_samples import LEAST_SHARE, gain_samples, noise_samples
from core.channels import Channel
from core.kernels.lanes import LANES
from core.methods.adam import Adam, unit
from core.methods.gmi.gradient import gmi_and_gradient
from core.methods.gmi.outage import boundary_samples
from core.methods.gmi.shapes import mirror_signs
from core.model.constellation import FloatArray, bits_per_symbol

_POOL = 2**17
"""The samples from which each step takes a run at random."""
_STEPS_A_BOUNDARY = 50


@dataclass(frozen=True)
class Stage:
    """One run of the ascent.

    Parameters
    ----------
    steps : the number of gradient steps.
    samples : the samples of noise and fading for each step, a power of two; at least 16 a point are used.
    step_size : the first step of each coordinate, as a share of the noise's standard deviation.
    """

    steps: int
    samples: int
    step_size: float


def ascend(
    x: FloatArray,
    noise_power: float,
    channel: Channel,
    code_rate: float,
    stage: Stage,
    rng: np.random.Generator,
    mirrors: int = 0,
) -> FloatArray:
    """Real (M, 2K) points at unit energy that need less Eb/N0, by Adam with a falling step size.

    After each step a Newton step on `noise_power` brings the GMI back to `code_rate` · log2 M. With
    `mirrors`, the points keep the symmetry of `mirror_signs`, and only one point of each set is sent.
    In slow fading the samples are the fades at which outages begin, so the ascent lowers the outage.
    """
    m, width = x.shape
    signs, target = mirror_signs(mirrors, width), code_rate * bits_per_symbol(m)
    free = unit(x[: m >> mirrors])
    noise, gains = noise_samples(width // 2, _POOL), gain_samples(channel, width // 2, _POOL)
    blocks = max(stage.samples >> mirrors, LEAST_SHARE * len(free)) // LANES
    sent = np.arange(blocks) * len(free) // blocks
    adam = Adam(stage.steps)
    for done in range(stage.steps):
        if channel.slow and done % _STEPS_A_BOUNDARY == 0:
            found = boundary_samples((signs * free).reshape(m, width), channel, code_rate, _POOL, rng)
            gains, noise_power = found or (gains, noise_power)
        first = rng.integers(_POOL // LANES // blocks) * blocks
        gmi, gradient = gmi_and_gradient(
            (signs * free).reshape(m, width),
            noise_power,
            noise[first * width :],
            gains[first * width // 2 :],
            sent ^ rng.integers(len(free)),
        )
        gradient = (signs * gradient.reshape(len(signs), -1, width)).sum(axis=0)
        radial = float(np.vdot(gradient, free))  # the derivative of the GMI by the logarithm of the scale
        free = adam.climb(free, gradient, stage.step_size * min(math.sqrt(noise_power), 1.0))
        noise_power *= math.exp(min(max((gmi - target) / max(radial, 1e-3), -0.2), 0.2))
    return (signs * free).reshape(m, width)
