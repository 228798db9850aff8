"""Run the seeded starts of a joint search on all cores, and keep the best codebook."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from itertools import takewhile

import numpy as np

from core.kernels.workers import ordered_map
from core.methods.joint.effort import usable_workers
from core.methods.joint.given import given_codebook
from core.methods.joint.results import CodebookProgress, CodebookResult, CodebookTrace
from core.methods.joint.settings import CodebookSettings
from core.methods.joint.space import Candidate
from core.methods.results import Stop
from core.model.constellation import Codebook, Design

_REPORT_SECONDS = 0.1
_ROUNDING = 1e-9


class _Cancelled(Exception):
    pass


class Search:
    """The starts of one search. Each depends only on the seed and its own number."""

    def __init__(
        self,
        settings: CodebookSettings,
        given: Codebook | None = None,
        progress: Callable[[CodebookProgress], None] | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.settings, self.given, self.progress = settings, given, progress
        self.cancel, self.interrupted, self.abandoned = cancel or threading.Event(), False, False
        self._descents, self._total = 0, settings.start_count * (1 + settings.hops)
        self._leader: Candidate | None = None
        self._reported, self._lock = 0.0, threading.Lock()

    def run_start(self, index: int) -> list[Candidate]:
        """The steps of one start, as in `CodebookTrace`. The last is its result."""
        settings, goal = self.settings, self.settings.objective
        rng, steps = np.random.default_rng([settings.seed, index]), list[Candidate]()

        def record(step: Candidate) -> None:
            steps.append(step)
            self._watch(step)

        with suppress(_Cancelled):
            steps.append(goal.begin(settings, index, self.given, rng, record))
            self._watch(steps[-1], descents=1)
            for _ in range(settings.hops):
                found = goal.hop(settings, steps[-1], rng, lambda step: self._watch(steps[-1]))
                if found.cost < steps[-1].cost - 1e-5:
                    steps.append(found)
                self._watch(steps[-1], descents=1)
        return [step for step in steps[:-1] if step.cost < math.inf] + [goal.finish(settings, steps[-1], rng)]

    def _watch(self, step: Candidate, descents: int = 0) -> None:
        with self._lock:
            self._descents += descents
            if step.cost < (self._leader.cost if self._leader else math.inf):
                self._leader = step
            due = time.monotonic() > self._reported + _REPORT_SECONDS or self._descents == self._total
            if self.progress and self._leader and due:
                self._reported, score = time.monotonic(), self.settings.objective.sign * self._leader.cost
                self.progress(CodebookProgress(self._descents / self._total, self._leader.points, score))
            if (self.cancel.is_set() or self.abandoned) and self._descents < self._total:
                self.interrupted = True
                raise _Cancelled


def design_codebook(
    settings: CodebookSettings,
    *,
    start_from: Design | None = None,
    workers: int | None = None,
    progress: Callable[[CodebookProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> CodebookResult:
    """Design all users' codebooks together, with the same result on any number of workers.

    The goal "med" maximises min ‖Σ_j (x_j − x′_j)‖. The others minimise the Eb/N0 at which `multiuser_bound`
    is 10⁻⁵. With `start_from`, every start begins at or near that design, and the result is never worse than
    it. `progress` is called from worker threads about ten times a second. Setting `cancel` ends the search
    with the best codebook so far.

    >>> two_users_on_one_resource = CodebookSettings(graph="11", m=2, starts=2)
    >>> round(design_codebook(two_users_on_one_resource).score, 3)
    2.0
    """
    began, goal, count = time.monotonic(), settings.objective, usable_workers(settings, workers)
    given = None if start_from is None else given_codebook(start_from, settings)
    start_score = None if given is None else goal.score(given, settings)
    search = Search(settings, given, progress, cancel)
    indices = takewhile(lambda index: index == 0 or not search.cancel.is_set(), range(settings.start_count))
    scores: list[float] = []
    chosen, steps = 0, list[Candidate]()
    with closing(ordered_map(search.run_start, indices, count)) as ended:
        try:
            for index, found in enumerate(ended):
                scores.append(goal.sign * found[-1].cost)
                if not steps or found[-1].cost < steps[-1].cost - _ROUNDING:
                    chosen, steps = index, found
        finally:
            search.abandoned = True
    whole = len(scores) == settings.start_count and not search.interrupted
    stop, score = Stop.SEARCHED if whole else Stop.CANCELLED, scores[chosen]
    trace = CodebookTrace(np.array([s.points for s in steps]), goal.sign * np.array([s.cost for s in steps]))
    recipe = settings.recipe() | {"start": chosen, "stop": stop.value}
    recipe |= {"score": round(score, 6)} if math.isfinite(score) else {}
    design = Codebook(trace.points[-1], settings.title + ("" if whole else " (stopped)"), recipe)
    if given is not None and start_score is not None:
        if goal.sign * score < goal.sign * start_score - 1e-6:
            design = replace(design, recipe=recipe | {"start_from": {"name": given.name, **given.recipe}})
        else:
            design, score, stop = given, start_score, Stop.UNCHANGED if whole else stop
            trace = CodebookTrace(given.unit[None], np.array([score]))
    return CodebookResult(
        settings, design, score, trace, tuple(scores), start_score, stop, time.monotonic() - began
    )
