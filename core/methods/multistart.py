"""Run many seeded starts on all cores, and keep the best."""

import threading
import time
from collections.abc import Callable
from contextlib import closing
from itertools import takewhile

import numpy as np

from core.analysis.bounds import med_bound
from core.kernels.workers import ordered_map
from core.methods.method import Search
from core.methods.pairs import to_real
from core.methods.results import DesignProgress, DesignResult, Start, Stop, Trace
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, FloatArray
from core.model.errors import InputError

_REPORT_SECONDS = 0.1


def begin(settings: DesignSettings, index: int, given: FloatArray | None = None) -> Search:
    """Start number `index`, which depends on the seed and on nothing that other starts do."""
    return settings.algorithm.begin(settings, np.random.default_rng([settings.seed, index]), given)


def _ending(index: int, trace: Trace, stop: Stop) -> Start:
    med, mpd, objective = float(trace.med[-1]), float(trace.mpd[-1]), float(trace.objective[-1])
    return Start(index, med, mpd, objective, len(trace) - 1, stop)


class _Run:
    def __init__(
        self,
        settings: DesignSettings,
        given: FloatArray | None,
        progress: Callable[[DesignProgress], None] | None,
        cancel: threading.Event,
    ) -> None:
        self.settings, self.given, self.progress, self.cancel = settings, given, progress, cancel
        self.starts: list[Start] = []
        self.contenders: dict[Start, Trace] = {}
        self.abandoned = False
        self._reported = 0.0

    def one(self, index: int) -> tuple[Start, Trace]:
        runner = begin(self.settings, index, self.given)
        steps, stop = runner.run(), Stop.CANCELLED
        try:
            while not (self.cancel.is_set() or self.abandoned):
                fraction = next(steps)
                # Only the oldest start still going reports, so the picture follows one start to its end.
                if index == len(self.starts) and self._report_due():
                    self.report(index + fraction, index, runner.trace())
        except StopIteration as end:
            stop = end.value
        trace = runner.trace()
        return _ending(index, trace, stop), trace

    def report(self, done: float, index: int, trace: Trace) -> None:
        self._reported = time.monotonic()
        if self.progress:
            self.progress(DesignProgress(done / self.settings.start_count, tuple(self.starts), index, trace))

    def keep(self, start: Start, trace: Trace) -> None:
        """Add a start, and hold the traces of only those that may yet be chosen."""
        self.starts.append(start)
        self.contenders[start] = trace
        if start.index + 1 == self.settings.start_count or self._report_due():
            self.report(start.index + 1, start.index, trace)
        kept = self.settings.algorithm.contenders(list(self.contenders), self.settings)
        self.contenders = {s: self.contenders[s] for s in kept}

    def _report_due(self) -> bool:
        return self.progress is not None and time.monotonic() > self._reported + _REPORT_SECONDS


def optimise(
    settings: DesignSettings,
    *,
    workers: int | None = None,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
    start_from: Constellation | None = None,
) -> DesignResult:
    """Design a constellation. By default it minimises t − λη by CCCP, where t ≥ ‖c‖, every distance is at
    least D_E, and every distance within one dimension is at least √η.

    The same settings give the same design, whatever the number of workers.

    `progress` is called from worker threads about ten times a second. Setting `cancel` ends the run with
    the best design so far. `start_from` replaces the random starting points, and the result is then
    never worse than it by the method's own measure.

    >>> result = optimise(DesignSettings(k=2, m=4))
    >>> round(result.chosen.med, 3), result.stop.value
    (1.633, 'converged')
    """
    began, cancel = time.monotonic(), cancel or threading.Event()
    if start_from is not None and not isinstance(start_from, Constellation):
        raise InputError("The starting design must be a constellation; conlab codebook improves a codebook.")
    if start_from is not None and (start_from.k, start_from.m) != (settings.k, settings.m):
        raise InputError(
            f"The starting design must be {settings.k}×{settings.m}, not {start_from.k}×{start_from.m}."
        )
    run = _Run(settings, None if start_from is None else to_real(start_from.unit), progress, cancel)
    indices = takewhile(lambda index: index == 0 or not cancel.is_set(), range(settings.start_count))
    with closing(ordered_map(run.one, indices, workers, ahead=4)) as ended:
        try:
            for start, trace in ended:
                if start.iterations or start.stop != Stop.CANCELLED or not run.starts:
                    run.keep(start, trace)
        finally:
            run.abandoned = True
    chosen = settings.algorithm.choose(list(run.contenders), settings)
    whole = len(run.starts) == settings.start_count and all(s.stop != Stop.CANCELLED for s in run.starts)
    if whole and chosen.stop == Stop.BELOW_FLOOR:
        raise InputError(
            f"No start reached the minimum MED of {settings.floor:.8g}: the best MED found was "
            f"{chosen.med:.6f}, and no {settings.m} points can exceed {med_bound(settings.m):.6f}."
        )
    stop, trace = chosen.stop if whole else Stop.CANCELLED, run.contenders[chosen]
    if start_from and settings.algorithm.is_worse(Constellation(trace.points[-1]), start_from, settings):
        stop, trace = Stop.UNCHANGED if whole else stop, trace.only_first(start_from.unit)
        chosen = _ending(chosen.index, trace, stop)
    recipe = settings.recipe() | {"start": chosen.index, "stop": stop.value}
    recipe |= {"from": {"name": start_from.name, **start_from.recipe}} if start_from else {}
    design = Constellation(trace.points[-1], settings.title + ("" if whole else " (stopped)"), recipe)
    return DesignResult(settings, design, chosen, trace, tuple(run.starts), stop, time.monotonic() - began)
