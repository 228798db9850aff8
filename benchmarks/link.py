"""Whole links against the baseline: `python -m benchmarks.link`.

Both sides run in turn, several times, and each keeps its best time. Compilation is left out.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from types import ModuleType

import psutil
from threadpoolctl import threadpool_limits

from benchmarks.harness import load_baseline, print_markdown
from core.kernels.workers import worker_count
from core.links.curves import BerCurve, BerSettings, ebn0_at
from core.links.links import Link, ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.baselines import baseline

EBN0_DB = 16.0
ITERATIONS = 6
ROUNDS = 5
MPA_FRAMES = {4: (1_500_000, 30_000), 8: (400_000, 5_000), 16: (80_000, 800)}  # ours, the baseline's
ML_SYMBOLS = (20_000_000, 1_000_000)
COMPARED = ("star-qam", "chen", "rotated-qam", "repeated-qam")
TARGET_BER = 1e-4

Row = tuple[str, str, str, str]


def _uplink(name: str, m: int) -> ScmaLink:
    return ScmaLink(build_codebook(baseline(name, 2, m)), "uplink", ITERATIONS)


def _settings(link: Link, frames: int) -> BerSettings:
    return BerSettings(ebn0_db=(EBN0_DB,), min_errors=10**12, max_bits=frames * link.bits_per_frame)


def _send(link: Link, frames: int, workers: int = 1) -> tuple[int, int]:
    """Bit errors and bits, as the baseline gives them."""
    (point,) = simulate([link], _settings(link, frames), workers=workers)[0].points
    return point.bit_errors, point.bits


def _race(*runs: Callable[[], tuple[int, int]]) -> list[tuple[float, float]]:
    """Bits per second and BER of each run."""
    best = [(0.0, 0.0)] * len(runs)
    for _ in range(ROUNDS):
        for index, run in enumerate(runs):
            start = time.perf_counter()
            errors, bits = run()
            best[index] = max(best[index], (bits / (time.perf_counter() - start), errors / bits))
    return best


def _against(title: str, link: Link, frames: int, plain: Callable[[], tuple[int, int]]) -> Row:
    _send(link, 1)
    results = _race(partial(_send, link, frames), plain)
    ours, theirs = (f"{rate / link.bits_per_frame:,.0f} frames/s, BER {ber:.2e}" for rate, ber in results)
    return title, ours, theirs, f"{results[0][0] / results[1][0]:.0f}×"


def _peak_megabytes(link: Link, frames: int) -> float:
    """The most resident memory of the process, sampled at every progress report."""
    process, samples = psutil.Process(), []
    simulate(
        [link],
        _settings(link, frames),
        workers=1,
        progress=lambda _: samples.append(process.memory_info().rss),
    )
    return max(samples) / 2**20


def _rows(plain: ModuleType) -> Iterator[Row]:
    for m, (frames, plain_frames) in MPA_FRAMES.items():
        link = _uplink("rotated-qam", m)
        run = partial(plain.mpa_errors, link.codebook.points, EBN0_DB, "rayleigh", plain_frames, ITERATIONS)
        yield _against(f"MPA, M = {m}", link, frames, run)

    design = baseline("rotated-qam", 3, 16)
    run = partial(plain.ml_errors, design.points, EBN0_DB, "rayleigh", ML_SYMBOLS[1])
    yield _against("ML in Rayleigh at (3,16)", SingleUserLink(design, "rayleigh"), ML_SYMBOLS[0], run)

    link, frames = _uplink("rotated-qam", 4), MPA_FRAMES[4][0]
    if worker_count() > 1:
        two, one = (rate for rate, _ in _race(*(partial(_send, link, 4 * frames, cores) for cores in (2, 1))))
        rates = [f"{rate / link.bits_per_frame:,.0f} frames/s" for rate in (two, one)]
        yield "two cores against one, MPA, M = 4", rates[0], rates[1], f"{two / one:.2f}×"

    short, long = _peak_megabytes(link, frames), _peak_megabytes(link, 10 * frames)
    yield "memory at ten times the bits", f"{long:.1f} MB", f"{short:.1f} MB", f"{long / short:.2f}×"


def _comparison() -> tuple[str, str]:
    """What a class waits for: four curves from 0 dB until all have passed the target, on all cores."""
    links = [_uplink(name, 4) for name in COMPARED]
    settings = BerSettings(ebn0_db=tuple(range(0, 25, 2)), min_errors=200, max_bits=10**8)
    start = time.perf_counter()
    curves: tuple[BerCurve, ...] = simulate(links, settings)
    seconds = time.perf_counter() - start
    crossings = [ebn0_at(curve, TARGET_BER) for curve in curves]
    reached = ", ".join(
        f"{link.design.name} {'not reached' if crossing is None else f'{crossing:.1f} dB'}"
        for link, crossing in zip(links, crossings, strict=True)
    )
    return f"{seconds:.1f} s on {worker_count()} cores", reached


def main() -> None:
    plain = load_baseline()
    with threadpool_limits(1):
        print_markdown(["what", "measured", "against", "ratio"], _rows(plain))
        header = ["four designs, M = 4, 0:2:24 dB, 200 errors a point", f"Eb/N0 at BER {TARGET_BER:.0e}"]
        print_markdown(header, [_comparison()])


if __name__ == "__main__":
    main()
