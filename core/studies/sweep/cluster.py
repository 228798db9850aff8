"""Computing rows on a Dask cluster. Rows come back to this process, which alone writes the sweep."""

import logging
import queue
import threading
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from core.model.errors import InputError
from core.studies.sweep.local import TICK_SECONDS
from core.studies.sweep.row import Row
from core.studies.sweep.run import Run

CONNECT_SECONDS = 5.0
_AHEAD = 4  # runs handed out for each thread of the cluster


@contextmanager
def connect(address: str) -> Iterator["ClusterRunner"]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            'A scheduler needs the cluster extra: pip install "constellation-lab[cluster]".'
        ) from error
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("The scheduler's address must look like tcp://127.0.0.1:8786, and it is empty.")
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)  # it logs a traceback for each fault that we report in a sentence
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:  # of many kinds, by the address and by what answers there
            raise InputError(
                f"No Dask scheduler answers at {address!r:.80}; its address looks like tcp://127.0.0.1:8786."
            ) from error
        try:
            yield ClusterRunner(client, address)
        finally:
            with suppress(Exception):  # closing a lost connection must not hide why it was lost
                client.close(timeout=CONNECT_SECONDS)
    finally:
        logger.setLevel(level)


class ClusterRunner:
    """Dask runs again whatever a lost worker had in hand. Workers may join at any time.

    Parameters
    ----------
    client, address : a Dask client, and the address of its scheduler.
    """

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    @property
    def workers(self) -> int:
        try:
            return sum(self._client.nthreads().values())
        except Exception as error:
            raise self._lost() from error

    def rows(self, runs: Iterator[Run], cancel: threading.Event) -> Generator[Row | None, None, None]:
        from core.studies.sweep.compute import compute_row  # numba is slow to import, and reading needs none

        ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        pending: dict[Any, Run] = {}  # dropping a future cancels it
        room, handed_out = _AHEAD * max(1, self.workers), 0
        while not (cancel.is_set() and ended.empty()):
            if self._client.status != "running":
                raise self._lost()
            for run in islice(runs, 0 if cancel.is_set() else max(0, room - len(pending))):
                try:
                    future = self._client.submit(compute_row, run, pure=False)
                except Exception as error:
                    raise self._lost() from error
                future.add_done_callback(ended.put)
                pending[future] = run
                handed_out += 1
            if not pending:
                return
            if handed_out >= room:
                room, handed_out = _AHEAD * max(1, self.workers), 0
            try:
                future = ended.get(timeout=TICK_SECONDS)
            except queue.Empty:
                yield None
            else:
                yield self._result(future, pending.pop(future))

    def _result(self, future: Any, run: Run) -> Row:
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            return Row.failure(run, "Every worker that tried this run died, perhaps for lack of memory.")
        except Exception as error:  # `compute_row` raises nothing, so the fault is the cluster's
            if future.status != "error":
                raise self._lost() from error
            raise InputError(
                "The scheduler and every worker need this release of Constellation Lab, "
                f"and one answered {' '.join(repr(error).split()):.120}."
            ) from error

    def _lost(self) -> InputError:
        return InputError(
            f"The scheduler at {self._address!r:.80} stopped answering; the finished rows are kept."
        )
