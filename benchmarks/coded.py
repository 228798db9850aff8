"""The coded link against plain batched NumPy and against Sionna: `python -m benchmarks.coded`.

Each side runs the whole link on one core: random bits, the encoder, Gray QPSK, AWGN, exact LLRs and at most
20 iterations of sum-product decoding. Sionna is included if CONLAB_SIONNA_PYTHON names a Python that has it.
"""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.harness import print_markdown
from core import BerSettings, Constellation, SingleUserLink, simulate
from core.links.code import plain
from core.links.code.layout import DEFAULT_ITERATIONS
from core.links.code.ldpc import LdpcCode
from core.links.coded import CodedLink

QPSK = SingleUserLink(Constellation(np.array([[1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]])), "awgn")
CASES = ((1 / 2, 512, 1.5), (0.8, 2048, 3.0), (1 / 3, 8448, 0.5))  # rate, block, Eb/N0 in dB

Counts = tuple[float, float, float]
"""Blocks, block errors and CPU seconds."""


def fast(code: LdpcCode, ebn0_db: float, seconds: float) -> Counts:
    link = CodedLink(QPSK, code.code_rate, code.block)
    simulate([link], BerSettings(ebn0_db=(ebn0_db,), max_bits=1), workers=1)  # compiles
    bits = code.block * max(1, round(seconds / link.seconds_per_frame))
    start = time.process_time()
    (curve,) = simulate([link], BerSettings(ebn0_db=(ebn0_db,), min_errors=10**12, max_bits=bits), workers=1)
    return curve.points[0].blocks, curve.points[0].block_errors, time.process_time() - start


def plain_numpy(code: LdpcCode, ebn0_db: float, seconds: float) -> Counts:
    """Gray QPSK is two BPSK channels. The encoder's matrices are made before the clock starts."""
    random, batch = np.random.default_rng(0), max(4, 2**15 // code.block)
    mean = 4 * code.rate * 10 ** (ebn0_db / 10)
    plain.codewords(code, np.zeros((1, code.block), dtype=np.uint8))
    blocks, errors, start = 0, 0, time.process_time()
    while not blocks or time.process_time() - start < seconds:
        information = random.integers(2, size=(batch, code.block), dtype=np.uint8)
        signs = 1 - 2.0 * plain.codewords(code, information)[:, code.sent]
        decided = plain.decode(code, mean * signs + np.sqrt(2 * mean) * random.standard_normal(signs.shape))
        blocks, errors = blocks + batch, errors + (decided != information).any(axis=1).sum()
    return blocks, errors, time.process_time() - start


def sionna(code: LdpcCode, ebn0_db: float, seconds: float) -> Counts:
    arguments = map(str, (code.block, code.length, ebn0_db, seconds, DEFAULT_ITERATIONS))
    command = [
        os.environ["CONLAB_SIONNA_PYTHON"],
        str(Path(__file__).with_name("coded_sionna.py")),
        *arguments,
    ]
    try:
        output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        sys.exit("CONLAB_SIONNA_PYTHON must name a Python that can import Sionna 2.")
    blocks, errors, spent = map(float, output.split()[-3:])
    return blocks, errors, spent


def rows(seconds: float, cases: int) -> Iterator[list[str]]:
    sides: dict[str, Callable[[LdpcCode, float, float], Counts]] = {"ours": fast, "plain NumPy": plain_numpy}
    if "CONLAB_SIONNA_PYTHON" in os.environ:
        sides["Sionna"] = sionna
    for rate, block, ebn0_db in CASES[:cases]:
        code, speeds = LdpcCode(rate, block, 2), []
        for name, run in sides.items():
            blocks, errors, spent = run(code, ebn0_db, seconds)
            speeds.append(blocks * block / spent)
            yield [
                f"{block:,} in {code.length:,} at {ebn0_db:g} dB",
                name,
                f"{errors / blocks:.1e} ({errors:,.0f} of {blocks:,.0f})",
                f"{speeds[-1] / 1e6:.3g}",
                f"{speeds[0] / speeds[-1]:,.0f}×",
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3.0, help="CPU time for each row")
    parser.add_argument("--cases", type=int, default=len(CASES), help="how many of the codes to run")
    options = parser.parse_args()
    with threadpool_limits(1):
        header = ["information bits", "link", "BLER", "information Mbit/s", "our speed"]
        print_markdown(header, rows(options.seconds, options.cases))


if __name__ == "__main__":
    main()
