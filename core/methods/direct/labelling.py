"""Which point carries which bits: a column order that lowers the union bound."""

import numpy as np

from core.channels import Channel
from core.kernels.compiler import kernel
from core.model.constellation import ComplexArray, FloatArray, IntArray, bits_per_symbol


@kernel
def _anneal(errors: FloatArray, bits: int, temperature: float, tries: int, seed: int) -> IntArray:
    """Swap labels to lower Σ errors[i, j] · Hamming(i, j); returns the best label found for each point.

    `balance[i, b]` sums the errors towards points whose bit b is 1, less those whose bit is 0, so a swap is
    priced in `bits` operations.
    """
    np.random.seed(seed)  # numba's own generator, one per thread
    m = len(errors)
    labels, best, balance = np.arange(m), np.arange(m), np.zeros((m, bits))
    for i in range(m):
        for j in range(m):
            for b in range(bits):
                balance[i, b] += errors[i, j] * (2 * (j >> b & 1) - 1)
    cost = lowest = 0.0
    for done in range(tries):
        i, j = divmod(int(np.random.random() * m * m), m)
        differ, change = labels[i] ^ labels[j], 0.0
        for b in range(bits):
            sign = 2 * (labels[i] >> b & 1) - 1
            change += (differ >> b & 1) * (sign * (balance[i, b] - balance[j, b]) + 2 * errors[i, j])
        cooled = temperature * (1 - done / tries) ** 2
        if i == j or change > 12 * cooled or (change > 0 and change > -cooled * np.log(np.random.random())):
            continue
        for b in range(bits):
            if differ >> b & 1:
                sign = 2 * (labels[i] >> b & 1) - 1
                for other in range(m):
                    balance[other, b] += 2 * sign * (errors[j, other] - errors[i, other])
        labels[i], labels[j], cost = labels[j], labels[i], cost + change
        if cost < lowest - 1e-12:
            lowest = cost
            for point in range(m):
                best[point] = labels[point]
    return best


def better_order(
    points: ComplexArray,
    g: float,
    channel: Channel,
    temperature: float,
    rng: np.random.Generator,
    effort: int = 60,
) -> IntArray:
    """A column order of unit-energy points that is no worse on the channel at g = log2 M · Eb/N0 / 4.

    A `temperature` near 1 forgets the present labels; 0 only makes swaps that help.
    """
    m = points.shape[1]
    first, second = np.triu_indices(m, 1)
    errors = np.zeros((m, m))
    errors[first, second] = channel.pair_error(np.abs(points[:, first] - points[:, second]) ** 2, g)
    errors += errors.T
    errors /= np.median(errors.std(axis=1)) * np.sqrt(m) + 1e-300
    seed = int(rng.integers(2**31))
    return np.argsort(_anneal(errors, bits_per_symbol(m), float(temperature), effort * m * m, seed))
