"""The points and labels whose GMI carries a code rate at the least Eb/N0."""

from core.analysis.information import ebn0_for_rate
from core.methods.method import Method
from core.methods.problem import DesignProblem
from core.methods.search import Search
from core.model.constellation import Constellation


class BestGmi(Method):
    """Minimises the Eb/N0 at which GMI = R log2 M, over the points and their labels."""

    name = "gmi"
    title = "Best GMI"
    description = "This method chooses the points and their bit labels for a link with a channel code."
    parameters = ("link", "code_rate", "hops")
    objective = "Eb/N0 for the code rate (dB)"
    rule = "the least Eb/N0 at which its GMI carries the code rate"
    needs_labels = True

    def begin(self, settings: DesignProblem, index: int, given: Constellation | None) -> Search:
        from core.methods.gmi.search import GmiStart

        return GmiStart(settings, index, given)

    def default_starts(self, settings: DesignProblem) -> int:
        return 2 if settings.m <= 16 else 4

    def effort(self, settings: DesignProblem) -> tuple[float, float]:
        return (settings.hops + 10) * (0.01 + 2e-4 * (settings.k + 0.5) * settings.m), 0

    def score(self, design: Constellation, settings: DesignProblem) -> float:
        return -ebn0_for_rate(design, settings.code_rate, settings.fading)
