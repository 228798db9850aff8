"""What a joint search gives back."""

from typing import Self

import numpy as np

from core.analysis.metrics import user_powers
from core.methods.joint.search import CodebookTrace
from core.methods.joint.settings import CodebookSettings
from core.methods.results import EXPLANATIONS, Progress, Result
from core.model.constellation import Codebook, ComplexArray


class CodebookProgress(Progress[CodebookTrace]):
    """The `Progress` of a joint search."""

    def _leader(self) -> tuple[CodebookTrace, int]:
        step = int(self.trace.objective.argmin())
        ended_better = self.best is not None and self.best.objective[-1] < self.trace.objective[step]
        return (self.best, -1) if self.best and ended_better else (self.trace, step)

    @property
    def points(self) -> ComplexArray:
        """(N, M, J): the best codebook so far."""
        trace, step = self._leader()
        return trace.points[step]

    @property
    def score(self) -> float:
        trace, step = self._leader()
        return float(trace.score[step])


class CodebookResult(Result[CodebookSettings, Codebook, CodebookTrace]):
    """The `Result` of a joint search."""

    progress_type, trace_type = CodebookProgress, CodebookTrace

    @property
    def score(self) -> float:
        """The superimposed MED, or the Eb/N0 in dB at which the union bound is 10⁻⁵, as the goal says."""
        return float(self.trace.score[-1])

    @property
    def scores(self) -> tuple[float, ...]:
        """The score at which each start ended."""
        return tuple(self.settings.algorithm.sign * start.objective for start in self.starts)

    @property
    def explanation(self) -> str:
        text = EXPLANATIONS[self.stop]
        if self.settings.equal_power and np.ptp(user_powers(self.design)) > 0.01:
            text += " Its users have unequal powers, so a search with free power may improve on it."
        return text

    def concluded(self, given: Codebook | None) -> Self:
        """This result, or one that holds `given` itself if the search found nothing better."""
        goal = self.settings.algorithm
        if given is None or self.start_score is None or goal.beats(self.score, self.start_score):
            return self
        score = np.array([self.start_score])
        return self._unchanged(design=given, trace=CodebookTrace(given.unit[None], score, goal.sign * score))
