"""How long a sweep will take: a forecast from the sizes, corrected by the pace once rows arrive."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.analysis.multiuser_bound import bound_seconds
from core.channels import as_scma_channel
from core.links.coded import with_code
from core.links.cost import expected_seconds
from core.links.scma import build_codebook
from core.methods.effort import core_seconds
from core.model.constellation import Constellation, Design
from core.model.errors import InputError
from core.studies.sweep.case import named_graph
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.run import Run

_ROW_SECONDS = 0.02  # measuring and storing a row
_BOUND_SECONDS = 1e-6  # the search for an Eb/N0, for each coordinate of each pair
_SCMA_SECONDS = 0.3  # the users' phases and the superimposed MED
_GMI_SECONDS = 2e-4  # one value of the GMI of one user, for each point
_GMI_FRAMES = 100_000  # those simulated for one value of the GMI of SCMA
_SEARCH_STEPS = 6  # the values of the GMI that the search for a code rate's Eb/N0 takes
_TRUST_SECONDS = 2.0  # the measured pace and the forecast weigh the same after this much work


def case_seconds(plan: SweepPlan) -> tuple[float, ...]:
    """For one run of each of the plan's cases, on one core."""
    return plan.for_each_case(_run_seconds)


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
    seconds = _ROW_SECONDS
    with suppress(InputError):  # the run will fail at the same step
        if settings := run.settings():
            seconds += core_seconds(settings)
        case = run.case._replace(method="", lam=None, goal=None, own="")
        seconds += _measuring_seconds(replace(run, number=0, case=case, seed=0))
    return seconds


@lru_cache(maxsize=256)
def _measuring_seconds(run: Run) -> float:
    """The design is not known yet, so points spread evenly over a torus take its place."""
    k, m, graph = run.case.k, run.case.m, run.case.graph
    base = round(m ** (1 / k)) | 1
    steps = [pow(base, dimension, m) for dimension in range(k)]
    design: Design = Constellation(np.exp(2j * math.pi * np.outer(steps, np.arange(m)) / m))
    seconds, one_gmi = _BOUND_SECONDS * k * m * m, _GMI_SECONDS * m
    if graph:
        design, model = build_codebook(design, named_graph(graph)[1]), as_scma_channel(run.case.link)
        seconds = _SCMA_SECONDS + (bound if math.isfinite(bound := bound_seconds(design, model)) else 0)
    link = run.carrying(design)
    one_gmi = _GMI_FRAMES * link.seconds_per_frame if graph else one_gmi
    seconds += one_gmi * _SEARCH_STEPS if run.case.link.code_rate else 0
    seconds += one_gmi * len(run.ebn0_db) if run.information else 0
    if not run.ebn0_db:
        return seconds
    sent = with_code(link)
    if m > 32:  # the bound itself would be slow, so take every point to run to its end
        return seconds + len(run.ebn0_db) * run.max_bits / sent.bits_per_frame * sent.seconds_per_frame
    return seconds + sum(expected_seconds(sent, run.ber))
