"""Gains and noise drawn so that errors are common, for the true error rate.

A pair of points is chosen in proportion to (the bits in which they differ)·Φ(λ), with the Δ and Φ of `pairs`.
Its gains and noise are then drawn from their law times exp(−λΔ)/Φ(λ), under which Δ is about 0: the fade is
just deep enough, and the noise just strong enough, to confuse the two. Gaussian gains stay Gaussian.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from core.analysis.pairs import adjoint, estimated_pairs, noise_covariance
from core.channels import Channel
from core.channels.correlation import lower_root
from core.channels.estimate import detector_noise, gain_powers
from core.model.constellation import ComplexArray, FloatArray, IntArray, bits_per_symbol
from core.model.errors import InputError

_LEVELS = 10 ** np.r_[np.arange(-16, -1.5, 0.125), np.arange(-1.5, 1, 0.0125), np.arange(1, 3, 0.125)]
_FITTED_AT = 10 ** np.arange(-3, 15, 0.0625)
_FIT_WITHIN = 1e-3


class Draws(NamedTuple):
    """Some draws of a pair, each with its law of gains and noise at an antenna, in units of √N_k.

    For independent CN(0, 1) vectors z and z′, the estimates are ĥ = mean + root·z, and the noise is
    noise_root·z′ − pull·ĥ. A diagonal matrix is held as one column, so that B is 1 or K.

    Parameters
    ----------
    sent : (draws,), the point sent, ascending.
    law : (draws,), the row of `laws` for each draw.
    laws : (laws, K, 1 + 3B), mean, root, noise_root and pull, side by side.
    antennas : the number of antennas, each of which meets that law.
    """

    sent: IntArray
    law: IntArray
    laws: ComplexArray
    antennas: int


@lru_cache(maxsize=16)
def _power_levels(channel: Channel) -> tuple[FloatArray, FloatArray]:
    """Values of |h|² and their probabilities, which have the channel's transform to 0.1% down to 1e-20.

    An error rate is a mixture of exponentials in |h|², so these levels can stand for the law, down to fades
    that are too rare to draw.
    """
    from scipy.optimize import nnls  # slow to import

    wanted = channel.transform(_FITTED_AT)[0]
    kept = wanted > 1e-20
    terms = np.exp(-np.outer(_FITTED_AT[kept], _LEVELS)) / wanted[kept, None]
    sizes = terms.max(axis=0)
    chances = nnls(terms / sizes, np.ones(len(terms)), maxiter=100 * len(_LEVELS))[0] / sizes
    if np.abs(terms @ chances - 1).max() > _FIT_WITHIN:
        raise InputError(f"The true error rate cannot be computed for {channel.label}; simulate it instead.")
    return _LEVELS[chances > 0], chances[chances > 0]


def _tilted_moduli(channel: Channel, s: FloatArray, generator: np.random.Generator) -> FloatArray:
    """For each s, a draw of √Σ|h|² over the antennas, from its law times exp(−s Σ|h|²)."""
    (levels, chances), powers = _power_levels(channel), np.zeros(s.shape)
    for column, values in enumerate(s.T):
        distinct, which = np.unique(values, return_inverse=True)
        sums = (chances * np.exp(-np.outer(distinct, levels - levels[0]))).cumsum(axis=1)[which]
        for _ in range(channel.antennas):
            powers[:, column] += levels[(sums < sums[:, -1:] * generator.random((len(s), 1))).sum(axis=1)]
    return np.sqrt(powers)


@lru_cache(maxsize=4)
def _known_transform(data: bytes, k: int, channel: Channel) -> Callable[[Any], FloatArray]:
    points = np.frombuffer(data, complex).reshape(k, -1)
    first, second = np.triu_indices(points.shape[1], 1)
    return channel.pair_transform(np.abs(points[:, first] - points[:, second]) ** 2)


@lru_cache(maxsize=4)
def _pair_tables(m: int, symbols: bool) -> tuple[np.ndarray, FloatArray]:
    """(M, M): whether the row is before the column, and the share of the bits or the symbol that differs."""
    labels = np.arange(m)
    flips = (
        labels[:, None] != labels
        if symbols
        else np.bitwise_count(labels[:, None] ^ labels) / bits_per_symbol(m)
    )
    return labels[:, None] < labels, flips.astype(float)


class Tilting:
    """The mixture of all pairs' tilted laws, for one design at one noise power.

    A sample in which point i is sent and j is decided counts for
    exp(`log_bound`)·flips[i, j] / Σ_l flips[i, l]·exp(−tilts[i, l]·Δ_l). The mean of that is the BER. It
    never exceeds exp(`log_bound`), Chernoff's bound, so no rare sample can spoil the mean or its interval.

    Parameters
    ----------
    points : (K, M), at unit energy.
    channel : the law of the gains.
    noise_power : N0.
    symbols : whether to count wrong symbols instead of wrong bits.
    """

    def __init__(
        self, points: ComplexArray, channel: Channel, noise_power: float, symbols: bool = False
    ) -> None:
        (k, m), noise = points.shape, detector_noise(channel, points, noise_power)[:, None]
        self.channel, self.points, self.noise = channel, points / np.sqrt(noise), noise_power / noise
        above, self.flips = _pair_tables(m, symbols)
        self.tilts, logs = np.full((m, m), 0.5), np.full((m, m), -np.inf)
        if channel.estimation_error:
            sent, other = np.nonzero(self.flips)
            pairs = estimated_pairs(channel, points, sent, other, noise_power)
            self.tilts[sent, other] = pairs.tilts
            logs[sent, other] = channel.antennas * pairs.log_transform(pairs.tilts)
        else:
            logs[above] = logs.T[above] = _known_transform(points.tobytes(), k, channel)(0.25 / noise_power)
        self._sums = (self.flips * np.exp(logs - logs.max())).cumsum()
        self.log_bound = float(logs.max() + np.log(self._sums[-1] / m))

    def draw(self, count: int, generator: np.random.Generator) -> Draws:
        """One pair from each of `count` equal parts of the mixture."""
        places = (np.arange(count) + generator.random(count)) * (self._sums[-1] / count)
        chosen, m = np.searchsorted(self._sums, places), len(self.flips)
        gaussian = self.channel.powers is not None
        pairs, law = np.unique(chosen, return_inverse=True) if gaussian else (chosen, np.arange(count))
        sent, tilts = self.points.T[pairs // m, :, None], self.tilts.ravel()[pairs, None, None]
        gaps, covariance = sent - self.points.T[pairs % m, :, None], self.channel.covariance(len(self.points))
        leaks = sent * gain_powers(self.channel)[2] ** 0.5
        if not gaussian:  # each draw gets one set of gains, with the antennas already combined
            moduli = _tilted_moduli(self.channel, np.abs(gaps[..., 0]) ** 2 / 4, generator)[..., None]
            parts = [moduli, np.zeros(gaps.shape), np.ones(gaps.shape), gaps / 2]
        elif covariance is None:
            parts = self._independent_laws(gaps, leaks, tilts)
        else:
            parts = self._correlated_laws(gaps, leaks, tilts, covariance)
        return Draws(
            chosen // m, law, np.concatenate(parts, axis=2), self.channel.antennas if gaussian else 1
        )

    def _independent_laws(self, gaps: ComplexArray, leaks: ComplexArray, tilts: FloatArray) -> list[Any]:
        (direct, scattered, _), noise = gain_powers(self.channel), self.noise + np.abs(leaks) ** 2
        share = 1 / (1 + scattered * np.abs(gaps) ** 2 * tilts * (1 - tilts * noise))
        return [direct**0.5 * share, np.sqrt(scattered * share), np.sqrt(noise), tilts * noise * gaps]

    def _correlated_laws(
        self, gaps: ComplexArray, leaks: ComplexArray, tilts: FloatArray, covariance: ComplexArray
    ) -> list[Any]:
        """Given ĥ, the noise moves by −λ·C·D·ĥ. That leaves the factor exp(−ĥᴴ·A·ĥ) on the law of ĥ."""
        (direct, scattered, _), identity = gain_powers(self.channel), np.eye(len(covariance))
        noise, root = noise_covariance(self.noise, leaks, covariance), lower_root(scattered * covariance)
        pull = tilts * noise * gaps.swapaxes(1, 2)
        form = tilts * gaps.conj() * (gaps * identity - pull)
        narrowing = np.linalg.inv(np.linalg.cholesky(identity + adjoint(root) @ form @ root))
        mean = np.linalg.solve(identity + scattered * covariance @ form, np.full(gaps.shape, direct**0.5))
        return [mean, root @ adjoint(narrowing), np.linalg.cholesky(noise), pull]
