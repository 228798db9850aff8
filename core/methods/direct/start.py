"""One start of a direct method: find a local optimum, then perturb it and keep what is better."""

import math
from dataclasses import replace

import numpy as np

from core.analysis.required import required_ebn0
from core.methods.algorithm import TARGET_BER
from core.methods.cccp.subproblem import solve_step
from core.methods.direct import bound, shapes, true_rate
from core.methods.direct.kinds import BER, MED, MPD
from core.methods.direct.labelling import better_order
from core.methods.direct.lbfgs import minimise
from core.methods.direct.rotation import best_rotation
from core.methods.pairs import extremes, to_complex, to_real
from core.methods.points import Points, trace_of
from core.methods.problem import DesignProblem
from core.methods.search import Search, hopping
from core.methods.trace import Start, Stop, Trace
from core.model.constellation import Constellation, FloatArray

_ROUGH_ROUNDS, _FINE_ROUNDS = 4, 6
_FLOOR_DB = 80.0  # the noise is negligible here beside any estimation error that causes a floor


def _med(x: FloatArray) -> float:
    return math.sqrt(extremes(x)[0])


def _score(x: FloatArray, kind: int, law: FloatArray) -> float:
    """Lower is better. For `med` and `mpd` it is what `minimise` returns at an optimum."""
    if kind == BER:
        return math.log(bound.needed_g(x, law))
    distance, _, product = extremes(x)
    return -math.log(distance) if kind == MED else -math.log(product + 1e-300) * 2 / x.shape[1]


