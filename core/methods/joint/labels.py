"""Which codeword carries which bits."""

import numpy as np

from core.model.constellation import FloatArray, IntArray


def better_labels(errors: FloatArray, labels: IntArray, rng: np.random.Generator) -> IntArray:
    """Labels with a lower Σ errors[i, j] · Hamming(labels[i], labels[j]), or else the same labels.

    It makes the best swap until none helps, from the given labels and from a few random ones.

    >>> ring = np.roll(np.eye(4), 1, axis=1)
    >>> gray = better_labels(ring, np.arange(4), np.random.default_rng(0))
    >>> np.bitwise_count(gray ^ np.roll(gray, 1)).tolist()
    [1, 1, 1, 1]
    """
    m = len(labels)
    errors = (errors + errors.T) * (1 - np.eye(m))
    errors = errors / (errors.sum() + 1e-300)
    best, lowest = labels, np.inf
    for attempt in range(1 if m <= 4 else 6):
        trial = rng.permutation(m) if attempt else labels.copy()
        while True:
            bits = np.bitwise_count(trial[:, None] ^ trial)
            costs = errors @ bits
            own = costs.diagonal()
            change = costs + costs.T - own - own[:, None] + 2 * errors * bits
            if not change.min() < -1e-5:
                break
            pair = np.array(divmod(int(change.argmin()), m))
            trial[pair] = trial[pair[::-1]]
        if own.sum() < lowest - 1e-5:
            best, lowest = trial, own.sum()
    return best
