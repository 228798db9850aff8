"""Run tasks on several cores and take their results in order.

Threads suffice because the numerical kernels release the interpreter lock. Results come in the order of
the tasks, so a caller that seeds each task by its index gets the same answer from any number of workers.
"""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import TypeVar

from core.model.errors import check_whole
from core.model.limits import MAX_WORKERS

Task = TypeVar("Task")
Result = TypeVar("Result")


def worker_count(workers: int | None = None) -> int:
    """`workers`, checked, or every core this process may use."""
    if workers is not None:
        check_whole("The number of workers", workers, 1, MAX_WORKERS)
        return workers
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MAX_WORKERS)


def ordered_map(
    function: Callable[[Task], Result], tasks: Iterable[Task], workers: int | None = None, ahead: int = 2
) -> Generator[Result, None, None]:
    """Like `map`, with at most `ahead` tasks per worker in hand, so `tasks` may be endless.

    Closing the generator drops the tasks not yet begun and waits for the others.
    """
    count = worker_count(workers)
    if count == 1:
        yield from map(function, tasks)
        return
    waiting = iter(tasks)
    pool = ThreadPoolExecutor(count, thread_name_prefix="conlab")
    try:
        pending: deque[Future[Result]] = deque(
            pool.submit(function, t) for t in islice(waiting, ahead * count)
        )
        while pending:
            while not pending[0].done():  # on Windows, Ctrl-C is not noticed during a wait with no end
                wait([pending[0]], 0.1)
            result = pending.popleft().result()
            pending.extend(pool.submit(function, t) for t in islice(waiting, 1))
            yield result
    finally:
        pool.shutdown(cancel_futures=True)
