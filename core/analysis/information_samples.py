"""Fixed quasi-Monte Carlo samples of noise and fading, laid out for the information kernels.

They come from one scrambled Sobol sequence, so every aligned run of 2ⁿ samples is itself evenly spread.
A receiver that knows its gains can combine its antennas and undo the phase without losing information,
so one modulus for each dimension stands for all the gains.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import chndtrix, ndtr, ndtri

from core.channels import Channel
from core.kernels.lanes import LANES, Rows, lane_rows
from core.model.constellation import FloatArray

LEAST_SHARE = 16
"""Each point is sent with at least this many samples, which is a multiple of `LANES` on every processor."""

_NORMAL_GRID = np.linspace(-5, 5, 101)


@lru_cache(maxsize=8)
def _normals(k: int, count: int) -> FloatArray:
    """(count, K, 3) standard normal values: two for the noise of each dimension, and one for its gain."""
    from scipy.stats import qmc  # slow to import

    uniform = qmc.Sobol(3 * k, seed=0).random(count) + 2.0**-31  # the middle of its cell, and so never 0
    return ndtri(uniform).reshape(count, 3, k).transpose(0, 2, 1)


def _in_blocks(values: FloatArray) -> Rows:
    """From (count, width) to (count / LANES · width, LANES)."""
    rows = lane_rows(values.size // LANES)
    rows[:] = values.reshape(-1, LANES, values.shape[1]).transpose(0, 2, 1).reshape(-1, LANES)
    return rows


@lru_cache(maxsize=8)
def noise_samples(k: int, count: int) -> Rows:
    """The real and imaginary parts of CN(0, 1) noise in K dimensions."""
    return _in_blocks(_normals(k, count)[:, :, :2].reshape(count, 2 * k) * math.sqrt(0.5))


def _power_quantiles(channel: Channel) -> FloatArray:
    """Σ|h|² over the antennas, at the probabilities of `_NORMAL_GRID`."""
    antennas = channel.antennas
    if channel.powers is None:  # a law that is known only by its draws
        gains = channel.draw(np.random.default_rng(0), (2**20, antennas))
        return np.quantile((np.abs(gains) ** 2).sum(axis=1), ndtr(_NORMAL_GRID))
    direct, scattered = channel.powers
    if antennas * direct > 1000 * scattered:  # the modulus is then normal, and the exact inverse is slow
        mean = math.sqrt(antennas * direct + (antennas - 0.5) * scattered)
        return (mean + math.sqrt(scattered / 2) * _NORMAL_GRID) ** 2
    return chndtrix(ndtr(_NORMAL_GRID), 2 * antennas, 2 * antennas * direct / scattered) * scattered / 2


@lru_cache(maxsize=256)
def power_table(channel: Channel) -> tuple[FloatArray, FloatArray]:
    """Values of Σ|h|² and weights that turn a mean over the fading into a sum."""
    weights = np.exp(-(_NORMAL_GRID**2) / 2)
    return np.maximum(_power_quantiles(channel), 1e-30), weights / weights.sum()


@lru_cache(maxsize=32)
def gain_samples(channel: Channel, k: int, count: int) -> Rows:
    """The modulus of the combined gain in each of K dimensions."""
    logarithms = np.log(power_table(channel)[0]) / 2
    return _in_blocks(np.exp(np.interp(_normals(k, count)[:, :, 2], _NORMAL_GRID, logarithms)))
