"""How likely one point is to be taken for another, for every pair of a design.

When x is sent, the detector prefers x − d if the difference of their metrics,

    Δ = Σ_k (|ĥ_k·d_k|² + 2 Re(ĥ_k*·d_k*·n_k)) / N_k,    summed over the antennas too,

is negative. Here ĥ is the estimate of the gains, n is the noise plus the estimate's error times x, and N_k is
the noise that the detector expects. The transform Φ(λ) = E[exp(−λΔ)] has a closed form. It bounds P(Δ < 0)
for every λ > 0, and gives it exactly as (1/π) ∫₀^{π/2} Re[Φ(λ + jλ·cot θ)·(1 − j·cot θ)] dθ.
"""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from core.channels import Channel
from core.channels.channel import quadrature
from core.channels.correlation import lower_root
from core.channels.estimate import detector_noise, gain_powers
from core.model.constellation import ComplexArray, FloatArray, IntArray

_COSECANT2, _WEIGHTS = quadrature(32)
_HALVINGS = 5
_MATRICES_AT_ONCE = 1024


class EstimatedPairs(ABC):
    """Φ of some ordered pairs, for Gaussian gains with an estimation error, at one noise power.

    Parameters
    ----------
    channel : the law of the gains.
    points : (K, M), at unit energy.
    sent, other : (pairs,), the columns of each pair.
    noise_power : N0.
    """

    def __init__(
        self, channel: Channel, points: ComplexArray, sent: IntArray, other: IntArray, noise_power: float
    ) -> None:
        scales = detector_noise(channel, points, noise_power)[:, None] ** -0.5
        self.channel, (self.direct, self.scattered, error) = channel, gain_powers(channel)
        self.gaps = scales * (points[:, sent] - points[:, other])
        self.leaks = scales * points[:, sent] * error**0.5
        self.noise = scales**2 * noise_power

    @abstractmethod
    def log_transform(self, tilts: np.ndarray) -> np.ndarray:
        """ln Φ(λ) at one antenna, for a real or complex λ for each pair."""

    @abstractmethod
    def slope(self, tilts: FloatArray) -> FloatArray:
        """The derivative of that by λ."""

    @abstractmethod
    def bracket(self) -> tuple[FloatArray, FloatArray]:
        """Values of λ on either side of the least Φ, between which Φ is finite."""

    @cached_property
    def tilts(self) -> FloatArray:
        """Nearly the λ of the least Φ, and never beyond it, for each pair."""
        low, high = self.bracket()
        for _ in range(_HALVINGS):
            middle = np.sqrt(low * high)
            falling = self.slope(middle) < 0
            low, high = np.where(falling, middle, low), np.where(falling, high, middle)
        return low

    def errors(self) -> FloatArray:
        """P(Δ < 0) for each pair."""
        total = np.zeros_like(self.tilts)
        for cotangent, weight in zip(np.sqrt(_COSECANT2 - 1), _WEIGHTS, strict=True):
            logs = self.channel.antennas * self.log_transform(self.tilts * (1 + 1j * cotangent))
            total += weight * (np.exp(logs) * (1 - 1j * cotangent)).real
        return np.maximum(total, 0)


class IndependentPairs(EstimatedPairs):
    """Φ(λ) = Π_k F(d_k²·λ·(1 − λ·V_k/N_k)/N_k), with the estimate's F and the true variance V_k of n_k."""

    @cached_property
    def _parts(self) -> tuple[FloatArray, FloatArray]:
        return np.abs(self.gaps) ** 2, self.noise + np.abs(self.leaks) ** 2

    def log_transform(self, tilts: np.ndarray) -> np.ndarray:
        squares, variances = self._parts
        s = squares * tilts * (1 - tilts * variances)
        growth = 1 + self.scattered * s
        return -(np.log(growth) + self.direct * s / growth).sum(axis=0)

    def slope(self, tilts: FloatArray) -> FloatArray:
        squares, variances = self._parts
        share = 1 / (1 + self.scattered * squares * tilts * (1 - tilts * variances))
        return (squares * (2 * tilts * variances - 1) * share * (self.scattered + self.direct * share)).sum(0)

    def bracket(self) -> tuple[FloatArray, FloatArray]:
        squares, variances = self._parts
        poles = (1 + np.sqrt(1 + 4 * variances / (self.scattered * squares + 1e-100))) / (2 * variances)
        low = 0.5 / np.where(squares > 0, variances, 1e-100).max(axis=0)
        return low, np.minimum(poles.min(axis=0), 0.5 / variances.min(axis=0))


