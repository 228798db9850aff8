"""The overview in the exported file, which is the same component as on the Design page."""

import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import expect

import core
from core.figures.points import overlay
from core.reports.origin import Origin
from core.reports.overview.demo import page_of_curves, page_of_designs
from core.reports.report import Report
from core.studies.lambda_curve import known_curve
from tests.browser.steps import (
    OVERVIEW,
    above_the_fold,
    centre,
    downloaded,
    drag,
    point,
    serious_faults,
    status,
)


@pytest.fixture(scope="module")
def lecture(tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "lecture.html"
    path.write_bytes(page_of_curves())
    return path


@pytest.fixture
def open_file(browser):
    """A file may request nothing but itself, and no script may fail."""
    contexts, trouble = [], []

    def open_tab(path, fragment="", width=1366, height=768, motion="reduce", **options):
        size = {"width": width, "height": height}
        contexts.append(browser.new_context(viewport=size, reduced_motion=motion, **options))
        page = contexts[-1].new_page()
        page.on(
            "request",
            lambda request: request.url.startswith((path.as_uri(), "blob:")) or trouble.append(request),
        )
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.goto(path.as_uri() + fragment)
        return page

    yield open_tab
    for context in contexts:
        context.close()
    assert not trouble


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_the_picture_follows_lambda_within_the_event_that_moves_it(lecture, open_file):
    page = open_file(lecture)
    above_the_fold(page, page.locator(OVERVIEW))
    assert re.match(r"MED 1.137 .*MPD 0.357", status(page).text_content())
    place = page.locator(".panels").bounding_box()
    seen = page.get_by_role("slider", name="λ").evaluate(
        """(slider) => Array.from({ length: +slider.max + 1 }, (_, stop) => {
            slider.value = stop;
            slider.dispatchEvent(new Event("input"));
            const at = (selector) => document.querySelector(selector);
            return [at("[role=status]").textContent, at(".sentence").textContent, at(".progress").outerHTML];
        })"""
    )
    for (figures, sentence, _), stop in zip(seen, known_curve(2, 16).points, strict=True):
        assert figures.startswith(f"MED {stop.med:.3f}") and f"MPD {stop.mpd:.3f}" in figures
        assert "less power than Beko's" in sentence
    assert page.locator(".panels").bounding_box() == place
    assert len({convergence for *_, convergence in seen}) == len(seen)

    page.get_by_role("slider", name="K,").press("End")
    page.get_by_role("slider", name="λ").press("Home")
    page.reload()
    expect(page.get_by_role("heading", level=1)).to_have_text("CCCP (3,16) λ=0")


def test_pointing_marks_a_point_everywhere_and_tied_pairs_can_be_stepped_through(lecture, open_file):
    page, metrics = open_file(lecture), core.measure(known_curve(2, 16).points[2].design)
    page.mouse.move(*centre(point(page, 5, 1)))
    expect(page.locator(".pointed")).to_have_count(2)
    expect(page.get_by_text("0101", exact=True)).to_have_count(2)
    press(page, "closest pairs")
    expect(page.locator(".pairs path")).to_have_count(2 * 2 * 2)
    pair = page.locator(".pair").first
    expect(pair).to_contain_text(f"1 of {metrics.med_kissing} tied")
    first = page.locator(".pairs").first.inner_html()
    press(page, "Previous pair at the MED")
    expect(pair).to_contain_text(f"{metrics.med_kissing} of {metrics.med_kissing} tied")
    assert page.locator(".pairs").first.inner_html() != first


def test_a_fade_shows_why_bekos_design_fails(lecture, open_file):
    page = open_file(lecture, motion="no-preference")
    press(page, "noise")
    expect(page.get_by_text(re.compile(r"Wrong, of (\d\d|[3-9]),\d{3}"))).to_be_visible()
    cells = page.locator("td:has(.bar)").all_text_contents()
    left, wrong, beko_left, beko_wrong = (float(cell.replace(",", "")) for cell in cells)
    assert left > 1.5 * beko_left and 3 * wrong < beko_wrong
    assert page.locator(".received").first.get_attribute("d").count("M") > 400
    page.get_by_role("slider", name="Fade").press("Home")
    expect(page.locator("td:has(.bar)").first).to_have_text("1.137")
    page.get_by_label("Dimension that fades").select_option("dimension 2")
    page.get_by_role("slider", name="Fade").press("End")
    assert np.allclose(centre(point(page, 0, 2)), centre(point(page, 9, 2)), atol=3)


def test_points_move_by_mouse_and_keyboard_and_may_coincide(lecture, open_file):
    page = open_file(lecture)
    dot = page.locator(".curve .now").get_attribute("cx")
    for dimension in (1, 2):
        drag(page, point(page, 5, dimension), centre(point(page, 6, dimension)))
    expect(status(page)).to_contain_text("MED 0.000")
    assert page.locator(".curve .now").get_attribute("cx") != dot
    page.reload()
    expect(page.locator(".sentence")).to_contain_text("0101 and 0110 coincide")
    press(page, "Undo")
    expect(status(page)).to_contain_text("Diversity 1 of 2")
    press(page, "Reset")
    expect(status(page)).to_contain_text("MED 1.137")

    page.get_by_role("button", name="noise").press("Tab")
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(point(page, 1, 2)).to_be_focused()  # one Tab stop in each dimension
    before = centre(point(page, 1, 2))
    page.keyboard.press("Shift+ArrowUp")
    after = centre(point(page, 1, 2))
    assert after[0] == pytest.approx(before[0], abs=0.5) and after[1] < before[1] - 5
    edited = status(page).text_content()
    page.get_by_role("slider", name="λ").press("End")
    press(page, "Undo")  # λ does not take the edits away for good
    expect(status(page)).to_have_text(edited)


def test_a_finger_drags_a_point_on_a_phone(lecture, open_file):
    page = open_file(lecture, width=390, height=844, has_touch=True, is_mobile=True)
    (x, y), touch = centre(point(page, 5, 1)), page.context.new_cdp_session(page)
    for kind, places in (("Start", [0]), ("Move", [20]), ("Move", [40]), ("End", [])):
        fingers = [{"x": x, "y": y + down} for down in places]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    expect(page).to_have_url(re.compile("moved=5_0_"))
    assert centre(point(page, 5, 1)) == pytest.approx((x, y + 40), abs=1.5)
    assert page.evaluate("[document.documentElement.scrollWidth, scrollY]") == [390, 0]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 390)])
