"""The direct methods. Each start is a basin-hopping search on one compiled objective."""

import math
from collections.abc import Sequence

from core.analysis.error_rate import error_floor
from core.analysis.metrics import measure
from core.analysis.required import required_ebn0
from core.analysis.union_bound import ebn0_needed
from core.methods.algorithm import NEVER_DB, TARGET_BER
from core.methods.direct.kinds import BER, MED, MPD
from core.methods.method import Method, largest_med
from core.methods.problem import DesignProblem
from core.methods.search import Search
from core.methods.trace import Start
from core.model.constellation import Constellation


class Direct(Method):
    kind: int
    cost = 1.2

    def begin(self, settings: DesignProblem, index: int, given: Constellation | None) -> Search:
        from core.methods.direct.start import DirectStart

        return DirectStart(settings, index, given, self.kind)

    def default_starts(self, settings: DesignProblem) -> int:
        return 2 if settings.k * settings.m > 192 or settings.m > 64 else 32 if settings.k <= 3 else 16

    def effort(self, settings: DesignProblem) -> tuple[float, float]:
        hop = self.cost * (4e-4 + 6e-6 * settings.k**0.8 * settings.m**2)
        return hop * (settings.hops + 2) * (1.5 if settings.floor else 1), 0


class BestMed(Direct):
    name = "med"
    title = "Best MED"
    description = "This method maximises the MED itself, which suits a channel with noise and no fading."
    parameters = ("hops",)
    objective = "−MED"
    rule = "the largest MED, whatever its MPD"
    kind = MED
    cost = 0.6

    def choose(self, starts: Sequence[Start], settings: DesignProblem) -> Start:
        return largest_med(starts)


class BestMpd(Direct):
    name = "mpd"
    title = "Best MPD"
    description = (
        "This method maximises the MPD itself, with full diversity and at least the MED that you set."
    )
    parameters = ("min_med", "hops")
    objective = "−MPD"
    rule = "the largest MPD among the starts that have the minimum MED"
    kind = MPD

    def score(self, design: Constellation, settings: DesignProblem) -> float:
        metrics = measure(design)
        return metrics.mpd if metrics.full_diversity else 0.0


class BestBer(Direct):
    name = "ber"
    title = "Best BER"
    description = (
        "This method chooses the points and their bit labels for the fewest bit errors with no code."
    )
    parameters = ("min_med", "hops", "link")
    objective = "Eb/N0 for a bound of 1e-5 (dB)"
    rule = "the least Eb/N0 for a union bound of 1e-5 among the starts that have the minimum MED"
    needs_labels = True
    kind = BER

    def score(self, design: Constellation, settings: DesignProblem) -> float:
        """Minus the Eb/N0 for the target. Below −`NEVER_DB`, it is lower the higher the error floor is."""
        channel = settings.fading
        if not channel.estimation_error:
            return -ebn0_needed(design, TARGET_BER, channel)
        if (needed_db := required_ebn0(design, channel, TARGET_BER).db) < NEVER_DB:
            return -needed_db
        return -NEVER_DB - 10 * math.log10(max(error_floor(design, channel) / TARGET_BER, 1.0))

    def remark(self, design: Constellation, settings: DesignProblem) -> str:
        if (floor := error_floor(design, settings.fading)) < TARGET_BER:
            return ""
        return (
            "The estimation error keeps the BER above 1e-5 at any power, so the search lowered the error "
            f"floor instead. This design's floor is {floor:.1e}."
        )

    def default_starts(self, settings: DesignProblem) -> int:
        starts = super().default_starts(settings)
        return max(2, starts // 4) if settings.fading.estimation_error else starts

    def effort(self, settings: DesignProblem) -> tuple[float, float]:
        channel, k, m = settings.fading, settings.k, settings.m
        seconds = super().effort(settings)[0] * (2 * k if channel.correlated else 1)
        if channel.estimation_error:
            seconds += 0.3 + 3e-5 * k * m * m * (10 * k if channel.correlated else 1)
        return seconds, 0
