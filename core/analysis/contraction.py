"""Sum a product of tables over all their indices without listing the terms, by multiplying two at a time.

An index is a user, and a table belongs to a resource or to one user. Every index must be in two tables or
more.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

Indices = tuple[int, ...]
Table = tuple[np.ndarray, Indices]


def _multiply(first: Table, second: Table, keep: Collection[int]) -> Table:
    """The product of two tables, summed over the shared indices that are not in `keep`."""
    (a, of_a), (b, of_b) = first, second
    size = dict(zip(of_a + of_b, a.shape + b.shape, strict=True))
    both = [i for i in of_a if i in of_b and i in keep]
    summed = [i for i in of_a if i in of_b and i not in keep]
    left, right = [i for i in of_a if i not in of_b], [i for i in of_b if i not in of_a]

    def matrices(array: np.ndarray, indices: Indices, *groups: list[int]) -> np.ndarray:
        axes = [indices.index(i) for group in groups for i in group]
        return array.transpose(axes).reshape([math.prod(size[i] for i in group) for group in groups])

    a, b = matrices(a, of_a, both, left, summed), matrices(b, of_b, both, summed, right)
    indices = (*both, *left, *right)
    return (a @ b if summed else a * b).reshape([size[i] for i in indices]), indices


@dataclass(frozen=True)
class Contraction:
    """An order of multiplication, and its cost.

    Parameters
    ----------
    indices : the indices of each table that is given.
    steps : the numbers of two tables, and the indices that their product keeps. It takes the next number.
    products, entries : the multiplications in all steps, and the entries of all tables, given or made.
    """

    indices: tuple[Indices, ...]
    steps: tuple[tuple[int, int, frozenset[int]], ...]
    products: int
    entries: int

    def _forward(self, arrays: Sequence[np.ndarray]) -> list[Table]:
        tables = list(zip(arrays, self.indices, strict=True))
        for first, second, keep in self.steps:
            tables.append(_multiply(tables[first], tables[second], keep))
        return tables

    def total(self, arrays: Sequence[np.ndarray]) -> complex:
        """Σ over all indices of the product of the tables."""
        return complex(self._forward(arrays)[-1][0])

    def gradients(self, arrays: Sequence[np.ndarray]) -> tuple[complex, list[np.ndarray]]:
        """The total, and its derivative by each entry of each table."""
        tables = self._forward(arrays)
        total = tables[-1][0]
        outer: dict[int, Table] = {len(tables) - 1: (np.ones_like(total), ())}
        for first, second, _ in reversed(self.steps):
            tables.pop()
            rest = outer.pop(len(tables))
            outer[first] = _multiply(rest, tables[second], tables[first][1])
            outer[second] = _multiply(rest, tables[first], tables[second][1])
        return complex(total), [
            outer[n][0].transpose([outer[n][1].index(i) for i in indices])
            for n, indices in enumerate(self.indices)
        ]


def plan_contraction(indices: Sequence[Indices], sizes: Sequence[int]) -> Contraction:
    """Always multiply the two tables whose product adds the fewest entries. Index i has `sizes[i]` values.

    >>> plan_contraction([(0, 1), (0,), (1,)], [2, 2]).total([np.eye(2), np.array([1, 2]), np.array([3, 4])])
    (11+0j)
    """
    waiting = {number: frozenset(group) for number, group in enumerate(indices)}
    holders = Counter(i for group in indices for i in group)

    def size(group: Collection[int]) -> int:
        return math.prod(int(sizes[i]) for i in group)

    def kept(pair: tuple[int, int]) -> frozenset[int]:
        a, b = waiting[pair[0]], waiting[pair[1]]
        return frozenset(i for i in a | b if holders[i] > (i in a) + (i in b))

    steps: list[tuple[int, int, frozenset[int]]] = []
    products, entries = 0, sum(map(size, indices))
    while len(waiting) > 1:
        pairs = [(a, b) for a, b in combinations(waiting, 2) if not waiting[a].isdisjoint(waiting[b])]
        pair = min(
            pairs or combinations(waiting, 2),
            key=lambda pair: size(kept(pair)) - size(waiting[pair[0]]) - size(waiting[pair[1]]),
        )
        keep, a, b = kept(pair), waiting.pop(pair[0]), waiting.pop(pair[1])
        holders.subtract(a & b)
        waiting[len(indices) + len(steps)] = keep
        steps.append((*pair, keep))
        products, entries = products + size(a | b), entries + size(keep)
    return Contraction(tuple(indices), tuple(steps), products, entries)
