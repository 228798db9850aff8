"""The dashboard in a real browser, against a one-line Streamlit app: `python -m benchmarks.dashboard`."""

import os
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import print_markdown
from pages.shell.routes import ROUTES

Row = tuple[str, ...]
FIGURE = ".conlab-figure .point"
CONLAB = [sys.executable, "-m", "core.cli", "app", "--no-browser", "--port"]

# From the request for a rerun until the page is at rest again, by the browser's clock.
_RERUN = """() => new Promise(done => {
    const app = document.querySelector("[data-testid=stApp]"), began = performance.now();
    new MutationObserver((_, watcher) => {
        if (app.dataset.testScriptState === "notRunning") {
            watcher.disconnect();
            done(performance.now() - began);
        }
    }).observe(app, { attributeFilter: ["data-test-script-state"] });
    const key = { key: "r", code: "KeyR", keyCode: 82, bubbles: true };
    for (const kind of ["keydown", "keyup"]) document.body.dispatchEvent(new KeyboardEvent(kind, key));
})"""


@contextmanager
def serving(
    browser: Browser, command: list[str], **settings: str
) -> Iterator[tuple[Page, psutil.Process, float]]:
    """A tab at a new server's first page, the server, and when its command was given."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(180_000)
    with tempfile.TemporaryDirectory() as home:
        began, environment = time.perf_counter(), os.environ | {"CONLAB_HOME": home} | settings
        server = psutil.Popen(
            [*command, str(port)], env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        try:
            while server.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.02)
            page.goto(f"http://127.0.0.1:{port}/", wait_until="commit")
            yield page, server, began
        finally:
            page.close()
            for process in [*server.children(recursive=True), server]:
                process.kill()


def rest(page: Page, server: psutil.Process) -> None:
    page.wait_for_selector("h1")
    while server.cpu_percent(1) > 10 or server.children():
        pass


def rerun_ms(page: Page) -> float:
    return statistics.median(page.evaluate(_RERUN) for _ in range(7))


def slide(page: Page, label: str, key: str, until: str = "[data-testid=stMetricValue]") -> float:
    """Seconds from a key press on a slider until the new page shows `until`."""
    before, began = page.locator("h1").inner_text(), time.perf_counter()
    page.get_by_role("slider", name=re.compile(f"^{label},")).press(key)
    page.wait_for_function(
        """([before, until]) => document.querySelector("h1").innerText !== before
            && document.querySelector(until)
            && document.querySelector("[data-test-script-state=notRunning]")""",
        arg=[before, until],
    )
    return time.perf_counter() - began


def measure(browser: Browser, folder: Path) -> Iterator[Row]:
    (folder / "bare.py").write_text("import streamlit as st\nst.title('Bare')\n")
    bare = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(folder / "bare.py"),
        "--server.headless=true",
        "--server.port",
    ]
    with serving(browser, bare) as (page, server, began):
        page.wait_for_selector("h1")
        bare_start = time.perf_counter() - began
        rest(page, server)
        bare_rerun = rerun_ms(page)
    yield "One-line app: first page; rerun", f"{bare_start:.1f} s; {bare_rerun:.0f} ms", ""

    caches = {"NUMBA_CACHE_DIR": str(folder / "numba")}
    for state in ("cold", "warm"):
        with serving(browser, CONLAB, **caches) as (page, server, began):
            page.wait_for_selector(FIGURE)
            seconds = time.perf_counter() - began
            yield (
                f"Command to home page with its picture, {state} caches",
                f"{seconds:.1f} s",
                f"{seconds / bare_start:.1f}×",
            )
            rest(page, server)
            yield (
                f"Command to all solvers ready, {state} caches",
                f"{time.perf_counter() - began - 1:.0f} s",
                "",
            )

    with serving(browser, CONLAB) as (page, server, _):
        root = page.url
        for address, route in ROUTES.items():
            page.goto(root + address.replace("home", ""))
            rest(page, server)
            milliseconds = rerun_ms(page)
            yield f"Rerun of {route.title}", f"{milliseconds:.0f} ms", f"{milliseconds / bare_rerun:.1f}×"
        for k, m in ((2, 4), (2, 8), (2, 16), (3, 8), (3, 16)):
            page.goto(f"{root}design?K={k}&M={m}&lambda=0.3")
            rest(page, server)
            seconds = statistics.median(slide(page, "λ", "ArrowRight") for _ in range(5))
            yield f"Slider to finished design at ({k},{m}), with Beko", f"{seconds:.2f} s", ""
        page.goto(f"{root}design?K=3&M=32")
        rest(page, server)
        seconds = slide(page, "M", "ArrowRight", '[aria-label="The run so far"] .point')
        yield "Slider to first picture at (3,64)", f"{seconds:.2f} s", ""

        page.goto(f"{root}design?M=8&lambda=0")
        rest(page, server)
        sizes = []
        for run in range(200):
            slide(page, "λ", "ArrowLeft" if run // 20 % 2 else "ArrowRight")
            sizes.append(server.memory_info().rss / 1e6)
        yield (
            "Memory after 20 and 200 designs",
            f"{sizes[19]:.0f} MB, {sizes[-1]:.0f} MB",
            f"{sizes[-1] / sizes[19]:.2f}×",
        )


if __name__ == "__main__":
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        path = shutil.which(os.environ.get("CONLAB_CHROMIUM", "chromium"))
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        print_markdown(["what", "measured", "ratio"], measure(chromium, Path(scratch)))
