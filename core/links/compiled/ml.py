"""Maximum-likelihood detection of one user, `LANES` symbols at a time.

The antennas of a dimension are first combined into z = Σ h*·y / ‖h‖ (maximum-ratio combining). That loses
nothing, and leaves z = ‖h‖·x + n with a real gain and the same noise power.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.lanes import Rows, floats, if_less, kernel, lane_rows, load, square_root, step, store, words
from core.links.compiled.frames import Frames
from core.links.compiled.loop import Batch, decide_bits, frame_loop
from core.links.compiled.resource_node import PEAK, likelihood
from core.model.constellation import IntArray


class Receiver(NamedTuple):
    """The scratch rows of ML detection.

    Parameters
    ----------
    combined : (3K, LANES), ‖h‖ and z for each dimension.
    """

    combined: Rows


def new_receiver(frames: Frames) -> Receiver:
    return Receiver(lane_rows(3 * len(frames.edge_user)))


@step
def _detect(receiver: Receiver, frames: Frames, soft: bool, halt: IntArray) -> None:
    combined, points, distances = receiver.combined, frames.codewords, frames.posteriors
    m, dimensions = len(distances), len(frames.edge_user)
    for dimension in range(dimensions):
        power, real, imaginary = floats(1e-30), floats(0.0), floats(0.0)  # a gain of 0 must not give 0/0
        for antenna in range(len(frames.edge_gain)):
            row = 2 * (antenna * dimensions + dimension)
            a, b = load(frames.fading.estimates, row), load(frames.fading.estimates, row + 1)
            x, y = load(frames.received, row), load(frames.received, row + 1)
            power, real, imaginary = power + a * a + b * b, real + a * x + b * y, imaginary + a * y - b * x
        gain = square_root(power)
        inverse = 1.0 / gain
        store(combined, 3 * dimension, gain)
        store(combined, 3 * dimension + 1, real * inverse)
        store(combined, 3 * dimension + 2, imaginary * inverse)
    least, choice = floats(np.inf), words(0)
    for pair in range(m >> 1):  # two points at a time, which share their loads
        even = odd = floats(0.0)
        for dimension in range(dimensions):
            at, row = np.uint64(dimension * m + 2 * pair), 3 * dimension
            after = at + np.uint64(1)  # unsigned, so that numba does not check for a negative index
            gain, x, y = load(combined, row), load(combined, row + 1), load(combined, row + 2)
            a, b = x - gain * points[at, 0], y - gain * points[at, 1]
            c, d = x - gain * points[after, 0], y - gain * points[after, 1]
            even, odd = even + a * a + b * b, odd + c * c + d * d
        store(distances, 2 * pair, even)
        store(distances, 2 * pair + 1, odd)
        choice, least = if_less(even, least, 2 * pair, choice), if_less(even, least, even, least)
        choice, least = if_less(odd, least, 2 * pair + 1, choice), if_less(odd, least, odd, least)
    if soft:
        for point in range(m):
            store(frames.posteriors, point, likelihood(PEAK + (least - load(distances, point))))
        decide_bits(frames, False, True)
    store(frames.decided, 0, choice)


@kernel
def run(receiver: Receiver, frames: Frames, batch: Batch) -> None:
    frame_loop(_detect, receiver, frames, batch)
