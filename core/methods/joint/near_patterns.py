"""List the error patterns t with ‖Σ_i t_i g_i‖² < r², where the g_i are the vectors of all users.

Of t and −t only one is listed. Both searches are exact, and return None when there is too much to list.
"""

import numpy as np

from core.kernels.compiler import kernel
from core.methods.joint.families import linear
from core.methods.joint.space import Space
from core.model.constellation import FloatArray

MAX_PATTERNS = 200_000
_MAX_NODES = 100_000_000
_MAX_COORDINATES = 2**23


def near_patterns(space: Space, x: FloatArray, square: float) -> np.ndarray | None:
    """(count, J·P): the patterns with a squared distance below `square`."""
    vectors = space.vectors(x)
    if space.family is not linear(space.family.m):
        return _user_by_user(space.family.differences().gaps(space.family.basis), vectors, square)
    found = np.empty((MAX_PATTERNS, len(space.used)), np.int8)
    count = _sphere_decode(vectors.reshape(space.used.shape), square, found, _MAX_NODES)
    return None if count < 0 else found[:count]


def _user_by_user(differences: FloatArray, vectors: FloatArray, square: float) -> np.ndarray | None:
    """Extend all partial patterns by one user, and drop those that the remaining users cannot bring back."""
    gaps = differences @ vectors
    reach = np.abs(gaps).max(axis=1)
    sums, chosen = np.zeros((1, gaps.shape[2])), np.zeros((1, 0), np.intp)
    for user, own in enumerate(gaps):
        if len(sums) * own.size > _MAX_COORDINATES:
            return None
        excess = np.maximum(np.abs(sums[:, None] + own) - reach[user + 1 :].sum(axis=0), 0)
        old, new = np.nonzero(np.einsum("pda,pda->pd", excess, excess) < square)
        sums, chosen = sums[old] + own[new], np.column_stack([chosen[old], new])
    patterns = differences.astype(np.int8)[chosen].reshape(len(chosen), -1)
    patterns = patterns[patterns[np.arange(len(patterns)), (patterns != 0).argmax(axis=1)] > 0]
    return patterns if len(patterns) <= MAX_PATTERNS else None


@kernel
def _condition(covariance: FloatArray, column: FloatArray, variance: float) -> None:
    for i in range(len(column)):
        for j in range(len(column)):
            covariance[i, j] -= column[i] * column[j] / variance


@kernel
def _sphere_decode(vectors: FloatArray, square: float, found: np.ndarray, budget: int) -> int:
    """Fill `found` with the patterns in {−1, 0, 1}^n, and return their number, or −1 for too many.

    There are more vectors than axes, so the sphere decoder is regularised: ‖Gt‖² + α‖t‖² + α·(zeros in t) is
    below r² + α·n for exactly the same patterns, and its quadratic part is positive definite. The entries of
    t are fixed in the order of a pivoted Cholesky factorisation of (GᵀG + αI)⁻¹, the best determined first.
    """
    n, axes = vectors.shape
    alpha = square / n
    covariance, column = np.zeros((n, n)), np.zeros(n)
    for i in range(n):
        covariance[i, i] = 1 / alpha
    for axis in range(axes):
        variance = 1.0
        for i in range(n):
            column[i] = 0
            for j in range(n):
                column[i] += covariance[i, j] * vectors[j, axis]
            variance += column[i] * vectors[i, axis]
        _condition(covariance, column, variance)
    order, gain, precision = np.zeros(n, np.int64), np.zeros((n, n)), np.zeros(n)
    for depth in range(n):
        pivot = 0
        for i in range(n):
            pivot = i if covariance[i, i] < covariance[pivot, pivot] else pivot
        order[depth], precision[depth] = pivot, 1 / covariance[pivot, pivot]
        for i in range(n):
            column[i] = covariance[i, pivot]
            gain[depth, i] = column[i] * precision[depth]
        _condition(covariance, column, covariance[pivot, pivot])
        covariance[pivot, pivot] = np.inf
    centres, held, errors = np.zeros((n + 1, n)), np.zeros(n + 1), np.zeros(n + 1, np.int64)
    entry = np.zeros(n + 1, np.int64)  # the next value to try at each depth
    limit, depth, count = square + alpha * n, 0, 0
    while depth >= 0:
        value = entry[depth]
        if value > 1:
            depth -= 1
            continue
        entry[depth] = value + 1
        offset = value - centres[depth, order[depth]]
        total = held[depth] + offset * offset * precision[depth] + (alpha if value == 0 else 0.0)
        if total >= limit:
            continue
        errors[depth + 1] = errors[depth] + value * value
        budget -= 1
        if budget < 0 or count == len(found):
            return -1
        if depth + 1 < n:
            for i in range(n):
                centres[depth + 1, i] = centres[depth, i] + offset * gain[depth, i]
            depth += 1
            held[depth], entry[depth] = total, -1 if errors[depth] else 0
        elif errors[n]:
            for i in range(n):
                found[count, order[i]] = entry[i] - 1
            count += 1
    return count
