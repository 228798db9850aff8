"""The method of Wen et al., and its baseline by Beko and Dinis. `paper` states the algorithm."""

from collections.abc import Sequence
from typing import ClassVar

from core.analysis.metrics import measure
from core.methods.method import Method, largest_med
from core.methods.problem import DesignProblem
from core.methods.search import Search
from core.methods.trace import Start, Stop
from core.model.constellation import Constellation

MED_WINDOW = 0.005
_ENGINE_COST = {"fast": 1, "ecos": 90, "clarabel": 120, "osqp": 90}


class Beko(Method):
    name = "beko"
    title = "Beko"
    description = "Beko and Dinis's method makes the MED large and ignores the MPD."
    parameters: ClassVar[tuple[str, ...]] = ("engine", "min_distance", "epsilon", "max_iterations")
    objective = "Norm t"
    rule = "the largest MED, whatever its MPD"
    random = False
    cost = 0.4

    def begin(self, settings: DesignProblem, index: int, given: Constellation | None) -> Search:
        from core.methods.cccp.start import CccpStart

        return CccpStart(settings, index, given)

    def default_starts(self, settings: DesignProblem) -> int:
        size = settings.k * settings.m
        if settings.engine != "fast":
            return 8 if size <= 48 else 2
        if settings.m <= 16 and settings.k <= 3:
            return 128 if size <= 32 else 64
        if (settings.k, settings.m) == (2, 64):  # with 48, one seed in 20 misses the paper's MPD here
            return 96
        return 48 if size <= 192 and settings.m <= 64 else 8 if size <= 768 else 2

    def effort(self, settings: DesignProblem) -> tuple[float, float]:
        seconds = 4e-4 + 4e-6 * self.cost * (settings.k**0.8 * settings.m**2) ** 1.25
        return seconds * _ENGINE_COST[settings.engine] * min(settings.max_iterations, 300) / 100, 0

    def choose(self, starts: Sequence[Start], settings: DesignProblem) -> Start:
        return largest_med(starts)


class Cccp(Beko):
    name = "cccp"
    title = "CCCP"
    description = "The paper's convex-concave procedure trades MED for MPD by the factor λ."
    parameters = ("lam", *Beko.parameters)
    objective = "Objective t − λη"
    rule = "the largest MPD among the starts within 0.5% of the best MED (after a runaway, the largest MPD)"
    cost = 1.0

    def choose(self, starts: Sequence[Start], settings: DesignProblem) -> Start:
        chosen = max(_near_best_med(starts), key=lambda start: start.mpd)
        return _best_runaway(starts)[0] if chosen.stop == Stop.UNBOUNDED else chosen

    def contenders(self, starts: Sequence[Start], settings: DesignProblem) -> list[Start]:
        unbeaten: list[Start] = []
        for start in sorted(_near_best_med(starts), key=lambda start: -start.med):
            if not unbeaten or start.mpd > unbeaten[-1].mpd:
                unbeaten.append(start)
        return sorted({*unbeaten, *_best_runaway(starts)}, key=lambda start: start.index)

    def is_worse(self, design: Constellation, rival: Constellation, settings: DesignProblem) -> bool:
        """CCCP trades MED for MPD, so a design is worse if it loses one and does not gain the other."""
        ours, theirs = measure(design), measure(rival)
        our_mpd, their_mpd = (metrics.mpd if metrics.full_diversity else 0.0 for metrics in (ours, theirs))
        changes = ours.med - theirs.med, our_mpd - their_mpd
        return min(changes) < 0 and max(changes) < 1e-4


def _near_best_med(starts: Sequence[Start]) -> list[Start]:
    least = max(start.med for start in starts) * (1 - MED_WINDOW)
    return [start for start in starts if start.med >= least]


def _best_runaway(starts: Sequence[Start]) -> list[Start]:
    """One start, or none if no start ran away."""
    return sorted((s for s in starts if s.stop == Stop.UNBOUNDED), key=lambda start: -start.mpd)[:1]
