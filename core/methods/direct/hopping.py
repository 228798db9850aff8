"""What the direct methods share: each start is a basin-hopping search on one compiled objective."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from core.methods.method import Method, Search
from core.model.constellation import FloatArray

if TYPE_CHECKING:
    from core.methods.settings import DesignSettings

MED, MPD, BER = 0, 1, 2
"""The objectives that `objectives.evaluate` knows."""


class Hopping(Method):
    kind: int
    cost = 1.2

    def begin(self, settings: DesignSettings, rng: np.random.Generator, given: FloatArray | None) -> Search:
        from core.methods.direct.start import DirectStart

        return DirectStart(settings, self.kind, rng, given)

    def default_starts(self, settings: DesignSettings) -> int:
        return 2 if settings.k * settings.m > 192 or settings.m > 64 else 32 if settings.k <= 3 else 16

    def seconds_per_start(self, settings: DesignSettings) -> float:
        hop = self.cost * (4e-4 + 6e-6 * settings.k**0.8 * settings.m**2)
        return hop * (settings.hops + 2) * (1.5 if settings.floor else 1)
