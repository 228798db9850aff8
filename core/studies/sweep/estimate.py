"""How long a sweep will take: a forecast from the sizes, corrected by the pace once rows arrive."""

import math
from functools import lru_cache

import numpy as np

from core.links.cost import expected_seconds
from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.methods.effort import core_seconds
from core.model.constellation import Constellation, is_power_of_two
from core.model.errors import InputError
from core.studies.sweep.plan import Run, SweepPlan

_ROW_SECONDS = 0.009  # measuring and storing a row
_BOUND_SECONDS = 1e-6  # the search along the union bounds, for each coordinate of each pair
_TRUST_SECONDS = 2.0  # the measured pace and the forecast weigh the same after this much work


def case_seconds(plan: SweepPlan) -> tuple[float, ...]:
    """For one run of each of the plan's cases, on one core."""
    known: dict[tuple[str, int, int], float] = {}  # λ does not change the forecast
    for number, case in enumerate(plan.cases, 1):
        if case[:3] not in known:
            known[case[:3]] = _run_seconds(plan.run(number))
    return tuple(known[case[:3]] for case in plan.cases)


def total_seconds(plan: SweepPlan, workers: int) -> float:
    """The wall time of the whole sweep, good to a factor of a few. No run is split over cores."""
    each = case_seconds(plan)
    return max(sum(each) * len(plan.seeds) / max(1, workers), *each)


def seconds_left(work_left: float, work_done: float, seconds_taken: float, workers: int) -> float:
    """Work is in forecast seconds of one core; `work_done` took `seconds_taken` on the clock.

    >>> seconds_left(100, 0, 0, workers=2), round(seconds_left(100, 1000, 2000, workers=2))
    (50.0, 200)
    """
    return work_left * (seconds_taken + _TRUST_SECONDS / max(1, workers)) / (work_done + _TRUST_SECONDS)


def _run_seconds(run: Run) -> float:
    try:
        seconds = _ROW_SECONDS + core_seconds(run.settings())
    except InputError:
        return _ROW_SECONDS
    k, m = run.case.k, run.case.m
    if is_power_of_two(m):
        seconds += _BOUND_SECONDS * k * m * m + (_ber_seconds(k, m, run.channel, run.ber) if run.ber else 0)
    return seconds


@lru_cache(maxsize=256)
def _ber_seconds(k: int, m: int, channel: str, settings: BerSettings) -> float:
    """The design is not known yet, so points spread evenly over a torus stand in for it."""
    base = round(m ** (1 / k)) | 1
    steps = [pow(base, dimension, m) for dimension in range(k)]
    stand_in = Constellation(np.exp(2j * math.pi * np.outer(steps, np.arange(m)) / m))
    link = SingleUserLink(stand_in, channel)
    if m > 32:  # the bound itself would be slow, so take every point to run to its end
        return len(settings.ebn0_db) * settings.max_bits / link.bits_per_frame * link.seconds_per_frame
    return sum(expected_seconds(link, settings))
