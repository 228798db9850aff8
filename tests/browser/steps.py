"""Steps that the browser tests share."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from pages.shell.routes import ROUTES

POINT = ".conlab-figure .scatterlayer .point"
OVERVIEW = ".conlab-overview"


def button(page, name):
    return (
        page.get_by_test_id("stMain")
        .get_by_role("button", name=re.compile(rf"(^| ){re.escape(name)}$"))
        .first
    )


def navigate(page, address):
    """Go to a page through the top bar."""
    if address == "home":
        page.get_by_role("button", name="Navigate to home page").first.click()
    else:
        page.get_by_test_id("stHeader").get_by_role("link", name=ROUTES[address].title, exact=True).click()
    expect(page).to_have_title(f"{ROUTES[address].title} · Constellation Lab")
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-testid=stMain] [data-stale=true]")).to_have_count(0)


def above_the_fold(page, *locators):
    """Each of these lies wholly in the window, with no scrolling."""
    for locator in locators:
        expect(locator).to_be_in_viewport(ratio=0.99, timeout=60_000)


def slide(page, label, key):
    page.get_by_role("slider", name=re.compile(f"^{label},")).press(key)


def metric(page, number):
    return page.get_by_test_id("stMetricValue").nth(number)


def status(page):
    """The overview's figures."""
    return page.locator(OVERVIEW).get_by_role("status")


def point(page, number, dimension):
    return page.get_by_role("button", name=f"Point {number}, dimension {dimension}", exact=True)


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, locator, place):
    page.mouse.move(*centre(locator))
    page.mouse.down()
    page.mouse.move(*place, steps=3)
    page.mouse.up()


def serious_faults(page, selector):
    """What axe-core finds in a part of the page. `npm ci` installs it."""
    axe = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
    if not axe.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core is not installed; run npm ci")
    page.evaluate(axe.read_text("utf-8"))
    found = page.evaluate("(selector) => axe.run(selector)", selector)["violations"]
    return [(f["id"], f["nodes"][0]["html"]) for f in found if f["impact"] in ("serious", "critical")]


def title(page):
    return page.get_by_role("heading", level=1)


def downloaded(page, click):
    with page.expect_download() as download:
        click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()
