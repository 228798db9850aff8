"""How CCCP's design of one size changes with λ.

`python -m core.studies.lambda_curve [KxM ...]` computes the curves that come with the program again.
"""

import math
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache

from core.analysis.bounds import med_bound
from core.methods.effort import core_seconds
from core.methods.multistart import optimise
from core.methods.results import DesignResult, Stop
from core.methods.settings import MAX_LAMBDA, DesignSettings
from core.model.constellation import Constellation
from core.store.published import table_one
from core.store.runs import pack
from core.studies.design_cache import cached_design, known_design, shipped, shipped_path
from core.studies.stored_needs import store_needs
from core.studies.with_beko import EXAMPLE, beko_settings, named_design

FREE_MED_LOSS = 0.005
"""A gain in MPD counts as free while the MED is within this fraction of the curve's largest MED."""

QUICK_SECONDS = 15.0
"""A curve that is not shipped uses as many starts as fit in about this time on one core."""

_ROUND = [step * 10.0**power for power in range(-2, 4) for step in (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)]
_FINE = (0.06, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 1, 1.25, 2)
_COARSE = (0.04, 0.1, 0.2, 0.4, 0.7, 1, 1.5)


class Region(StrEnum):
    """What a value of λ does: the MPD rises at no cost in MED, the MED pays for it, or CCCP runs away."""

    FREE = "free"
    TRADE = "trade"
    RUNAWAY = "runaway"


@dataclass(frozen=True)
class CurvePoint:
    """CCCP's design at one λ.

    Parameters
    ----------
    lam : λ.
    med, mpd : its distances at unit mean energy; the MPD is over all K dimensions.
    region : what this λ does to them.
    design, run : the design itself, and the run that made it.
    """

    lam: float
    med: float
    mpd: float
    region: Region
    design: Constellation
    run: DesignResult = field(compare=False)

    def same_figures(self, other: "CurvePoint") -> bool:
        return math.isclose(self.med, other.med, rel_tol=1e-3) and math.isclose(
            self.mpd, other.mpd, rel_tol=5e-3
        )


@dataclass(frozen=True)
class LambdaCurve:
    """CCCP's designs of one size, with the default settings but for λ and the number of starts.

    Parameters
    ----------
    k, m : the size.
    starts : the number of starts from which each design was chosen.
    points : the designs, by rising λ.
    """

    k: int
    m: int
    starts: int
    points: tuple[CurvePoint, ...]

    @property
    def default_starts(self) -> int:
        """Where this exceeds `starts`, a design made with the default settings may lie off the curve."""
        return DesignSettings(k=self.k, m=self.m).start_count

    def stretches(self) -> list[list[CurvePoint]]:
        """The points, in groups of neighbours that have the same region, MED and MPD."""
        groups: list[list[CurvePoint]] = []
        for point in self.points:
            if groups and point.region == groups[-1][0].region and point.same_figures(groups[-1][0]):
                groups[-1].append(point)
            else:
                groups.append([point])
        return groups

    def region(self, lam: float) -> Region:
        """The region of the first point at or above `lam`."""
        return next((point for point in self.points if point.lam >= lam), self.points[-1]).region


def runaway_estimate(k: int, m: int) -> float:
    """Roughly the λ at which 2λη = t, beyond which CCCP leaves its local minimum.

    At the solver's scale t = √M / MED, and M points packed in one of K planes have η ≈ 7 / (K·M·MED²).

    >>> round(runaway_estimate(2, 16)), round(runaway_estimate(1, 4))
    (11, 1)
    """
    return min(med_bound(m), 2.3 * m ** (-0.5 / k)) * k * m**1.5 / 14


def lambdas_for(k: int, m: int) -> list[float]:
    """Round values of λ, closest together below the runaway; large sizes get fewer.

    >>> lambdas_for(3, 64)
    [0.0, 0.5, 5.0, 12.5, 25.0, 50.0, 100.0, 125.0, 200.0]
    """
    parts, low = (_FINE, [0.0, 0.25]) if k * m <= 64 else (_COARSE, [0.0])
    wanted = (min(part * runaway_estimate(k, m), MAX_LAMBDA) for part in parts)
    rounded = {round(min(_ROUND, key=lambda value: abs(math.log(value / lam))), 4) for lam in wanted}
    lowest = min(0.7, runaway_estimate(k, m) / 3)
    return sorted({*low, EXAMPLE.lam, *(lam for lam in rounded if lam > lowest)})


