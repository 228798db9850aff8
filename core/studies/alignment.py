"""Turn a constellation to look as much as it can like another, without changing any of its distances.

Each dimension may be rotated and reflected, and the dimensions and the points may be reordered.
"""

from typing import NamedTuple

import numpy as np

from core.model.constellation import ComplexArray, IntArray

_ANCHORS, _CANDIDATES = 8, 16
_SURVIVORS = (6, 4, 2, 1)  # how many starts go on after each round


class Alignment(NamedTuple):
    """A change of a constellation's picture that keeps its distances.

    Parameters
    ----------
    dimensions : (K,), the row of the constellation from which each row of the picture comes.
    reflected : (K,), whether that row is conjugated.
    rotations : (K,), the complex number of modulus 1 by which it is then multiplied.
    """

    dimensions: IntArray
    reflected: np.ndarray
    rotations: ComplexArray

    def __call__(self, points: ComplexArray) -> ComplexArray:
        """Apply it to a (K, M) array, or to a stack of them. The points keep their order."""
        rows = points[..., self.dimensions, :]
        return np.where(self.reflected[:, None], rows.conj(), rows) * self.rotations[:, None]

    def done(self, dimension: int, value: complex) -> tuple[int, complex]:
        """The row in which, and the value as which, one coordinate of the constellation is drawn."""
        row = self.dimensions.tolist().index(dimension)
        return row, (value.conjugate() if self.reflected[row] else value) * complex(self.rotations[row])

    def undone(self, row: int, value: complex) -> tuple[int, complex]:
        """The inverse of `done`."""
        value /= complex(self.rotations[row])
        return int(self.dimensions[row]), value.conjugate() if self.reflected[row] else value


def unturned(k: int) -> Alignment:
    return Alignment(np.arange(k), np.zeros(k, bool), np.ones(k, complex))


def _match(cost: np.ndarray) -> tuple[IntArray, float]:
    from scipy.optimize import linear_sum_assignment  # slow to import, and no first picture needs it

    rows, columns = linear_sum_assignment(cost)
    return columns, float(cost[rows, columns].sum())


def _fit(points: ComplexArray, target: ComplexArray) -> Alignment:
    """The best alignment if column m is to meet column m: a Procrustes problem for each two dimensions."""
    direct, mirrored = target @ points.conj().T, target @ points.T
    reflected = abs(mirrored) > abs(direct) + 1e-9
    overlap = np.where(reflected, mirrored, direct)
    pairs = np.arange(len(points)), _match(-abs(overlap))[0]
    return Alignment(pairs[1], reflected[pairs], np.exp(1j * np.angle(overlap[pairs])))


def _first_orders(points: ComplexArray, target: ComplexArray) -> list[IntArray]:
    """Orders of the points under which one of their dimensions looks like the target's first."""
    anchor = target[0, abs(target[0]).argmax()]
    rows = np.concatenate([points, points.conj()])
    alike = np.take_along_axis(rows, np.argsort(abs(abs(rows) - abs(anchor)))[:, :_ANCHORS], axis=1)
    turned = (rows[:, None] * np.exp(1j * np.angle(anchor * alike.conj()))[..., None]).reshape(
        -1, rows.shape[1]
    )
    misfit = [abs(target[0][:, None] - row).min(axis=1).sum() for row in turned]
    best = turned[np.argsort(misfit)[:_CANDIDATES]]
    return [_match(abs(target[0][:, None] - row) ** 2)[0] for row in best]


def align(points: ComplexArray, target: ComplexArray) -> Alignment:
    """The alignment found with the least Σ‖aligned point − its partner in `target`‖². Both are (K, M).

    It matches points and fits rotations in turn, from several starts, and drops the worse starts as it goes.

    >>> target = np.array([[1, 2j, -3], [1j, 0.5, 2 + 1j]])
    >>> points = 1j * target[::-1].conj()
    >>> bool(np.allclose(align(points, target)(points), target))
    True
    """
    orders = [np.arange(points.shape[1]), *_first_orders(points, target)]
    for survivors in _SURVIVORS:
        found = []
        for order in orders:
            alignment = _fit(points[:, order], target)
            order, cost = _match(-(target.conj().T @ alignment(points)).real)
            found.append((round(cost, 9), order, alignment))
        found.sort(key=lambda start: start[0])
        orders = [order for _, order, _ in found[:survivors]]
    return found[0][2]
