"""Compiled helpers on the optimisers' form of a constellation: real (M, 2K), each point as re, im, re, im…"""

import numpy as np

from core.kernels.compiler import kernel
from core.model.constellation import ComplexArray, FloatArray


def to_real(points: ComplexArray) -> FloatArray:
    return np.array(points.T, dtype=complex, order="C").view(float)


def to_complex(x: FloatArray) -> ComplexArray:
    return np.ascontiguousarray(x).view(complex).T


@kernel
def inner(a: FloatArray, b: FloatArray) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def extremes(x: FloatArray) -> tuple[float, float, float]:
    """The smallest squared distance, element-wise distance and product distance."""
    distance = element = product = np.inf
    for i in range(len(x)):
        for j in range(i):
            total, running = 0.0, 1.0
            for c in range(0, x.shape[1], 2):
                gap = (x[i, c] - x[j, c]) ** 2 + (x[i, c + 1] - x[j, c + 1]) ** 2
                total += gap
                running *= gap
                element = min(element, gap)
            distance, product = min(distance, total), min(product, running)
    return distance, element, product
