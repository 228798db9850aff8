"""The settings of a joint design of codebooks."""

from functools import cached_property

from core.channels import ScmaChannel
from core.methods.joint.goal import Goal
from core.methods.joint.goals import GOALS
from core.methods.joint.problem import POWERS as POWERS
from core.methods.joint.problem import CodebookProblem
from core.model.errors import check_choice


class CodebookSettings(CodebookProblem):
    __doc__ = CodebookProblem.__doc__

    @property
    def algorithm(self) -> Goal:
        """The object that `goal` names.

        >>> CodebookSettings(graph=[[1, 1, 0], [0, 1, 1]], goal="uplink", antennas=2).title
        'Best BER in the uplink, 2×3, M = 4, 2 antennas'
        """
        check_choice("The goal", self.goal, GOALS)
        return GOALS[self.goal]

    objective = algorithm

    @cached_property
    def model(self) -> ScmaChannel:
        return self.algorithm.channel_on(self.link)
