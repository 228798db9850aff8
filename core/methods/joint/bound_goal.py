"""The goal of the lowest multi-user union bound on a channel."""

import math
from dataclasses import replace

import numpy as np

from core.analysis.contraction import Contraction
from core.analysis.error_patterns import pattern_contraction, sign_is_irrelevant, users_by_resource
from core.analysis.multiuser_bound import multiuser_ebn0_needed
from core.methods.algorithm import TARGET_BER
from core.methods.joint.families import Family, all_families, linear
from core.methods.joint.goal import Goal
from core.methods.joint.med_goal import descent_seconds
from core.methods.joint.problem import CodebookProblem
from core.methods.joint.search import CodebookSearch
from core.methods.joint.space import TURNS, Candidate, Report, Space, nearest_candidate
from core.model.constellation import Codebook
from core.model.errors import InputError

_MAX_ENTRIES = 2**23
_PRODUCTS_FOR_ANY_START = 10**7
_PRODUCTS_FOR_A_GIVEN_START = 10**8
_PACKING_SECONDS = 0.5
_STARTS_BY_ENTRIES = ((300_000, 12), (500_000, 6), (1_000_000, 4))
"""The default number of starts, up to each size of the tables from which the bound is summed."""


def _plan(settings: CodebookProblem, family: Family) -> Contraction:
    users = range(settings.matrix.shape[1])
    sizes = tuple(len(family.differences(sign_is_irrelevant(settings.model, user))) for user in users)
    return pattern_contraction(users_by_resource(settings.matrix), sizes)


def _spaces(settings: CodebookProblem, most_products: int) -> list[Space]:
    """The linear codebooks, and the larger families in which the bound is quick enough."""
    return [
        Space(settings.matrix, family, settings.equal_power)
        for family in all_families(settings.m)
        if family is linear(settings.m)
        or (plan := _plan(settings, family)).products + 20 * plan.entries <= most_products
    ]


class BoundGoal(Goal):
    """Minimise the Eb/N0 at which the multi-user union bound on `channel` falls to 10⁻⁵."""

    score_title = "Eb/N0 for a BER of 10⁻⁵"
    term = "Multi-user union bound"
    sign = 1
    parameters = ("link",)

    def score(self, codebook: Codebook, settings: CodebookProblem) -> float:
        return multiuser_ebn0_needed(codebook, TARGET_BER, settings.model)

    def check(self, settings: CodebookProblem) -> None:
        fading = settings.model.fading
        if fading.correlated or fading.estimation_error:
            raise InputError(
                f"The goal {self.name} lowers the multi-user union bound, which can be summed only if the "
                "resources fade independently and the receiver knows the gains. Design without the "
                "correlation and the estimation error, and then simulate the codebook with them."
            )

    def describe(self, score: float) -> str:
        return f"{score:.2f} dB" if score < math.inf else "never reached"

    def gain_db(self, score: float, rival: float) -> float:
        return rival - score if rival != score else 0.0

    def gain_condition(self, settings: CodebookProblem) -> str:
        return f"For one bit error in {round(1 / TARGET_BER):,}, by the union bound"

    def default_starts(self, settings: CodebookProblem) -> int:
        self.effort(settings)  # refuses a graph that is too large to plan for
        entries = _plan(settings, linear(settings.m)).entries
        starts = next((starts for most, starts in _STARTS_BY_ENTRIES if entries <= most), 2)
        return max(2, starts // 3) if settings.model.own_phases else starts

    def effort(self, settings: CodebookProblem) -> tuple[float, float]:
        users = settings.matrix.shape[1]
        if users > 64 or _plan(settings, linear(settings.m)).entries > _MAX_ENTRIES:
            raise InputError(
                f"The union bound of {users} users with M = {settings.m} on this graph has too many error "
                "patterns to optimise in 2 GB of memory; use a smaller M or a sparser graph, or design for "
                "the superimposed MED."
            )
        plans = [_plan(settings, space.family) for space in _spaces(settings, _PRODUCTS_FOR_ANY_START)]
        step = np.mean([1.2e-4 * len(p.indices) + 4e-10 * p.products + 1.5e-8 * p.entries for p in plans])
        if settings.model.own_phases:
            step *= 2 * TURNS * settings.model.antennas
        descent = float(100 * step) + 5e-5 * users * settings.m**2
        return descent * (1 + settings.hops), 1.5e8 + 120 * plans[-1].entries

    def begin(self, settings: CodebookProblem, index: int, given: Codebook | None) -> CodebookSearch:
        return _BoundSearch(settings, index, given, _spaces(settings, _PRODUCTS_FOR_ANY_START), self.sign)


class _BoundSearch(CodebookSearch):
    def first(self) -> Candidate:
        from core.methods.joint.packing import best_packing

        settings, space, rng = self.settings, self.space, self.rng
        if self.given and self.index == 0:
            start = nearest_candidate(_spaces(settings, _PRODUCTS_FOR_A_GIVEN_START), self.given.unit)
        elif self.given:
            start = self.near_given()
        elif not settings.model.turns_users and descent_seconds(settings) <= _PACKING_SECONDS:
            # A large MED is a good start, unless each user arrives with a random phase.
            packed = best_packing(
                self.spaces[0], 8, rng, lambda step: self.record(replace(step, cost=math.inf))
            )
            start = space.fit(packed.points)[0]
            start = replace(start, x=start.x + 0.05 * start.x.std() * rng.normal(size=len(start.x)))
        else:
            x = space.normalised(rng.normal(size=len(space.axis)))
            start = Candidate(space, x, space.natural_labels())
        return self._descend(start, self.record)

    def move(self, best: Candidate, hop: int) -> Candidate:
        return self._descend(best.perturbed(self.rng), lambda _: self.tick())

    def exact(self, best: Candidate) -> Candidate:
        return replace(best, cost=self.settings.algorithm.score(Codebook(best.points), self.settings))

    def _descend(self, start: Candidate, report: Report) -> Candidate:
        from core.methods.joint.bound_descent import minimise_bound

        return minimise_bound(start, self.settings.model, TARGET_BER, self.rng, report)
