"""Starting points and perturbations for the direct methods, all real, (M, 2K)."""

import heapq
from functools import cache

import numpy as np

from core.model.constellation import FloatArray, IntArray


def unit(x: FloatArray) -> FloatArray:
    """Centred, at unit mean energy."""
    x = x - x.mean(axis=0)
    return x / np.sqrt((x**2).sum() / len(x))


@cache
def _root_lattice(n: int) -> tuple[FloatArray, IntArray]:
    """A basis of the densest root lattice in n dimensions (A2, D4, E6, E8, else Dn), and its roots in it."""
    gram = 2 * np.eye(n, dtype=np.int64)
    branch = 0 if n == 2 else 2 if n in (6, 8) else n - 3
    for a, b in [*((i, i + 1) for i in range(n - 2)), (branch, n - 1)]:
        gram[a, b] = gram[b, a] = -1
    roots = fresh = {tuple(row) for row in np.eye(n, dtype=np.int64)}
    while fresh:  # close the simple roots under their own reflections
        rows = np.array(list(fresh))
        mirrored = rows[:, None, :] - (rows @ gram)[:, :, None] * np.eye(n, dtype=int)
        fresh = set(map(tuple, mirrored.reshape(-1, n))) - roots
        roots = roots | fresh
    return np.linalg.cholesky(gram), np.array(sorted(roots))


def _lattice_points(k: int, centre: FloatArray, count: int) -> FloatArray:
    """About the `count` points of the lattice that lie nearest to `centre`."""
    basis, roots = _root_lattice(2 * k)
    origin = np.zeros(2 * k, dtype=np.int64)
    waiting, seen, taken = [(0.0, origin.tobytes())], {origin.tobytes()}, []
    for _ in range(count):
        taken.append(np.frombuffer(heapq.heappop(waiting)[1], dtype=np.int64))
        neighbours = taken[-1] + roots
        distances = ((neighbours @ basis - centre) ** 2).sum(axis=1)
        for index in np.argsort(distances)[:24]:
            if (key := neighbours[index].tobytes()) not in seen:
                seen.add(key)
                heapq.heappush(waiting, (float(distances[index]), key))
    return np.array(taken) @ basis


def lattice_cut(k: int, m: int, rng: np.random.Generator) -> FloatArray:
    """The M points of a dense lattice that lie nearest to a random centre, with a little noise."""
    centre = rng.normal(size=2 * k) * rng.uniform(0.02, 0.6)
    points = _lattice_points(k, centre, m + m // 4)
    for _ in range(3):
        cut = points[np.argsort(((points - centre) ** 2).sum(axis=1))[:m]]
        centre = cut.mean(axis=0)
    return unit(unit(cut) + 0.01 * rng.normal(size=cut.shape))


def densest_cut(k: int, m: int, rng: np.random.Generator) -> FloatArray:
    """Of the cuts around thousands of random centres, the one with the least energy."""
    points = _lattice_points(k, np.zeros(2 * k), 4 * m)
    norms, centres = (points**2).sum(axis=1), rng.uniform(-0.75, 0.75, (3000, 2 * k))
    for _ in range(3):
        nearest = np.argpartition(norms - 2 * centres @ points.T, m, axis=1)[:, :m]
        centres = points[nearest].mean(axis=1)
    return unit(points[nearest[np.argmin(norms[nearest].mean(axis=1) - (centres**2).sum(axis=1))]])


def rotated(x: FloatArray, rng: np.random.Generator, amount: float = np.inf) -> FloatArray:
    """Rotated in all 2K real dimensions, which keeps the MED and changes the MPD; by default at random."""
    n = x.shape[1]
    q, r = np.linalg.qr(rng.normal(size=(n, n)) + np.eye(n) / amount)
    return x @ (q * np.sign(np.diag(r)))


def aligned(x: FloatArray, target: FloatArray) -> FloatArray:
    """`x`, rotated to lie as near to `target` as it can."""
    left, _, right = np.linalg.svd(x.T @ target)
    return x @ left @ right


def perturbed(x: FloatArray, spacing: float, rng: np.random.Generator) -> FloatArray:
    """Either noise added to every point, or one to three outer points moved to the largest gaps."""
    if rng.random() < 0.5:
        return unit(x + rng.normal(size=x.shape) * spacing * rng.uniform(0.15, 0.7) / np.sqrt(x.shape[1]))
    x = x.copy()
    for _ in range(rng.integers(1, 4)):
        mover = np.argmax((x**2).sum(axis=1) * rng.random(len(x)))
        places = rng.normal(size=(100, x.shape[1]))
        places *= rng.uniform(0.3, 1.15, (100, 1)) / np.sqrt((places**2).sum(axis=1, keepdims=True))
        room = ((places**2).sum(axis=1)[:, None] - 2 * places @ x.T + (x**2).sum(axis=1)).min(axis=1)
        x[mover] = places[np.argmax(room - 0.4 * (places**2).sum(axis=1))]
    return unit(x)
