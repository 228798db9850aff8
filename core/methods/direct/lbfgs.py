"""L-BFGS on the direct objectives, compiled whole.

A gradient takes microseconds here, so SciPy's L-BFGS would spend most of its time in the interpreter,
and would keep the other cores waiting for its lock.
"""

import numpy as np

from core.kernels.compiler import kernel
from core.methods.direct.objectives import evaluate
from core.methods.pairs import inner
from core.model.constellation import FloatArray

_MEMORY = 8


@kernel
def _add(target: FloatArray, amount: float, source: FloatArray) -> None:
    for a in range(len(target)):
        target[a] += amount * source[a]


@kernel
def minimise(
    x: FloatArray, kind: int, numbers: FloatArray, multipliers: FloatArray, steps: int, enough: float
) -> float:
    """One round of the augmented Lagrangian: moves `x`, updates `multipliers`, returns the Lagrangian.

    It ends after `steps` steps, or when a step promises to gain less than `enough`.
    """
    n, point = x.size, x.ravel()
    forces, gradient, trial, next_gradient = np.zeros(multipliers.shape), x.copy(), x.copy(), x.copy()
    slope, next_slope, moved = gradient.ravel(), next_gradient.ravel(), trial.ravel()
    moves, turns, direction = np.zeros((_MEMORY, n)), np.zeros((_MEMORY, n)), np.empty(n)
    curvature, shares = np.ones(_MEMORY), np.zeros(_MEMORY)
    value = evaluate(x, kind, numbers, multipliers, forces, gradient)
    scale, kept = 0.01 / np.sqrt(inner(slope, slope) + 1e-12), 0
    for _ in range(steps):
        for a in range(n):
            direction[a] = -slope[a]
        for back in range(kept - 1, max(0, kept - _MEMORY) - 1, -1):
            h = back % _MEMORY
            shares[h] = inner(moves[h], direction) / curvature[h]
            _add(direction, -shares[h], turns[h])
        for a in range(n):
            direction[a] *= scale
        for back in range(max(0, kept - _MEMORY), kept):
            h = back % _MEMORY
            _add(direction, shares[h] - inner(turns[h], direction) / curvature[h], moves[h])
        descent, length, reached = inner(slope, direction), 1.0, np.inf
        if not descent < (-enough if kept > 3 else 0.0):
            break
        for _ in range(25):
            for a in range(n):
                moved[a] = point[a] + length * direction[a]
            reached = evaluate(trial, kind, numbers, multipliers, forces, next_gradient)
            if reached <= value + 1e-4 * length * descent:
                break
            length *= 0.3
        if not reached < value:
            break
        bend = length * (inner(next_slope, direction) - descent)
        if bend > 1e-20:
            h, kept = kept % _MEMORY, kept + 1
            for a in range(n):
                moves[h, a], turns[h, a] = length * direction[a], next_slope[a] - slope[a]
            curvature[h], scale = bend, bend / inner(turns[h], turns[h])
        else:
            scale *= 2
        for a in range(n):
            point[a], slope[a] = moved[a], next_slope[a]
        value = reached
    value = evaluate(x, kind, numbers, multipliers, forces, gradient)
    for row in range(2):
        value -= inner(multipliers[row], multipliers[row]) / (2 * numbers[1 + row])
        for p in range(multipliers.shape[1]):
            multipliers[row, p] = forces[row, p]
    return value
