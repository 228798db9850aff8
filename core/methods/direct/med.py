"""The densest packing that the search can find."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from core.methods.direct.hopping import MED, Hopping
from core.methods.method import largest_med

if TYPE_CHECKING:
    from core.methods.results import Start
    from core.methods.settings import DesignSettings


class BestMed(Hopping):
    name = "med"
    title = "Best MED"
    description = "This method maximises the MED itself, which suits a channel with noise and no fading."
    parameters = ("hops",)
    objective = "−MED"
    rule = "the largest MED, whatever its MPD"
    kind = MED
    cost = 0.6

    def choose(self, starts: Sequence[Start], settings: DesignSettings) -> Start:
        return largest_med(starts)
