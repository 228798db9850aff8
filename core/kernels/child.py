"""Call a function in a child process, for libraries that must not share ours.

ECOS and OSQP each replace the process's Ctrl-C handler while they solve, do not put it back when two threads
solve at once, and print to stdout. A damaged .mat file can crash or hang its parser. A child has its own
process group, so Ctrl-C never reaches it. It is started by hand because `multiprocessing` would run the
dashboard's script again.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

_idle: dict[str, list[Any]] = defaultdict(list)


def _spawn() -> Any:
    folders = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(folders), "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    atexit.register(_end, child)
    return child


def _end(child: Any) -> None:
    child.kill()
    child.wait()


def call_in_child(function: Callable[..., Result], *arguments: Any, seconds: float = 1e6) -> Result | None:
    """The function's result, or None if the child died or took more than `seconds`.

    A child serves the functions of one module, and one thread at a time.
    """
    idle = _idle[function.__module__]
    try:
        child = idle.pop()
    except IndexError:
        child = _spawn()
    watchdog = threading.Timer(seconds, child.kill)
    watchdog.daemon = True
    watchdog.start()
    try:
        pickle.dump((function, arguments), child.stdin)
        child.stdin.flush()
        result = pickle.load(child.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        _end(child)
        return None
    finally:
        watchdog.cancel()
    idle.append(child)
    return result


def _serve() -> None:
    """Answer calls until the parent closes the pipe. What libraries print goes to stderr."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while sys.stdin.buffer.peek():  # type: ignore[union-attr]
        function, arguments = pickle.load(sys.stdin.buffer)
        pickle.dump(function(*arguments), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
