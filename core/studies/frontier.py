"""What can be had at one size: CCCP's λ curve, Beko's design, and the MED–MPD frontier of direct searches."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.kernels.workers import ordered_map, worker_count
from core.methods.catalogue import METHODS
from core.methods.effort import core_seconds
from core.methods.results import DesignResult, Stop
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, is_power_of_two
from core.model.errors import InputError
from core.store import gallery
from core.studies.comparison import profile
from core.studies.design_cache import cached_design, known_design
from core.studies.lambda_curve import LambdaCurve, curve_seconds, known_curve, lambda_curve
from core.studies.with_beko import SHORT_SEARCH, beko_settings

DIRECT = ("med", "mpd", "ber")

_MINIMUM_MEDS = {"mpd": (0.5, 0.9, 0.25, 0.75, 0.97, 0.998), "ber": (0.5, 0.9)}
"""How far each minimum MED lies on the way from that method's own MED to the best MED."""


@dataclass(frozen=True, eq=False)
class Frontier:
    """The designs of one size that have been found so far.

    Parameters
    ----------
    curve : CCCP's designs.
    beko : Beko's run.
    direct : the designs of the direct methods, from the gallery and from short searches.
    fraction : how much of the search is done.
    """

    curve: LambdaCurve | None
    beko: DesignResult | None
    direct: tuple[Constellation, ...]
    fraction: float = 0.0

    @property
    def designs(self) -> list[Constellation]:
        along = [point.design for point in self.curve.points] if self.curve else []
        return [*along, *([self.beko.design] if self.beko else []), *self.direct]


def distances(design: Constellation) -> tuple[float, float]:
    """The MED and the MPD; without full diversity the MPD counts as zero."""
    metrics = profile(design).metrics
    return metrics.med, metrics.mpd if metrics.full_diversity else 0.0


def unbeaten(designs: Sequence[Constellation]) -> list[Constellation]:
    """Those that no other beats in both MED and MPD, by falling MED."""
    kept: list[Constellation] = []
    for design in sorted(designs, key=lambda d: (-round(distances(d)[0], 6), -distances(d)[1])):
        if not kept or distances(design)[1] > distances(kept[-1])[1] * (1 + 1e-6):
            kept.append(design)
    return kept


def _methods(m: int) -> list[str]:
    """The direct methods that can make M points."""
    return [name for name in DIRECT if is_power_of_two(m) or not METHODS[name].needs_labels]


def _limits(m: int) -> list[tuple[str, float]]:
    return [(name, part) for name in _methods(m) for part in _MINIMUM_MEDS.get(name, ())]


def _short_search(k: int, m: int, method: str, min_med: float = 0.0) -> DesignSettings:
    starts = 8 if k * m <= 48 else 4 if k * m <= 192 else 1
    return DesignSettings(k=k, m=m, method=method, min_med=min_med, starts=starts, hops=6)


def known_frontier(k: int, m: int) -> Frontier:
    """What is there before any search: the curve and Beko's design if known, and the gallery's designs."""
    stored = [gallery.load_entry(*entry) for entry in gallery.entries_of_size(k, m) if entry[0] in DIRECT]
    return Frontier(known_curve(k, m), known_design(beko_settings(DesignSettings(k=k, m=m))), tuple(stored))


def frontier_seconds(k: int, m: int) -> float:
    """A rough forecast for `trace_frontier`."""
    limited = [_short_search(k, m, name, 0.1) for name, _ in _limits(m)]
    first = [beko_settings(limited[0]), *(_short_search(k, m, name) for name in _methods(m))]
    runs = [] if all(map(known_design, first)) else [*(s for s in first if not known_design(s)), *limited]
    return (curve_seconds(k, m) + sum(map(core_seconds, runs))) / worker_count()


def trace_frontier(
    k: int,
    m: int,
    *,
    workers: int | None = None,
    progress: Callable[[Frontier], None] | None = None,
    cancel: threading.Event | None = None,
) -> Frontier:
    """Completes `known_frontier`, through the design cache."""
    cancel, found = cancel or threading.Event(), known_frontier(k, m)
    stored, steps = len(found.direct), 2 + len(_methods(m)) + len(_limits(m))
    done = 0

    def report(finished: int = 1, **changes: object) -> None:
        nonlocal found, done
        done += 0 if cancel.is_set() else finished
        found = replace(found, fraction=done / steps, **changes)  # type: ignore[arg-type]
        if progress:
            progress(found)

    def one(settings: DesignSettings) -> Constellation | None:
        try:
            result = None if cancel.is_set() else cached_design(settings, workers=1, cancel=cancel)
        except InputError:  # this short search did not reach its minimum MED
            return None
        if result is None or result.stop == Stop.CANCELLED:
            return None
        return replace(result.design, name=settings.title + SHORT_SEARCH)

    def search(stage: list[DesignSettings]) -> None:
        for design in ordered_map(one, stage, workers):
            report(direct=(*found.direct, design) if design else found.direct)

    report(curve=lambda_curve(k, m, workers=workers, progress=lambda c: report(0, curve=c), cancel=cancel))
    beko = cached_design(beko_settings(DesignSettings(k=k, m=m)), workers=workers, cancel=cancel)
    report(beko=None if beko.stop == Stop.CANCELLED else beko)
    search([_short_search(k, m, name) for name in _methods(m)])
    if not cancel.is_set():
        own = {design.recipe["method"]: distances(design)[0] for design in found.direct[stored:]}
        top = max(own.values())  # a short search may not reach the gallery's best MED
        wanted = [(n, own[n] + part * (top - own[n])) for n, part in _limits(m)]
        search([_short_search(k, m, name, math.floor(least * 1e4) / 1e4) for name, least in wanted])
    return found
