"""The settings of a constellation's design."""

from core.methods.algorithm import MAX_ITERATIONS as MAX_ITERATIONS
from core.methods.algorithm import MAX_STARTS as MAX_STARTS
from core.methods.algorithm import TARGET_BER as TARGET_BER
from core.methods.catalogue import METHODS
from core.methods.method import Method
from core.methods.problem import ENGINES as ENGINES
from core.methods.problem import MAX_LAMBDA as MAX_LAMBDA
from core.methods.problem import DesignProblem
from core.model.errors import check_choice


class DesignSettings(DesignProblem):
    __doc__ = DesignProblem.__doc__

    @property
    def algorithm(self) -> Method:
        """The object that `method` names."""
        check_choice("The method", self.method, METHODS)
        return METHODS[self.method]
