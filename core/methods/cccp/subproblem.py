"""The fast engine's solver for one convex step.

It minimises ‖x‖²/2 − wη subject to the linearised distances, by an augmented Lagrangian whose Newton steps
are found by conjugate gradients. General solvers spend most of a step on set-up and on constraints that do
not bind. This one builds no matrix, works on the rows near to binding, and starts from the last multipliers.

A row bounds one pair's whole distance (≥ 1) or one of its element-wise distances (≥ η). The unknowns z are
the coordinates, flat, then η. A row's `estimate` of its multiplier is the last one less penalty · slack.
Indices in inner loops are unsigned, which spares a check for negative ones.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from core.kernels.compiler import kernel
from core.methods.pairs import inner
from core.model.constellation import FloatArray

Places = NDArray[np.uint64]
"""Per row: where its two points start in z, where its slopes start, and their number (0: element-wise)."""


@kernel
def _linearise(y: FloatArray, slopes: FloatArray, places: Places, levels: FloatArray) -> None:
    """Fill in each row's slopes, place and squared distance at `y`: whole distances first."""
    width, p, r = y.shape[1], 0, len(y) * (len(y) - 1) // 2
    for i in range(len(y)):
        for j in range(i):
            levels[p], s = 0.0, p * width
            places[p, 0], places[p, 1], places[p, 2], places[p, 3] = i * width, j * width, s, width
            for c in range(0, width, 2):
                re, im = y[i, c] - y[j, c], y[i, c + 1] - y[j, c + 1]
                slopes[s + c], slopes[s + c + 1] = 2 * re, 2 * im
                levels[p] += re * re + im * im
                if r < len(levels):
                    places[r, 0], places[r, 1] = i * width + c, j * width + c
                    places[r, 2], places[r, 3] = s + c, 0
                    levels[r] = re * re + im * im
                    r += 1
            p += 1


@kernel
def _rows_times(slopes: FloatArray, places: Places, z: FloatArray, out: FloatArray) -> None:
    """out = A z."""
    one, eta = uint64(1), z[-1]
    for r in range(len(places)):
        a, b, s, size = places[r, 0], places[r, 1], places[r, 2], places[r, 3]
        total, end = 0.0 if size else -eta, s + size
        while True:
            total += slopes[s] * (z[a] - z[b]) + slopes[s + one] * (z[a + one] - z[b + one])
            a, b, s = a + one + one, b + one + one, s + one + one
            if s >= end:
                break
        out[r] = total


@kernel
def _add_rows(slopes: FloatArray, places: Places, amounts: FloatArray, out: FloatArray) -> None:
    """out += Aᵀ amounts."""
    one, eta = uint64(1), 0.0
    for r in range(len(places)):
        a, b, s, size = places[r, 0], places[r, 1], places[r, 2], places[r, 3]
        amount, end = amounts[r], s + size
        eta += 0.0 if size else amount
        while True:
            re, im = amount * slopes[s], amount * slopes[s + one]
            out[a], out[a + one] = out[a] + re, out[a + one] + im
            out[b], out[b + one] = out[b] - re, out[b + one] - im
            a, b, s = a + one + one, b + one + one, s + one + one
            if s >= end:
                break
    out[-1] -= eta


@kernel
def _newton_move(
    slopes: FloatArray, places: Places, penalty: FloatArray, ridge: float, residual: FloatArray
) -> FloatArray:
    """Roughly solve (I + Aᵀ·penalty·A) move = residual, with `ridge` for the 1 that belongs to η."""
    n = len(residual)
    move, direction, image, rates = np.zeros(n), np.zeros(n), np.empty(n), np.empty(len(places))
    eta_diagonal = ridge
    for r in range(len(places)):
        eta_diagonal += 0.0 if places[r, 3] else penalty[r]
    eta_scale = (1 + penalty.sum() / n) / eta_diagonal  # puts η on the scale of a coordinate
    previous, enough = 1.0, 0.0
    for done in range(400):
        size = inner(residual[:-1], residual[:-1]) + eta_scale * residual[-1] ** 2
        enough = enough if done else 0.03 * size
        if size <= enough:
            break
        keep, previous = size / previous, size
        for a in range(n - 1):
            image[a] = direction[a] = residual[a] + keep * direction[a]
        direction[-1] = eta_scale * residual[-1] + keep * direction[-1]
        image[-1] = ridge * direction[-1]
        _rows_times(slopes, places, direction, rates)
        for r in range(len(rates)):
            rates[r] *= penalty[r]
        _add_rows(slopes, places, rates, image)
        length = size / inner(direction, image)
        for a in range(n):
            move[a] += length * direction[a]
            residual[a] -= length * image[a]
    return move


