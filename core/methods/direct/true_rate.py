"""Descend on the true bit error rate, which the union bound overstates by more for some designs than others.

The samples are those of `Tilting`, among which errors are common. The detector's choice of the least metric Δ
has no gradient, so it is softened to the probabilities softmax(−Δ/τ).
"""

import math
from collections.abc import Callable

import numpy as np

from core.analysis.pairs import noise_covariance
from core.analysis.tilting import Tilting
from core.channels import Channel
from core.channels.estimate import detector_noise, gain_powers
from core.channels.gaussian import complex_normal
from core.channels.noise import noise_power
from core.methods.adam import Adam, unit
from core.methods.pairs import extremes, to_complex, to_real
from core.model.constellation import ComplexArray, FloatArray

_SOFTNESS = 0.3  # τ


def _times(matrices: ComplexArray, vectors: ComplexArray) -> ComplexArray:
    """(samples, K, K) matrices, or their diagonals as one column, times (samples, K, antennas) vectors."""
    return matrices * vectors if matrices.shape[2] == 1 else matrices @ vectors


def soft_error_rate(
    points: ComplexArray, channel: Channel, power: float, samples: int, rng: np.random.Generator
) -> tuple[float, ComplexArray]:
    """An estimate of ln BER for (K, M) points, and of its gradient, as ∂/∂Re + j·∂/∂Im."""
    tilting = Tilting(points, channel, power)
    draws, k = tilting.draw(samples, rng), len(points)
    laws, sent = draws.laws[draws.law], draws.sent
    root, noise_root, pull = np.split(laws[:, :, 1:], 3, axis=2)
    normals = complex_normal(rng, (2, samples, k, draws.antennas))
    gains = laws[:, :, :1] + _times(root, normals[0])
    noise = _times(noise_root, normals[1]) - _times(pull, gains)
    # Δ_j = Σ_k (power_k·|x_k − x_jk|² + 2 Re((x_k − x_jk)*·matched_k)), as one product of matrices.
    x, powers, matched = tilting.points, (np.abs(gains) ** 2).sum(axis=2), (gains.conj() * noise).sum(axis=2)
    received = powers * x.T[sent] + matched
    metrics = powers @ np.abs(x) ** 2 - 2 * (received.conj() @ x).real
    metrics -= metrics[np.arange(samples), sent, None]
    flips = tilting.flips[sent]
    weights = 1 / (flips * np.exp(-np.clip(tilting.tilts[sent] * metrics, -60, 60))).sum(axis=1)
    choices = np.exp(np.maximum((metrics.min(axis=1, keepdims=True) - metrics) / _SOFTNESS, -60))
    choices *= (weights / choices.sum(axis=1))[:, None]
    errors = (choices * flips).sum(axis=1)
    slopes = choices * ((errors / weights)[:, None] - flips) / _SOFTNESS  # by each Δ_j; a row sums to zero
    gradient = 2 * (x * (powers.T @ slopes) - received.T @ slopes)
    by_sent = -2 * powers * (slopes @ x.T)
    if leak := math.sqrt(gain_powers(channel)[2]):  # the noise grows with the point sent
        covariance = np.eye(k, dtype=np.complex128) if (own := channel.covariance(k)) is None else own
        inverse = np.linalg.inv(noise_covariance(tilting.noise, leak * x.T[:, :, None], covariance))[sent]
        white = inverse @ noise
        score = white @ white.conj().swapaxes(1, 2) - draws.antennas * inverse
        by_sent += 2 * leak**2 * errors[:, None] * ((score * covariance.T) @ x.T[sent, :, None])[..., 0]
    np.add.at(gradient.T, sent, by_sent)
    scales = np.sqrt(detector_noise(channel, points, power))[:, None]
    return tilting.log_bound + math.log(errors.mean()), gradient / (scales * errors.sum())


def descend(
    x: FloatArray,
    channel: Channel,
    ebn0_db: float,
    rng: np.random.Generator,
    tick: Callable[[], None] = lambda: None,
    steps: int = 150,
    samples: int = 2048,
    step_size: float = 0.1,
) -> FloatArray:
    """Real (M, 2K) points at unit energy with fewer errors. The first step is `step_size` times the MED."""
    x, power = unit(x), noise_power(len(x), ebn0_db)
    adam, size = Adam(steps), step_size * math.sqrt(extremes(x)[0])
    for _ in range(steps):
        tick()
        x = adam.climb(x, -to_real(soft_error_rate(to_complex(x), channel, power, samples, rng)[1]), size)
    return x
