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
    updated, gradient, trial, next_gradient = np.zeros(multipliers.shape), x.copy(), x.copy(), x.copy()
    slope, next_slope, candidate = gradient.ravel(), next_gradient.ravel(), trial.ravel()
    steps_taken, gradient_changes, direction = np.zeros((_MEMORY, n)), np.zeros((_MEMORY, n)), np.empty(n)
    curvatures, alpha = np.ones(_MEMORY), np.zeros(_MEMORY)
    value = evaluate(x, kind, numbers, multipliers, updated, gradient)
    scale, kept = 0.01 / np.sqrt(inner(slope, slope) + 1e-12), 0
    for _ in range(steps):
        for a in range(n):
            direction[a] = -slope[a]
        for back in range(kept - 1, max(0, kept - _MEMORY) - 1, -1):
            h = back % _MEMORY
            alpha[h] = inner(steps_taken[h], direction) / curvatures[h]
            _add(direction, -alpha[h], gradient_changes[h])
        for a in range(n):
            direction[a] *= scale
        for back in range(max(0, kept - _MEMORY), kept):
            h = back % _MEMORY
            _add(direction, alpha[h] - inner(gradient_changes[h], direction) / curvatures[h], steps_taken[h])
        descent, length, reached = inner(slope, direction), 1.0, np.inf
        if not descent < (-enough if kept > 3 else 0.0):
            break
        for _ in range(25):
            for a in range(n):
                candidate[a] = point[a] + length * direction[a]
            reached = evaluate(trial, kind, numbers, multipliers, updated, next_gradient)
            if reached <= value + 1e-4 * length * descent:
                break
            length *= 0.3
        if not reached < value:
            break
        curvature = length * (inner(next_slope, direction) - descent)
        if curvature > 1e-20:
            h, kept = kept % _MEMORY, kept + 1
            for a in range(n):
                steps_taken[h, a], gradient_changes[h, a] = length * direction[a], next_slope[a] - slope[a]
            curvatures[h], scale = curvature, curvature / inner(gradient_changes[h], gradient_changes[h])
        else:
            scale *= 2
        for a in range(n):
            point[a], slope[a] = candidate[a], next_slope[a]
        value = reached
    value = evaluate(x, kind, numbers, multipliers, updated, gradient)
    for row in range(2):
        value -= inner(multipliers[row], multipliers[row]) / (2 * numbers[1 + row])
        for p in range(multipliers.shape[1]):
            multipliers[row, p] = updated[row, p]
    return value
