"""One user with maximum-likelihood detection, `LANES` symbols at a time.

The receiver knows each gain and can undo its phase, which leaves the noise as it was, so only the
modulus of a gain is drawn.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.kernels.lanes import LANES, Rows, floats, if_less, kernel, lane_rows, load, step, store, words
from core.kernels.random_lanes import draw_normals, draw_symbols, magnitude, next_word
from core.links.tally import add_errors
from core.model.constellation import Constellation, IntArray, bits_per_symbol


class Workspace(NamedTuple):
    """The link and the symbols in hand; after a run it holds the last `LANES` of them."""

    points: NDArray[np.float32]  # (M, 2K): real and imaginary parts in turn
    bits: int
    fading: bool
    deviation: float  # √N0
    sent: Rows  # (1, LANES)
    decided: Rows  # (1, LANES)
    gains: Rows  # (K, LANES)
    received: Rows  # (2K, LANES)


def workspace(constellation: Constellation, channel: str, noise_power: float) -> Workspace:
    gains = lane_rows(constellation.k)
    gains[:] = 1
    return Workspace(
        points=np.ascontiguousarray(constellation.unit.T, dtype=np.complex64).view(np.float32),
        bits=bits_per_symbol(constellation.m),
        fading=channel == "rayleigh",
        deviation=noise_power**0.5,
        sent=lane_rows(1, np.uint32),
        decided=lane_rows(1, np.uint32),
        gains=gains,
        received=lane_rows(2 * constellation.k),
    )


@step
def _transmit(work: Workspace, state: Rows) -> None:
    points, sent, gains, received = work.points, work.sent, work.gains, work.received
    draw_symbols(state, sent, work.bits)
    draw_normals(state, received)
    if work.fading:
        for dimension in range(len(gains)):
            store(gains, dimension, magnitude(next_word(state), next_word(state)))
    for row in range(len(received)):
        store(received, row, load(received, row) * work.deviation)
        for lane in range(LANES):
            received[row, lane] += gains[row >> 1, lane] * points[sent[0, lane], row]


@step
def _detect(work: Workspace) -> None:
    points, gains, received = work.points, work.gains, work.received
    least, choice = floats(np.inf), words(0)
    for point in range(0, len(points), 2):  # two at a time, which share their loads
        even = odd = floats(0.0)
        for row in range(len(received)):
            gain, value = load(gains, row >> 1), load(received, row)
            even_gap, odd_gap = value - gain * points[point, row], value - gain * points[point + 1, row]
            even += even_gap * even_gap
            odd += odd_gap * odd_gap
        choice, least = if_less(even, least, point, choice), if_less(even, least, even, least)
        choice, least = if_less(odd, least, point + 1, choice), if_less(odd, least, odd, least)
    store(work.decided, 0, choice)


@kernel
def run(work: Workspace, state: Rows, first: int, last: int, tally: IntArray, halt: IntArray) -> None:
    """Tally symbols `first` to `last` − 1 of the stream that `state` starts, unless `halt[0]` gets set."""
    for start in range(0, last, LANES):
        if halt[0]:
            return
        _transmit(work, state)
        if start + LANES > first:
            _detect(work)
            add_errors(tally, work.sent, work.decided, first - start, last - start)
