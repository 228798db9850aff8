"""What a joint search gives back."""

from dataclasses import dataclass

import numpy as np

from core.analysis.metrics import user_powers
from core.methods.joint.settings import CodebookSettings
from core.methods.results import EXPLANATIONS, Stop
from core.model.constellation import Codebook, ComplexArray, FloatArray
from core.model.shown import Plotted, Tabled


@dataclass(frozen=True, eq=False)
class CodebookTrace(Tabled):
    """The steps of one start: those of its first descent, then the end of each hop that improved on it.

    points: (steps, N, M, J), at unit mean energy.
    score: (steps,), in the goal's unit. An Eb/N0 is an estimate until the last step.
    """

    points: ComplexArray
    score: FloatArray

    def __len__(self) -> int:
        return len(self.score)


@dataclass(frozen=True, eq=False)
class CodebookProgress:
    """The fraction of the search that is done, and the (N, M, J) points and score of its best codebook."""

    fraction: float
    points: ComplexArray
    score: float


@dataclass(frozen=True, eq=False)
class CodebookResult(Plotted):
    """The best codebook of a search.

    score: its superimposed MED, or the Eb/N0 in dB at which its union bound is 10⁻⁵, as the goal says.
    scores: the score at which each start ended.
    start_score: the score of the codebook that the search was given, if any.
    """

    settings: CodebookSettings
    design: Codebook
    score: float
    trace: CodebookTrace
    scores: tuple[float, ...]
    start_score: float | None
    stop: Stop
    seconds: float

    @property
    def explanation(self) -> str:
        text = EXPLANATIONS[self.stop]
        if self.settings.equal_power and np.ptp(user_powers(self.design)) > 0.01:
            text += " Its users have unequal powers, so a search with free power may improve on it."
        return text
