"""Lower the multi-user union bound of a codebook to a local minimum, in points and labels.

Where the sum F over all error patterns falls as s^−L, the bound's integral equals c·F(g/x) for the c and x of
`_one_node`. So L-BFGS lowers F at a single s, and between its rounds s moves to where the bound meets its
target.
"""

import math
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, minimize
from scipy.special import digamma, gammaln

from core.analysis.error_patterns import (
    pattern_contraction,
    resource_table,
    sign_is_irrelevant,
    user_turns,
    users_by_resource,
)
from core.channels import ScmaChannel
from core.channels.noise import noise_power
from core.methods.joint.labels import better_labels
from core.methods.joint.space import TURNS, Candidate, Report, Space
from core.model.constellation import FloatArray

_IMAGINARY = 2.0**-9
_NEGLIGIBLE = 1e-12
_MAX_ROUNDS = 12
_ITERATIONS = 40


def _one_node(order: float) -> tuple[float, float]:
    """c and x such that c·x^L matches (1/π) ∫₀^{π/2} sin^2L θ dθ, and its slope in L, at L = `order`."""
    log_x = digamma(order + 0.5) - digamma(order + 1)
    return math.exp(gammaln(order + 0.5) - gammaln(order + 1) - order * log_x) / (
        2 * math.sqrt(math.pi)
    ), math.exp(log_x)


class PatternSum:
    """ln F of the codebooks of a space, with its gradient, in single precision.

    After each call, `order` is −d ln F/d ln s, and `errors[j]` is (M, M): what one wrong bit between two
    codewords of user j adds to F.

    Parameters
    ----------
    space, channel : the codebooks, and the channel that they meet.
    """

    def __init__(self, space: Space, channel: ScmaChannel) -> None:
        self.space, self.channel, self.users = space, channel, users_by_resource(space.graph)
        self.differences = [
            space.family.differences(sign_is_irrelevant(channel, j)) for j in range(space.users)
        ]
        self.rows = [d.gaps(space.family.basis) for d in self.differences]
        self.plan = pattern_contraction(self.users, tuple(map(len, self.differences)))
        self.one_antenna = channel.with_settings(antennas=1)
        self.turns = user_turns(channel, space.users, TURNS).astype(np.complex64)
        self.relabel(space.natural_labels())

    def redraw_phases(self, rng: np.random.Generator) -> None:
        """Shift the users' own phases at random, so that a descent cannot fit the codebook to a few."""
        if self.channel.own_phases:
            self.turns *= np.exp(2j * np.pi * rng.random(self.turns.shape[1:]))

    def relabel(self, labels: np.ndarray) -> None:
        self.weights = [
            d.weights(own, _IMAGINARY).astype(np.complex64)
            for d, own in zip(self.differences, labels, strict=True)
        ]

    def _terms(self, gaps: list[np.ndarray], s: float, turns: np.ndarray) -> tuple[Any, list[Any], list[Any]]:
        """At (antennas, J) phases of the lines of sight: the sum, and its derivatives by weights and gaps."""
        channel, views = self.channel, [gaps]
        if channel.own_phases:  # each antenna then has a table of its own, and they multiply
            channel, views = self.one_antenna, [list(map(np.multiply, gaps, own)) for own in turns]
        parts = [
            [resource_table(channel, [view[j][:, r] for j in users], s) for view in views]
            for r, users in enumerate(self.users)
        ]
        tables = [reduce(np.multiply, (value for value, _, _ in part)) for part in parts]
        tables = [table * (table > _NEGLIGIBLE) for table in tables]  # subnormal numbers are slow
        total, rest = self.plan.gradients(tables + self.weights)
        by_gap = [np.zeros(own.shape, complex) for own in gaps]
        for resource, users in enumerate(self.users):
            for view, (_, shared, own) in enumerate(parts[resource]):
                other_views = (part[0] for n, part in enumerate(parts[resource]) if n != view)
                weight = reduce(np.multiply, other_views, rest[resource].imag)
                shared, own = weight * shared, None if own is None else weight * own
                for axis, user in enumerate(users):
                    others = tuple(a for a in range(len(users)) if a != axis)
                    by_gap[user][:, resource] += shared.sum(axis=others) * turns[view, user].conj()
                    if own is not None:
                        by_gap[user][:, resource] += own.sum(axis=others) * gaps[user][:, resource]
        return total, rest[len(tables) :], by_gap

    def __call__(self, x: FloatArray, s: float) -> tuple[float, FloatArray]:
        space, unit = self.space, self.space.normalised(x)
        gaps = [
            (rows @ own).astype(np.float32).view(np.complex64)
            for rows, own in zip(self.rows, space.vectors(unit), strict=True)
        ]
        totals, by_weights, by_gaps = zip(*(self._terms(gaps, s, turns) for turns in self.turns), strict=True)
        total = sum(totals)
        by_weight, by_gap = (
            [reduce(np.add, own) for own in zip(*each, strict=True)] for each in (by_weights, by_gaps)
        )
        value = total.imag + 1e-30
        gradient = (
            space.flattened(
                np.array([rows.T @ g.view(float) for rows, g in zip(self.rows, by_gap, strict=True)])
            )
            / value
        )
        self.order = float(np.clip(-(gradient @ unit) / 2, 0.5, 50))
        self.errors = [
            r.real[d.index].astype(float) for r, d in zip(by_weight, self.differences, strict=True)
        ]
        gradient -= unit * np.bincount(space.group, gradient * unit)[space.group] / space.total
        return math.log(value / _IMAGINARY / len(self.turns)), gradient * np.sqrt(
            space.total / np.bincount(space.group, x * x)
        )[space.group]


