"""Journey 5: start a sweep, reload, find it still going; restart the server, resume it."""

import re
from urllib.parse import parse_qs, urlparse

import pandas as pd
from playwright.sync_api import expect

from core.studies.sweep.compute import compute_row
from core.studies.sweep.store import open_sweep
from tests.browser.steps import above_the_fold

NAME = "../=1+1 ![a](b) <b>"


def rows_shown(page, state):
    text = page.get_by_text(re.compile(rf"^{state}: [1-9]")).inner_text()
    return int(text.split()[1].replace(",", ""))


def cell(page, column, line):
    """The grid is a canvas; this is the copy that it keeps for screen readers."""
    return page.get_by_test_id(f"glide-cell-{column}-{line}")


def click_grid(page, x, line):
    """Line -1 is the heading."""
    box = page.get_by_test_id("stDataFrame").bounding_box()
    page.mouse.click(box["x"] + x, box["y"] + 35 * line + 52, delay=50)


def download(page, label):
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").first.click()
    with page.expect_download() as started:
        page.get_by_test_id("stPopoverBody").get_by_role("button", name=label).click()
    page.keyboard.press("Escape")
    return started.value


def test_a_sweep_survives_a_reload_and_a_restart(new_server, new_tab):
    server = new_server()
    page = new_tab(f"{server.url}/sweep?form=2&view=Table&ms=4,8&methods=CCCP&run_starts=16")
    page.get_by_role("spinbutton", name="Repeats").fill("2000")  # far more than the test will wait for
    page.keyboard.press("Enter")
    expect(page.get_by_text(re.compile(r"^24,000 runs, about"))).to_be_visible()
    page.get_by_role("button", name="Start sweep").click()
    before = rows_shown(page, "Running")
    sweep = open_sweep(parse_qs(urlparse(page.url).query)["sweep"][0])

    page.reload()
    expect(page.get_by_text(re.compile(r"^Running: .* left\."))).to_be_visible()
    page.wait_for_function("n => +document.body.innerText.match(/Running: (\\d+)/)?.[1] > n + 2", arg=before)
    click_grid(page, 200, 1)
    expect(page.get_by_text(re.compile(r"^Run \d+, CCCP"))).to_be_visible()
    page.get_by_role("button", name="Close").click()
    expect(page).not_to_have_url(re.compile("run="))
    seen, address = rows_shown(page, "Running"), page.url
    page.close()

    server.stop()
    kept = list(sweep.journal.rows())
    server.start()
    page = new_tab(address)
    assert rows_shown(page, "Stopped") == len(kept) >= seen
    page.get_by_role("button", name="Resume").click()
    page.wait_for_function(
        "n => +document.body.innerText.match(/Running: (\\d+)/)?.[1] > n + 4", arg=len(kept)
    )
    page.get_by_role("button", name="Stop").click()
    total = rows_shown(page, "Stopped")

    rows = list(sweep.journal.rows())
    assert len(rows) == total == sweep.journal.path.read_bytes().count(b"\n")
    assert all(row in rows for row in kept)
    assert rows == [compute_row(sweep.plan.run(row.number)) for row in rows]
    assert list(pd.read_csv(download(page, "CSV").path())["Run"]) == [row.number for row in rows]


def test_a_finished_sweep_can_be_sorted_opened_plotted_and_reported(new_server, new_tab):
    query = "form=2&ms=4,8&lambdas=0 to 3&methods=CCCP&methods=Beko&run_starts=2"
    page = new_tab(f"{new_server().url}/sweep?{query}")
    page.get_by_text("Name and other settings").click()
    page.get_by_role("textbox", name="Name").fill(NAME)
    page.get_by_role("button", name="Start sweep").click()
    expect(page.get_by_text("Finished: 20 of 20 runs.")).to_be_visible()
    expect(page.get_by_role("combobox", name="Stored sweeps")).to_have_value(re.compile(re.escape(NAME)))

    page.get_by_role("spinbutton", name="Bits per dimension").fill("1.5")
    page.keyboard.press("Enter")
    winner = page.get_by_text(re.compile("the winner is CCCP, λ = . at K = 2, M = 8"))
    above_the_fold(page, winner, page.get_by_text("The baseline of its size"), page.locator(".conlab-figure"))
    summary = pd.read_excel(download(page, "Excel workbook").path(), "Summary")
    assert summary[["M", "Meets the need"]].to_numpy().tolist() == [[4, "no"], [8, "yes"]]

    page.get_by_role("tab", name="Lines").click()
    expect(page.locator(".errorbar")).to_have_count(16)
    expect(page.get_by_text("The largest MPD comes from")).to_be_visible()

    page.get_by_role("tab", name="Table").click()
    expect(cell(page, 0, 0)).to_have_text("1")
    for first in ("1", "20"):  # ascending, then descending
        click_grid(page, 20, -1)
        expect(cell(page, 0, 0)).to_have_text(first)
        page.wait_for_timeout(600)  # or the grid takes two clicks for a double one
    click_grid(page, 200, 0)
    expect(page.get_by_text("Run 20, Beko (2,8) seed 1")).to_be_visible()

    page.get_by_role("tab", name="Heat map").click()
    expect(page.locator(".heatmap-label")).to_have_count(16)

    report = download(page, "web page")
    assert report.suggested_filename == "1-1-a-b-b.html"
    page.set_content(report.path().read_text(encoding="utf-8"))
    expect(page.get_by_role("heading", level=1)).to_have_text(NAME)
    expect(page.locator(".heatmap-label")).to_have_count(3 * 16)
    expect(page.locator("figure .scatterlayer .point")).to_have_count(3 * 16)
