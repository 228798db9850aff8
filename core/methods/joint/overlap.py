"""The overlap E = Σ max(0, 1 − d²/r²)^p of a list of error patterns, and BFGS on ln E, compiled whole.

The patterns lie in blocks, in single precision, so that the processor handles many at once.
"""

import numpy as np

from core.kernels.compiler import kernel
from core.model.constellation import FloatArray, IntArray

_BLOCK = 128
Layout = tuple[IntArray, IntArray, IntArray, float, int]
"""`vector`, `axis`, `group` and `total` of a space, and its number of real axes."""


@kernel
def _evaluate(
    x: FloatArray,
    blocks: np.ndarray,
    count: int,
    layout: Layout,
    square: float,
    power: int,
    gradient: FloatArray,
) -> tuple[float, float]:
    """ln E at the normalised x, and the mean of d² weighted by each pattern's share in the gradient."""
    vector, axis, group, total, axes = layout
    n, zero = len(x), np.float32(0)
    energy, along = np.zeros(group[-1] + 1), np.zeros(group[-1] + 1)
    for a in range(n):
        energy[group[a]] += x[a] * x[a]
        gradient[a] = 0
    scaled = np.zeros(n, np.float32)
    for a in range(n):
        scaled[a] = x[a] * np.sqrt(total / energy[group[a]] / square)
    sums, slope = np.zeros((axes, _BLOCK), np.float32), np.zeros(_BLOCK, np.float32)
    overlap, slopes = 1e-30, 1e-30
    for b in range(len(blocks)):
        for i in range(_BLOCK):
            slope[i] = b * _BLOCK + i < count
        for r in range(axes):
            for i in range(_BLOCK):
                sums[r, i] = zero
        for a in range(n):
            r, v, value = axis[a], vector[a], scaled[a]
            for i in range(_BLOCK):
                sums[r, i] += value * blocks[b, v, i]
        for r in range(axes):
            for i in range(_BLOCK):
                slope[i] -= sums[r, i] * sums[r, i]
        part, part_slopes = zero, zero
        for i in range(_BLOCK):
            depth = max(slope[i], zero)
            slope[i] = depth * depth * depth if power == 4 else depth
            part += slope[i] * depth
            part_slopes += slope[i]
        overlap, slopes = overlap + float(part), slopes + float(part_slopes)
        for r in range(axes):
            for i in range(_BLOCK):
                sums[r, i] *= slope[i]
        for a in range(n):
            r, v, part = axis[a], vector[a], zero
            for i in range(_BLOCK):
                part += sums[r, i] * blocks[b, v, i]
            gradient[a] += part
    for a in range(n):
        gradient[a] *= -2 * power / overlap * np.sqrt(total / energy[group[a]] / square)
        along[group[a]] += gradient[a] * x[a] / energy[group[a]]
    for a in range(n):
        gradient[a] -= along[group[a]] * x[a]
    return np.log(overlap), square * (1 - overlap / slopes)


@kernel
def _apply(matrix: FloatArray, vector: FloatArray, out: FloatArray) -> float:
    """out = matrix · vector; returns vector · out."""
    form = 0.0
    for a in range(len(vector)):
        value = 0.0
        for b in range(len(vector)):
            value += matrix[a, b] * vector[b]
        out[a] = value
        form += value * vector[a]
    return form


@kernel
def lower_overlap(
    x: FloatArray,
    inverse: FloatArray,
    patterns: np.ndarray,
    layout: Layout,
    square: float,
    power: int,
    trust: float,
) -> tuple[float, float, float, bool]:
    """Move x by about `trust` at most, and update the estimate `inverse` of the inverse Hessian.

    Returns ln E before and after, the weighted mean of d², and whether x has stopped at a minimum.
    """
    n, count = len(x), len(patterns)
    blocks = np.zeros((-(-count // _BLOCK), patterns.shape[1], _BLOCK), np.float32)
    for i in range(count):
        for v in range(patterns.shape[1]):
            blocks[i // _BLOCK, v, i % _BLOCK] = patterns[i, v]
    gradient, change, step, trial = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    image, travelled = np.zeros(n), np.zeros(n)
    first, mean = _evaluate(x, blocks, count, layout, square, power, gradient)
    value = first
    for _ in range(100):
        promise, norm = _apply(inverse, gradient, step), 0.0
        if not promise > 1e-4:
            return first, value, mean, True
        for a in range(n):
            norm += step[a] * step[a]
        length, reached, next_mean = min(1.0, trust / np.sqrt(norm)), value, mean
        for _ in range(10):
            for a in range(n):
                trial[a] = x[a] - length * step[a]
            reached, next_mean = _evaluate(trial, blocks, count, layout, square, power, change)
            if reached <= value - 1e-4 * length * promise:
                break
            length *= 0.3
        if not reached < value:
            return first, value, mean, True
        value, mean, curvature, distance = reached, next_mean, 0.0, 0.0
        for a in range(n):
            step[a], x[a] = trial[a] - x[a], trial[a]
            change[a], gradient[a] = change[a] - gradient[a], change[a]
            travelled[a] += step[a]
            curvature += step[a] * change[a]
            distance += travelled[a] * travelled[a]
        if curvature > 1e-14:
            weight = 1 + _apply(inverse, change, image) / curvature
            for a in range(n):
                along, across = (weight * step[a] - image[a]) / curvature, step[a] / curvature
                for b in range(n):
                    inverse[a, b] += along * step[b] - across * image[b]
        if distance > 0.8 * trust * trust:
            break
    return first, value, mean, False


@kernel
def squared_distances(patterns: np.ndarray, vectors: FloatArray) -> FloatArray:
    """‖Σ_i t_i g_i‖² of each pattern t, in double precision, from (2N, J·P) vectors."""
    squares = np.zeros(len(patterns))
    for p in range(len(patterns)):
        for axis in range(len(vectors)):
            value = 0.0
            for i in range(patterns.shape[1]):
                value += patterns[p, i] * vectors[axis, i]
            squares[p] += value * value
    return squares
