"""One stored sweep: its plan, its rows, and whether some process is running it."""

import json
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from core.files.atomic import read_whole, remove_file, write_atomic
from core.kernels.workers import worker_count
from core.model.errors import InputError
from core.studies.sweep.estimate import seconds_left
from core.studies.sweep.journal import Journal
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.wording import counted

_CLAIM_SECONDS = 0.5  # long enough to outlast another process's look at the lock
_looking = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class Status:
    """How far a sweep has got.

    Parameters
    ----------
    state : running, stopping, stopped or finished.
    done, failed, total : counts of runs. Those done include those that failed.
    fraction, seconds_left : the part of the forecast work that is done, and the time for the rest.
    """

    state: str
    done: int
    failed: int
    total: int
    fraction: float
    seconds_left: float

    @property
    def active(self) -> bool:
        return self.state in ("running", "stopping")

    def __str__(self) -> str:
        failed = f", {self.failed:,} failed" if self.failed else ""
        return f"{self.state.capitalize()}: {self.done:,} of {counted(self.total, 'run')}{failed}"


class Sweep:
    """Get one from `core.studies.sweep.store`. Threads may share it.

    Parameters
    ----------
    folder, plan, created : where it is stored, what it runs, and when it was made.
    """

    def __init__(self, folder: Path, plan: SweepPlan, created: datetime) -> None:
        self.folder, self.id, self.plan, self.created = folder, folder.name, plan, created
        self.journal = Journal(folder / "rows.jsonl", plan)
        self._lock, self._stop, self._pace = folder / ".lock", folder / ".stop", folder / ".pace"

    def status(self) -> Status:
        running = self.is_running()  # first, so that a sweep seen to have ended has all its rows counted
        journal, total = self.journal, self.plan.count
        journal.catch_up()
        work = sum(journal.forecast) * len(self.plan.seeds)
        state = "finished" if journal.done == total else "stopped"
        return Status(
            state=("stopping" if self.stop_asked() else "running") if running else state,
            done=journal.done,
            failed=journal.failed,
            total=total,
            fraction=1.0 if journal.done == total else min(1.0, journal.work / work),
            seconds_left=0.0 if journal.done == total else self._seconds_left(work - journal.work, running),
        )

    def _seconds_left(self, work_left: float, running: bool) -> float:
        if running:
            with suppress(OSError, ValueError, TypeError):
                began, work_before, workers = json.loads(read_whole(self._pace))
                latest = max(began, self.journal.path.stat().st_mtime)
                workers = min(workers, self.plan.count - self.journal.done)
                left = seconds_left(work_left, self.journal.work - work_before, latest - began, workers)
                return max(left - (time.time() - latest), left / 10)
        workers = min(worker_count(), self.plan.count - self.journal.done)
        return seconds_left(work_left, self.journal.work, self.journal.seconds / max(1, workers), workers)

    def is_running(self) -> bool:
        """In any process. The system frees the lock of one that is killed."""
        if not self._pace.exists():
            return False
        try:
            with _looking, FileLock(self._lock, timeout=0):
                return False
        except Timeout:
            return True
        except OSError:  # a folder that cannot be written to cannot be run either
            return False

    @contextmanager
    def claim(self, workers: int) -> Iterator[None]:
        """Hold the sole right to add rows."""
        if not self.folder.is_dir():
            raise InputError(f"The sweep {self.id} has been deleted.")
        try:
            with FileLock(self._lock, timeout=_CLAIM_SECONDS):
                remove_file(self._stop)
                self.journal.catch_up()
                write_atomic(self._pace, json.dumps([time.time(), self.journal.work, workers]).encode())
                try:
                    yield
                finally:
                    remove_file(self._pace)
                    remove_file(self._stop)
        except Timeout as error:
            raise InputError(f"The sweep {self.id} is already running in another tab or terminal.") from error
        except OSError as error:
            raise InputError(f"Cannot store the sweep's rows in {self.folder}: {error.strerror}.") from error

    def ask_to_stop(self) -> None:
        """Whichever process runs the sweep drops its half-done runs and ends."""
        if self.is_running():
            try:
                self._stop.touch()
            except OSError as error:
                raise InputError(f"Cannot stop the sweep in {self.folder}: {error.strerror}.") from error

    def stop_asked(self) -> bool:
        return self._stop.exists()
