"""A design run together with its Beko baseline."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from core.methods.effort import wall_seconds
from core.methods.results import DesignProgress, DesignResult, Stop
from core.methods.settings import DesignSettings
from core.studies.design_cache import cached_design, known_design

EXAMPLE = DesignSettings(k=2, m=16)


@dataclass(frozen=True)
class WithBeko:
    """A run and its baseline.

    Parameters
    ----------
    result : the run.
    beko : Beko's run of that size and seed; None if the run is itself Beko's, or was stopped first.
    """

    result: DesignResult
    beko: DesignResult | None


def beko_settings(settings: DesignSettings) -> DesignSettings:
    """Beko's method at the same size and seed, and otherwise with its default settings."""
    return DesignSettings(k=settings.k, m=settings.m, method="beko", seed=settings.seed)


def _runs(settings: DesignSettings) -> list[DesignSettings]:
    beko = beko_settings(settings)
    return [settings] if settings.method == beko.method else [settings, beko]


def seconds_with_beko(settings: DesignSettings) -> float:
    """A rough forecast for `design_with_beko`, which is zero if both runs are shipped or cached."""
    return sum(wall_seconds(run) for run in _runs(settings) if not known_design(run))


def design_with_beko(
    settings: DesignSettings,
    *,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> WithBeko:
    """Both runs, through the cache; `progress` follows the first."""
    result, others = cached_design(settings, progress=progress, cancel=cancel), _runs(settings)[1:]
    if not others:
        return WithBeko(result, None)
    if result.stop == Stop.CANCELLED:
        return WithBeko(result, known_design(others[0]))
    beko = cached_design(others[0], cancel=cancel)
    return WithBeko(result, None if beko.stop == Stop.CANCELLED else beko)


def example() -> WithBeko:
    """The design that the dashboard opens with, which comes with the program."""
    return design_with_beko(EXAMPLE)
