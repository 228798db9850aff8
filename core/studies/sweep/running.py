"""Running a sweep, or the rest of one."""

import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import Protocol

from core.studies.sweep.local import TICK_SECONDS, LocalRunner
from core.studies.sweep.row import Row
from core.studies.sweep.run import Run
from core.studies.sweep.sweep import Status, Sweep


class Runner(Protocol):
    @property
    def workers(self) -> int: ...

    def rows(self, runs: Iterator[Run], cancel: threading.Event) -> Generator[Row | None, None, None]:
        """Whole rows in any order, and None at least every `TICK_SECONDS` while there is none."""


def run_sweep(
    sweep: Sweep,
    runner: Runner | None = None,
    *,
    progress: Callable[[Status], object] | None = None,
    cancel: threading.Event | None = None,
    retry_failed: bool = False,
) -> Status:
    """Compute the rows that are missing. They are the same for any runner, and however often it stops.

    `progress` is called in this thread about ten times a second. `cancel` drops the half-done runs.
    """
    runner, cancel, next_look = runner or LocalRunner(), cancel or threading.Event(), 0.0
    with sweep.claim(runner.workers), sweep.journal.appending() as append:
        runs = map(sweep.plan.run, sweep.journal.waiting(retry_failed))
        with closing(runner.rows(runs, cancel)) as rows:
            for row in rows:
                if row:
                    append(row)
                if time.monotonic() >= next_look:
                    next_look = time.monotonic() + TICK_SECONDS
                    if sweep.stop_asked() or not sweep.folder.is_dir():
                        cancel.set()
                    if progress:
                        progress(sweep.status())
    return sweep.status()
