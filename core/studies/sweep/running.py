"""Running a sweep, or the rest of one: here and now, or in a thread that belongs to the process."""

import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Protocol

from core.model.errors import InputError
from core.studies.sweep.local import TICK_SECONDS, LocalRunner
from core.studies.sweep.row import Row
from core.studies.sweep.run import Run
from core.studies.sweep.sweep import Status, Sweep

_problems: dict[Path, str] = {}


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
    runner = runner or LocalRunner()
    with sweep.claim(runner.workers):
        _fill(sweep, runner, progress, cancel or threading.Event(), retry_failed)
    return sweep.status()


def start_in_background(sweep: Sweep, workers: int | None = None) -> threading.Thread:
    """The sweep counts as running on return. `Sweep.ask_to_stop` ends it, as does the end of the process."""
    runner, held = LocalRunner(workers), ExitStack()
    held.enter_context(sweep.claim(runner.workers))
    _problems.pop(sweep.folder, None)

    def work() -> None:
        with held:
            try:
                _fill(sweep, runner, None, threading.Event(), retry_failed=False)
            except InputError as error:
                _problems[sweep.folder] = str(error)
            except Exception as error:
                _problems[sweep.folder] = f"The sweep ended unexpectedly with {error!r:.200}."

    thread = threading.Thread(target=work, name="conlab-sweep", daemon=True)
    thread.start()
    return thread


def background_problem(sweep: Sweep) -> str:
    """Why the last `start_in_background` ended early, if it was not asked to."""
    return _problems.get(sweep.folder, "")


def _fill(
    sweep: Sweep,
    runner: Runner,
    progress: Callable[[Status], object] | None,
    cancel: threading.Event,
    retry_failed: bool,
) -> None:
    runs, next_look = map(sweep.plan.run, sweep.journal.waiting(retry_failed)), 0.0
    try:
        with sweep.journal.appending() as append, closing(runner.rows(runs, cancel)) as rows:
            for row in rows:
                if row:
                    append(row)
                if time.monotonic() >= next_look:
                    next_look = time.monotonic() + TICK_SECONDS
                    if sweep.stop_asked() or not sweep.folder.is_dir():
                        cancel.set()
                    if progress:
                        progress(sweep.status())
    except OSError as error:
        raise InputError(f"Cannot store the sweep's rows in {sweep.folder}: {error.strerror}.") from error
