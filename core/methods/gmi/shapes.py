"""Labelled starting points for the GMI search, all real, (M, 2K), with row i carrying the bits of i."""

from functools import cache

import numpy as np

from core.methods.baselines import all_combinations, gray_places, gray_psk, gray_qam
from core.methods.pairs import to_real
from core.model.constellation import ComplexArray, FloatArray, bits_per_symbol


def _signs(bits: int) -> FloatArray:
    """(2^bits, bits): each label's bits as +1 for 0 and −1 for 1, the most significant first."""
    return 1.0 - 2 * (np.arange(1 << bits)[:, None] >> np.arange(bits)[::-1] & 1)


@cache
def mirror_signs(mirrors: int, width: int) -> FloatArray:
    """(2^mirrors, 1, width): each of the first `mirrors` bits of a label negates one real coordinate.

    With a mirror for every coordinate this is orthant symmetry.

    >>> mirror_signs(1, 2)[:, 0]
    array([[ 1.,  1.],
           [-1.,  1.]])
    """
    return np.hstack([_signs(mirrors), np.ones((1 << mirrors, width - mirrors))])[:, None]


def mirrored(k: int, m: int, mirrors: int, rng: np.random.Generator) -> FloatArray:
    """A random linear map of the last bits, taken as ±1, moved off the mirror planes, and its images."""
    bits = bits_per_symbol(m) - mirrors
    free = _signs(bits) @ rng.normal(size=(bits, 2 * k)) / np.sqrt(max(bits, 1))
    free[:, :mirrors] = np.abs(free[:, :mirrors] * rng.uniform(0.3, 1) + rng.uniform(0.5, 1.5))
    return (mirror_signs(mirrors, 2 * k) * free).reshape(m, 2 * k)


def _gray_apsk(bits: int, ring_bits: int) -> ComplexArray:
    """Rings with equal shares of a Gaussian, each with the same Gray PSK."""
    rings = 1 << ring_bits
    radii = np.sqrt(-np.log1p(-(np.arange(rings) + 0.5) / rings))
    return np.outer(radii[gray_places(rings)], gray_psk(1 << bits - ring_bits)).ravel()


def product(k: int, m: int, rng: np.random.Generator, qam: bool = False) -> FloatArray:
    """The bits shared evenly among the dimensions, each with its own Gray QAM or Gray APSK symbol."""
    alphabets = []
    for dimension in range(k):
        bits = len(range(dimension, bits_per_symbol(m), k))
        square = qam or bits < 3 or rng.random() < 0.4
        points = (
            gray_qam(1 << bits) if square else _gray_apsk(bits, int(rng.integers(bits // 3, bits // 2 + 1)))
        )
        alphabets.append(points * np.sqrt((2**bits - 1) / (np.mean(np.abs(points) ** 2) + 1e-30)))
    return to_real(all_combinations(alphabets))


def relabelled(x: FloatArray, rng: np.random.Generator) -> FloatArray:
    """The same points, after up to a quarter of them have swapped labels with a near neighbour."""
    m, labels = len(x), np.arange(len(x))
    squares = ((x[:, None] - x) ** 2).sum(axis=2) + np.diag(np.full(m, np.inf))
    for point in rng.integers(m, size=rng.integers(1, 2 + m // 4)):
        pair = [point, np.argsort(squares[point])[rng.integers(min(m - 1, 4))]]
        labels[pair] = labels[pair[::-1]]
    return x[np.argsort(labels)]