def minimise_bound(
    start: Candidate, channel: ScmaChannel, ber: float, rng: np.random.Generator, report: Report
) -> Candidate:
    """Where the descent from `start` ends. Its cost estimates the Eb/N0 in dB that `ber` needs."""
    space, here = start.space, replace(start, cost=math.inf)
    pattern_sum, bits = PatternSum(space, channel), math.log2(space.family.m)
    pattern_sum.relabel(start.labels)
    s = 1.0

    def estimate(log_sum: float) -> tuple[float, float]:
        """The factor by which s falls short of the target, and the Eb/N0 there."""
        c, x = _one_node(pattern_sum.order)
        short = (c * math.exp(log_sum) / (ber * bits * space.users)) ** (1 / pattern_sum.order)
        return short, 10 * math.log10(4 * s * short * x * noise_power(space.family.m, 0.0))

    def watch(intermediate_result: OptimizeResult) -> None:
        report(
            replace(
                here, x=space.normalised(intermediate_result.x), cost=estimate(intermediate_result.fun)[1]
            )
        )

    # The first s leaves the bound well above its target, so that a few patterns do not rule a poor start.
    for _ in range(10):
        short, cost = estimate(pattern_sum(here.x, s)[0])
        report(replace(here, cost=cost))
        if short**pattern_sum.order < 100 or (s > 10 and pattern_sum.order < 1):
            break
        s *= min(3.0, math.sqrt(short))
    for _ in range(_MAX_ROUNDS):
        options = {"maxiter": _ITERATIONS, "maxcor": 20, "ftol": 2e-6}
        found = minimize(pattern_sum, here.x, (s,), "L-BFGS-B", jac=True, callback=watch, options=options)
        short, cost = estimate(found.fun)
        labels = np.array(
            [better_labels(e, own, rng) for e, own in zip(pattern_sum.errors, here.labels, strict=True)]
        )
        settled = abs(cost - here.cost) < 2e-3 and np.array_equal(labels, here.labels)
        here = Candidate(space, space.normalised(found.x), labels, cost)
        if settled:
            break
        pattern_sum.relabel(labels)
        pattern_sum.redraw_phases(rng)
        s *= min(4.0, max(0.25, short))
    return here
