"""The dashboard in a real browser, against a one-line Streamlit app: `python -m benchmarks.dashboard`.

`--cold` also times the first start after installation, and `--quick` only checks that the benchmark runs.
"""

import os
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
from core.cli.warm_up import warm_up
from pages.shell.routes import PAGE_AT, ROUTES

Row = tuple[str, ...]
FIGURE = ".conlab-figure .point"
QUICK = "--quick" in sys.argv
REPEATS = 1 if QUICK else 5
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

# From a key press on a slider until the next design is painted and the page is at rest.
_WATCH = """() => {
    const title = () => document.querySelector(".conlab-overview[aria-label=Overview] h1")?.textContent;
    const before = title();
    const resting = () => document.querySelector("[data-test-script-state=notRunning]");
    window.took = new Promise(done => addEventListener("keydown", ({ timeStamp }) => {
        const look = () => title() && title() !== before && resting()
            ? setTimeout(() => done(performance.now() - timeStamp))
            : requestAnimationFrame(look);
        look();
    }, { once: true, capture: true }));
}"""


@contextmanager
def serving(
    browser: Browser, command: list[str], **settings: str
) -> Iterator[tuple[Page, psutil.Process, float]]:
    """A tab at a new server's first page, the server, and when its command was given."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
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
    while server.cpu_percent(0.3) > 10 or server.children():
        pass


def rerun_ms(page: Page) -> float:
    return statistics.median(page.evaluate(_RERUN) for _ in range(REPEATS))


def slide(page: Page, label: str, key: str) -> float:
    """Milliseconds from a key press on a slider to the picture. With reduced motion, that is the result."""
    page.evaluate(_WATCH)
    page.locator(f'input[aria-label^="{label},"]').press(key)
    return page.evaluate("took")


def timings(page: Page, server: psutil.Process) -> Iterator[tuple[str, float]]:
    root = page.url

    def visit(address: str) -> None:
        page.goto(root + address.replace("home", ""))
        rest(page, server)

    for address in () if QUICK else ("home", "design", "compare", "lessons"):
        visit(address)
        yield f"Rerun of {ROUTES[PAGE_AT[address]].title}", rerun_ms(page)
    visit("design?K=3&M=8&seed=1")


def memory(page: Page, server: psutil.Process) -> Row:
    """Whether the server grows as the slider moves to and fro."""
    sizes = []
    for key in ["ArrowRight"] if QUICK else (["ArrowRight"] * 5 + ["ArrowLeft"] * 5) * 5:
        slide(page, "λ", key)
        sizes.append(server.memory_info().rss / 1e6)
    first = sizes[:10][-1]
    return (
        "Memory after 10 and 50 slider moves",
        f"{first:.0f} MB, {sizes[-1]:.0f} MB",
        f"{sizes[-1] / first:.2f}×",
    )


def bare_app(browser: Browser, folder: Path) -> tuple[float, float]:
    """The seconds to the first page of a one-line app, and the milliseconds of its rerun."""
    (folder / "bare.py").write_text("import streamlit as st\nst.title('Bare')\n")
    bare = [sys.executable, "-m", "streamlit", "run", str(folder / "bare.py"), "--server.headless=true"]
    with serving(browser, [*bare, "--server.address=127.0.0.1", "--server.port"]) as (page, server, began):
        page.wait_for_selector("h1")
        seconds = time.perf_counter() - began
        rest(page, server)
        return seconds, rerun_ms(page)


def measure(browser: Browser, folder: Path) -> Iterator[Row]:
    bare_start, bare_rerun = bare_app(browser, folder)
    yield "One-line app: first page; rerun", f"{bare_start:.1f} s; {bare_rerun:.0f} ms", ""

    starts: dict[str, dict[str, str]] = (
        {"cold": {"NUMBA_CACHE_DIR": str(folder / "numba")}} if "--cold" in sys.argv else {}
    )
    for state, caches in [*starts.items(), ("warm", dict[str, str]())]:
        with serving(browser, CONLAB, **caches) as (page, server, began):
            page.wait_for_selector(FIGURE)
            seconds = time.perf_counter() - began
            yield f"Command to home page, {state} caches", f"{seconds:.1f} s", f"{seconds / bare_start:.1f}×"
            rest(page, server)
            yield f"Command to all solvers ready, {state} caches", f"{time.perf_counter() - began:.0f} s", ""
            if state == "warm":
                for what, milliseconds in timings(page, server):
                    yield what, f"{milliseconds:.0f} ms", f"{milliseconds / bare_rerun:.1f}×"
                yield memory(page, server)


if __name__ == "__main__":
    warm_up()  # so that the caches are warm, also in a new clone
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        path = shutil.which(os.environ.get("CONLAB_CHROMIUM", "chromium"))
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        print_markdown(["what", "measured", "ratio"], measure(chromium, Path(scratch)))
