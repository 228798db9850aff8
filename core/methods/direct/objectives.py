"""What the direct methods minimise, compiled, each with its gradient. `x` is real, (M, 2K).

`med` and `mpd` minimise the log of the energy while every distance, or product distance, stays at least 1;
`ber` minimises the log of the union bound. Constraints, the minimum MED among them, enter as an
augmented Lagrangian: `multipliers` and `updated` have one row for the method's own and one for that.
"""

import numpy as np

from core.channels.channel import quadrature
from core.channels.compiled import factor_at
from core.kernels.compiler import kernel
from core.methods.direct.kinds import BER, MED, MPD
from core.methods.pairs import inner
from core.model.constellation import FloatArray
from core.model.limits import MAX_DESIGN_M

_NODES = 8
_COSECANT2, _WEIGHTS = quadrature(_NODES)
_FLIPS = np.bitwise_count(np.arange(MAX_DESIGN_M)).astype(float)


@kernel
def _add_gradient(x: FloatArray, i: int, j: int, k: int, slope: float, gradient: FloatArray) -> None:
    """Add `slope` times the gradient of the squared distance between points i and j in dimension k."""
    for c in range(2 * k, 2 * k + 2):
        part = 2 * slope * (x[i, c] - x[j, c])
        gradient[i, c] += part
        gradient[j, c] -= part


@kernel
def _gaps(x: FloatArray, i: int, columns: FloatArray, gaps: FloatArray) -> None:
    """Squared distances from point i to those before it: a row per dimension, then their sum and product."""
    dimensions = len(gaps) - 2
    total, product = gaps[dimensions], gaps[dimensions + 1]
    for j in range(i):
        total[j], product[j] = 0.0, 1.0
    for k in range(dimensions):
        re, im, res, ims, row = x[i, 2 * k], x[i, 2 * k + 1], columns[2 * k], columns[2 * k + 1], gaps[k]
        for j in range(i):
            gap = (re - res[j]) ** 2 + (im - ims[j]) ** 2 + 1e-20
            row[j] = gap
            total[j] += gap
            product[j] *= gap


@kernel
def _pair_error(
    gaps: FloatArray, j: int, g: float, law: FloatArray, decays: FloatArray, terms: FloatArray
) -> float:
    """The pair error. Leaves each node's term in `terms`, and each factor's −F′/F in `decays`."""
    reciprocal = len(law) == 3 and law[0] == 0 and law[2] == 1  # F(s) = 1/(1 + s), which vectorises
    for n in range(_NODES):
        terms[n] = _WEIGHTS[n]
    for k in range(len(decays)):
        scaled = g * gaps[k, j]
        if reciprocal:
            for n in range(_NODES):
                factor = 1 / (1 + scaled * _COSECANT2[n])
                decays[k, n] = factor
                terms[n] *= factor
        else:
            for n in range(_NODES):
                factor, decays[k, n] = factor_at(law, scaled * _COSECANT2[n])
                terms[n] *= factor
    total = 0.0
    for n in range(_NODES):
        total += terms[n]
    return total


@kernel
def _correlated_pair_error(
    gaps: FloatArray,
    j: int,
    g: float,
    law: FloatArray,
    decays: FloatArray,
    terms: FloatArray,
    moments: np.ndarray,
) -> float:
    """The same for gains √a + CN(0, b·R), where `law` is a, b, the antennas and then R.

    Weighting the gains by one dimension's exp(−s·d²·|h|²) leaves them Gaussian. So the dimensions are taken
    in turn, and `moments` holds the covariance so far, with the mean as a last column.
    """
    size, total = len(decays), 0.0
    for n in range(_NODES):
        for a in range(size):
            moments[a, size] = np.sqrt(law[0])
            for b in range(size):
                moments[a, b] = law[1] * complex(law[3 + 2 * (a * size + b)], law[4 + 2 * (a * size + b)])
        product, exponent = 1.0, 0.0
        for k in range(size):
            s, mean = g * gaps[k, j] * _COSECANT2[n], moments[k, size]
            share = 1 / (1 + s * max(moments[k, k].real, 0.0))
            product, exponent = product * share, exponent + s * share * (mean.real**2 + mean.imag**2)
            for a in range(size):
                if a != k:
                    pull = moments[a, k] * (s * share)
                    for b in range(size + 1):
                        moments[a, b] -= pull * moments[k, b]
            for b in range(size + 1):
                moments[k, b] *= share
        for k in range(size):
            mean = moments[k, size]
            decays[k, n] = law[2] * (moments[k, k].real + mean.real**2 + mean.imag**2)
        terms[n] = _WEIGHTS[n] * (product * np.exp(-exponent) if exponent else product) ** int(law[2])
        total += terms[n]
    return total