@kernel
def _line_search(
    estimate: FloatArray, rate: FloatArray, penalty: FloatArray, start: float, curvature: float
) -> float:
    """The root s of the slope, start + curvature·s − Σ rate·max(0, estimate − s·penalty·rate)."""
    low, high, length = 0.0, np.inf, 1.0
    for _ in range(40):
        slope, second_derivative = start + curvature * length, curvature
        for r in range(len(estimate)):
            multiplier = estimate[r] - length * penalty[r] * rate[r]
            slope -= rate[r] * max(multiplier, 0.0)
            second_derivative += penalty[r] * rate[r] ** 2 * (multiplier > 0)
        if abs(slope) <= 0.02 * second_derivative * length:
            break
        low, high = (length, high) if slope < 0 else (low, length)
        length -= slope / second_derivative
        if not low < length < high:
            length = (low + high) / 2 if high < np.inf else 2 * low
    return length


@kernel
def solve_step(y: FloatArray, weight: float, multipliers: FloatArray, tolerance: float) -> FloatArray:
    """The solution for the distances linearised at `y`; `multipliers` is the warm start, updated in place.

    No row is left violated by more than `tolerance`, unless the bound on Newton steps is reached first.
    With one multiplier per pair there are no element-wise rows.
    """
    m, width = y.shape
    n, pairs, rows = m * width + 1, m * (m - 1) // 2, len(multipliers)
    slopes, places, slack = np.empty(pairs * width), np.empty((rows, 4), np.uint64), np.empty(rows)
    penalty, estimate, rate = np.empty(rows), np.empty(rows), np.empty(rows)
    _linearise(y, slopes, places, slack)
    eta, ridge = np.inf if rows > pairs else 0.0, 1e-3 * weight + 1e-9
    for r in range(pairs, rows):
        eta = min(eta, slack[r])
    for r in range(rows):
        penalty[r] = (20.0 if r < pairs else 5.0) / (8 * slack[r] + 1e-3)
        slack[r] -= 1.0 if r < pairs else eta
    z, descent = np.empty(n), np.empty(n)
    for a in range(n - 1):
        z[a] = y.flat[a]
    z[-1] = eta
    binding, binding_estimate, binding_penalty = np.empty_like(places), np.empty(rows), np.empty(rows)
    grown = 1.0
    for _ in range(200):
        count = 0
        for r in range(rows):
            estimate[r] = multipliers[r] - penalty[r] * slack[r]
            if estimate[r] > 0:
                for c in range(4):
                    binding[count, c] = places[r, c]
                binding_estimate[count], binding_penalty[count] = estimate[r], penalty[r]
                count += 1
        for a in range(n):
            descent[a] = -z[a]
        descent[-1] = eta_descent = weight - ridge * (z[-1] - eta)
        _add_rows(slopes, binding[:count], binding_estimate, descent)
        move = _newton_move(slopes, binding[:count], binding_penalty[:count], ridge, descent)
        _rows_times(slopes, places, move, rate)
        squared = inner(move[:-1], move[:-1])
        start, curvature = inner(z[:-1], move[:-1]) - eta_descent * move[-1], squared + ridge * move[-1] ** 2
        length = _line_search(estimate, rate, penalty, start, curvature) if curvature > 1e-22 else 1.0
        for a in range(n):
            z[a] += length * move[a]
        changed, unsettled = 0, 0
        for r in range(rows):
            slack[r] += length * rate[r]
            after = max(0.0, multipliers[r] - penalty[r] * slack[r])
            changed += (after > 0) != (estimate[r] > 0)
            unsettled += abs(after - multipliers[r]) > tolerance * penalty[r]
            estimate[r] = after
        # Once the binding rows have nearly settled, take new multipliers and a larger penalty.
        if (changed <= 0.3 * count and length > 0.7) or squared < 1e-20:
            growth = 1.5 if grown < 1e4 else 1.0
            grown *= growth
            for r in range(rows):
                multipliers[r] = estimate[r]
                penalty[r] *= growth
            if unsettled == 0:
                break
    return z[:-1].copy().reshape(m, width)
