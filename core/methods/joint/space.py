"""The variables of a search: every user's vectors on that user's resources, as one real array x."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.methods.joint.families import Family
from core.model.constellation import ComplexArray, FloatArray, IntArray
from core.model.graph import Graph

TURNS = 8
"""Where each user's line of sight has a phase of its own, a descent averages over this many draws."""


class Space:
    """The codebooks of one family on one graph.

    Entry a of x is coordinate `axis[a]` of vector `vector[a]`, where the 2N real axes and the J·P vectors are
    numbered through. The squares in group `group[a]` add up to `total`: each user is a group at equal power,
    and all users form one at free power.

    Parameters
    ----------
    graph, family : the (N, J) factor graph, and the family of each user's codewords.
    equal_power : whether each user has unit mean energy.
    """

    def __init__(self, graph: Graph, family: Family, equal_power: bool) -> None:
        self.graph, self.family, self.equal_power = graph, family, equal_power
        self.resources, self.users = graph.shape
        self.used = np.repeat(np.repeat(graph, 2, axis=0).T, family.vectors, axis=0)
        self.vector, self.axis = np.array(np.nonzero(self.used))
        self.group = self.vector // family.vectors * equal_power
        self.total = (1 if equal_power else self.users) / family.energy

    def normalised(self, x: FloatArray) -> FloatArray:
        """At unit mean energy, and at equal power if that is asked for."""
        return x * np.sqrt(self.total / np.bincount(self.group, x * x))[self.group]

    def vectors(self, x: FloatArray) -> FloatArray:
        """(J, P, 2N), zero off the graph."""
        full = np.zeros(self.used.shape)
        full[self.vector, self.axis] = x
        return full.reshape(self.users, self.family.vectors, -1)

    def flattened(self, vectors: FloatArray) -> FloatArray:
        """The reverse of `vectors`."""
        return vectors.reshape(self.used.shape)[self.vector, self.axis]

    def natural_labels(self) -> IntArray:
        return np.tile(np.arange(self.family.m), (self.users, 1))

    def fit(self, points: ComplexArray) -> tuple["Candidate", float]:
        """The nearest member to an (N, M, J) codebook, and the squared error for each codeword."""
        fits = [self.family.fit(user) for user in np.ascontiguousarray(points.T).view(float)]
        vectors, labels, errors = map(np.array, zip(*fits, strict=True))
        x = self.flattened(vectors)
        x = x + 1e-7 * np.random.default_rng(0).normal(size=len(x))  # keeps every user on all its resources
        return Candidate(self, self.normalised(x), labels), float(errors.mean()) / self.family.m

    def layered(self, rng: np.random.Generator) -> tuple[FloatArray, float]:
        """A random linear codebook whose bits have amplitudes 1, 2, 4, … on each real axis, and its MED.

        The sums form QAM on each resource, so no users collide.
        """
        layouts = []
        for _ in range(8):
            amplitude, vectors = np.ones(2 * self.resources), np.zeros(self.used.shape)
            for vector in rng.permutation(len(vectors)):
                axes = rng.permutation(np.flatnonzero(self.used[vector]))
                axis = axes[amplitude[axes].argmin()]
                vectors[vector, axis] = amplitude[axis]
                amplitude[axis] *= 2
            layouts.append(self.flattened(vectors))
        x = min(layouts, key=lambda layout: layout @ layout)
        return x, float(np.sqrt(self.users / (self.family.energy * (x @ x))))

    def perturbed(self, x: FloatArray, rng: np.random.Generator) -> FloatArray:
        """One hop: add noise to all of x, redraw one vector, or rotate one user on each of its resources."""
        vectors, user, kind = self.vectors(x), rng.integers(self.users), rng.integers(3)
        spread = 0.4 * rng.uniform(0.3, 1) if kind == 0 else 0.05
        if kind == 1:
            chosen = vectors[user, rng.integers(self.family.vectors)]
            fresh = rng.normal(size=len(chosen)) * self.used[user * self.family.vectors]
            chosen[:] = fresh * np.sqrt((chosen @ chosen) / (fresh @ fresh))
        elif kind == 2:
            vectors.view(complex)[user] *= np.exp(2j * np.pi * rng.random(self.resources))
        return self.normalised(self.flattened(vectors) + spread * x.std() * rng.normal(size=len(x)))


@dataclass(frozen=True, eq=False)
class Candidate:
    """A codebook during a search.

    Parameters
    ----------
    space, x : its family on its graph, and its variables there.
    labels : (J, M). Row i of the basis carries the bits of `labels[j, i]` for user j.
    cost : what the search lowers: the negative of the MED, or an Eb/N0 in dB.
    """

    space: Space
    x: FloatArray
    labels: IntArray
    cost: float = np.inf

    def perturbed(self, rng: np.random.Generator) -> "Candidate":
        return replace(self, x=self.space.perturbed(self.x, rng), cost=np.inf)

    @cached_property
    def points(self) -> ComplexArray:
        """(N, M, J) at unit mean energy."""
        codewords = (self.space.family.basis @ self.space.vectors(self.x)).view(complex)
        return np.take_along_axis(codewords, np.argsort(self.labels)[:, :, None], axis=1).T


def nearest_candidate(spaces: list[Space], points: ComplexArray) -> Candidate:
    """An (N, M, J) codebook in the first space that holds it, but for rounding, or else in the last."""
    for space in spaces:
        candidate, error = space.fit(points)
        if error < 1e-6:
            break
    return candidate


Report = Callable[[Candidate], None]
"""A search calls this at every step. It may raise an exception to end the search."""
