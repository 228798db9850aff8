"""Choosing a design: `python -m benchmarks.choose [page] [listed] [code]`; with no word, all three."""

import math
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import Browser, sync_playwright

from benchmarks.dashboard import CONLAB, rerun_ms, rest, serving
from benchmarks.harness import print_markdown
from core import LinkSettings, ebn0_for_rate, information, load_source
from core.model.constellation import Constellation
from core.studies.ranking.confirm import confirming_runs
from core.studies.ranking.table import rank, stock
from core.studies.simulations import simulate_runs

Row = tuple[object, ...]

LISTED_DB = {32: 5.924, 64: 7.417, 128: 8.672, 256: 9.962}
"""Es / (K·N0) at which TU Eindhoven's best listed designs for K = 2 have a GMI of 0.8·log2 M in AWGN."""

_SENTENCE = "[data-testid=stAlert]"
_LINKS = [
    (2, LinkSettings(fading="slow", code_rate=0.75)),
    *((k, LinkSettings("rician", code_rate=rate)) for k in (2, 3) for rate in (None, 0.8)),
]


def page_times(browser: Browser, folder: Path) -> Iterator[Row]:
    """From a key press on the M slider to the sentence and the table of a ranking that is new."""
    (folder / "bare.py").write_text("import streamlit as st\nst.title('Bare')\n")
    bare = [sys.executable, "-m", "streamlit", "run", str(folder / "bare.py"), "--server.headless=true"]
    with serving(browser, [*bare, "--server.port"]) as (page, server, _):
        rest(page, server)
        bare_ms = rerun_ms(page)
    yield "Rerun of the one-line app", f"{bare_ms:.0f}", ""
    with serving(browser, CONLAB) as (page, server, _):
        root = page.url
        for k, link in _LINKS:
            page.goto(f"{root}compare?view=Ranking&K={k}&M=8&{urlencode(link.to_query())}")
            page.wait_for_selector(_SENTENCE)
            for m in (16, 32, 64):
                rest(page, server)
                began = time.perf_counter()
                page.get_by_role("slider", name="M, points").press("ArrowRight")
                page.wait_for_function(
                    """([where, size]) => [where, "table"].every(
                        (part) => document.querySelector(part)?.innerText.includes(size))""",
                    arg=[_SENTENCE, f"({k},{m})"],
                )
                taken = 1000 * (time.perf_counter() - began)
                yield f"({k},{m}), {link.label}", f"{taken:.0f}", f"{taken / bare_ms:.1f}"


def against_listed() -> Iterator[Row]:
    """With more samples than the search used to choose among its designs."""
    for m, listed_db in LISTED_DB.items():
        design, bits = load_source(f"gallery:gmi-2x{m}"), math.log2(m)
        assert isinstance(design, Constellation)
        ours_db = ebn0_for_rate(design, 0.8, samples=2**20) + 10 * math.log10(0.8 * bits / 2)
        gmi = information(design, listed_db - 10 * math.log10(bits / 2), samples=2**20).gmi
        yield m, listed_db, f"{ours_db:.3f}", f"{gmi - 0.8 * bits:+.3f}"


def with_the_code() -> Iterator[Row]:
    """At (2,16), plain QPSK, the paper's design and at rate 0.8 the three best, with blocks of 512 bits."""
    for channel, rate in (("awgn", 0.5), ("rayleigh", 0.5), ("rayleigh", 0.8)):
        ranking = rank([*stock((2, 16)).values()], LinkSettings(channel, code_rate=rate))
        best = ranking.entries[:3] if rate == 0.8 else ()
        for entry in filter(None, dict.fromkeys([*best, *map(ranking.first_made_by, ("qam", "cccp"))])):
            (run,) = confirming_runs(ranking, [entry])
            yield ranking.link.label, entry.name, entry.needed, run.needed(simulate_runs([run])[0])


if __name__ == "__main__":
    parts = sys.argv[1:] or ["page", "listed", "code"]
    if "page" in parts:
        with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
            path = shutil.which(os.environ.get("CONLAB_CHROMIUM", "chromium"))
            chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
            print_markdown(["new ranking", "ms", "reruns"], page_times(chromium, Path(scratch)))
    if "listed" in parts:
        print_markdown(["M", "listed SNR, dB", "our SNR, dB", "our lead, bits"], against_listed())
    if "code" in parts:
        print_markdown(["link", "design", "by GMI", "BLER 1%"], with_the_code())
