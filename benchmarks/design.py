"""The optimisers at default settings: `python -m benchmarks.design`. Compilation is left out."""

import time
from collections.abc import Callable, Iterator

import numpy as np
import psutil

from benchmarks.harness import load_baseline, print_markdown
from core.analysis.metrics import measure, pair_distances
from core.cli.warm_up import warm_up
from core.methods.cccp.paper import paper_cccp
from core.methods.multistart import optimise
from core.methods.settings import DesignSettings
from core.store.published import PRINTED_ROUNDING, table_one

Row = tuple[str, ...]
STARTS = {(2, 16): (64, 8), (3, 16): (64, 8), (3, 64): (12, 1)}  # ours, the baseline's


def plain_start(k: int, m: int, lam: float, seed: int) -> None:
    """One start of the paper's algorithm, as `paper_cccp` states it."""
    settings = DesignSettings(k=k, m=m, engine="ecos", seed=seed)
    points = settings.algorithm.begin(settings, 0, None).trace().points[0]
    feasible = points / pair_distances(points).euclidean.min()
    list(
        paper_cccp(feasible, lam=lam, t_max=2 * np.linalg.norm(feasible), solver=settings.engine_used.upper())
    )


def speed(rival: Callable[[int, int, float, int], object]) -> Iterator[Row]:
    """In processor time, so that a library's extra threads count."""
    rival(2, 4, 0.5, 0)
    for (k, m), (many, few) in STARTS.items():
        began = time.process_time()
        optimise(DesignSettings(k=k, m=m, starts=many), workers=1)
        ours, began = (time.process_time() - began) / many, time.process_time()
        for seed in range(few):
            rival(k, m, 0.5, seed)
        theirs = (time.process_time() - began) / few
        yield f"{k}, {m}", f"{ours * 1000:,.1f} ms", f"{theirs * 1000:,.0f} ms", f"{theirs / ours:.0f}×"


def table() -> Iterator[Row]:
    for (k, m), row in table_one().items():
        cccp, beko = (optimise(DesignSettings(k=k, m=m, method=method)) for method in ("cccp", "beko"))
        ours = measure(cccp.design)
        shares = ours.med / row.med, ours.mpd / row.mpd, measure(beko.design).med / row.beko_med
        yield f"{k}, {m}", str(len(cccp.starts)), *(f"{s:.2%}" for s in shares), f"{cccp.seconds:.2f} s"


def direct() -> Iterator[Row]:
    for k, m in ((2, 16), (3, 16), (2, 64), (3, 64)):
        floor = table_one()[k, m].med - PRINTED_ROUNDING
        cases = (("med", 0.0), ("mpd", 0.0), ("mpd", floor), ("ber", 0.0), ("ber", floor))
        runs = (optimise(DesignSettings(k=k, m=m, method=method, min_med=least)) for method, least in cases)
        yield f"{k}, {m}", *(f"{run.seconds:.1f} s" for run in runs)


def largest_run() -> Iterator[Row]:
    process, began, seen = psutil.Process(), time.perf_counter(), []
    before = process.memory_info().rss
    optimise(
        DesignSettings(k=3, m=64),
        progress=lambda _: seen.append((time.perf_counter() - began, process.memory_info().rss)),
    )
    peak = max(size for _, size in seen)
    yield f"{seen[0][0]:.2f} s", f"{peak / 1e6:.0f} MB", f"{peak / before:.2f}×"


if __name__ == "__main__":
    warm_up()
    print_markdown(["Default (3,64): first report", "peak memory", "against idle"], largest_run())
    print_markdown(["K, M", "one start, fast", "`paper_cccp`", "faster by"], speed(plain_start))
    if baseline := load_baseline():
        print_markdown(["K, M", "one start, fast", "the baseline", "faster by"], speed(baseline.cccp_start))
    print_markdown(["K, M", "starts", "CCCP's MED", "CCCP's MPD", "Beko's MED", "CCCP's time"], table())
    print_markdown(["K, M", "med", "mpd", "mpd, floor", "ber", "ber, floor"], direct())
