"""Fixed quasi-Monte Carlo samples of noise and fading, laid out for the information kernels.

They come from one scrambled Sobol sequence, so every aligned run of 2ⁿ samples is itself evenly spread.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from core.analysis.combining import combined_gains, log_powers
from core.channels import Channel
from core.channels.estimate import detector_noise
from core.kernels.lanes import LANES, Rows, lane_rows
from core.model.constellation import ComplexArray, FloatArray

LEAST_SHARE = 16
"""Each point is sent with at least this many samples, which is a multiple of `LANES` on every processor."""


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


@lru_cache(maxsize=4)
def _beside_noise(channel: Channel, k: int, count: int) -> tuple[FloatArray, ComplexArray]:
    return combined_gains(channel, k, count, 0, 3 * k)[:2]


@lru_cache(maxsize=32)
def gain_samples(channel: Channel, k: int, count: int) -> Rows:
    """The modulus of the combined estimate of the gain, in each of K dimensions."""
    if channel.correlated or channel.estimation_error:
        return _in_blocks(np.sqrt(_beside_noise(channel, k, count)[0]))
    return _in_blocks(np.exp(log_powers(channel, _normals(k, count)[:, :, 2]) / 2))


def estimated_samples(
    points: ComplexArray, channel: Channel, noise_power: float, count: int
) -> tuple[FloatArray, Rows]:
    """Real (M, 2K) points, and noise that holds the estimation error, both in units of the detector's noise.

    Each point has an equal, consecutive share of the samples, in step with `gain_samples`.
    """
    (k, m), scales = points.shape, detector_noise(channel, points, noise_power) ** -0.5
    normals, errors = _normals(k, count), _beside_noise(channel, k, count)[1]
    noise = (normals[:, :, 0] + 1j * normals[:, :, 1]) * math.sqrt(noise_power / 2)
    noise = np.ascontiguousarray((noise + errors * points.T.repeat(count // m, axis=0)) * scales)
    return np.ascontiguousarray(points.T * scales).view(float), _in_blocks(noise.view(float))