class CorrelatedPairs(EstimatedPairs):
    """Δ = c + Σ_m (e_m·|z_m|² + 2 Re(g_m*·z_m)) for 2K independent CN(0, 1) values z, so that

    ln Φ(λ) = −λc + Σ_m (λ²·|g_m|² / (1 + λ·e_m) − ln(1 + λ·e_m)).

    Parameters
    ----------
    channel, points, sent, other, noise_power : as in `EstimatedPairs`.
    covariance : (K, K), of the scattered parts of the gains.
    """

    def __init__(
        self,
        channel: Channel,
        points: ComplexArray,
        sent: IntArray,
        other: IntArray,
        noise_power: float,
        covariance: ComplexArray,
    ) -> None:
        super().__init__(channel, points, sent, other, noise_power)
        parts = (slice(at, at + _MATRICES_AT_ONCE) for at in range(0, len(sent), _MATRICES_AT_ONCE))
        self.values, self.linear = np.concatenate([self._modes(part, covariance) for part in parts], axis=2)
        self.constant = self.direct * (np.abs(self.gaps) ** 2).sum(axis=0)

    def _modes(self, part: slice, covariance: ComplexArray) -> FloatArray:
        gaps, leaks = self.gaps.T[part, :, None], self.leaks.T[part, :, None]
        noise = np.linalg.cholesky(noise_covariance(self.noise, leaks, covariance))
        signal = gaps * lower_root(self.scattered * covariance)
        both, across = np.concatenate([signal, noise], axis=2), adjoint(signal) @ noise
        form = np.block([[adjoint(signal) @ signal, across], [adjoint(across), np.zeros_like(across)]])
        values, vectors = np.linalg.eigh(form)
        linear = adjoint(vectors) @ (adjoint(both) @ gaps)
        return np.array([values.T, self.direct * np.abs(linear[..., 0].T) ** 2])

    def log_transform(self, tilts: np.ndarray) -> np.ndarray:
        growth = 1 + tilts * self.values
        return (tilts**2 * self.linear / growth - np.log(growth)).sum(axis=0) - tilts * self.constant

    def slope(self, tilts: FloatArray) -> FloatArray:
        share = 1 / (1 + tilts * self.values)
        return (share * (tilts * self.linear * (1 + share) - self.values)).sum(axis=0) - self.constant

    def bracket(self) -> tuple[FloatArray, FloatArray]:
        low = 0.5 / (self.noise.max() + (np.abs(self.leaks) ** 2).sum(axis=0))
        return low, np.minimum(1 / np.maximum(-self.values[0], 1e-100), 0.5 / self.noise.min())


def adjoint(matrices: np.ndarray) -> np.ndarray:
    return matrices.conj().swapaxes(-1, -2)


def noise_covariance(noise: FloatArray, leaks: ComplexArray, covariance: ComplexArray) -> ComplexArray:
    """(pairs, K, K): of n_k/√N_k, from N0/N_k (K, 1) and x_k·√(the error's power/N_k) (pairs, K, 1)."""
    return np.diag(noise[:, 0] + 1e-14) + leaks * covariance * adjoint(leaks)


def estimated_pairs(
    channel: Channel, points: ComplexArray, sent: IntArray, other: IntArray, noise_power: float
) -> EstimatedPairs:
    """
    >>> from core.channels import Rayleigh
    >>> bpsk, first, second = np.array([[1, -1]]), np.array([0]), np.array([1])
    >>> estimated_pairs(Rayleigh(estimation_error=0.19), bpsk, first, second, 1e-9).errors().round(6)
    array([0.05])
    """
    if (covariance := channel.covariance(len(points))) is None:
        return IndependentPairs(channel, points, sent, other, noise_power)
    return CorrelatedPairs(channel, points, sent, other, noise_power, covariance)
