"""The least distance between two different superpositions of the users' codewords.

Two superpositions differ by one difference of codewords for each user, not all of them zero. A depth-first
search fixes these user by user, and turns back once the resources whose users are all fixed hold more than
the best distance so far. That is exact, and visits few of the M^2J pairs.
"""

import math

import numpy as np

from core.kernels.compiler import compiled
from core.model.constellation import ComplexArray, IntArray

COLLIDE = 1e-9
"""Superpositions this close are the same."""
_MAX_COORDINATES = 2**20


def searchable(points: ComplexArray) -> bool:
    """Whether the differences of an (N, M, J) codebook are few enough to list."""
    return points.size * points.shape[1] <= _MAX_COORDINATES


def differences(points: ComplexArray) -> ComplexArray:
    """(count, N): the distinct differences between two different columns of (N, M)."""
    gaps = (points.T[:, None] - points.T)[~np.eye(points.shape[1], dtype=bool)]
    return gaps[np.unique(gaps.round(11) + 0.0, axis=0, return_index=True)[1]]


def _search_order(graph: np.ndarray) -> list[int]:
    """Users in an order that completes resources early."""
    order: list[int] = []
    waiting = graph.copy()
    while waiting.any():
        load = waiting.sum(axis=1)
        users = np.flatnonzero(waiting[np.where(load > 0, load, np.inf).argmin()])
        order += users.tolist()
        waiting[:, users] = False
    return order


class Superposition:
    """Users' codeword differences, laid out so that many sets of phases can be tried.

    Parameters
    ----------
    user_differences : for each user, complex (count, N).
    """

    def __init__(self, user_differences: list[ComplexArray]) -> None:
        graph = np.array([gaps.any(axis=0) for gaps in user_differences]).T
        self._order = _search_order(graph)
        blocks = [np.vstack([user_differences[user], np.zeros(len(graph))]) for user in self._order]
        self._gaps = np.vstack(blocks)
        self._starts = np.cumsum([0, *map(len, blocks)])
        self._depth: IntArray = np.repeat(np.arange(len(blocks)), np.diff(self._starts))
        self._moves = np.array(self._gaps.any(axis=1), dtype=np.int64)
        # The depth at which each resource is complete, and for each depth one such resource, or −1.
        self._complete = np.where(graph[:, self._order], np.arange(len(blocks)), -1).max(axis=1)
        self._pivot: IntArray = np.full(len(blocks), -1)
        used = np.flatnonzero(self._complete >= 0)
        self._pivot[self._complete[used]] = used
        self._alone = float(np.linalg.norm(self._gaps[self._moves > 0], axis=1).min())

    def least_distance(
        self, phases: ComplexArray | None, budget: int, give_up: float = 0.0
    ) -> tuple[float | None, int]:
        """The distance with the users turned by `phases` (N, J), and the steps it took; None past `budget`.

        The search ends at the first distance not above `give_up`, and returns that one.
        """
        gaps = self._gaps if phases is None else self._gaps * phases.T[self._order][self._depth]
        keys = gaps[np.arange(len(gaps)), self._pivot[self._depth]].real
        order = np.lexsort((keys, self._depth))
        layout = gaps[order], keys[order], self._moves[order], self._starts, self._complete, self._pivot
        give_up = max(give_up, COLLIDE)
        # A small radius prunes hard, so it pays to try small ones first.
        radius, spent = max(give_up, self._alone / 256), 0
        while True:
            radius = min(1.5 * radius, self._alone)
            square, steps = _search(*layout, radius**2, give_up**2, budget - spent)
            spent += steps
            if spent > budget:
                return None, spent
            if square < radius**2 or radius == self._alone:
                return (math.sqrt(square) if square > COLLIDE**2 else 0.0), spent


@compiled()
def _search(
    gaps: ComplexArray,
    keys: np.ndarray,
    moves: IntArray,
    starts: IntArray,
    complete: IntArray,
    pivot: IntArray,
    best: float,
    give_up: float,
    budget: int,
) -> tuple[float, int]:
    """The least squared distance below `best`, or else `best`; and the steps taken."""
    users, resources = len(pivot), len(complete)
    sums, held = np.zeros((users + 1, resources), np.complex128), np.zeros(users + 1)
    moved, position = np.zeros(users + 1, np.int64), np.zeros(users + 1, np.int64)
    depth, steps, entering = 0, 0, True
    while depth >= 0 and steps <= budget:
        steps += 1
        row, end = position[depth], starts[depth + 1]
        # A user that completes a resource can only use differences that nearly cancel the sum there.
        centre, reach = 0.0, math.inf
        if pivot[depth] >= 0:
            centre, reach = -sums[depth, pivot[depth]].real, math.sqrt(max(0.0, best - held[depth]))
        if entering:
            row, above, entering = starts[depth], end, False
            while row < above:
                middle = (row + above) // 2
                row, above = (middle + 1, above) if keys[middle] < centre - reach else (row, middle)
        if row == end or keys[row] > centre + reach:
            depth -= 1
            continue
        position[depth], total = row + 1, held[depth]
        for resource in range(resources):
            value = sums[depth, resource] + gaps[row, resource]
            sums[depth + 1, resource] = value
            if complete[resource] == depth:
                total += value.real * value.real + value.imag * value.imag
        if total >= best:
            continue
        if depth + 1 < users:
            depth, entering = depth + 1, True
            held[depth], moved[depth] = total, moved[depth - 1] + moves[row]
        elif moved[depth] + moves[row]:
            best = total
            if best <= give_up:
                break
    return best, steps
