"""The points and labels whose GMI carries a code rate at the least Eb/N0."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from core.analysis.information import ebn0_for_rate
from core.methods.method import Method, Search
from core.model.constellation import Constellation, FloatArray

if TYPE_CHECKING:
    from core.methods.settings import DesignSettings


class BestGmi(Method):
    """Minimises the Eb/N0 at which GMI = R log2 M, over the points and their labels."""

    name = "gmi"
    title = "Best GMI"
    description = "This method chooses the points and their bit labels for a link with a channel code."
    parameters = ("channel", "rice_factor", "antennas", "code_rate", "hops")
    objective = "Eb/N0 for the code rate (dB)"
    rule = "the least Eb/N0 at which its GMI carries the code rate"
    needs_labels = True

    def begin(self, settings: DesignSettings, rng: np.random.Generator, given: FloatArray | None) -> Search:
        from core.methods.gmi.search import GmiStart

        return GmiStart(settings, rng, given)

    def default_starts(self, settings: DesignSettings) -> int:
        return 2 if settings.m <= 16 else 4

    def seconds_per_start(self, settings: DesignSettings) -> float:
        return (settings.hops + 10) * (0.01 + 2e-4 * (settings.k + 0.5) * settings.m)

    def score(self, design: Constellation, settings: DesignSettings) -> float:
        return -ebn0_for_rate(design, settings.code_rate, settings.fading)
