"""The goal of the largest superimposed MED."""

import math

from core.links.scma import superimposed_med
from core.methods.joint.families import all_families, linear
from core.methods.joint.goal import Goal
from core.methods.joint.problem import CodebookProblem
from core.methods.joint.search import CodebookSearch
from core.methods.joint.space import Candidate, Space, nearest_candidate
from core.model.constellation import Codebook, bits_per_symbol
from core.model.errors import InputError

_MAX_DESCENT_SECONDS = 40.0
_PATTERNS_FOR_ANY_START = 30_000
_PATTERNS_FOR_A_GIVEN_START = 5_000_000
_STARTS_BY_BITS = ((12, 64), (18, 16), (24, 12), (30, 4))
"""The default number of starts, up to each number of bits that all users send together."""


def descent_seconds(settings: CodebookProblem) -> float:
    """One descent among linear codebooks on one core. Each further bit makes it a third slower."""
    resources, users = settings.matrix.shape
    bits = users * bits_per_symbol(settings.m)
    crowding = max(1.0, bits / resources / 5) ** 3  # many bits on a resource take more rounds
    return 0.002 + 2e-4 * 1.33**bits * crowding + 2e-5 * settings.m**2


def _spaces(settings: CodebookProblem, most_patterns: int) -> list[Space]:
    """The linear codebooks, and the larger families in which the error patterns are few enough to list."""
    graph, m = settings.matrix, settings.m
    return [
        Space(graph, family, settings.equal_power)
        for family in all_families(m)
        if family is linear(m) or len(family.differences()) ** graph.shape[1] <= most_patterns
    ]


class MedGoal(Goal):
    """Maximise min ‖Σ_j x_j − Σ_j x′_j‖ over all different choices of the users' codewords."""

    score_title = "Superimposed MED"
    term = "Superimposed MED"
    sign = -1

    def score(self, codebook: Codebook, settings: CodebookProblem) -> float:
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

    def gain_condition(self, settings: CodebookProblem) -> str:
        return "In AWGN, for the same superimposed MED"

    def med_from(self, score: float) -> float | None:
        return score

    def default_starts(self, settings: CodebookProblem) -> int:
        if len(_spaces(settings, _PATTERNS_FOR_ANY_START)) > 1:
            return 32
        bits = settings.matrix.shape[1] * bits_per_symbol(settings.m)
        return next((starts for most, starts in _STARTS_BY_BITS if bits <= most), 2)

    def effort(self, settings: CodebookProblem) -> tuple[float, float]:
        if (seconds := descent_seconds(settings)) > _MAX_DESCENT_SECONDS:
            resources, users = settings.matrix.shape
            raise InputError(
                f"{users} users with M = {settings.m} on {resources} resources have too many error patterns "
                "to search; use fewer users or a smaller M."
            )
        if len(_spaces(settings, _PATTERNS_FOR_ANY_START)) > 1:
            seconds += 0.015
        return seconds * (1 + settings.hops), 1.5e8

    def begin(self, settings: CodebookProblem, index: int, given: Codebook | None) -> CodebookSearch:
        return _MedSearch(settings, index, given, _spaces(settings, _PATTERNS_FOR_ANY_START), self.sign)


class _MedSearch(CodebookSearch):
    def first(self) -> Candidate:
        from core.methods.joint.packing import layered_start, pack, polish

        settings, given = self.settings, self.given
        if given and self.index == 0:
            start = nearest_candidate(_spaces(settings, _PATTERNS_FOR_A_GIVEN_START), given.unit)
            return polish(start, settings.algorithm.score(given, settings), self.rng, self.record)
        start, diameter = layered_start(self.space, self.rng)
        return pack(self.near_given() if given else start, diameter, self.record)

    def move(self, best: Candidate, hop: int) -> Candidate | None:
        from core.methods.joint.packing import repack

        if best.space.family is not linear(self.settings.m) and len(self.spaces) == 1:
            return None  # one descent from a given codebook of this family is enough
        return repack(best, self.rng, lambda _: self.tick())

    def exact(self, best: Candidate) -> Candidate:
        from core.methods.joint.packing import labelled, measured

        return labelled(best if best.cost < math.inf else measured(best), self.rng)
