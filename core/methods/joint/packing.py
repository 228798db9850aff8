"""Raise the superimposed MED of a codebook to a local maximum.

Each sum of codewords is a soft sphere of diameter r, somewhat above the MED. Lowering their overlap moves the
sums apart, and r then shrinks towards the MED in stages. Only the error patterns nearer than r count, so they
are listed with a margin, and listed again whenever the codebook has moved by about that margin.
"""

import math
from dataclasses import replace

import numpy as np

from core.methods.joint.families import linear
from core.methods.joint.labels import better_labels
from core.methods.joint.near_patterns import near_patterns
from core.methods.joint.overlap import lower_overlap, squared_distances
from core.methods.joint.space import Candidate, Report, Space
from core.methods.search import hopping
from core.model.constellation import FloatArray

_MAX_ROUNDS = 400
_STAGE_ROUNDS = 50
_SHRINK = 0.35
_PRECISION = 3e-5


def _squares(space: Space, x: FloatArray, patterns: np.ndarray) -> FloatArray:
    return squared_distances(patterns, space.vectors(x).reshape(space.used.shape).T.copy())


def _layers(space: Space) -> Space:
    return Space(space.graph, linear(space.family.m), space.equal_power)


def layered_start(space: Space, rng: np.random.Generator) -> tuple[Candidate, float]:
    """Layered QAM with noise, and a diameter r that suits the graph."""
    layers = _layers(space)
    x, med = layers.layered(rng)
    x = layers.normalised(x + rng.uniform(0.1, 0.5) * rng.normal(size=len(x)))
    start = Candidate(layers, x, space.natural_labels())
    if space.family is not layers.family:
        start = space.fit(start.points)[0].perturbed(rng)
    return start, med * (1.1 + 0.1 * min(space.resources, 5)) * rng.uniform(0.9, 1.12)


def pack(start: Candidate, diameter: float, report: Report, to_beat: float = 0.0) -> Candidate:
    """The best codebook on the way from `start`. It gives up once an MED of `to_beat` is out of reach."""
    space, x, best = start.space, start.x, replace(start, cost=np.inf)
    layout = space.vector, space.axis, space.group, space.total, 2 * space.resources
    square, power, margin = diameter**2, 4, 0.15
    inverse = np.eye(len(x)) * 0.02 * square / space.family.energy
    before, last_overlap, caution, rounds = x, math.inf, 1.0, 0
    for _ in range(_MAX_ROUNDS):
        x = space.normalised(x)
        patterns = near_patterns(space, x, square * (1 + margin) ** 2)
        if patterns is None or not len(patterns):
            square, last_overlap = square * (0.8 if patterns is None else 1.15), math.inf
            report(best)
            continue
        least = float(_squares(space, x, patterns).min())
        here = replace(start, x=x, cost=-math.sqrt(least))
        report(here)
        best = here if here.cost < best.cost else best
        if square - least < _PRECISION * square and power == 2:
            if least < square * (1 + _PRECISION):
                break
            square, last_overlap = least * 1.01, math.inf
        moved = x.copy()
        trust = caution * margin * math.sqrt(square * space.resources)
        overlap, lowered, mean, stopped = lower_overlap(
            moved, inverse, patterns, layout, square, power, trust
        )
        rounds += 1
        if overlap > last_overlap + 1e-3:  # patterns that were not on the last list have come near
            x, caution, last_overlap = before, caution / 2, math.inf
        elif overlap < -40:  # no spheres overlap, so they can grow
            square, last_overlap = least * (1.2 if power == 4 else 1.01), math.inf
            inverse = np.eye(len(x)) * 0.002 * square / space.family.energy
        elif (stopped and overlap - lowered < 0.02) or rounds >= _STAGE_ROUNDS:
            # At a minimum the weighted mean of d² is an upper estimate of the MED² that is within reach.
            if mean < to_beat**2 or square - mean < 0.1 * _PRECISION * square:
                break
            x, square, last_overlap = moved, mean + _SHRINK * (square - mean), math.inf
            power, margin, caution, rounds = 2, 0.06, 1.0, 0
            inverse *= _SHRINK
        else:
            before, x, last_overlap, caution = x, moved, overlap, min(1.0, 1.2 * caution)
    return best


def polish(start: Candidate, med: float, rng: np.random.Generator, report: Report) -> Candidate:
    """Pack a given codebook whose MED is `med`, moving it little if that is already large."""
    return pack(start, 1.05 * max(med, _layers(start.space).layered(rng)[1]), report)


def repack(best: Candidate, rng: np.random.Generator, report: Report) -> Candidate:
    """Perturb a packed codebook and pack it again, for as long as it may come out better."""
    start = best.perturbed(rng)
    diameter = max(-best.cost, 0.8 * _layers(best.space).layered(rng)[1]) * rng.uniform(1.05, 1.25)
    return pack(start, diameter, report, -best.cost)


def best_packing(space: Space, hops: int, rng: np.random.Generator, report: Report) -> Candidate:
    """A labelled codebook with a large MED, as a start for other goals."""
    first = pack(*layered_start(space, rng), report)
    *_, best = hopping(first, hops, lambda best, _: repack(best, rng, report))
    return labelled(best, rng)


def measured(candidate: Candidate) -> Candidate:
    """With its exact cost, for a search that was stopped before it had listed any patterns."""
    square = 1e-8
    while (patterns := near_patterns(candidate.space, candidate.x, square)) is not None and not len(patterns):
        square *= 2
    least = 0.0 if patterns is None else _squares(candidate.space, candidate.x, patterns).min()
    return replace(candidate, cost=-math.sqrt(least))


def labelled(packed: Candidate, rng: np.random.Generator) -> Candidate:
    """With labels that differ in few bits where the sums are near each other. The MED stays the same."""
    space, square = packed.space, packed.cost**2
    patterns = near_patterns(space, packed.x, 1.3 * square) if 1e-12 < square < math.inf else None
    if patterns is None:
        return packed
    differences = space.family.differences()
    rows = differences.gaps(space.family.basis).astype(np.int8)
    numbers = {row.tobytes(): number for number, row in enumerate(rows)}
    own = patterns.reshape(len(patterns), space.users, -1)
    index = np.array([[numbers[row.tobytes()] for row in pattern] for pattern in own])
    pairs = np.bincount(differences.index.ravel())
    frequency = (pairs / pairs.max())[index].prod(axis=1)
    errors = np.exp(-10 * _squares(space, packed.x, patterns) / square) * frequency
    shares = [np.bincount(column, errors, len(rows)) / pairs for column in index.T]
    labels = [
        better_labels(share[differences.index], old, rng)
        for share, old in zip(shares, packed.labels, strict=True)
    ]
    return replace(packed, labels=np.array(labels))
