"""One start of a joint search, and its trace."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from core.methods.joint.problem import CodebookProblem
from core.methods.joint.space import Candidate, Space
from core.methods.search import HoppingSearch
from core.methods.trace import Start, Stop
from core.model.constellation import Codebook, ComplexArray, FloatArray
from core.model.shown import Tabled


@dataclass(frozen=True, eq=False)
class CodebookTrace(Tabled):
    """The steps of one start: those of its first descent, then the end of each hop that improved on it.

    Parameters
    ----------
    points : complex (steps, N, M, J), at unit mean energy.
    score : in the goal's unit. An Eb/N0 is an estimate until the last step.
    objective : the score, with the sign that makes lower better.
    """

    points: ComplexArray
    score: FloatArray
    objective: FloatArray

    def __len__(self) -> int:
        return len(self.score)


class CodebookSearch(HoppingSearch[CodebookProblem, Candidate]):
    """A start in one family of codebooks.

    Parameters
    ----------
    settings, index, given : as for `Search`.
    spaces : the families that are cheap enough. The starts take turns with them.
    sign : the goal's sign.
    """

    margin = 1e-5
    result: Candidate | None = None

    def __init__(
        self, settings: CodebookProblem, index: int, given: Codebook | None, spaces: list[Space], sign: int
    ) -> None:
        super().__init__(settings, index, given)
        self.spaces, self.space, self.sign, self.steps = spaces, spaces[index % len(spaces)], sign, []

    @abstractmethod
    def exact(self, best: Candidate) -> Candidate:
        """`best` with its final labels and its exact cost."""

    def near_given(self) -> Candidate:
        return self.space.fit(self.given.unit)[0].perturbed(self.rng)

    def record(self, step: Candidate) -> None:
        """What the first descent calls at every step."""
        self.steps.append(step)
        self.tick()

    def run(self) -> Stop:
        self.hop(self.settings.hops)
        return Stop.SEARCHED

    def end(self, stop: Stop) -> Start:
        self.result = self.exact(self.steps.pop())
        return Start(self.index, math.nan, math.nan, self.result.cost, len(self.steps), stop)

    def trace(self) -> CodebookTrace:
        """It leaves out the steps whose cost is not known yet."""
        steps = [step for step in self.steps if step.cost < math.inf] + ([self.result] if self.result else [])
        costs = np.array([step.cost for step in steps])
        return CodebookTrace(np.array([step.points for step in steps]), self.sign * costs, costs)
