"""What a search gives back, while it runs and when it has ended."""

import math
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, Self, TypeVar

from core.analysis.bounds import med_bound
from core.methods.algorithm import Settings
from core.methods.settings import DesignSettings
from core.methods.trace import Start, Stop, Trace
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.model.shown import Plotted

Found = TypeVar("Found")
Steps = TypeVar("Steps")

EXPLANATIONS = {
    Stop.CONVERGED: "Converged.",
    Stop.ITERATION_CAP: "The run reached its iteration limit while the points were still moving.",
    Stop.UNBOUNDED: (
        "CCCP ran away. The paper's problem is unbounded for every λ > 0, and at this λ CCCP left its local "
        "minimum, because 2λη exceeded t. Only the least distance within each dimension then counts, and of "
        "the designs that tie on it this one has the largest MPD that we found."
    ),
    Stop.STALLED: "The solver could find no better point, although its last step was larger than ε.",
    Stop.SOLVER_FAILED: "The solver failed on a step, so this is the last good point. Try another engine.",
    Stop.SEARCHED: "The search is complete. More starts or more hops may find a better design.",
    Stop.BELOW_FLOOR: "This design does not reach the minimum MED.",
    Stop.CANCELLED: "The run was stopped early, so this is the best design so far.",
    Stop.UNCHANGED: "The search found nothing better than the design that it started from, so that is kept.",
}


@dataclass(frozen=True, eq=False)
class Progress(Generic[Steps]):
    """A search so far.

    Parameters
    ----------
    fraction : the share of the work that is done.
    starts : those that have ended.
    watched, trace : the number and the steps of the oldest start that is still going.
    best : the steps of the best start that has ended, if any has.
    """

    fraction: float
    starts: tuple[Start, ...]
    watched: int
    trace: Steps
    best: Steps | None = None


@dataclass(frozen=True, eq=False)
class Result(Generic[Settings, Found, Steps], Plotted):
    """The best design of a search.

    Parameters
    ----------
    settings : what was asked for.
    design : the constellation or the codebook, with its recipe.
    chosen, trace : how the start that found it ended, and that start's steps.
    starts : how every start ended.
    stop : why the search ended.
    seconds : how long it took on the clock.
    start_score : the score of the design that the search was given, if any.
    """

    progress_type: ClassVar[Any]
    trace_type: ClassVar[Any]
    settings: Settings
    design: Found
    chosen: Start
    trace: Steps
    starts: tuple[Start, ...]
    stop: Stop
    seconds: float
    start_score: float | None = None

    def _unchanged(self, **changes: Any) -> Self:
        return replace(self, stop=self.stop if self.stop == Stop.CANCELLED else Stop.UNCHANGED, **changes)


class DesignProgress(Progress[Trace]):
    """The `Progress` of designing a constellation."""


class DesignResult(Result[DesignSettings, Constellation, Trace]):
    """The `Result` of designing a constellation."""

    progress_type, trace_type = DesignProgress, Trace

    @property
    def explanation(self) -> str:
        """Why the run ended, in a sentence or two."""
        text, count = EXPLANATIONS[self.stop], self.chosen.iterations
        if self.stop == Stop.CONVERGED:
            text = f"Converged after {count:,} iteration{'' if count == 1 else 's'}."
        if self.stop == Stop.CANCELLED and self.chosen.med < self.settings.floor:
            text += " " + EXPLANATIONS[Stop.BELOW_FLOOR]
        if self.settings.recipe().get("engine", self.settings.engine) != self.settings.engine:
            text += " ECOS is not installed here, so Clarabel solved the same problem."
        return f"{text} {self.settings.algorithm.remark(self.design, self.settings)}".strip()

    def concluded(self, given: Constellation | None) -> Self:
        """This result, or one that holds the points of `given` if a user would rather have those."""
        settings = self.settings
        if self.stop == Stop.BELOW_FLOOR:
            raise InputError(
                f"No start reached the minimum MED of {settings.floor:.8g}: the best MED found was "
                f"{self.chosen.med:.6f}, and no {settings.m} points can exceed {med_bound(settings.m):.6f}."
            )
        if self.chosen.objective == math.inf and self.stop != Stop.CANCELLED:
            raise InputError(
                "No design that the search found carries this code rate at any power, because of the "
                "estimation error. Lower the code rate or the estimation error, or add antennas."
            )
        if given is None or not settings.algorithm.is_worse(self.design, given, settings):
            return self
        kept: Any = self._unchanged(trace=self.trace.only_first(given.unit))
        design = Constellation(given.unit, self.design.name, {**self.design.recipe, "stop": kept.stop.value})
        return replace(kept, design=design, chosen=Start.of(self.chosen.index, kept.trace, kept.stop))
