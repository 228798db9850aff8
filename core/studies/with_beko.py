"""A design run together with its Beko baseline."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from core.methods.effort import wall_seconds
from core.methods.results import DesignProgress, DesignResult, Stop
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, as_constellation
from core.store.catalogue import named
from core.store.recent import fingerprint
from core.studies.design_cache import cached_design, known_design

EXAMPLE = DesignSettings(k=2, m=16)

SHORT_SEARCH = ", short search"
"""Ends the name of a design that had fewer starts or hops than the default settings give."""

_SOLVER_SETTINGS = ("starts", "hops", "engine", "min_distance", "epsilon", "max_iterations")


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


def named_design(result: DesignResult) -> Constellation:
    """A run's design, under a name that says so if the solver's settings were not the usual ones."""
    settings = result.settings
    usual = replace(settings, **{name: getattr(EXAMPLE, name) for name in _SOLVER_SETTINGS})
    ours, theirs = settings.recipe(), usual.recipe()
    if not (changed := [name for name in ours if ours[name] != theirs[name]]):
        return result.design
    short = all(name in ("starts", "hops") and ours[name] < theirs[name] for name in changed)
    ending = SHORT_SEARCH if short else ", other solver settings"
    return as_constellation(named(result.design, result.design.name + ending))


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


def run_behind(design: Constellation) -> DesignResult | None:
    """The run that made a design, if it is shipped or cached."""
    try:
        result = known_design(DesignSettings.from_recipe(dict(design.recipe)))
    except (TypeError, ValueError):  # the recipe is not that of a run
        return None
    return result if result and fingerprint(result.design) == fingerprint(design) else None
