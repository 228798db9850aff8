"""The points and labels whose union bound reaches the target BER at the least Eb/N0."""

from __future__ import annotations

from typing import TYPE_CHECKING

from core.analysis.union_bound import ebn0_needed
from core.methods.direct.hopping import BER, Hopping
from core.model.constellation import Constellation

if TYPE_CHECKING:
    from core.methods.settings import DesignSettings

TARGET_BER = 1e-5
"""The error rate at which this method and the label search compare designs."""


class BestBer(Hopping):
    name = "ber"
    title = "Best BER"
    description = (
        "This method chooses the points and their bit labels for the fewest bit errors with no code."
    )
    parameters = ("min_med", "hops", "channel", "rice_factor", "antennas")
    objective = "Eb/N0 for a BER of 1e-5 (dB)"
    rule = "the least Eb/N0 for a BER of 1e-5 among the starts that have the minimum MED"
    needs_labels = True
    kind = BER

    def score(self, design: Constellation, settings: DesignSettings) -> float:
        return -ebn0_needed(design, TARGET_BER, settings.fading)
