"""The gains of `LANES` frames and the receiver's estimates of them. `core.channels.gains` is the plain twin.

Gains are numbered antenna by antenna, and each takes two rows.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.channels.estimate import gain_powers
from core.channels.gains import Gains
from core.kernels.lanes import Rows, lane_rows, load, square_root, step, store
from core.kernels.random_lanes import draw_normals
from core.model.constellation import IntArray


class Fading(NamedTuple):
    """The law of Gaussian gains, and the gains in hand. `scattered` is 0 if NumPy draws them.

    Parameters
    ----------
    direct : the amplitude of the line of sight.
    scattered : an estimate is direct + scattered · CN(0, 1).
    error : a true gain is its estimate + error · CN(0, 1).
    terms : (terms, 2), the row and the column of each entry of the matrix that correlates gains.
    weights : (terms, 2), the real and the imaginary part of that entry.
    senders : (gains,), the phase that each line of sight takes.
    phases : (2·antennas·J, LANES), or no rows if all share one.
    true : (2·gains, LANES).
    estimates : the same array as `true` if the receiver knows the gains.
    """

    direct: float
    scattered: float
    error: float
    terms: IntArray
    weights: NDArray[np.float32]
    senders: IntArray
    phases: Rows
    true: Rows
    estimates: Rows


def new_fading(gains: Gains, drawn_here: bool) -> Fading:
    antennas, count, users = gains.channel.antennas, len(gains.places), int(gains.senders.max()) + 1
    direct, scattered, error = np.sqrt(gain_powers(gains.channel)).tolist()
    # From the last row upwards and the diagonal leftwards, so that the product can be taken in place.
    entries = [
        (own[row] + antenna * count, own[column] + antenna * count, root[row, column])
        for own, root in gains.roots()
        for antenna in range(antennas)
        for row in range(len(own) - 1, -1, -1)
        for column in range(row, -1, -1)
    ]
    true = lane_rows(2 * antennas * count)
    true[::2] = direct
    return Fading(
        direct=direct,
        scattered=scattered if drawn_here else 0.0,
        error=error,
        terms=np.array([entry[:2] for entry in entries], np.int64).reshape(-1, 2),
        weights=np.array([entry[2] for entry in entries], np.complex64).view(np.float32).reshape(-1, 2),
        senders=(gains.senders + users * np.arange(antennas)[:, None]).ravel().astype(np.int64),
        phases=lane_rows(2 * antennas * users if gains.own_phases else 0),
        true=true,
        estimates=lane_rows(len(true)) if error else true,
    )


@step
def _correlate(fading: Fading, values: Rows) -> None:
    for term in range(len(fading.terms)):
        row, column = 2 * fading.terms[term, 0], 2 * fading.terms[term, 1]
        a, b = fading.weights[term, 0], fading.weights[term, 1]
        x, y = load(values, column), load(values, column + 1)
        real, imaginary = a * x - b * y, a * y + b * x
        if row != column:
            real, imaginary = real + load(values, row), imaginary + load(values, row + 1)
        store(values, row, real)
        store(values, row + 1, imaginary)


@step
def _add_lines_of_sight(fading: Fading, state: Rows) -> None:
    estimates, phases = fading.estimates, fading.phases
    if len(phases) == 0:
        for gain in range(len(fading.senders)):
            store(estimates, 2 * gain, load(estimates, 2 * gain) + fading.direct)
        return
    draw_normals(state, phases, 0.0, 1.0)
    for gain in range(len(fading.senders)):
        x, y = load(phases, 2 * fading.senders[gain]), load(phases, 2 * fading.senders[gain] + 1)
        scale = fading.direct / square_root(x * x + y * y)
        store(estimates, 2 * gain, load(estimates, 2 * gain) + scale * x)
        store(estimates, 2 * gain + 1, load(estimates, 2 * gain + 1) + scale * y)


@step
def draw_gains(fading: Fading, state: Rows) -> None:
    """Fill `estimates` and `true`."""
    sight_later = len(fading.terms) > 0 or len(fading.phases) > 0
    draw_normals(state, fading.estimates, 0.0 if sight_later else fading.direct, fading.scattered)
    if sight_later:
        _correlate(fading, fading.estimates)
        _add_lines_of_sight(fading, state)
    if fading.error:
        draw_normals(state, fading.true, 0.0, fading.error)
        _correlate(fading, fading.true)
        for row in range(len(fading.true)):
            store(fading.true, row, load(fading.true, row) + load(fading.estimates, row))
