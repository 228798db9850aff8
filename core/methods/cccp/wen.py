"""The method of Wen et al., and the rule by which one of its starts is chosen. `paper` has the algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from core.analysis.metrics import measure
from core.methods.cccp.beko import Beko
from core.methods.results import Start, Stop
from core.model.constellation import Constellation

if TYPE_CHECKING:
    from core.methods.settings import DesignSettings

MED_WINDOW = 0.005


class Cccp(Beko):
    name = "cccp"
    title = "CCCP"
    description = "The paper's convex-concave procedure trades MED for MPD by the factor λ."
    parameters = ("lam", *Beko.parameters)
    objective = "Objective t − λη"
    rule = "the largest MPD among the starts within 0.5% of the best MED (after a runaway, the largest MPD)"
    cost = 1.0

    def choose(self, starts: Sequence[Start], settings: DesignSettings) -> Start:
        chosen = max(_near_best_med(starts), key=lambda start: start.mpd)
        return _best_runaway(starts)[0] if chosen.stop == Stop.UNBOUNDED else chosen

    def contenders(self, starts: Sequence[Start], settings: DesignSettings) -> list[Start]:
        unbeaten: list[Start] = []
        for start in sorted(_near_best_med(starts), key=lambda start: -start.med):
            if not unbeaten or start.mpd > unbeaten[-1].mpd:
                unbeaten.append(start)
        return sorted({*unbeaten, *_best_runaway(starts)}, key=lambda start: start.index)

    def is_worse(self, design: Constellation, rival: Constellation, settings: DesignSettings) -> bool:
        """CCCP trades MED for MPD, so a design is worse if it loses one and does not gain the other."""
        ours, theirs = measure(design), measure(rival)
        changes = ours.med - theirs.med, ours.mpd * ours.full_diversity - theirs.mpd * theirs.full_diversity
        return min(changes) < 0 and max(changes) < 1e-4


def _near_best_med(starts: Sequence[Start]) -> list[Start]:
    least = max(start.med for start in starts) * (1 - MED_WINDOW)
    return [start for start in starts if start.med >= least]


def _best_runaway(starts: Sequence[Start]) -> list[Start]:
    """One start, or none if no start ran away."""
    return sorted((s for s in starts if s.stop == Stop.UNBOUNDED), key=lambda start: -start.mpd)[:1]
