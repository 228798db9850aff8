"""Peak memory of 10,000 small sweep rows against 1,000, on Linux or macOS: `python -m benchmarks.sweep`."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import print_markdown

SIZES = (1_000, 10_000)
CASES = ["-K", "2", "-M", "4", "--lambda", "0.1:0.1:1", "--starts", "1"]
CASE_COUNT = 10


def measure(rows: int) -> tuple[float, float, float]:
    """Peak resident MB, seconds and MB on disk, of a process that does nothing else."""
    with tempfile.TemporaryDirectory() as home:
        command, environment = [sys.executable, "-m", "core.cli", "sweep"], os.environ | {"CONLAB_HOME": home}
        words = [*command, *CASES, "--seeds", f"1:{rows // CASE_COUNT}", "--json"]
        began = time.perf_counter()
        process = subprocess.Popen(words, env=environment, stdout=subprocess.DEVNULL)
        _, _, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        (sweep,) = json.loads(subprocess.check_output([*command, "list", "--json"], env=environment))
        if (sweep["done"], sweep["failed"]) != (rows, 0):
            sys.exit(f"Of {rows} rows, {sweep['done']} were stored and {sweep['failed']} failed.")
        disk = sum(path.stat().st_size for path in Path(home).rglob("rows.jsonl"))
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), seconds, disk / 2**20


def lines() -> Iterator[list[str]]:
    measure(CASE_COUNT)  # compiling takes more memory than any sweep, so it is done first
    first = None
    for rows in SIZES:
        peak, seconds, disk = measure(rows)
        first = first or peak
        yield [f"{rows:,}", f"{peak:.1f}", f"{peak / first:.3f}", f"{seconds:.1f}", f"{disk:.1f}"]


if __name__ == "__main__":
    print_markdown(["Rows", "Peak MB", f"Ratio to {SIZES[0]:,} rows", "Seconds", "MB on disk"], lines())
