"""The overview in a real browser, against a rerun of a one-line app: `python -m benchmarks.overview`.

Times run from the browser's input event until the frame that shows its result has been painted.
"""

import os
import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.dashboard import CONLAB, REPEATS, Row, bare_app, rest, serving, slide
from benchmarks.harness import print_markdown
from core.cli.warm_up import warm_up

_MOVES = 90

# Notes, for each move that changed the figures, when it was made and when its frame was done.
_RECORD = """() => {
    const figures = () => document.querySelector(".conlab-overview [role=status]").textContent;
    let before = figures();
    window.painted = [];
    onpointermove = ({ timeStamp }) => requestAnimationFrame(() => setTimeout(() => {
        if (figures() !== before) painted.push([timeStamp, performance.now()]);
        before = figures();
    }));
}"""

# Moves the pointer once in every frame, which Playwright's own mouse is too slow to do.
_FRAMES = """async ([x, y, count]) => {
    const frame = () => new Promise(requestAnimationFrame), began = await frame();
    for (let n = 0; n < count; n++) {
        const place = { clientX: x + 25 * Math.cos(n / 9), clientY: y + 25 * Math.sin(n / 9) };
        dispatchEvent(new PointerEvent("pointermove", { ...place, pointerId: 1, buttons: 1 }));
        await frame();
    }
    return (1000 * count) / (await frame() - began);
}"""


def _box(page: Page, role: str, name: str) -> tuple[float, float, float]:
    """The left edge, the middle height and the width of a part."""
    box = page.get_by_role(role, name=name).first.bounding_box()  # type: ignore[arg-type]
    assert box
    return box["x"], box["y"] + box["height"] / 2, box["width"]


def _dragged_ms(page: Page, x: float, y: float, step: float) -> float:
    """The median delay of a drag from x, y, over and over in seven steps. The button is left down."""
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate(_RECORD)
    for number in range(_MOVES):
        page.mouse.move(x + step * (number % 7), y)
        page.wait_for_timeout(25)
    return statistics.median(end - start for start, end in page.evaluate("painted"))


def measure(browser: Browser, folder: Path) -> Iterator[Row]:
    rerun = bare_app(browser, folder)[1]

    def row(what: str, milliseconds: float) -> Row:
        return what, f"{milliseconds:.0f} ms", f"{milliseconds / rerun:.2f}×"

    yield row("Rerun of a one-line app", rerun)
    with serving(browser, CONLAB) as (page, server, _):
        root = page.url

        def visit(query: str) -> None:
            page.goto(f"{root}design?{query}")
            page.wait_for_selector('.conlab-overview[aria-label="Overview"] .point')
            rest(page, server)

        for k, m in ((2, 16), (3, 64)):
            visit(f"K={k}&M={m}")
            x, y, _ = _box(page, "button", "Point 5, dimension 1")
            delay = _dragged_ms(page, x + 2, y, 4)
            yield row(f"Move of a point to the picture at ({k},{m})", delay)
            yield (
                f"Frames a second while dragging at ({k},{m})",
                f"{page.evaluate(_FRAMES, [x, y, 240]):.0f}",
                "",
            )
            page.mouse.up()
            visit(f"K={k}&M={m}")
            x, y, width = _box(page, "slider", "λ")
            delay = _dragged_ms(page, x + 20, y, width / 7)
            yield row(f"Move of λ to the picture at ({k},{m})", delay)
            page.mouse.up()
        visit("K=3&M=16&seed=1")  # no run with this seed is stored
        for state, key in (("computed", "ArrowRight"), ("cached", "ArrowLeft")):
            delay = statistics.median(slide(page, "λ", key) for _ in range(REPEATS))
            yield row(f"Move of λ to a {state} design at (3,16)", delay)


if __name__ == "__main__":
    warm_up()
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        path = shutil.which(os.environ.get("CONLAB_CHROMIUM", "chromium"))
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        print_markdown(["what", "measured", "ratio"], measure(chromium, Path(scratch)))
