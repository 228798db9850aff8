"""Computing rows on this computer's cores.

`ordered_map` would keep finished rows waiting behind a slow one, and its threads would keep a server from
closing until the sweep ends. These threads hand over each row as it ends, and end with the process.
"""

import queue
import threading
from collections.abc import Generator, Iterator

from core.kernels.workers import worker_count
from core.studies.sweep.row import Row
from core.studies.sweep.run import Run

TICK_SECONDS = 0.1


class LocalRunner:
    """Runs rows side by side.

    Parameters
    ----------
    workers : how many at once; by default, one for each core.
    """

    def __init__(self, workers: int | None = None) -> None:
        self.workers = worker_count(workers)

    def rows(self, runs: Iterator[Run], cancel: threading.Event) -> Generator[Row | None, None, None]:
        from core.studies.sweep.compute import compute_row  # numba is slow to import, and reading needs none

        ended: queue.Queue[Row | None] = queue.Queue(self.workers)
        taking = threading.Lock()

        def work() -> None:
            try:
                while not cancel.is_set():
                    with taking:
                        run = next(runs, None)
                    if run is None:
                        break
                    if row := compute_row(run, cancel):
                        ended.put(row)
            finally:
                ended.put(None)

        working = 0
        try:
            for _ in range(self.workers):
                threading.Thread(target=work, name="conlab-sweep-worker", daemon=True).start()
                working += 1
            while working:
                try:
                    row = ended.get(timeout=TICK_SECONDS)
                    working -= row is None
                except queue.Empty:
                    row = None
                yield row
        finally:
            if working:
                cancel.set()
            while working:
                working -= ended.get() is None
