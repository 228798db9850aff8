"""The gradient of the GMI with respect to the points, for given samples of noise and fading.

For one received y, the bits' entropy is f = Σ_j P(j | y) ℓ_j, where ℓ_j = −Σ_b log2 P(bit b of j | y).
Its derivative with respect to the squared distance from y to point j is −P(j | y) (ℓ_j − f), and that
distance depends on point j and, through y, on the point that was sent.
"""

import numpy as np

from core.analysis.information_kernel import Workspace, add_entropies, workspace
from core.kernels.lanes import LANES, Rows, floats, kernel, lane_rows, load, store
from core.model.constellation import FloatArray, IntArray, bits_per_symbol


@kernel
def _sum_gradients(work: Workspace, sent_points: IntArray, weights: Rows, gradient: Rows) -> None:
    points, tree = work.points, work.tree
    m, width = points.shape
    for block in range(len(sent_points)):
        sent = sent_points[block]
        store(weights, 1, 0.0 - add_entropies(work, block, sent))
        for bit in range(len(work.surprise) // 2):  # down the tree, to ℓ_j − f at leaf j
            zero, one = load(work.surprise, 2 * bit), load(work.surprise, 2 * bit + 1)
            for node in range(1 << bit, 2 << bit):
                store(weights, 2 * node, load(weights, node) + zero)
                store(weights, 2 * node + 1, load(weights, node) + one)
        inverse = 1.0 / load(tree, 1)
        for leaf in range(m, 2 * m):
            store(weights, leaf, load(weights, leaf) * (load(tree, leaf) * inverse))
        for column in range(width):
            row = block * width + column
            gain, total = load(work.gains, row >> 1), floats(0.0)
            power, offset, own = gain * gain, gain * load(work.noise, row), points[sent, column]
            for point in range(m):
                term = load(weights, m + point) * (power * (own - points[point, column]) + offset)
                store(gradient, column * m + point, load(gradient, column * m + point) - term)
                total += term
            store(gradient, column * m + sent, load(gradient, column * m + sent) + total)


def gmi_and_gradient(
    x: FloatArray, noise_power: float, noise: Rows, gains: Rows, sent: IntArray
) -> tuple[float, FloatArray]:
    """The GMI of real (M, 2K) points and its (M, 2K) gradient; block i of the samples carries `sent[i]`."""
    work, gradient = workspace(x, noise_power, noise, gains), lane_rows(x.size)
    _sum_gradients(work, sent, lane_rows(2 * len(x)), gradient)
    samples = len(sent) * LANES
    slope = gradient.sum(axis=1, dtype=float).reshape(x.shape[::-1]).T * (2 / samples / np.sqrt(noise_power))
    return bits_per_symbol(len(x)) - work.totals[1] / samples, slope
