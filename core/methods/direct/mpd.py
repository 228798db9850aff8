"""The largest product distance over all K dimensions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from core.analysis.metrics import measure
from core.methods.direct.hopping import MPD, Hopping
from core.model.constellation import Constellation

if TYPE_CHECKING:
    from core.methods.settings import DesignSettings


class BestMpd(Hopping):
    name = "mpd"
    title = "Best MPD"
    description = (
        "This method maximises the MPD itself, with full diversity and at least the MED that you set."
    )
    parameters = ("min_med", "hops")
    objective = "−MPD"
    rule = "the largest MPD among the starts that have the minimum MED"
    kind = MPD

    def score(self, design: Constellation, settings: DesignSettings) -> float:
        metrics = measure(design)
        return metrics.mpd * metrics.full_diversity
