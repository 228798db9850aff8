"""Steps that the browser tests share."""

import re
from pathlib import Path

POINT = ".conlab-figure .scatterlayer .point"


def button(page, name):
    return (
        page.get_by_test_id("stMain")
        .get_by_role("button", name=re.compile(rf"(^| ){re.escape(name)}$"))
        .first
    )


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
