"""The one driver of every search: seeded starts on all cores, progress, cancelling, and the recipe."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache, partial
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
_REMEMBER_SECONDS = 5.0


class _Cancelled(Exception):
    pass


def result_type(settings: SearchSettings) -> Any:
    return CodebookResult if isinstance(settings, CodebookSettings) else DesignResult


class _Run:
    """The starts of one search. Workers call `one`, and the caller's thread hands each end to `keep`.

    Parameters
    ----------
    settings, progress, cancel, resume : as for `search`.
    parent : the design to improve as the user gave it, or None.
    """

    def __init__(
        self,
        settings: SearchSettings,
        parent: Design | None,
        progress: Callable[[Any], None] | None,
        cancel: threading.Event,
        resume: Sequence[Any],
    ) -> None:
        self.settings, self.parent, self.progress, self.cancel = settings, parent, progress, cancel
        self.count, self.began, self.abandoned = settings.start_count, time.monotonic(), False
        self.given = None if parent is None else settings.starting_design(parent)
        self.starts: list[Start] = []
        self.contenders: list[Start] = []
        self.finished = {start.index: start for held in resume for start in held.starts}
        self.traces: dict[int, Callable[[], Any]] = {
            held.chosen.index: partial(getattr, held, "trace") for held in resume
        }
        self._fractions: dict[int, float] = {}
        self._best: Callable[[], Any] = lambda: None
        self._reported = 0.0

    def one(self, index: int) -> Start:
        if index in self.finished:
            return self.finished[index]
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
        del search.on_tick  # a circle of references would keep a beaten start in memory
        self.traces[index] = cache(search.trace)
        if start.stop != Stop.CANCELLED:
            self.finished[index] = start
        return start

    def keep(self, start: Start) -> None:
        """Add a start, and hold the traces of only those that may yet be chosen."""
        algorithm, held = self.settings.algorithm, [*self.contenders, start]
        self.contenders = algorithm.contenders(held, self.settings)
        self._best = self.traces.get(algorithm.choose(self.contenders, self.settings).index, self._best)
        self._fractions.pop(start.index, None)
        self.starts.append(start)
        if start.index in self.traces:
            self._report(start.index, last=len(self.starts) == self.count)
        if not self.cancel.is_set():  # a start that was cut short must not beat one that a later run needs
            for beaten in set(held) - set(self.contenders):
                self.traces.pop(beaten.index, None)

    def _report(self, index: int, last: bool = False) -> None:
        due = last or time.monotonic() > self._reported + _REPORT_SECONDS
        if self.progress and due and len(trace := self.traces[index]()):
            self._reported, starts = time.monotonic(), tuple(self.starts)
            done = sum((self._fractions | dict.fromkeys(self.finished.copy(), 1.0)).values()) / self.count
            self.progress(result_type(self.settings).progress_type(done, starts, index, trace, self._best()))

    def result(self, chosen: Start, starts: Sequence[Start], stop: Stop) -> Any:
        settings, trace = self.settings, self.traces[chosen.index]()
        name = f"{settings.title} (stopped)" if stop == Stop.CANCELLED else settings.title
        recipe = settings.recipe() | settings.algorithm.outcome(chosen) | {"stop": stop.value}
        design = replace(as_design(trace.points[-1]), name=name, recipe=recipe | parent_entry(self.parent))
        seconds = time.monotonic() - self.began
        return result_type(settings)(settings, design, chosen, trace, tuple(starts), stop, seconds)

    def checkpoint(self) -> list[Any]:
        """A stopped result for each finished start that may yet be chosen. Each lists all that finished."""
        starts = list(self.finished.copy().values())
        return [self.result(start, starts, Stop.CANCELLED) for start in starts if start.index in self.traces]


def search(
    settings: SearchSettings,
    *,
    start_from: Design | ArrayLike | None = None,
    workers: int | None = None,
    progress: Callable[[Any], None] | None = None,
    cancel: threading.Event | None = None,
    remember: Callable[[list[Any]], None] | None = None,
    resume: Sequence[Any] = (),
) -> Any:
    """The `Result` of either kind of settings.

    Parameters
    ----------
    settings, start_from, workers, progress, cancel : as for `optimise`.
    remember : gets a list of results, as starts finish every few seconds, and when the search is stopped.
    resume : such a list. Its starts are not run again, and the result is that of a search that never stopped.
    """
    check_type("progress", progress, Callable | None, "a function")
    if cancel is not None and not hasattr(cancel, "is_set"):
        check_type("cancel", cancel, threading.Event, "a threading.Event")
    algorithm, workers = settings.algorithm, usable_workers(settings, workers)
    parent = None if start_from is None else as_design(start_from)
    run, remembered = _Run(settings, parent, progress, cancel or threading.Event(), resume), time.monotonic()
    start_score = None if run.given is None else algorithm.score(run.given, settings)
    indices = (i for i in range(run.count) if i == 0 or i in run.finished or not run.cancel.is_set())
    with closing(ordered_map(run.one, indices, workers, ahead=4)) as ended:
        try:
            for start in ended:
                if start.iterations or start.stop != Stop.CANCELLED or not run.starts:
                    run.keep(start)
                if remember and time.monotonic() > remembered + _REMEMBER_SECONDS:
                    remember(run.checkpoint())
                    remembered = time.monotonic()
        finally:
            run.abandoned = True
    chosen, whole = algorithm.choose(run.contenders, settings), len(run.finished) == run.count
    if remember and not whole:
        remember(run.checkpoint())
    result = run.result(chosen, run.starts, chosen.stop if whole else Stop.CANCELLED)
    return replace(result, start_score=start_score).concluded(run.given)
