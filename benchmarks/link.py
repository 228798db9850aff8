"""Whole links on one core, for each instruction set: `python -m benchmarks.link [--quick]`.

They are timed against the project's plain NumPy link, and against CONLAB_BASELINE when that is set. The runs
that are compared take turns, and each keeps its best time. Compilation is left out. A processor with AVX-512
is measured again with numba restricted to AVX2; NumPy keeps all its instructions.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import psutil

from benchmarks.harness import load_baseline, print_markdown
from core.kernels.lanes import INSTRUCTION_SET, WIDE
from core.kernels.workers import worker_count
from core.links.curves import BerSettings, ebn0_at
from core.links.links import Link, ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.links.soft import bit_llrs, decide, transmit
from core.methods.baselines import baseline

QUICK = "--quick" in sys.argv  # only shows that the benchmark runs
EBN0_DB = 16.0
ROUNDS = 1 if QUICK else 5
FRAMES = {  # compiled, plain, baseline
    4: (600_000, 1_000, 10_240),
    8: (150_000, 256, 1_536),
    16: (30_000, 64, 256),
    "ml": (12_000_000, 80_000, 409_600),
}
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1")
AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx,+avx2,+fma,+bmi,+bmi2,+popcnt,+sse4.2"}

Run = Callable[[], tuple[int, int]]  # gives bit errors and bits


def _uplink(m: int, name: str = "rotated-qam", rice_factor: float = 0, antennas: int = 1) -> ScmaLink:
    codebook = build_codebook(baseline(name, 2, m), rice_factor=rice_factor)
    return ScmaLink(codebook, "uplink", rice_factor=rice_factor, antennas=antennas)


def _single(channel: str = "rayleigh", antennas: int = 1) -> SingleUserLink:
    return SingleUserLink(baseline("rotated-qam", 3, 16), channel, antennas=antennas)


def _settings(link: Link, frames: int, ebn0_db: float = EBN0_DB) -> BerSettings:
    bits = max(1, frames // 20 if QUICK else frames) * link.bits_per_frame
    return BerSettings(ebn0_db=(ebn0_db,), min_errors=10**12, max_bits=bits)


def _compiled(link: Link, frames: int, workers: int = 1, ebn0_db: float = EBN0_DB) -> tuple[int, int]:
    (point,) = simulate([link], _settings(link, frames, ebn0_db), workers=workers)[0].points
    return point.bit_errors, point.bits


def _plain(link: Link, frames: int) -> tuple[int, int]:
    sent, gains, received = transmit(link, EBN0_DB, frames, np.random.default_rng(0))
    wrong = sent ^ decide(bit_llrs(link, EBN0_DB, received, gains))
    return int(np.bitwise_count(wrong).sum()), frames * link.bits_per_frame


def _race(*runs: Run) -> list[tuple[float, float]]:
    """Bits per second and BER of each run."""
    best = [(0.0, 0.0)] * len(runs)
    for _ in range(ROUNDS):
        for index, run in enumerate(runs):
            start = time.perf_counter()
            errors, bits = run()
            best[index] = max(best[index], (bits / (time.perf_counter() - start), errors / bits))
    return best


def _speeds() -> Iterator[list[str]]:
    other = load_baseline()
    for size, (frames, plain_frames, other_frames) in FRAMES.items():
        link: Link = _uplink(size) if isinstance(size, int) else _single()
        _compiled(link, 1)
        runs: list[Run] = [partial(_compiled, link, frames), partial(_plain, link, plain_frames)]
        if other:
            errors = other.ml_errors if size == "ml" else other.mpa_errors
            runs.append(partial(errors, link.design.points, EBN0_DB, "rayleigh", other_frames))
        (rate, ber), *slower = _race(*runs)
        ratios = [f"{rate / theirs:.0f}× (BER {their_ber:.1e})" for theirs, their_ber in slower]
        title = "ML at (3,16)" if size == "ml" else f"MPA, M = {size}"
        yield [title, f"{rate / link.bits_per_frame:,.0f}", f"{ber:.2e}", *ratios, "not set"][:5]


def _channel_costs() -> Iterator[list[str]]:
    for title, frames, links in (
        ("MPA, M = 4", 300_000, [_uplink(4), _uplink(4, rice_factor=5), _uplink(4, antennas=2)]),
        ("ML at (3,16)", 6_000_000, [_single(), _single("rician"), _single(antennas=2)]),
    ):
        rayleigh, *rates = (rate for rate, _ in _race(*(partial(_compiled, link, frames) for link in links)))
        yield [title, *(f"{rayleigh / rate:.2f}×" for rate in rates)]


def _instruction_set() -> None:
    print(f"### {INSTRUCTION_SET}\n")
    print_markdown(["link", "frames/s", "BER", "against plain NumPy", "against the baseline"], _speeds())
    print_markdown(["time against Rayleigh fading", "Rice factor 5", "two antennas"], _channel_costs())
    max_log = ScmaLink(_uplink(8).codebook, "downlink", 6, "max-log")
    links = [_single(), _single("rician", 2), _uplink(2, "repeated-psk"), _uplink(4), _uplink(16), max_log]
    links.append(_uplink(4, "chen", 5, 2))
    counts = [_compiled(link, 50_000, ebn0_db=0)[0] for link in links]
    print(f"Seeded bit errors of seven links, which should not depend on the instruction set: {counts}\n")


def _peak_megabytes(link: Link, frames: int) -> float:
    """The most resident memory of the process, sampled at every progress report."""
    process, seen = psutil.Process(), []
    simulate(
        [link], _settings(link, frames), workers=1, progress=lambda _: seen.append(process.memory_info().rss)
    )
    return max(seen) / 2**20


def _scaling() -> Iterator[tuple[str, str]]:
    link = _uplink(4)
    short, long = _peak_megabytes(link, 10**6), _peak_megabytes(link, 10**7)
    yield "memory at ten times the bits", f"{long:.1f} MB against {short:.1f} MB"
    if worker_count() > 1:
        two, one = (rate for rate, _ in _race(*(partial(_compiled, link, 2 * 10**6, n) for n in (2, 1))))
        yield "two cores against one", f"{two / one:.2f}×"
    links = [_uplink(4, name) for name in ("star-qam", "chen", "rotated-qam", "repeated-qam")]
    start = time.perf_counter()
    curves = simulate(links, BerSettings(ebn0_db=tuple(range(0, 25, 2)), max_bits=10**5 if QUICK else 10**8))
    seconds, passed = time.perf_counter() - start, sum(ebn0_at(curve, 1e-4) is not None for curve in curves)
    result = f"{seconds:.1f} s on {worker_count()} cores; {passed} of them pass a BER of 1e-4"
    yield "four designs from 0 to 24 dB, 200 errors a point", result


def main() -> None:
    if "--child" in sys.argv:
        return _instruction_set()
    command = [sys.executable, "-m", "benchmarks.link", "--child", *sys.argv[1:]]
    subprocess.run(command, env=os.environ | ONE_THREAD, check=True)
    if WIDE:
        with tempfile.TemporaryDirectory() as cache:
            subprocess.run(
                command, env=os.environ | ONE_THREAD | AVX2 | {"NUMBA_CACHE_DIR": cache}, check=True
            )
    print_markdown(["uplink MPA, M = 4", "measured"], _scaling())


if __name__ == "__main__":
    main()
