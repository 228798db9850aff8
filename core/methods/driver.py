"""The one driver of every search: seeded starts on all cores, progress, cancelling, and the recipe."""

import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import cache
from typing import Any

from numpy.typing import ArrayLike

from core.kernels.workers import ordered_map
from core.methods.algorithm import SearchSettings
from core.methods.effort import usable_workers
from core.methods.joint.results import CodebookResult
from core.methods.joint.settings import CodebookSettings
from core.methods.recipes import parent_entry
from core.methods.results import DesignResult
from core.methods.trace import Start, Stop
from core.model.constellation import Design, as_design
from core.model.errors import check_type

_REPORT_SECONDS = 0.1


class _Cancelled(Exception):
    pass


def result_type(settings: SearchSettings) -> Any:
    return CodebookResult if isinstance(settings, CodebookSettings) else DesignResult


class _Run:
    """The starts of one search. Workers call `one`, and the caller's thread hands each end to `keep`.

    Parameters
    ----------
    settings, given, progress, cancel : as for `search`, whose `start_from` is `given`.
    """

    def __init__(
        self,
        settings: SearchSettings,
        given: Design | None,
        progress: Callable[[Any], None] | None,
        cancel: threading.Event,
    ) -> None:
        self.settings, self.given, self.progress, self.cancel = settings, given, progress, cancel
        self.count, self.began, self.abandoned = settings.start_count, time.monotonic(), False
        self.starts: list[Start] = []
        self.contenders: list[Start] = []
        self.traces: dict[int, Callable[[], Any]] = {}
        self._fractions: dict[int, float] = {}
        self._best: Callable[[], Any] = lambda: None
        self._reported = 0.0

    def one(self, index: int) -> Start:
        search = self.settings.algorithm.begin(self.settings, index, self.given)
        self.traces[index] = search.trace

        def on_tick() -> None:
            self._fractions[index] = search.fraction
            if index == len(self.starts):  # the picture follows the oldest start to its end
                self._report(index)
            if self.cancel.is_set() or self.abandoned:
                raise _Cancelled

        search.on_tick = on_tick
        try:
            start = search.end(search.run())
        except _Cancelled:
            start = search.end(Stop.CANCELLED)
        self.traces[index] = cache(search.trace)
        return start

    def keep(self, start: Start) -> None:
        """Add a start, and hold the traces of only those that may yet be chosen."""
        algorithm, held = self.settings.algorithm, [*self.contenders, start]
        self.contenders = algorithm.contenders(held, self.settings)
        self._best = self.traces[algorithm.choose(self.contenders, self.settings).index]
        self._fractions.pop(start.index, None)
        self.starts.append(start)
        self._report(start.index, last=len(self.starts) == self.count)
        for beaten in set(held) - set(self.contenders):
            del self.traces[beaten.index]

    def _report(self, index: int, last: bool = False) -> None:
        due = last or time.monotonic() > self._reported + _REPORT_SECONDS
        if self.progress and due and len(trace := self.traces[index]()):
            self._reported, starts = time.monotonic(), tuple(self.starts)
            done = min(1.0, (len(starts) + sum(self._fractions.copy().values())) / self.count)
            self.progress(result_type(self.settings).progress_type(done, starts, index, trace, self._best()))

    def result(self, chosen: Start, stop: Stop, parent: Design | None) -> Any:
        settings, trace = self.settings, self.traces[chosen.index]()
        name = f"{settings.title} (stopped)" if stop == Stop.CANCELLED else settings.title
        recipe = settings.recipe() | settings.algorithm.outcome(chosen) | {"stop": stop.value}
        design = replace(as_design(trace.points[-1]), name=name, recipe=recipe | parent_entry(parent))
        seconds = time.monotonic() - self.began
        return result_type(settings)(settings, design, chosen, trace, tuple(self.starts), stop, seconds)


def search(
    settings: SearchSettings,
    *,
    start_from: Design | ArrayLike | None = None,
    workers: int | None = None,
    progress: Callable[[Any], None] | None = None,
    cancel: threading.Event | None = None,
) -> Any:
    """The `Result` of either kind of settings. `optimise` describes the other arguments."""
    check_type("progress", progress, Callable | None, "a function")
    if cancel is not None and not hasattr(cancel, "is_set"):
        check_type("cancel", cancel, threading.Event, "a threading.Event")
    algorithm, workers = settings.algorithm, usable_workers(settings, workers)
    parent = None if start_from is None else as_design(start_from)
    given = None if parent is None else settings.starting_design(parent)
    start_score = None if given is None else algorithm.score(given, settings)
    run = _Run(settings, given, progress, cancel or threading.Event())
    indices = (index for index in range(run.count) if index == 0 or not run.cancel.is_set())
    with closing(ordered_map(run.one, indices, workers, ahead=4)) as ended:
        try:
            for start in ended:
                if start.iterations or start.stop != Stop.CANCELLED or not run.starts:
                    run.keep(start)
        finally:
            run.abandoned = True
    chosen = algorithm.choose(run.contenders, settings)
    whole = sum(start.stop != Stop.CANCELLED for start in run.starts) == run.count
    result = run.result(chosen, chosen.stop if whole else Stop.CANCELLED, parent)
    return replace(result, start_score=start_score).concluded(given)
