"""Families of codebooks. A user's codewords are `basis @ vectors`, and the search moves the vectors.

A smaller family has fewer distinct differences, so it is much quicker to search, and its best members are as
good as any that we found in the larger ones, except on very small graphs and in fading.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from core.analysis.error_patterns import Differences
from core.model.constellation import FloatArray, IntArray, bits_per_symbol


@dataclass(frozen=True, eq=False)
class Family:
    """The codebooks of one user that share a basis.

    Parameters
    ----------
    basis : (M, P), with orthogonal columns of one length, and rows whose differences are whole numbers.
    """

    basis: FloatArray

    @property
    def m(self) -> int:
        return self.basis.shape[0]

    @property
    def vectors(self) -> int:
        return self.basis.shape[1]

    @property
    def energy(self) -> float:
        """The mean energy of the codewords, for vectors whose squared lengths add up to 1."""
        return float((self.basis[:, 0] ** 2).mean())

    @cache  # noqa: B019 - the families themselves are cached
    def differences(self, ignore_sign: bool = False) -> Differences:
        return Differences.of(self.basis, ignore_sign)

    def fit(self, codewords: FloatArray) -> tuple[FloatArray, IntArray, float]:
        """The vectors, the labels and the squared error of the member nearest to real (M, 2N) codewords."""
        from scipy.optimize import linear_sum_assignment

        rng, fits = np.random.default_rng(0), []
        for attempt in range(24):
            labels = rng.permutation(self.m) if attempt else np.arange(self.m)
            for _ in range(6):
                vectors = self.basis.T @ codewords[labels] / (self.m * self.energy)
                labels = linear_sum_assignment(-self.basis @ vectors @ codewords.T)[1]
            vectors = self.basis.T @ codewords[labels] / (self.m * self.energy)
            fits.append((vectors, labels, float(((self.basis @ vectors - codewords[labels]) ** 2).sum())))
            if fits[-1][2] < 1e-12:
                break
        return min(fits, key=lambda fit: fit[2])


@cache
def linear(m: int) -> Family:
    """x = ½ Σ_b ±g_b, with a vector g_b for each bit. It has 3^log2 M differences.

    >>> len(linear(8).differences())
    27
    """
    return Family(0.5 - (np.arange(m)[:, None] >> np.arange(bits_per_symbol(m))[::-1] & 1))


@cache
def antipodal(m: int) -> Family:
    """With each x, also −x. It has M²/2 + 1 differences, and is the linear family up to M = 4."""
    return linear(m) if m <= 4 else Family(np.vstack([np.eye(m // 2), -np.eye(m // 2)[::-1]]))


@cache
def unrestricted(m: int) -> Family:
    """Any M codewords. It has M(M − 1) + 1 differences."""
    return linear(m) if m == 2 else Family(np.eye(m))


def all_families(m: int) -> list[Family]:
    """The smallest first. Beyond M = 32 only the linear one is searched."""
    return [linear(m)] if m > 32 else list(dict.fromkeys((linear(m), antipodal(m), unrestricted(m))))