def _feasible(x: FloatArray, anchor: FloatArray, floor: float) -> FloatArray:
    """A point near `x` that truly meets the floor, as `anchor` does.

    It is the first such point on the way that Beko's iteration takes from `x`, or else a rotated `anchor`.
    """
    multipliers = np.zeros(len(x) * (len(x) - 1) // 2)
    near = x
    for _ in range(3):
        if (med := _med(near)) >= floor:
            return near
        packed = shapes.unit(solve_step(near / med, 0.0, multipliers, max(1e-13, (floor - med) / 10)))
        if _med(packed) >= floor:
            ways = (shapes.unit(near + part * (packed - near)) for part in np.geomspace(1e-4, 0.6, 10))
            return next((way for way in ways if _med(way) >= floor), packed)
        near = packed
    return shapes.aligned(anchor, x)


class DirectStart(Search[DesignProblem]):
    """Searches from the given design if there is one, and otherwise from random or lattice points.

    Parameters
    ----------
    settings, index, given : as for `Search`.
    kind : the objective, one of `kinds`.
    """

    def __init__(self, settings: DesignProblem, index: int, given: Constellation | None, kind: int) -> None:
        super().__init__(settings, index, given)
        self.kind, self.channel, self.law = kind, settings.fading, bound.law_for(settings.fading, settings.k)
        self._estimated = kind == BER and self.channel.estimation_error > 0
        self.steps: list[Points] = []
        start, rng = None if given is None else to_real(given.unit), self.rng
        packs = self.kind == MED or settings.floor > 0
        if start is None and packs and settings.m > 64 and settings.k <= 2:
            start = shapes.rotated(shapes.densest_cut(settings.k, settings.m, rng), rng)
        if start is None and packs and settings.m > 4 * settings.k and rng.random() < 0.4:
            start = shapes.rotated(shapes.lattice_cut(settings.k, settings.m, rng), rng)
        self._record(shapes.unit(rng.normal(size=(settings.m, 2 * settings.k))) if start is None else start)

    def trace(self) -> Trace:
        return trace_of(self.steps)

    def run(self) -> Stop:
        self.tick()
        x, floor = self.steps[-1].x, self.settings.floor
        if floor and not (self.given and self.settings.allows(_med(x))):
            x = self._search(x, MED, until=floor)
            if not self.settings.allows(_med(x)):
                return Stop.BELOW_FLOOR
        x = self._search(x, self.kind)
        if self._estimated:
            self._finish_on_true_rate(x)
        return Stop.SEARCHED

    def end(self, stop: Stop) -> Start:
        """The steps' objective ignores an estimation error, so starts are then compared by their score."""
        start, design = super().end(stop), Constellation(to_complex(self.steps[-1].x))
        if self._estimated:
            return replace(start, objective=-self.settings.algorithm.score(design, self.settings))
        return start

    def _finish_on_true_rate(self, x: FloatArray) -> None:
        """Descend at the Eb/N0 that `x` needs, or else on its error floor."""
        needed_db = required_ebn0(to_complex(x), self.channel, TARGET_BER, rough=True).db
        found = true_rate.descend(x, self.channel, min(needed_db, _FLOOR_DB), self.rng, self.tick)
        found = _feasible(found, x, self.settings.floor)
        before, after = Constellation(to_complex(x)), Constellation(to_complex(found))
        if self.settings.algorithm.is_worse(before, after, self.settings):
            self._record(found)

    def _record(self, x: FloatArray) -> None:
        if self.kind == BER:
            objective = bound.ebn0_db(bound.needed_g(x, self.law), len(x))
        else:
            objective = -math.sqrt(extremes(x)[0 if self.kind == MED else 2])
        self.steps.append(Points(x, objective))

    def _search(self, x: FloatArray, kind: int, until: float = math.inf) -> FloatArray:
        """The best points found. A packing that is only a means to the floor stops at the MED `until`."""
        floor = self.settings.floor if kind != MED else 0.0  # x meets it, and so must all that replace x
        descents = self.settings.hops + 1

        def move(best: Points, hop: int) -> Points | None:
            self.fraction = hop / descents if kind == self.kind else 0.0
            first = hop == 0 and not self.given
            trial = self._hop(best.x, kind) if hop else best_rotation(x, self.rng) if first and floor else x
            if kind == BER and first and not floor:
                trial = self._raise_snr(trial)
            elif kind == BER:
                trial = self._relabelled(trial, math.exp(best.cost))
            if (found := self._local_optimum(trial, kind, floor, None if first else best.cost)) is None:
                return None
            found = _feasible(found, best.x, floor)
            return Points(found, _score(found, kind, self.law))

        for best in hopping(Points(x, _score(x, kind, self.law)), descents, move, 1e-10):
            if best.x is not self.steps[-1].x:
                self._record(best.x)
            if _med(best.x) >= until:
                break
        return best.x

    def _hop(self, x: FloatArray, kind: int) -> FloatArray:
        if kind != MED and self.settings.k > 1 and self.rng.random() < (0.5 if self.settings.floor else 0.2):
            return best_rotation(shapes.rotated(x, self.rng, self.rng.choice([0.1, np.inf])), self.rng)
        return shapes.perturbed(x, _med(x), self.rng)

    def _raise_snr(self, x: FloatArray) -> FloatArray:
        """Points and labels in turn, from a low SNR, at which points pass each other freely, upward."""
        lowest = self.rng.uniform(0.5, 4) / self.channel.antennas
        for g in np.geomspace(lowest, bound.needed_g(x, self.law) / 2, 6):
            x = x.copy()
            bound.descend(x, g, self.law, 60)
            x = shapes.unit(x)
            x = x[better_order(to_complex(x), g, self.channel, 0.05, self.rng, 10)]
            self._record(x)
            self.tick()
        return x

    def _relabelled(self, x: FloatArray, g: float) -> FloatArray:
        """Labels chosen at a lower SNR, where near misses that the next descent mends count less."""
        smooth = g * 10 ** self.rng.uniform(-2.3, -1)
        temperature = self.rng.choice([0.0, 0.2, 0.6])
        return x[better_order(to_complex(x), smooth, self.channel, temperature, self.rng, 30)]

    def _local_optimum(
        self, x: FloatArray, kind: int, floor: float, to_beat: float | None
    ) -> FloatArray | None:
        """A local optimum at unit energy, or None once it is clear that it will not beat the score `to_beat`.

        With nothing to beat, every round is recorded. The penalties start small, at random, and grow.
        """
        k, m = self.settings.k, self.settings.m
        multipliers = np.zeros((2, m * (m - 1) // 2))
        penalty = 10 ** self.rng.uniform(-0.3, 1.2) / x.size
        floor_penalty = 10 ** self.rng.uniform(1.8, 3.2) / x.size
        x = x * (1.0 if kind == BER else m ** (0.5 / k) / 2 * (math.sqrt(k) if kind == MPD else 1.0))
        rough_rounds, fine_rounds = (1, 2) if kind == BER and not floor else (_ROUGH_ROUNDS, _FINE_ROUNDS)
        g, level = 1.0, math.inf
        if to_beat is not None:
            g, level = math.exp(to_beat), bound.target_level(m) if kind == BER else to_beat
        for done in range(rough_rounds + fine_rounds):
            rough, before = done < rough_rounds, multipliers.copy()
            if kind == BER and to_beat is None:
                g = bound.needed_g(x, self.law)
            numbers = np.array([floor * (1 + 1e-8), penalty, floor_penalty, g, *self.law])
            value = minimise(x, kind, numbers, multipliers, *((200, 1e-8) if rough else (600, 1e-15)))
            if to_beat is None:
                self._record(shapes.unit(x))
            self.tick()
            if value > level + (2e-3 if rough else -1e-7):
                return None
            moved = (multipliers - before) / [[penalty], [floor_penalty]]
            if done > rough_rounds and np.abs(moved).max() < 5e-9:
                break
            penalty, floor_penalty = min(penalty * 3, 3e3 / x.size), min(floor_penalty * 3, 1e6 / x.size)
        return shapes.unit(x)
