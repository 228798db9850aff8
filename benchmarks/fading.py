"""The true error rate and the settings of real links, on one core: `python -m benchmarks.fading [PART …]`.

curve      the true curve against CONLAB_BASELINE, when that is set, and against the simulator
needed     the time to find the Eb/N0 that a design needs
settings   what each setting costs the simulator
gains      CCCP's gain over Gray QAM on each kind of link, computed and then simulated

Times are processor times. The runs that are compared take turns, and each keeps its best.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from benchmarks.harness import load_baseline, print_markdown
from core import (
    BerSettings,
    LinkSettings,
    ScmaLink,
    SingleUserLink,
    build_codebook,
    error_rate,
    load_source,
    simulate,
)
from core.analysis.required import required_ebn0
from core.links.coded import AnyLink, with_code
from core.methods.baselines import baseline
from core.model.constellation import Constellation, as_constellation
from core.studies.gains import Decibels, crossing, gain

CCCP = as_constellation(load_source("gallery:cccp-2x16"))
CURVE_DB = np.arange(0, 61, 3.0)
MARGIN = 0.03 * 2 * math.log(10) / 10  # ±0.03 dB, as a share of a BER that falls with diversity 2
SETTINGS: dict[str, dict[str, object]] = {
    "correlation": {"correlation": 0.9},
    "TDL-C": {"profile": "tdl-c"},
    "estimation error": {"estimation_error": 0.01},
    "line of sight": {"rice_factor": 5},
}
SLOW = LinkSettings(fading="slow", block=2048, code_rate=3 / 4)
LINKS = [
    LinkSettings("awgn"),
    LinkSettings(),
    LinkSettings(profile="tdl-a", delay_spread=30e-9, spacing=30e3),
    LinkSettings(correlation=0.9),
    LinkSettings(code_rate=1 / 2, block=2048),
    SLOW.replace(code_rate=1 / 2),
    SLOW,
]


def _seconds(runs: Sequence[Callable[[], object]], rounds: int = 5) -> list[float]:
    best = [math.inf] * len(runs)
    for _ in range(rounds + 1):  # the first may compile
        for index, run in enumerate(runs):
            start = time.process_time()
            run()
            best[index] = min(best[index], time.process_time() - start)
    return best


def _send(link: AnyLink, bits: int, ebn0_db: float = 16.0) -> Callable[[], object]:
    return partial(
        simulate, [link], BerSettings(ebn0_db=(ebn0_db,), min_errors=10**12, max_bits=bits), workers=1
    )


def _curve_rows() -> Iterator[list[str]]:
    ours = partial(error_rate, CCCP, CURVE_DB, precision=MARGIN)
    spread = np.std([math.log(error_rate(CCCP, 27, precision=MARGIN, seed=seed).ber) for seed in range(40)])
    (seconds,) = _seconds([ours])
    yield [
        f"{len(CURVE_DB)} points, to ±{1.96 * spread / MARGIN * 0.03:.3f} dB at 27 dB",
        f"{seconds * 1e3:.1f} ms",
        "",
    ]
    if other := load_baseline():
        trials = [math.log(other.rayleigh_ber(CCCP.points, 27, 5000, seed)[0]) for seed in range(40)]
        rays = round(5000 * (1.96 * float(np.std(trials)) / MARGIN) ** 2)
        seconds, theirs = _seconds([ours, partial(other.rayleigh_ber, CCCP.points, CURVE_DB, rays)], 3)
        yield [
            f"the baseline, to ±0.03 dB ({rays:,} rays)",
            f"{theirs * 1e3:.0f} ms",
            f"{theirs / seconds:.0f}×",
        ]
    link, bits = SingleUserLink(CCCP, "rayleigh"), 4 * 10**7
    (sending,) = _seconds([_send(link, bits)], 2)
    (point,) = simulate([link], BerSettings(ebn0_db=(20,), min_errors=3000), workers=1)[0].points
    errors = (1.96 / MARGIN) ** 2 * point.squared_errors / point.bit_errors  # errors come in bursts
    for ber in (1e-5, 1e-8):
        needed = errors / ber * sending / bits
        yield [
            f"one simulated point at {ber:.0e}, from its speed",
            f"{needed:,.0f} s",
            f"{needed / seconds:,.0f}×",
        ]


def curve() -> None:
    print_markdown(["the true curve of CCCP at (2,16)", "time", "against our whole curve"], _curve_rows())


def needed() -> None:
    links = [
        LinkSettings(),
        LinkSettings(correlation=0.9),
        LinkSettings(estimation_error=1e-4),
        SLOW.replace(block=None),
        SLOW.replace(channel="rician", block=None),
    ]

    def cell(design: Constellation, link: LinkSettings) -> str:
        required_ebn0(design.points * 2, link)  # compiles and draws the samples, but is cached apart
        start, found = time.process_time(), required_ebn0(design.points[::-1], link)
        return f"{(time.process_time() - start) * 1e3:,.0f} ms, ±{found.margin_db:.2f} dB"

    designs = [CCCP, baseline("rotated-qam", 12, 256)]
    rows = ([link.label, *(cell(design, link) for design in designs)] for link in links)
    print_markdown(["the Eb/N0 needed", "(2,16)", "(12,256)"], rows)


def _settings_rows() -> Iterator[list[str]]:
    single, codebook = baseline("rotated-qam", 3, 16), build_codebook(baseline("rotated-qam", 2, 4))
    makers: dict[str, Callable[..., AnyLink]] = {
        "ML at (3,16)": lambda **more: SingleUserLink(
            single, LinkSettings("rician" if "rice_factor" in more else "rayleigh", **more)
        ),
        "MPA, M = 4": lambda **more: ScmaLink(codebook, LinkSettings("uplink", **more)),
    }
    for (title, make), bits in zip(makers.items(), (12 * 10**6, 3 * 10**6), strict=True):
        plain, *others = _seconds([_send(make(**more), bits) for more in ({}, *SETTINGS.values())])
        coded = (with_code(make(code_rate=1 / 2, fading=speed)) for speed in ("fast", "slow"))
        fast, slow = _seconds([_send(link, 10**6) for link in coded])
        yield [title, *(f"{seconds / plain:.2f}×" for seconds in others), f"{slow / fast:.2f}×"]


def settings() -> None:
    print_markdown(["time against Rayleigh fading", *SETTINGS, "slow, with a code"], _settings_rows())


def _simulated(design: Constellation, link: LinkSettings) -> Decibels:
    """For a BER of 1e-5, or with the 5G code for a block error rate of 1%, in rising steps."""
    target, of, errors = (0.01, "bler", 500) if link.code_rate else (1e-5, "ber", 3000)
    step = 0.2 if link.code_rate and link.fading == "fast" else 1.0
    values, curves = [required_ebn0(design, link).db - step / 2], None
    while True:
        values.append(values[-1] + step)
        limits = BerSettings(
            ebn0_db=tuple(values), min_errors=errors, max_bits=10**9 if of == "ber" else 10**8
        )
        curves = simulate([SingleUserLink(design, link)], limits, resume=curves)
        if getattr(curves[0].points[-1], of) < target:
            return crossing(curves[0], target, of) or Decibels(math.nan)


def gains() -> None:
    designs = (CCCP, baseline("qam", 2, 16))
    rows = (
        [
            link.label,
            gain(*(Decibels(*required_ebn0(design, link)[:2]) for design in designs)),
            gain(*(_simulated(design, link) for design in designs)),
        ]
        for link in LINKS
    )
    print_markdown(["CCCP's gain over Gray QAM at (2,16)", "computed", "simulated"], rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (curve, needed, settings, gains)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"The parts are {', '.join(parts)}, not {', '.join(unknown)}.")
    for name in sys.argv[1:] or parts:
        parts[name]()
