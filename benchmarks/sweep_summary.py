"""The answer and the summary of 10,000 stored rows, in reruns: `python -m benchmarks.sweep_summary`.

A rerun is that of a one-line Streamlit app in the same browser. The rows are those of the example sweep,
repeated under further seeds, since computing new ones would change nothing that is timed.
"""

import os
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.dashboard import CONLAB, bare_app, rerun_ms, rest, serving
from benchmarks.harness import print_markdown
from core.studies.sweep import store
from core.studies.sweep.answer import answers
from core.studies.sweep.decision import Decision
from core.studies.sweep.need import Need
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.table import table_of

ROWS = 10_000


def stored_rows() -> Sweep:
    example = store.open_sweep(store.EXAMPLE)
    repeats = -(-ROWS // len(example.plan.cases))
    sweep = store.create_sweep(replace(example.plan, seeds=tuple(range(repeats))))
    with sweep.journal.path.open("wb") as file:
        for number, row in zip(range(1, sweep.plan.count + 1), cycle(example.journal.rows())):
            file.write(replace(row, number=number, seed=sweep.plan.place(number)[1]).to_line())
    return sweep


def milliseconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - began)


def timings(sweep: Sweep) -> Iterator[tuple[str, float]]:
    def summarise() -> object:
        decision = Decision(sweep.plan, table_of(sweep), Need(min_bits=1.5, max_papr=4))
        return answers(decision), decision.summary

    yield "Reading the rows from disk, and their summary", milliseconds(summarise)
    yield "The summary for another need", statistics.median(milliseconds(summarise) for _ in range(5))


def main() -> None:
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["CONLAB_HOME"] = home
        path = shutil.which(os.environ.get("CONLAB_CHROMIUM", "chromium"))
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        sweep, (_, bare) = stored_rows(), bare_app(browser, Path(home))
        times = [*timings(sweep)]
        with serving(browser, CONLAB, CONLAB_HOME=home) as (page, server, _):
            page.goto(f"{page.url}sweep?min_bits=1.5")
            rest(page, server)
            times.append(("Rerun of the Sweep page, with its answer, chart and summary", rerun_ms(page)))
    rows = [(name, f"{ms:.0f}", f"{ms / bare:.1f}") for name, ms in [("Bare rerun", bare), *times]]
    print_markdown([f"{sweep.plan.count:,} rows", "ms", "Reruns"], rows)


if __name__ == "__main__":
    main()