def _curve(results: Sequence[DesignResult]) -> LambdaCurve:
    """From runs of one size by rising λ, the first at λ = 0."""
    runaway = min((r.settings.lam for r in results if r.stop == Stop.UNBOUNDED), default=math.inf)
    least = max(r.chosen.med for r in results if r.settings.lam < runaway) * (1 - FREE_MED_LOSS)
    free = max(r.settings.lam for r in results if r.settings.lam < runaway and r.chosen.med >= least)

    def point(result: DesignResult) -> CurvePoint:
        lam = float(result.settings.lam)
        region = Region.FREE if lam <= free else Region.TRADE if lam < runaway else Region.RUNAWAY
        design = named_design(result)
        return CurvePoint(lam, result.chosen.med, result.chosen.mpd, region, design, result)

    first = results[0].settings
    return LambdaCurve(first.k, first.m, first.start_count, tuple(map(point, results)))


@cache
def _plan(k: int, m: int) -> list[DesignSettings]:
    if stored := [result.settings for result in shipped(k, m) if result.settings.method == EXAMPLE.method]:
        return stored
    lambdas, default = lambdas_for(k, m), DesignSettings(k=k, m=m)
    affordable = int(QUICK_SECONDS * default.start_count / (len(lambdas) * core_seconds(default)))
    starts = min(default.start_count, max(1, affordable))
    return [DesignSettings(k=k, m=m, lam=lam, starts=starts) for lam in lambdas]


def curve_seconds(k: int, m: int) -> float:
    """A rough forecast, for one core, of what `lambda_curve` still has to compute."""
    return sum(core_seconds(settings) for settings in _plan(k, m) if not known_design(settings))


def known_curve(k: int, m: int) -> LambdaCurve | None:
    """The curve if it is shipped or cached, without computing anything.

    >>> [known_curve(2, 16).region(lam).value for lam in (0.5, 3, 50)]
    ['free', 'trade', 'runaway']
    """
    results = []
    for settings in _plan(k, m):
        if not (result := known_design(settings)):
            return None
        results.append(result)
    return _curve(results)


def lambda_curve(
    k: int,
    m: int,
    *,
    workers: int | None = None,
    progress: Callable[[LambdaCurve], None] | None = None,
    cancel: threading.Event | None = None,
) -> LambdaCurve | None:
    """The curve, computing the points that are not known; after `cancel`, those that were finished."""
    results: list[DesignResult] = []
    for settings in _plan(k, m):
        result = cached_design(settings, workers=workers, cancel=cancel)
        if result.stop == Stop.CANCELLED:
            break
        results.append(result)
        if progress:
            progress(_curve(results))
    return _curve(results) if results else None


def ship(sizes: Iterable[tuple[int, int]]) -> None:
    """Write each size's file: Beko's design, and CCCP's up to the second λ at which it runs away.

    Then store the power that all these designs need.
    """
    for k, m in sizes:
        results, lambdas = [optimise(beko_settings(DesignSettings(k=k, m=m)))], lambdas_for(k, m)
        while sum(result.stop == Stop.UNBOUNDED for result in results) < 2 and lambdas:
            results.append(optimise(DesignSettings(k=k, m=m, lam=(lam := lambdas.pop(0)))))
            if not lambdas and results[-1].stop != Stop.UNBOUNDED and 2 * lam <= MAX_LAMBDA:
                lambdas.append(2 * lam)
        shipped_path(k, m).parent.mkdir(exist_ok=True)
        shipped_path(k, m).write_bytes(pack(results))
    shipped.cache_clear()
    store_needs(result.design for size in table_one() for result in shipped(*size))


if __name__ == "__main__":
    ship([(int(k), int(m)) for k, m in (size.split("x") for size in sys.argv[1:])] or table_one())
