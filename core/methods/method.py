"""What a method for constellations is. Each one is a subclass, listed in `catalogue`."""

from collections.abc import Sequence
from typing import ClassVar

from core.analysis.metrics import measure
from core.methods.algorithm import Algorithm
from core.methods.problem import DesignProblem
from core.methods.trace import Start
from core.model.constellation import Constellation, bits_per_symbol


class Method(Algorithm[DesignProblem]):
    """Only `name`, `title`, `description` and `begin` must be written. A higher `score` is better."""

    objective: ClassVar[str] = "Objective"
    """What `Trace.objective` holds, as an axis title. Lower is better."""
    rule: ClassVar[str] = "the lowest objective"
    """Ends the sentence "The chosen start has …"."""
    needs_labels: ClassVar[bool] = False
    """Whether M must be a power of two."""
    random: ClassVar[bool] = True
    """Whether two starts from the same points can end differently."""

    def check(self, settings: DesignProblem) -> None:
        if self.needs_labels:
            bits_per_symbol(settings.m)

    def default_starts(self, settings: DesignProblem) -> int:
        return 8

    def effort(self, settings: DesignProblem) -> tuple[float, float]:
        return 0.01, 0

    def choose(self, starts: Sequence[Start], settings: DesignProblem) -> Start:
        """The best start by `rule`. If none has the minimum MED, the nearest."""
        allowed = [start for start in starts if settings.allows(start.med)]
        return min(allowed, key=lambda start: start.objective) if allowed else largest_med(starts)

    def score(self, design: Constellation, settings: DesignProblem) -> float:
        return measure(design).med

    def remark(self, design: Constellation, settings: DesignProblem) -> str:
        """What else a user should know of the result, in a sentence or two."""
        return ""

    def is_worse(self, design: Constellation, rival: Constellation, settings: DesignProblem) -> bool:
        ours, theirs = ((settings.allows(measure(d).med), self.score(d, settings)) for d in (design, rival))
        return ours < theirs


def largest_med(starts: Sequence[Start]) -> Start:
    """The first start whose MED equals the largest, but for rounding."""
    best = max(start.med for start in starts)
    return next(start for start in starts if start.med >= best * (1 - 1e-7))