def test_axe_finds_nothing_serious(lecture, open_file, scheme, width):
    page = open_file(lecture, "#K=2&M=8&moved=1_0_0.1_0.1", width, color_scheme=scheme)
    for show in ("closest pairs", "noise"):
        press(page, show)
        assert not serious_faults(page, "html")


def test_it_saves_as_png_svg_and_an_animation_under_the_users_own_name(tmp_path, open_file):
    name = '<img src="x"> & mine'
    design = known_curve(2, 4).points[2].design
    (tmp_path / "own.html").write_bytes(
        page_of_designs([core.Constellation(design.points, name, design.recipe)])
    )
    page, files = open_file(tmp_path / "own.html", color_scheme="dark"), {}
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    for kind in ("PNG", "SVG", "GIF"):
        page.get_by_text("Save picture").click()
        filename, files[kind] = downloaded(page, page.get_by_role("button", name=kind).click)
        assert filename == f"_img src=_x_ & mine (2,4).{kind.lower()}"
    assert f"{name} (2,4): MED 1.633" in "".join(ElementTree.fromstring(files["SVG"]).itertext())
    still = Image.open(io.BytesIO(files["PNG"])).convert("RGB")
    frames = [
        np.array(f.convert("RGB"), float)
        for f in ImageSequence.Iterator(Image.open(io.BytesIO(files["GIF"])))
    ]
    assert still.getpixel((0, 0)) == (255, 255, 255) and len(frames) > 30
    wanted = np.array(still.reduce(2), float)
    assert np.abs(frames[-1] - wanted).mean() < min(2.5, 0.8 * np.abs(frames[0] - wanted).mean())


def test_a_report_draws_its_figure_without_a_request(tmp_path, open_file):
    design = core.Constellation([[1, 1j, -1, -1j]], "<i>mine")
    report = Report(design.name, design.to_frame(), origin=Origin([design]), figure=overlay(design.unit))
    (tmp_path / "report.html").write_bytes(report.to_bytes(".html"))
    page = open_file(tmp_path / "report.html", color_scheme="dark")
    expect(page.locator(".scatterlayer .trace").first.locator(".point")).to_have_count(4)
    expect(page.get_by_role("heading", level=1)).to_have_text("<i>mine")
    assert not serious_faults(page, "html")
