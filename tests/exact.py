"""Exact superimposed MEDs in plain NumPy, which share no code with the program."""

from itertools import product

import numpy as np
from scipy.spatial import KDTree


def _unit(codebook):
    points = codebook.points
    return points / np.sqrt((abs(points) ** 2).sum(axis=0).mean())


def listed_med(codebook):
    """The nearest neighbour of each of the M^J sums."""
    words = np.array(list(product(range(codebook.m), repeat=codebook.users)))
    sums = _unit(codebook)[:, words, np.arange(codebook.users)].sum(axis=2).T.copy().view(float)
    return KDTree(sums).query(sums, k=2)[0][:, 1].min()


def searched_med(codebook, radius):
    """The least distance below `radius`, or infinity, from every choice of a difference for each user.

    A choice for the first users is dropped only when the others are too small to bring its sum within
    `radius`.
    """
    gaps = []
    for words in _unit(codebook).T:
        own = (words[:, None] - words).reshape(-1, codebook.resources)
        gaps.append(own[np.unique(own.round(10) + 0.0, axis=0, return_index=True)[1]])
    sizes, order = np.array([abs(own).max(axis=0) for own in gaps]), []
    while left := [user for user in range(codebook.users) if user not in order]:
        resource = min(
            np.flatnonzero(sizes[left].any(axis=0)), key=lambda r: np.count_nonzero(sizes[left, r])
        )
        order += sorted((user for user in left if sizes[user, resource]), key=lambda u: -sizes[u, resource])

    def extend(sums, moved, depth):
        if depth == len(order):
            return np.linalg.norm(sums[moved], axis=1).min(initial=np.inf)
        own, reach, least = gaps[order[depth]], sizes[order[depth + 1 :]].sum(axis=0), np.inf
        used = own.any(axis=0)
        for first in range(0, len(sums), 2000):
            part = sums[first : first + 2000]
            excess = (np.maximum(abs(part[:, ~used]) - reach[~used], 0) ** 2).sum(axis=1, keepdims=True)
            for r in np.flatnonzero(used):
                excess = excess + np.maximum(abs(part[:, r, None] + own[:, r]) - reach[r], 0) ** 2
            old, new = np.nonzero(excess < radius**2)
            least = min(
                least, extend(part[old] + own[new], moved[first + old] | own.any(axis=1)[new], depth + 1)
            )
        return least

    return extend(np.zeros((1, codebook.resources), complex), np.zeros(1, bool), 0)
