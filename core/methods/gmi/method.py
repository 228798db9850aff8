"""The points and labels whose GMI carries a code rate at the least Eb/N0."""

import math

from core.analysis.information import ebn0_for_rate, gaussian_ebn0_for_rate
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
        seconds = (settings.hops + 10) * (0.01 + 2e-4 * (settings.k + 0.5) * settings.m)
        if (channel := settings.fading).slow:  # it is quicker where the outage can be integrated along rays
            seconds *= 5 if channel.powers == (0, 1) and not channel.estimation_error else 20
        return seconds, 0

    def remark(self, design: Constellation, settings: DesignProblem) -> str:
        if not (channel := settings.fading).slow or (needed_db := -self.score(design, settings)) == math.inf:
            return ""
        gap_db = needed_db - gaussian_ebn0_for_rate(settings.k, settings.m, settings.code_rate, channel)
        return (
            f"For an outage of {100 * channel.outage:g}% this design needs an Eb/N0 of {needed_db:.2f} dB. "
            f"That is {gap_db:.2f} dB more than Gaussian signals need with known gains."
        )

    def score(self, design: Constellation, settings: DesignProblem) -> float:
        return -ebn0_for_rate(design, settings.code_rate, settings.fading)
