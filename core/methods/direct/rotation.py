"""Rotate a packing to a good orientation. A rotation in 2K real dimensions keeps the MED and changes the
MPD.
"""

import numpy as np

from core.kernels.compiler import kernel
from core.model.constellation import FloatArray


@kernel
def _rotate(rows: FloatArray, a: int, b: int, angle: float) -> None:
    cos, sin, first, second = np.cos(angle), np.sin(angle), rows[a], rows[b]
    for p in range(len(first)):
        first[p], second[p] = cos * first[p] - sin * second[p], sin * first[p] + cos * second[p]


@kernel
def _cost(differences: FloatArray, products: FloatArray) -> float:
    """log Σ 1/d_P⁴: a smooth stand-in for the smallest product distance."""
    for p in range(len(products)):
        products[p] = 1.0
    for c in range(0, len(differences), 2):
        re, im = differences[c], differences[c + 1]
        for p in range(len(products)):
            products[p] *= re[p] ** 2 + im[p] ** 2
    total = 0.0
    for p in range(len(products)):
        total += 1 / (products[p] ** 2 + 1e-200)
    return np.log(total)


@kernel
def _anneal(differences: FloatArray, columns: FloatArray, temperature: float, draws: FloatArray) -> None:
    """Rotate both arrays in one plane after another; each row of `draws` holds four uniform numbers."""
    width, products = len(columns), np.empty(differences.shape[1])
    cost = _cost(differences, products)
    for done in range(len(draws)):
        a = int(draws[done, 0] * width)
        b = (a // 2 * 2 + 2 + int(draws[done, 1] * (width - 2))) % width  # in another complex dimension
        angle = 1.5 * (2 * draws[done, 2] - 1) ** 3
        _rotate(differences, a, b, angle)
        after = _cost(differences, products)
        if after < cost - temperature * (1 - done / len(draws)) * np.log(1 - draws[done, 3]):
            cost = after
            _rotate(columns, a, b, angle)
        else:
            _rotate(differences, a, b, -angle)


def best_rotation(x: FloatArray, rng: np.random.Generator) -> FloatArray:
    """Real (M, 2K) points, rotated so that near pairs differ in every dimension."""
    if x.shape[1] == 2:
        return x
    first, second = np.triu_indices(len(x), 1)
    differences = x[first] - x[second]
    near = differences[np.argsort((differences**2).sum(axis=1))[: 24 * len(x)]]
    near *= np.sqrt(x.shape[1] / 2 / (near[0] ** 2).sum())
    columns, tries = x.T.copy(), int(min(8000, 40 * x.size) * rng.uniform(0.3, 1))
    _anneal(near.T.copy(), columns, rng.uniform(0.1, 1.0), rng.random((tries, 4)))
    return columns.T.copy()
