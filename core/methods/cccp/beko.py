"""The baseline of Beko and Dinis: CCCP with no element-wise constraints."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from core.methods.method import Method, Search, largest_med
from core.model.constellation import FloatArray

if TYPE_CHECKING:
    from core.methods.results import Start
    from core.methods.settings import DesignSettings

_ENGINE_COST = {"fast": 1, "ecos": 90, "clarabel": 120, "osqp": 90}


class Beko(Method):
    name = "beko"
    title = "Beko"
    description = "Beko and Dinis's method makes the MED large and ignores the MPD."
    parameters: ClassVar[tuple[str, ...]] = ("engine", "min_distance", "epsilon", "max_iterations")
    objective = "Norm t"
    rule = "the largest MED, whatever its MPD"
    random = False
    cost = 0.4

    def begin(self, settings: DesignSettings, rng: np.random.Generator, given: FloatArray | None) -> Search:
        from core.methods.cccp.start import CccpStart

        return CccpStart(settings, rng, given)

    def default_starts(self, settings: DesignSettings) -> int:
        size = settings.k * settings.m
        if settings.engine != "fast":
            return 8 if size <= 48 else 2
        if settings.m <= 16 and settings.k <= 3:
            return 128 if size <= 32 else 64
        if (settings.k, settings.m) == (2, 64):  # with 48, one seed in 20 misses the paper's MPD here
            return 96
        return 48 if size <= 192 and settings.m <= 64 else 8 if size <= 768 else 2

    def seconds_per_start(self, settings: DesignSettings) -> float:
        seconds = 4e-4 + 4e-6 * self.cost * (settings.k**0.8 * settings.m**2) ** 1.25
        return seconds * _ENGINE_COST[settings.engine] * min(settings.max_iterations, 300) / 100

    def choose(self, starts: Sequence[Start], settings: DesignSettings) -> Start:
        return largest_med(starts)
