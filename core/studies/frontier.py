"""What can be had at one size: CCCP along λ, Beko's spread, and the direct MED–MPD frontier."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed
from core.kernels.workers import ordered_map, worker_count
from core.methods.effort import core_seconds
from core.methods.results import Stop
from core.methods.settings import TARGET_BER, DesignSettings
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.store import gallery

LAMBDAS = (0.5, 0.1, 2.0, 10.0, 100.0, 0.25, 1.0, 1.5, 3.0, 5.0, 20.0, 50.0)
DIRECT = ("med", "mpd", "ber")
_BEKO_DRAWS = 12
_FLOORS = {"mpd": (0.5, 0.9, 0.25, 0.75, 0.97, 0.998), "ber": (0.5, 0.9)}
"""How far each floor lies on the way from that method's own MED to the best MED."""


@dataclass(frozen=True, eq=False)
class FrontierPoint:
    """`mpd` is zero without full diversity; the two Eb/N0 are those at which the union bound is the
    target BER.
    """

    design: Constellation
    method: str
    lam: float | None
    unbounded: bool
    med: float
    mpd: float
    awgn_db: float
    rayleigh_db: float


@dataclass(frozen=True, eq=False)
class Frontier:
    points: tuple[FrontierPoint, ...]
    fraction: float


def _point(design: Constellation) -> FrontierPoint:
    metrics, recipe = measure(design), design.recipe
    return FrontierPoint(
        design=design,
        method=recipe["method"],
        lam=recipe.get("lambda"),
        unbounded=recipe["stop"] == Stop.UNBOUNDED,
        med=metrics.med,
        mpd=metrics.mpd * metrics.full_diversity,
        awgn_db=ebn0_needed(design, TARGET_BER, "awgn"),
        rayleigh_db=ebn0_needed(design, TARGET_BER, "rayleigh"),
    )


def unbeaten(points: Sequence[FrontierPoint]) -> list[FrontierPoint]:
    """Those that no other beats in both MED and MPD, by falling MED."""
    kept: list[FrontierPoint] = []
    for point in sorted(points, key=lambda p: (-round(p.med, 6), -p.mpd)):
        if not kept or point.mpd > kept[-1].mpd * (1 + 1e-6):
            kept.append(point)
    return kept


def _first_plans(k: int, m: int, seed: int = 0) -> list[DesignSettings]:
    """The runs that need nothing known beforehand."""
    base = DesignSettings(k=k, m=m, seed=seed, starts=16 if k * m <= 48 else 4 if k * m <= 192 else 1)
    beko = [replace(base, method="beko", starts=1, seed=(seed + i) % 2**32) for i in range(_BEKO_DRAWS)]
    direct = [_direct(base, method) for method in DIRECT]
    return [*beko, *(replace(base, lam=lam) for lam in LAMBDAS), *direct]


def _direct(base: DesignSettings, method: str, floor: float = 0.0) -> DesignSettings:
    return replace(base, method=method, min_med=floor, starts=min(base.start_count, 8), hops=6)


def frontier_seconds(k: int, m: int) -> float:
    """A rough forecast for `trace_frontier`."""
    plans = _first_plans(k, m)
    floored = [_direct(plans[-1], name, 0.1) for name in _FLOORS for _ in _FLOORS[name]]
    return sum(map(core_seconds, plans + floored)) / worker_count()


def trace_frontier(
    k: int,
    m: int,
    *,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Frontier], None] | None = None,
    cancel: threading.Event | None = None,
) -> Frontier:
    """Many short runs, joined by the gallery's direct designs where it has this size. M is a power of two."""
    from core.methods.multistart import optimise  # drawing a frontier should not wait for the compiler

    cancel, plans = cancel or threading.Event(), _first_plans(k, m, seed)
    points = [_point(gallery.load_entry(name, k, m)) for name in DIRECT if (name, k, m) in gallery.entries()]
    stored = len(points)
    total, done = len(plans) + sum(map(len, _FLOORS.values())), 0

    def one(settings: DesignSettings) -> FrontierPoint | None:
        try:
            result = None if cancel.is_set() else optimise(settings, workers=1, cancel=cancel)
        except InputError:  # this short run did not reach its floor
            return None
        return _point(result.design) if result and result.stop != Stop.CANCELLED else None

    def run(stage: list[DesignSettings]) -> None:
        nonlocal done
        for point in ordered_map(one, stage, workers):
            points.extend([point] if point else [])
            done += not cancel.is_set()
            if progress:
                progress(Frontier(tuple(points), done / total))

    if progress:
        progress(Frontier(tuple(points), 0.0))
    run(plans)
    if not cancel.is_set():
        top = max(point.med for point in points[stored:])  # a short run may not reach the gallery's best
        own = {point.method: point.med for point in points}  # the latest of each method has no floor
        floors = [(name, own[name] + part * (top - own[name])) for name in _FLOORS for part in _FLOORS[name]]
        run([_direct(plans[-1], name, float(np.floor(floor * 1e4) / 1e4)) for name, floor in floors])
    return Frontier(tuple(points), done / total)
