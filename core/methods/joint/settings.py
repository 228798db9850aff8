"""The settings of a joint design of codebooks."""

from core.methods.joint.goal import Goal
from core.methods.joint.goals import GOALS
from core.methods.joint.problem import POWERS as POWERS
from core.methods.joint.problem import CodebookProblem
from core.model.errors import check_choice


class CodebookSettings(CodebookProblem):
    __doc__ = CodebookProblem.__doc__

    @property
    def algorithm(self) -> Goal:
        """The object that `goal` names."""
        check_choice("The goal", self.goal, GOALS)
        return GOALS[self.goal]

    objective = algorithm
