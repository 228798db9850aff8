"""The union bound as the `ber` method sees it: real (M, 2K) points, and g = log2 M · Eb/N0 / 4.

`law` is the channel as `law_for` gives it.
"""

import math

import numpy as np

from core.channels import Channel
from core.channels.compiled import law_of
from core.channels.noise import noise_power
from core.methods.algorithm import TARGET_BER
from core.methods.direct.kinds import BER
from core.methods.direct.lbfgs import minimise
from core.model.constellation import FloatArray


def law_for(channel: Channel, k: int) -> FloatArray:
    """`law_of` the channel, and then its covariance if it has one. It has no estimation error."""
    covariance = channel.covariance(k)
    return law_of(channel) if covariance is None else np.append(law_of(channel), covariance.view(float))


def target_level(m: int) -> float:
    """The value of the `ber` objective at which the bound equals the target BER."""
    return math.log(TARGET_BER * m * math.log2(m) / 2)


def descend(x: FloatArray, g: float, law: FloatArray, steps: int) -> float:
    """Move `x` to lower the bound at `g`, with no minimum MED; returns the objective reached."""
    none = np.zeros((2, len(x) * (len(x) - 1) // 2))
    return minimise(x, BER, np.array([0.0, 1.0, 1.0, g, *law]), none, steps, 1e-8)


def needed_g(x: FloatArray, law: FloatArray) -> float:
    """The g at which the bound equals the target BER, by the secant rule on logarithms."""
    level = target_level(len(x))
    at, slope = 5.0, -x.shape[1] / 2
    excess = descend(x, math.exp(at), law, 0) - level
    for _ in range(40):
        if abs(excess) < 1e-11:
            break
        move = max(-3.0, min(3.0, -excess / slope))
        at, before = at + move, excess
        excess = descend(x, math.exp(at), law, 0) - level
        slope = min((excess - before) / move, -0.05)
    return math.exp(at)


def ebn0_db(g: float, m: int) -> float:
    """The Eb/N0 at which g = 1/(4·N0)."""
    return 10 * math.log10(4 * g * noise_power(m, 0.0))
