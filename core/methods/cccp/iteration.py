"""CCCP's outer step, compiled: the rule that every engine shares, and the fast engine's loop.

All of it works at D_E = 1. A run is kept in three arrays with one entry per iteration: `frames` (M, 2K),
`objective`, and `smallest`, the three values of `pairs.extremes`.
"""

import numpy as np

from core.kernels.compiler import kernel
from core.methods.cccp.subproblem import solve_step
from core.methods.pairs import extremes, inner
from core.model.constellation import FloatArray

RUNNING, CONVERGED, STALLED = 0, 1, 2


@kernel
def record(
    x: FloatArray,
    lam: float,
    cap: float,
    q: int,
    frames: FloatArray,
    objective: FloatArray,
    smallest: FloatArray,
) -> float:
    """Store `x` as iteration q, and return its distance from iteration q − 1.

    It is first scaled to lie within the cap on t and to be exactly feasible, whatever the solver's
    tolerance, and then as small as it may be, if that lowers the objective.
    """
    distance, element, product = extremes(x)
    t = np.sqrt(inner(x.ravel(), x.ravel()))
    least = 1 / np.sqrt(distance)
    scale = max(least, min(1.0, cap / t))
    if lam * element * (scale + least) < t:
        scale = least
    objective[q] = scale * t - lam * element * scale**2
    smallest[q, 0], smallest[q, 1] = distance * scale**2, element * scale**2
    smallest[q, 2] = product * scale ** float(x.shape[1])
    step = 0.0
    for i in range(x.shape[0]):
        for c in range(x.shape[1]):
            frames[q, i, c] = scale * x[i, c]
            step += (frames[q, i, c] - frames[max(q - 1, 0), i, c]) ** 2
    return np.sqrt(step)


@kernel
def eta_weight(x: FloatArray, eta: float, lam: float, cap: float) -> float:
    """The weight of η in the QP form, λ·t, limited so that a runaway step ends near the cap."""
    return np.sqrt(inner(x.ravel(), x.ravel())) * min(lam, cap / eta)


@kernel
def fast_steps(
    lam: float,
    cap: float,
    epsilon: float,
    q: int,
    last: int,
    frames: FloatArray,
    objective: FloatArray,
    smallest: FloatArray,
    multipliers: FloatArray,
    memory: FloatArray,
) -> tuple[int, int]:
    """Go on from iteration q to `last` at most; returns the iteration reached and the state there.

    The distances are linearised ahead of the current point, along the last step. A tangent at any point
    lies below the true distance, so the result stays feasible; where it is no better, a plain step is taken
    instead, and only a plain step can end the run. `memory` holds the number of good steps
    in a row, and the length of the last step.
    """
    while q < last:
        good_steps, extrapolated = memory[0], frames[q].copy()
        momentum = good_steps / (good_steps + 3)
        for i in range(extrapolated.shape[0]):
            for c in range(extrapolated.shape[1]):
                extrapolated[i, c] += momentum * (frames[q, i, c] - frames[max(q - 1, 0), i, c])
        tolerance = max(1e-12, 10 * min(1.0, memory[1] ** 2) / extrapolated.size)
        weight = eta_weight(frames[q], smallest[q, 1], lam, cap)
        x = solve_step(extrapolated, weight, multipliers, tolerance)
        step = record(x, lam, cap, q + 1, frames, objective, smallest)
        better = objective[q + 1] <= objective[q]
        if better:
            q += 1
            memory[0], memory[1] = (good_steps + 1 if step > epsilon else 0.0), step
        elif good_steps > 0:
            memory[0] = 0.0
        elif tolerance > 1e-12:
            memory[1] *= 0.1
        else:
            return q, CONVERGED if step <= epsilon else STALLED
        if good_steps == 0 and step <= epsilon and tolerance <= max(1e-12, epsilon**2):
            return q, CONVERGED
    return q, RUNNING
