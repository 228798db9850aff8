"""User operators: a phase for each user on each resource, chosen to keep the users apart.

Phases change neither a user's own distances nor anything in a Rayleigh uplink, which turns each user at
random. Every search here is seeded and bounded by a count of steps, so it always gives the same answer.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from core.analysis.separation import Superposition, differences, searchable
from core.model.constellation import ComplexArray, FloatArray, IntArray
from core.model.graph import Graph

MAX_SEARCH_M = 64
_STEPS = 12_000_000
_TRIALS = 600
_GOLDEN = (np.sqrt(5) - 1) / 2


def latin_pattern(graph: Graph) -> IntArray:
    """(N, J): a number for each edge, different along every row and every column; −1 off the graph.

    >>> latin_pattern(np.ones((2, 2), dtype=bool))
    array([[0, 1],
           [1, 0]])
    """
    pattern = np.full(graph.shape, -1)
    for resource, user in np.argwhere(graph):
        taken = {*pattern[resource].tolist(), *pattern[:, user].tolist()}
        pattern[resource, user] = next(n for n in range(len(taken) + 1) if n not in taken)
    return pattern


def _random_angles(generator: np.random.Generator, pattern: IntArray) -> FloatArray:
    """One angle for each number in `pattern`."""
    return generator.uniform(0, 2 * np.pi, int(pattern.max()) + 1)[pattern]


def _climb(
    system: Superposition, start: FloatArray, fresh: Callable[[], FloatArray], trials: int, budget: int
) -> FloatArray:
    """Angles with a large least distance: the best of `fresh` draws, then ever smaller random moves."""
    generator = np.random.default_rng(1)
    best, spent = system.least_distance(np.exp(1j * start), budget // 4)
    for trial in range(trials):
        done = max(trial / trials, spent / budget)
        if best is None or done >= 1:
            break
        if done < 0.5:
            angles = fresh()
        else:
            angles = start + generator.normal(size=start.shape) * 0.1 * 0.02 ** (2 * done - 1)
        distance, steps = system.least_distance(np.exp(1j * angles), budget - spent, give_up=best + 1e-9)
        spent += steps
        if distance is not None and distance > best + 1e-9:
            start, best = angles, distance
    return start


def _per_resource(points: ComplexArray, graph: Graph, angles: FloatArray) -> FloatArray:
    """Spread the sums on each resource; resources that carry the same alphabets share one search."""
    generator = np.random.default_rng(0)
    groups: dict[bytes, list[tuple[int, list[int]]]] = {}
    alphabets = {(r, u): np.unique(points[r, :, u].round(11)) for r, u in np.argwhere(graph).tolist()}
    for resource, row in enumerate(graph):
        users = [user for user in np.flatnonzero(row).tolist() if len(alphabets[resource, user]) > 1]
        users.sort(key=lambda user: alphabets[resource, user].tobytes())
        if len(users) > 1:
            key = b"|".join(alphabets[resource, user].tobytes() for user in users)
            groups.setdefault(key, []).append((resource, users))
    angles = angles.copy()
    for members in groups.values():
        resource, users = members[0]
        system = Superposition([differences(alphabets[resource, user][None]) for user in users])
        start = angles[[resource]][:, users]
        fresh = partial(_random_angles, generator, np.arange(len(users))[None])
        found = _climb(system, start, fresh, _TRIALS // len(groups), _STEPS // len(groups))
        for resource, users in members:
            angles[resource, users] = found[0] - found[0, 0]
    return angles


def separating_phases(points: ComplexArray, graph: Graph, together: bool) -> ComplexArray:
    """(N, J) phases for the unturned codebook `points` (N, M, J).

    Where any resource may fade, each must tell the users apart alone. Where the resources act `together`,
    as in AWGN, the search goes on to the distance between whole superpositions, if that is quick.
    """
    pattern = latin_pattern(graph)
    angles = np.pi / 2 * (pattern * _GOLDEN % 1)  # irrational shares of a quarter turn never line up
    if points.shape[1] <= MAX_SEARCH_M:
        angles = _per_resource(points, graph, angles)
        if together and searchable(points):
            generator = np.random.default_rng(2)
            system = Superposition([differences(user) for user in points.transpose(2, 0, 1)])
            angles = _climb(system, angles, partial(_random_angles, generator, pattern), _TRIALS, _STEPS)
    return np.exp(1j * angles) * graph
