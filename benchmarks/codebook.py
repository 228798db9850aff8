"""The joint codebook search: `python -m benchmarks.codebook`. Compilation is left out.

`python -m benchmarks.codebook mpa` simulates the gallery's codebooks beside the public files, which it reads
from the folder `codebooks` in CONLAB_REFERENCE_DIR.
"""

import os
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import psutil

from benchmarks.design import plain_start
from benchmarks.harness import load_baseline, print_markdown
from core.files import ReadOptions
from core.links.curves import BerSettings
from core.links.links import ScmaLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.effort import usable_workers, wall_seconds
from core.methods.joint.settings import CodebookSettings
from core.methods.multistart import design_codebook
from core.store import gallery
from core.store.sources import load_source

Row = tuple[str, ...]
SEEDS = 10
LARGEST = (
    CodebookSettings(m=16),
    CodebookSettings(graph="5x10", m=8),
    CodebookSettings(m=8, goal="downlink"),
    CodebookSettings(graph="5x10", goal="awgn"),
    CodebookSettings(m=16, goal="uplink"),
    CodebookSettings(graph="1111111", goal="downlink"),
)
# The file, MPA's iterations, the Eb/N0 to compare at, the errors to count, and two Eb/N0 near 10⁻⁵.
COMPARISONS = {
    "awgn": ("Huang_MED130", 10, 10, 5_000, (10.5, 11)),
    "downlink": ("NearOPT_downLink", 6, 22, 5_000, (24.5, 25.5)),
    "uplink": ("NearOPT_upLink", 6, 20, 80_000, ()),
}


def default_search() -> Iterator[Row]:
    """On two cores, against one core's time for a CCCP start at (2,16)."""
    runs = [design_codebook(CodebookSettings(seed=seed), workers=2) for seed in range(SEEDS)]
    seconds, meds = float(np.median([run.seconds for run in runs])), [run.score for run in runs]
    rivals = {"`paper_cccp`": plain_start} | (
        {"the baseline": b.cccp_start} if (b := load_baseline()) else {}
    )
    for name, rival in rivals.items():
        rival(2, 4, 0.5, 0)
        began = time.perf_counter()
        for seed in range(8):
            rival(2, 16, 0.5, seed)
        starts = seconds / ((time.perf_counter() - began) / 8)
        yield f"{min(meds):.4f} to {max(meds):.4f}", f"{seconds:.2f} s", f"{starts:.1f} of {name}"


def memory(seconds: float = 5.0) -> Iterator[Row]:
    """The peak over the first seconds of the largest searches, with as many workers as each may use here."""
    process = psutil.Process()
    for settings in LARGEST:
        cancel, peak = threading.Event(), 0
        search = threading.Thread(target=design_codebook, args=(settings,), kwargs={"cancel": cancel})
        search.start()
        threading.Timer(seconds, cancel.set).start()
        while search.is_alive():
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        yield (
            settings.title,
            str(usable_workers(settings)),
            f"{wall_seconds(settings):.0f} s",
            f"{peak / 1e6:.0f} MB",
        )


def against_public_files(folder: Path) -> Iterator[Row]:
    for goal, (file, iterations, ebn0_db, errors, near) in COMPARISONS.items():
        designs = (
            gallery.load(f"scma-{goal}-4x6-4"),
            load_source(str(folder / f"{file}.mat"), ReadOptions(variable="CB")),
        )
        links = [ScmaLink(build_codebook(design), goal, iterations) for design in designs]
        curves = simulate(links, BerSettings(ebn0_db=(ebn0_db,), min_errors=errors, max_bits=10**10))
        cells = [
            f"{p.ber:.2e} ± {(p.interval[1] - p.interval[0]) / 2:.1e}" for p in (c.points[0] for c in curves)
        ]
        gain = "–"
        if near:
            slopes = simulate(links, BerSettings(ebn0_db=near, min_errors=1500, max_bits=10**10))
            ours, theirs = (np.polyfit([np.log10(p.ber) + 5 for p in c.points], near, 1)[1] for c in slopes)
            gain = f"{ours:.2f} against {theirs:.2f} dB"
        yield (
            f"{goal}, {ebn0_db} dB",
            *cells,
            f"{1 - curves[0].points[0].ber / curves[1].points[0].ber:.1%}",
            gain,
        )


if __name__ == "__main__":
    if sys.argv[1:] == ["mpa"]:
        if "CONLAB_REFERENCE_DIR" not in os.environ:
            sys.exit("Set CONLAB_REFERENCE_DIR to the folder that holds the folder `codebooks`.")
        files = Path(os.environ["CONLAB_REFERENCE_DIR"]) / "codebooks"
        print_markdown(
            ["4×6, M = 4", "BER, ours", "the public file", "fewer errors", "Eb/N0 at 10⁻⁵"],
            against_public_files(files),
        )
    else:
        design_codebook(CodebookSettings(starts=1, hops=0))
        print_markdown(
            [f"Default search, MED over {SEEDS} seeds", "median time", "in CCCP starts"], default_search()
        )
        print_markdown(["Search", "workers", "forecast", "peak memory"], memory())
