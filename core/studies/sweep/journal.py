"""A sweep's rows on disk: one line each, only ever added to.

Memory holds where each row lies in the file, not the row, and only new lines are read.
"""

import os
import threading
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from core.model.errors import InputError
from core.studies.sweep.estimate import case_seconds
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.row import Row

Kept = TypeVar("Kept")

_WAITING, _DONE, _FAILED = 0, 1, 2


class Journal:
    """The counts hold as of the last `catch_up`. The rows took `seconds`, and `work` was forecast.

    Parameters
    ----------
    path, plan : the file, and the plan that its rows belong to.
    """

    def __init__(self, path: Path, plan: SweepPlan) -> None:
        self.path, self.plan = path, plan
        self.edition = 0
        self._lock = threading.RLock()
        self._forget()

    @cached_property
    def forecast(self) -> tuple[float, ...]:
        return case_seconds(self.plan)

    def _forget(self) -> None:
        self._states = bytearray(self.plan.count + 1)
        self._offsets = array("q", [0]) * (self.plan.count + 1)
        self._arrivals = array("i")
        self._end, self._last_line = 0, b""
        self.done = self.failed = 0
        self.work = self.seconds = 0.0
        self.edition += 1

    def catch_up(self, arrived: Callable[[Row], None] = lambda _: None) -> None:
        """Take in the rows added since the last call. A damaged line counts as a run still to do."""
        with self._reading(), self.path.open("rb") as file:
            file.seek(self._end - len(self._last_line))
            if file.read(len(self._last_line)) != self._last_line:  # replaced or cut by hand
                self._forget()
                file.seek(0)
            for line in file:
                if not line.endswith(b"\n"):  # still being written, or torn by a kill
                    break
                self._take(line, arrived)

    def check_readable(self) -> None:
        """Raise what `catch_up` would for a file that cannot be opened, without reading it."""
        with self._reading(), self.path.open("rb"):
            pass

    @contextmanager
    def _reading(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except FileNotFoundError:
                if self._end:
                    self._forget()
            except OSError as error:
                raise InputError(f"Cannot read the rows in {self.path}: {error.strerror}.") from error

    def _take(self, line: bytes, arrived: Callable[[Row], None]) -> None:
        offset, row = self._end, Row.from_line(line, self.plan)
        self._end, self._last_line = offset + len(line), line
        if row is None or self._states[row.number] == _DONE:
            return
        if self._states[row.number] == _FAILED:  # tried again
            self.failed -= 1
        else:
            self.done += 1
            self.seconds += row.seconds
            self.work += self.forecast[(row.number - 1) % len(self.plan.cases)]
        self.failed += bool(row.error)
        self._states[row.number], self._offsets[row.number] = _FAILED if row.error else _DONE, offset
        self._arrivals.append(row.number)
        arrived(row)

    def waiting(self, retry_failed: bool = False) -> Iterator[int]:
        """The numbers of the runs that have no row."""
        wanted = (_WAITING, _FAILED) if retry_failed else (_WAITING,)
        return (number for number in range(1, self.plan.count + 1) if self._states[number] in wanted)

    def rows(self, only_failed: bool = False) -> Iterator[Row]:
        """In the order of their numbers, read one at a time."""
        self.catch_up()
        wanted = (_FAILED,) if only_failed else (_DONE, _FAILED)
        return self._read(number for number, state in enumerate(self._states) if state in wanted)

    def arrivals(
        self, seen: tuple[int, int], keep: Callable[[Row], Kept]
    ) -> tuple[tuple[int, int], list[Kept]]:
        """What `keep` makes of each row that has arrived, in that order, reading each only once if it can.

        `seen` is the `edition` of the file and the number of its rows that the caller has, which are left
        out. The same pair is returned for the next call.
        """
        with self._lock:
            new: list[Kept] = []
            self.catch_up(lambda row: new.append(keep(row)))
            earlier = self._arrivals[
                seen[1] if seen[0] == self.edition else 0 : len(self._arrivals) - len(new)
            ]
            return (self.edition, len(self._arrivals)), [*map(keep, self._read(iter(earlier))), *new]

    def row(self, number: int) -> Row:
        self.plan.place(number)
        self.catch_up()
        row = next(self._read(iter([number])), None) if self._states[number] else None
        if row is None:
            raise InputError(f"Run {number} has no row yet; resume the sweep to compute it.")
        return row

    def _read(self, numbers: Iterator[int]) -> Iterator[Row]:
        try:
            with self.path.open("rb") as file:
                for number in numbers:
                    file.seek(self._offsets[number])
                    if (row := Row.from_line(file.readline(), self.plan)) and row.number == number:
                        yield row
        except FileNotFoundError:
            return

    @contextmanager
    def appending(self) -> Iterator[Callable[[Row], None]]:
        """Yields a function that returns once a row is on disk. Only the holder of the sweep's lock may."""
        with self.path.open("ab") as file:
            self.catch_up()
            if file.tell() > self._end:
                file.truncate(self._end)

            def append(row: Row) -> None:
                file.write(row.to_line())
                file.flush()
                os.fsync(file.fileno())

            yield append