@kernel
def _log_bound(x: FloatArray, columns: FloatArray, g: float, law: FloatArray, gradient: FloatArray) -> float:
    """log Σ Hamming distance · pair error at the scale given; `gradient` must start at zero."""
    m, dimensions = len(x), x.shape[1] // 2
    gaps, decays, terms = np.empty((dimensions + 2, m)), np.empty((dimensions, _NODES)), np.empty(_NODES)
    moments = np.empty((dimensions, dimensions + 1), np.complex128)
    total, correlated = 1e-300, len(law) == 3 + 2 * dimensions**2
    for i in range(m):
        _gaps(x, i, columns, gaps)
        for j in range(i):
            if correlated:
                total += _FLIPS[i ^ j] * _correlated_pair_error(gaps, j, g, law, decays, terms, moments)
            else:
                total += _FLIPS[i ^ j] * _pair_error(gaps, j, g, law, decays, terms)
            for k in range(dimensions):
                slope = 0.0
                for n in range(_NODES):
                    slope += terms[n] * decays[k, n] * _COSECANT2[n]
                _add_gradient(x, i, j, k, -g * _FLIPS[i ^ j] * slope, gradient)
    for i in range(m):
        for c in range(x.shape[1]):
            gradient[i, c] /= total
    return np.log(total)


@kernel
def evaluate(
    x: FloatArray,
    kind: int,
    numbers: FloatArray,
    multipliers: FloatArray,
    updated: FloatArray,
    gradient: FloatArray,
) -> float:
    """The value, from `numbers`: the minimum MED, the two penalties, g, and then the channel's law.

    Fills `gradient`, and `updated` with the multipliers that this point implies.
    """
    floor, penalty, floor_penalty, g = numbers[0], numbers[1], numbers[2], numbers[3]
    m, dimensions, flat, slope = len(x), x.shape[1] // 2, x.ravel(), gradient.ravel()
    energy, columns, gaps = inner(flat, flat), np.empty((x.shape[1], m)), np.empty((dimensions + 2, m))
    for i in range(m):
        for c in range(x.shape[1]):
            columns[c, i], gradient[i, c] = x[i, c], 0.0
    if kind == BER:
        value = _log_bound(x, columns, g * m / energy, numbers[4:], gradient)
        radial = -inner(slope, flat) / 2  # the derivative by log energy that makes it free of scale
    else:
        value, radial = np.log(energy / m), 1.0
    limit, p = floor**2 * energy / m, 0
    for i in range(m if kind != BER or floor > 0 else 0):
        _gaps(x, i, columns, gaps)
        for j in range(i):
            total, product = gaps[dimensions, j], gaps[dimensions + 1, j]
            multiplier, floor_multiplier = 0.0, 0.0
            if kind == MED and (total < 1 or multipliers[0, p] > 0):
                multiplier = max(0.0, multipliers[0, p] - penalty * np.log(total))
            elif kind == MPD and (product < 1 or multipliers[0, p] > 0):
                multiplier = max(0.0, multipliers[0, p] - penalty * np.log(product) / dimensions)
            if total < limit or multipliers[1, p] > 0:
                floor_multiplier = max(0.0, multipliers[1, p] + floor_penalty * (1 - total / limit))
            updated[0, p], updated[1, p] = multiplier, floor_multiplier
            if multiplier > 0 or floor_multiplier > 0:
                value += multiplier**2 / (2 * penalty) + floor_multiplier**2 / (2 * floor_penalty)
                along = floor_multiplier / limit if floor_multiplier > 0 else 0.0
                radial += along * total
                for k in range(dimensions):
                    gap = total if kind == MED else dimensions * gaps[k, j]
                    _add_gradient(x, i, j, k, -along - multiplier / gap, gradient)
            p += 1
    for a in range(len(flat)):
        slope[a] += 2 * radial * flat[a] / energy
    return value
