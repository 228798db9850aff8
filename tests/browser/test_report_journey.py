"""A researcher lays a published curve over ours, and takes a figure and a table into a letter."""

import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.steps import POINT, above_the_fold, downloaded

pytestmark = pytest.mark.slow


def press(place, name):
    return place.get_by_role("button", name=re.compile(rf"(^| ){re.escape(name)}( |$)")).first.click


def test_a_published_curve_and_a_figure_for_print(server, new_tab):
    designs = "designs=gallery:cccp-2x16&designs=gallery:beko-2x16"
    page = new_tab(f"{server.url}/compare?view=Error+rate&{designs}&bits=1e5")
    expect(page.get_by_text("Finished:")).to_be_visible()
    press(page, "Add a published curve")()
    page.get_by_label("Or paste it").fill("10, 3e-2\n20, 1e-3\n30, 1e-5\n35, 1e-6")
    press(page, "Read the pasted table")()
    expect(page.get_by_role("button", name="Lay it over our curves")).to_be_disabled()
    page.get_by_role("textbox", name="Name", exact=True).fill("Lee, 50%_a&b")
    page.get_by_test_id("stPopoverBody").get_by_text("Eb/N0", exact=True).click()
    press(page, "Lay it over our curves")()
    gap = page.get_by_text(re.compile(r"less power than “Lee, 50%_a&b \(imported\)”.* at 30\.00 dB"))
    above_the_fold(page, gap)
    page.reload()
    expect(page.locator(".legendtext", has_text="Lee, 50%_a&b (imported)")).to_be_visible()

    press(page.get_by_test_id("stSidebar"), "Download")()
    name, data = downloaded(page, press(page, "Excel workbook"))
    summary = list(openpyxl.load_workbook(io.BytesIO(data))["Summary"].values)
    assert name == "Error-rate-K-2-M-16.xlsx" and summary[-1][0] == "Lee, 50%_a&b (imported)"
    press(page, "Figure for print, as PDF or pgfplots…")()
    dialog = page.get_by_role("dialog", name="Save the figure for print")
    before = dialog.locator("img").get_attribute("src")
    dialog.get_by_role("textbox", name="Legend entry 1").fill("Proposed")
    expect(dialog.locator("img")).not_to_have_attribute("src", before)
    printed = PdfReader(io.BytesIO(downloaded(page, press(dialog, "PDF"))[1]))
    assert all(word in printed.pages[0].extract_text() for word in ("Proposed", "Lee, 50%_a&b", "True rate"))
    assert "--overlay imported:" in printed.metadata.subject and "Proposed" in printed.metadata.subject


def test_a_saved_picture_names_its_design_and_numbers_its_axes(server, new_tab):
    page = new_tab(f"{server.url}/scma?view=Design+codebooks&codebook-view=Codewords")
    figure = page.get_by_role("figure", name="Each user's codewords")
    expect(page.locator(POINT).first).to_be_visible()
    assert not figure.locator(".xtick").count()
    figure.hover()
    name, data = downloaded(page, figure.locator('[data-title="Save as SVG"]').click)
    assert "4x6-M-4" in name and "4×6, M = 4" in data.decode() and b'class="xtick"' in data
    figure.locator('[data-title^="Save for print"]').click()
    expect(page.get_by_role("dialog").locator("img")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
