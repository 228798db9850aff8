"""The goal of the largest superimposed MED."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from core.links.scma import superimposed_med
from core.methods.joint.families import all_families, linear
from core.methods.joint.goal import Goal
from core.methods.joint.space import Candidate, Report, Space, nearest_candidate
from core.model.constellation import Codebook, bits_per_symbol
from core.model.errors import InputError

if TYPE_CHECKING:
    from core.methods.joint.settings import CodebookSettings

_MAX_DESCENT_SECONDS = 40.0
_PATTERNS_FOR_ANY_START = 30_000
_PATTERNS_FOR_A_GIVEN_START = 5_000_000


def descent_seconds(settings: CodebookSettings) -> float:
    """One descent among linear codebooks on one core. Each further bit makes it a third slower."""
    resources, users = settings.matrix.shape
    bits = users * bits_per_symbol(settings.m)
    crowding = max(1.0, bits / resources / 5) ** 3  # many bits on a resource take more rounds
    return 0.002 + 2e-4 * 1.33**bits * crowding + 2e-5 * settings.m**2


def _spaces(settings: CodebookSettings, most_patterns: int) -> list[Space]:
    """The linear codebooks, and the larger families in which the error patterns are few enough to list."""
    graph, m = settings.matrix, settings.m
    return [
        Space(graph, family, settings.equal_power)
        for family in all_families(m)
        if family is linear(m) or len(family.differences()) ** graph.shape[1] <= most_patterns
    ]


@dataclass(frozen=True)
class MedGoal(Goal):
    """Maximise min ‖Σ_j x_j − Σ_j x′_j‖ over all different choices of the users' codewords."""

    score_title = "Superimposed MED"
    term = "Superimposed MED"
    sign = -1

    def score(self, codebook: Codebook, settings: CodebookSettings) -> float:
        if (med := superimposed_med(codebook)) is None:
            raise InputError(
                f"The superimposed MED of these {codebook.users} users with M = {codebook.m} takes too "
                "long to compute, so a search could not tell whether it has improved on them."
            )
        return med

    def describe(self, score: float) -> str:
        return f"{score:.4f}"

    def gain_db(self, score: float, rival: float) -> float:
        return 20 * math.log10(max(score, 1e-300) / rival) if rival else math.inf

    def gain_condition(self, settings: CodebookSettings) -> str:
        return "In AWGN, for the same superimposed MED"

    def med_from(self, score: float) -> float | None:
        return score

    def effort(self, settings: CodebookSettings) -> tuple[float, float]:
        if (seconds := descent_seconds(settings)) > _MAX_DESCENT_SECONDS:
            resources, users = settings.matrix.shape
            raise InputError(
                f"{users} users with M = {settings.m} on {resources} resources have too many error patterns "
                "to search; use fewer users or a smaller M."
            )
        return seconds + 0.015 * (len(_spaces(settings, _PATTERNS_FOR_ANY_START)) > 1), 1.5e8

    def begin(
        self,
        settings: CodebookSettings,
        index: int,
        given: Codebook | None,
        rng: np.random.Generator,
        report: Report,
    ) -> Candidate:
        from core.methods.joint.packing import layered_start, pack, polish

        if given is not None and index == 0:
            start = nearest_candidate(_spaces(settings, _PATTERNS_FOR_A_GIVEN_START), given.unit)
            return polish(start, self.score(given, settings), rng, report)
        spaces = _spaces(settings, _PATTERNS_FOR_ANY_START)
        space = spaces[index % len(spaces)]
        start, diameter = layered_start(space, rng)
        if given is not None:
            start = space.fit(given.unit)[0]
            start = replace(start, x=space.perturbed(start.x, rng))
        return pack(start, diameter, report)

    def hop(
        self, settings: CodebookSettings, best: Candidate, rng: np.random.Generator, report: Report
    ) -> Candidate:
        from core.methods.joint.packing import repack

        if (
            best.space.family is not linear(settings.m)
            and len(_spaces(settings, _PATTERNS_FOR_ANY_START)) == 1
        ):
            return replace(best, cost=math.inf)  # one descent from a given codebook of this family is enough
        return repack(best, rng, report)

    def finish(self, settings: CodebookSettings, best: Candidate, rng: np.random.Generator) -> Candidate:
        from core.methods.joint.packing import labelled, measured

        return labelled(best if best.cost < math.inf else measured(best), rng)
