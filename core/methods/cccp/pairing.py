"""The tie-break after a runaway.

There only η counts, which is the least distance within any one dimension. Exchanging two points' coordinates
in one dimension changes neither η nor t, so all such pairings of the dimensions tie. They differ widely in
MPD, and simulated annealing looks for a good one.
"""

import numpy as np

from core.kernels.compiler import kernel
from core.model.constellation import FloatArray, IntArray

_POWER = 5
"""The search lowers Σ d_P^(−2·_POWER) over all pairs, which the smallest product distances dominate."""
_MOST_WORK = 2e7


@kernel
def _anneal(own: FloatArray, others: FloatArray, temperature: float, draws: FloatArray) -> IntArray:
    """An order with a low Σ own[order[i], order[j]] · others[i, j]. Each draw is three uniform numbers."""
    m = len(own)
    order, best, cost = np.arange(m), np.arange(m), 0.0
    for i in range(m):
        for j in range(i):
            cost += own[i, j] * others[i, j]
    lowest = cost
    for done in range(len(draws)):
        a, b, change = int(draws[done, 0] * m), int(draws[done, 1] * m), 0.0
        for j in range(m):
            if j != a and j != b:
                change += (own[order[b], order[j]] - own[order[a], order[j]]) * (others[a, j] - others[b, j])
        if change < -cost * temperature * (1 - done / len(draws)) * np.log(1 - draws[done, 2]):
            order[a], order[b], cost = order[b], order[a], cost + change
            if cost < lowest:
                lowest = cost
                for i in range(m):
                    best[i] = order[i]
    return best


def best_pairing(x: FloatArray, rng: np.random.Generator) -> FloatArray:
    """Real (M, 2K) points with the same set of values in each dimension, paired for a large MPD."""
    points = x.copy().view(complex).T
    k, m = points.shape
    terms = abs(points[:, :, None] - points[:, None, :]) ** 2 + np.diag(np.full(m, np.inf))
    terms = (terms.min() / terms) ** _POWER
    dimensions = [1] if k == 2 else [*range(1, k), *range(k)]
    tries = int(min(60 * m * m, _MOST_WORK / m) / len(dimensions)) + 1
    for dimension in dimensions:
        others = np.delete(terms, dimension, axis=0).prod(axis=0)
        order = _anneal(terms[dimension], others, 2 / m, rng.random((tries, 3)))
        points[dimension], terms[dimension] = points[dimension, order], terms[dimension][np.ix_(order, order)]
    return np.ascontiguousarray(points.T).view(float)
