"""The gains of each dimension once the receiver has combined its antennas and undone the phase.

That loses no information, so one modulus for each dimension stands for all the gains.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import chndtrix, ndtr, ndtri

from core.channels import Channel
from core.channels.correlation import lower_root
from core.channels.estimate import gain_powers
from core.model.constellation import ComplexArray, FloatArray

_NORMAL_GRID = np.linspace(-5, 5, 101)
_DRAWS_AT_ONCE = 2**12


def _power_quantiles(channel: Channel) -> FloatArray:
    """Σ|ĥ|² of the estimates over the antennas, at the probabilities of `_NORMAL_GRID`."""
    antennas = channel.antennas
    if channel.powers is None:  # a law that is known only by its draws
        gains = channel.draw(np.random.default_rng(0), (2**20, antennas))
        return np.quantile((np.abs(gains) ** 2).sum(axis=1), ndtr(_NORMAL_GRID))
    direct, scattered, _ = gain_powers(channel)
    if antennas * direct > 1000 * scattered:  # the modulus is then normal, and the exact inverse is slow
        mean = math.sqrt(antennas * direct + (antennas - 0.5) * scattered)
        return (mean + math.sqrt(scattered / 2) * _NORMAL_GRID) ** 2
    return chndtrix(ndtr(_NORMAL_GRID), 2 * antennas, 2 * antennas * direct / scattered) * scattered / 2


@lru_cache(maxsize=256)
def power_table(channel: Channel) -> tuple[FloatArray, FloatArray]:
    """Values of Σ|ĥ|² and weights that turn a mean over the fading into a sum."""
    weights = np.exp(-(_NORMAL_GRID**2) / 2)
    return np.maximum(_power_quantiles(channel), 1e-30), weights / weights.sum()


def log_powers(channel: Channel, normals: FloatArray) -> FloatArray:
    """ln Σ|ĥ|² at the probabilities of these standard normal values."""
    return np.interp(normals, _NORMAL_GRID, np.log(power_table(channel)[0]))


def _combined(channel: Channel, k: int, normals: FloatArray) -> tuple[FloatArray, ComplexArray, FloatArray]:
    (direct, known, unknown), covariance = np.sqrt(gain_powers(channel)), channel.covariance(k)
    if covariance is None:
        powers, errors = np.exp(log_powers(channel, normals[:, :k])), np.zeros((len(normals), k), complex)
        if unknown:
            errors = (normals[:, k : 2 * k] + 1j * normals[:, 2 * k :]) * (unknown * math.sqrt(0.5))
        return powers, errors, powers.mean(axis=1) / channel.antennas
    white = normals.view(complex).reshape(len(normals), -1, channel.antennas, k) * math.sqrt(0.5)
    scatter = (white.reshape(-1, k) @ lower_root(covariance).T).reshape(white.shape)
    estimates = direct + known * scatter[:, 0]
    powers = (np.abs(estimates) ** 2).sum(axis=1)
    errors = unknown * (estimates.conj() * scatter[:, -1]).sum(axis=1) / np.sqrt(powers)
    return powers, errors, (np.abs(white[:, 0]) ** 2).mean(axis=(1, 2))


def combined_gains(
    channel: Channel, k: int, count: int, seed: int, skip: int = 0
) -> tuple[FloatArray, ComplexArray, FloatArray]:
    """Σ|ĥ|² and the error Σ ĥ*·(h − ĥ)/‖ĥ‖, each (count, K), and the mean power of each draw's normals.

    They use the coordinates of a Sobol sequence after the first `skip`, which the noise may have.
    """
    from scipy.stats import qmc  # slow to import

    each = 2 * channel.antennas if channel.correlated else 1
    width = k * (each + (max(2, each) if channel.estimation_error else 0))
    sequence, size = qmc.Sobol(skip + width, seed=seed), min(count, _DRAWS_AT_ONCE)
    normals = (ndtri(sequence.random(size)[:, skip:] + 2.0**-31) for _ in range(count // size))
    powers, errors, white = zip(*(_combined(channel, k, part) for part in normals), strict=True)
    return np.concatenate(powers), np.concatenate(errors), np.concatenate(white)
