"""The sum over all error patterns that the multi-user union bound integrates.

A pattern gives each user j a difference δ_j of two codewords, or zero. With n_j(δ) the pairs of codewords
that have a difference and b_j(δ) the bits in which their labels differ, both divided by M,

    F(s) = Σ_patterns Σ_j b_j(δ_j) · Π_{i≠j} n_i(δ_i) · Π_resources E[exp(−s Σ|Σ_u h_u δ_u|²)].

The sum over j is the derivative at 0 of the same product with weights n + z·b. A small imaginary z gives it
as the imaginary part, so the pattern without errors drops out with no subtraction.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from core.analysis.contraction import Contraction, plan_contraction
from core.channels import ScmaChannel
from core.model.constellation import FloatArray, IntArray
from core.model.errors import InputError
from core.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Differences:
    """The distinct differences of one user's codewords.

    Parameters
    ----------
    pairs : (2, D), two codewords that have each difference.
    index : (M, M), the number of the difference of each ordered pair.
    """

    pairs: IntArray
    index: IntArray

    @classmethod
    def of(cls, codewords: np.ndarray, ignore_sign: bool = False) -> "Differences":
        """From (M, K) codewords. With `ignore_sign`, δ and −δ count as one.

        >>> len(Differences.of(np.array([[1], [1j], [-1], [-1j]])))
        9
        """
        m = len(codewords)
        gaps = (codewords[:, None] - codewords).reshape(m * m, -1).round(11) + 0.0
        index = np.unique(gaps, axis=0, return_inverse=True)[1].reshape(m, m)
        merged = np.minimum(index, index.T) if ignore_sign else index
        _, first, index = np.unique(merged.ravel(), return_index=True, return_inverse=True)
        return cls(np.array(np.divmod(first, m)), index.reshape(m, m))

    def __len__(self) -> int:
        return self.pairs.shape[1]

    def gaps(self, codewords: np.ndarray) -> np.ndarray:
        """(D, K) from (M, K) codewords."""
        return codewords[self.pairs[0]] - codewords[self.pairs[1]]

    def weights(self, labels: IntArray, step: float) -> np.ndarray:
        """(D,): n + i·step·b, where codeword m carries the bits of `labels[m]`."""
        index, bits = self.index.ravel(), np.bitwise_count(labels[:, None] ^ labels).ravel()
        return (np.bincount(index) + 1j * step * np.bincount(index, bits)) / len(labels)


def sign_is_irrelevant(channel: ScmaChannel, user: int) -> bool:
    """Whether δ and −δ may be merged: always for one user, and for all if each gain has a random phase."""
    return user == 0 or (channel.per_user and _powers(channel)[0] == 0)


def check_separable(channel: ScmaChannel) -> None:
    """Refuse a channel on which a pattern's term is not a product over the resources."""
    if channel.fading.correlated or channel.fading.estimation_error:
        raise InputError(
            "The multi-user union bound needs resources that fade independently, and gains that the receiver "
            f"knows, which this link lacks ({channel.label}). Simulate it, or use the bound for one user."
        )


def user_turns(channel: ScmaChannel, users: int, count: int) -> np.ndarray:
    """(draws, antennas, J): evenly spread phases of the users' lines of sight; ones if they share one.

    Turning a user's differences by its phase leaves a channel in which all share the line of sight.
    """
    if not channel.own_phases:
        return np.ones((1, channel.antennas, users), np.complex64)
    from scipy.stats import qmc  # slow to import

    turns = qmc.Sobol(channel.antennas * users, seed=0).random(count)
    return np.exp(2j * np.pi * turns).reshape(count, channel.antennas, users)


def _powers(channel: ScmaChannel) -> tuple[float, float]:
    if channel.fading.powers is None:
        raise InputError(f"The multi-user union bound has no formula for the channel {channel.label}.")
    return channel.fading.powers


def users_by_resource(graph: Graph) -> tuple[tuple[int, ...], ...]:
    """The users of each resource."""
    return tuple(tuple(np.flatnonzero(row).tolist()) for row in graph)


@lru_cache(maxsize=64)
def pattern_contraction(users: tuple[tuple[int, ...], ...], sizes: tuple[int, ...]) -> Contraction:
    """How to sum a table for each resource and a weight for each user, who has `sizes[j]` differences."""
    return plan_contraction([*users, *((user,) for user in range(len(sizes)))], sizes)


def resource_table(
    channel: ScmaChannel, gaps: Sequence[np.ndarray], s: float
) -> tuple[FloatArray, np.ndarray, FloatArray | None]:
    """E[exp(−s Σ|Σ_u h_u δ_u|²)] with an axis for each user, then p and q of its gradient p + q·δ_u.

    With one gain for all users it is the channel's factor at s|Σδ|². With gains √a + CN(0, b) for each user
    and L antennas it is [exp(−a·s|Σδ|²/v) / v]^L, where v = 1 + b·s·Σ|δ|².
    """
    sums = np.asarray(reduce(np.add.outer, gaps)) if len(gaps) else np.zeros((), np.complex64)
    square = s * (sums.real**2 + sums.imag**2)
    if not channel.per_user:
        value, slope = channel.fading.factor(square)
        return value, 2 * s * slope * sums, None
    direct, scattered = _powers(channel)
    share = 1 / (
        1 + scattered * s * reduce(np.add.outer, [np.abs(gap) ** 2 for gap in gaps], square.dtype.type(0))
    )
    exponent = direct * square * share
    value = (share * np.exp(-exponent)) ** channel.antennas
    slope = -2 * s * channel.antennas * value * share
    return value, direct * slope * sums, scattered * slope * (1 - exponent)
