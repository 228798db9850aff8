"""The Monte Carlo driver for every link.

The frames of a point are a fixed sequence of blocks, each seeded by the run's seed, the Eb/N0 and its own
number. Blocks are added up in order and the error rule is applied only at their ends, so the counts do not
depend on the workers, on what else is in the run, or on where a run was broken off and resumed. These
blocks of frames are not the code blocks of a coded link, whose frame is one code block from each user.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from core.kernels.workers import ordered_map, worker_count
from core.links.coded import AnyLink, CodedLink, with_code
from core.links.cost import expected_seconds
from core.links.curves import BerCurve, BerCurves, BerPoint, BerSettings
from core.model.constellation import IntArray
from core.model.errors import InputError, check_type

PROGRESS_SECONDS = 0.1
_FIRST_BLOCK = 1024
_GROWTH = 4


def block_of(link: AnyLink, frame: int) -> tuple[int, range]:
    """The number and the frames of the block with `frame`; blocks grow up to `link.largest_block`."""
    largest = link.largest_block
    number, start, size = 0, 0, min(_FIRST_BLOCK, largest)
    while size < largest and start + size <= frame:
        number, start, size = number + 1, start + size, min(_GROWTH * size, largest)
    more = (frame - start) // size
    return number + more, range(start + more * size, start + (more + 1) * size)


class _Counter:
    """One point on its way: what is counted, and how far blocks have been handed out.

    Parameters
    ----------
    link, settings, ebn0_db, earlier : what to simulate, at which Eb/N0 in dB, and any counts to go on from.
    """

    def __init__(
        self, link: AnyLink, settings: BerSettings, ebn0_db: float, earlier: BerPoint | None
    ) -> None:
        self.link, self.settings = link, settings
        self.max_frames = -(-int(settings.max_bits) // link.bits_per_frame)
        self._settle(
            earlier
            or BerPoint(
                ebn0_db=ebn0_db,
                frames=0,
                bits=0,
                symbol_errors=0,
                squared_errors=0,
                user_errors=(0,) * link.users,
                symbols_per_block=link.symbols_per_block if isinstance(link, CodedLink) else 0,
            )
        )
        self.issued = self.point.frames

    def _settle(self, point: BerPoint) -> None:
        full, enough = point.frames >= self.max_frames, point.counted_errors >= self.settings.min_errors
        self.done = full or (enough and block_of(self.link, point.frames)[1].start == point.frames)
        stop = "running" if not self.done else "min-errors" if enough else "max-bits"
        self.point = replace(point, stop=stop)

    def add(self, frames: int, tally: IntArray) -> None:
        self._settle(self.point.plus(frames, frames * self.link.bits_per_frame, tally))

    @property
    def wants_more(self) -> bool:
        return not self.done and self.issued < self.max_frames

    def next_task(self) -> "_Task":
        number, block = block_of(self.link, self.issued)
        first, self.issued = self.issued, min(block.stop, self.max_frames)
        return _Task(self, number, range(first - block.start, self.issued - block.start))


@dataclass(frozen=True)
class _Task:
    """Some frames for a worker to send.

    Parameters
    ----------
    counter, block, frames : their point, their block's number, and the frames from the start of that block.
    """

    counter: _Counter
    block: int
    frames: range

    def run(self, halt: IntArray) -> IntArray | None:
        """The tally, or None if it is no longer wanted or was cut short."""
        counter = self.counter
        if counter.done or halt[0]:
            return None
        ebn0_db = counter.point.ebn0_db
        # Two 32-bit words for each number, so that no two places share a key.
        place = (*divmod(round(ebn0_db * 1e9) % 2**64, 2**32), *divmod(self.block, 2**32))
        seed = np.random.SeedSequence(int(counter.settings.seed), spawn_key=place)
        tally = counter.link.count(ebn0_db, seed, self.frames, halt)
        return None if halt[0] else tally


def _tasks(curves: list[list[_Counter]]) -> Iterator[_Task]:
    """Curves share the time equally, and each fills in from its lowest Eb/N0, where errors come soonest."""
    spent = dict.fromkeys(range(len(curves)), 0.0)
    while spent:
        index = min(spent, key=spent.__getitem__)
        counter = next((counter for counter in curves[index] if counter.wants_more), None)
        if counter is None:
            del spent[index]
            continue
        task = counter.next_task()
        spent[index] += len(task.frames) * counter.link.seconds_per_frame
        yield task


@contextmanager
def _halt_flag(cancel: threading.Event) -> Iterator[IntArray]:
    """A flag that compiled code can read, raised soon after `cancel` so that even a long block ends early."""
    halt, over = np.zeros(1, dtype=np.int64), threading.Event()

    def watch() -> None:
        while not over.wait(0.05):
            if cancel.is_set():
                halt[0] = 1

    threading.Thread(target=watch, name="conlab-cancel", daemon=True).start()
    try:
        yield halt
    finally:
        over.set()


def _earlier_points(resume: Sequence[BerCurve], seed: int) -> dict[tuple[str, float], BerPoint]:
    for curve in resume:
        check_type("Each curve to resume", curve, BerCurve, "a curve that simulate returned")
        if curve.settings.seed != seed:
            raise InputError(
                f"A longer run must keep the seed {curve.settings.seed}, not change it to {seed}."
            )
    return {(curve.link.key, point.ebn0_db): point for curve in resume for point in curve.points}


def simulate(
    links: Sequence[AnyLink],
    settings: BerSettings,
    *,
    workers: int | None = None,
    progress: Callable[[tuple[BerCurve, ...]], object] | None = None,
    cancel: threading.Event | None = None,
    resume: Sequence[BerCurve] | None = None,
) -> BerCurves:
    """One curve for each link, in the same order, with BER = wrong bits / bits sent at each Eb/N0.

    `progress` gets the curves so far, in the calling thread, about ten times a second and at the end.
    Setting `cancel` ends the run and keeps what was counted. `resume` is an earlier result: its points are
    continued wherever the link and the Eb/N0 are the same.

    BPSK in AWGN has the BER ½ erfc(√(Eb/N0)), which is 0.0786 at 0 dB:

    >>> from core import Constellation, SingleUserLink
    >>> link = SingleUserLink(Constellation(np.array([[1, -1]])), "awgn")
    >>> (curve,) = simulate([link], BerSettings(ebn0_db=(0,), min_errors=10_000))
    >>> round(curve.points[0].ber, 2)
    0.08
    """
    check_type("The links", links, Iterable, "a list, such as [link]")
    check_type("The settings", settings, BerSettings, "a BerSettings")
    check_type("What to resume", resume or (), Sequence, "the whole result of simulate")
    links = [with_code(link) for link in links]
    workers, cancel = worker_count(workers), cancel or threading.Event()
    earlier = _earlier_points(resume or (), settings.seed)
    costs = [expected_seconds(link, settings) for link in links]
    counters = [
        [_Counter(link, settings, value, earlier.get((link.key, value))) for value in settings.ebn0_db]
        for link in links
    ]

    def report(unfinished: str) -> BerCurves:
        curves = []
        for link, row, cost in zip(links, counters, costs, strict=True):
            points = [c.point if c.done else replace(c.point, stop=unfinished) for c in row if c.point.frames]
            curves.append(BerCurve(link=link, settings=settings, points=tuple(points), expected_seconds=cost))
        if progress is not None:
            progress(BerCurves(curves))
        return BerCurves(curves)

    with _halt_flag(cancel) as halt:
        results = ordered_map(lambda task: (task, task.run(halt)), _tasks(counters), workers, ahead=3)
        try:
            next_report = 0.0
            while not cancel.is_set() and not halt[0] and (result := next(results, None)):
                task, tally = result
                if tally is not None and not task.counter.done:
                    task.counter.add(len(task.frames), tally)
                    if progress is not None and time.monotonic() >= next_report:
                        report("running")
                        next_report = time.monotonic() + PROGRESS_SECONDS
        finally:
            halt[0] = 1  # blocks still in hand end at once
            results.close()
    return report("cancelled")
