"""Steps that the browser tests share."""

import re
from pathlib import Path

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


def above_the_fold(page, *locators):
    """Each of these lies wholly in the window, with no scrolling."""
    for locator in locators:
        expect(locator).to_be_in_viewport(ratio=0.99, timeout=60_000)


def slide(page, label, key):
    page.get_by_role("slider", name=re.compile(f"^{label},")).press(key)


def metric(page, number):
    return page.get_by_test_id("stMetricValue").nth(number)


def title(page):
    return page.get_by_role("heading", level=1)


def downloaded(page, click):
    with page.expect_download() as download:
        click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()
