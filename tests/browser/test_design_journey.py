import json
import re

import pytest
from playwright.sync_api import expect

import core
from core.files import load
from tests.browser.steps import (
    OVERVIEW,
    POINT,
    above_the_fold,
    button,
    centre,
    downloaded,
    drag,
    point,
    serious_faults,
    slide,
    status,
    title,
)

DOT = f"{OVERVIEW} .point"
# Notes where the first point is drawn, on every frame from now on.
WATCH = """selector => {
    window.places = [];
    const look = () => {
        const place = document.querySelector(selector)?.getAttribute("cx") ?? "blank";
        if (place !== places.at(-1)) places.push(place);
        requestAnimationFrame(look);
    };
    look();
}"""


def at_rest(page):
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    expect(page.locator(OVERVIEW).get_by_role("button", name="Replay")).to_be_enabled()


def design_file(page):
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    data = downloaded(page, page.get_by_role("button", name=re.compile("Design file")).click)[1]
    page.keyboard.press("Escape")
    return data


def test_the_first_screen_shows_it_all_and_quick_moves_and_back_keep_their_values(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3", scheme="dark")
    at_rest(page)
    above_the_fold(page, page.locator(OVERVIEW), button(page, "Download as a web page"))
    assert page.locator(DOT).count() == 3 * 16
    assert not serious_faults(page, OVERVIEW)

    slide(page, "λ", "Home")
    slide(page, "M", "ArrowLeft")
    expect(title(page)).to_have_text("CCCP (3,8) λ=0")
    slide(page, "K", "ArrowLeft")
    slide(page, "λ", "ArrowRight")
    expect(title(page)).to_have_text("CCCP (2,8) λ=0.25")
    expect(page).to_have_url(re.compile("lambda=0.25"))
    at_rest(page)

    slide(page, "K", "ArrowRight")
    expect(title(page)).to_have_text("CCCP (3,8) λ=0.25")
    page.get_by_role("tab", name="Points").click()
    above_the_fold(page, page.locator(POINT).first)
    page.go_back()
    expect(page.locator(DOT)).to_have_count(3 * 8)
    page.go_back()
    expect(title(page)).to_have_text("CCCP (2,8) λ=0.25")
    name, html = downloaded(page, button(page, "Download as a web page").click)
    assert name.endswith(".html") and html.count(b'"stops"') == 10


def test_an_edited_design_survives_a_reload_and_can_be_downloaded_and_optimised(server, new_tab, tmp_path):
    page = new_tab(f"{server.url}/design?M=8")
    at_rest(page)
    page.locator(".curve .stop").filter(has_text="λ = 6 ").click()  # a design that is drawn turned
    x, y = centre(point(page, 5, 1))
    drag(page, point(page, 5, 1), (x + 12, y - 18))
    expect(page.locator(".sentence")).to_contain_text("For one bit error")
    figures, place = status(page).text_content(), centre(point(page, 5, 1))
    page.reload()
    expect(title(page)).to_have_text("CCCP (2,8) λ=6, edited")
    expect(status(page)).to_have_text(figures)
    assert centre(point(page, 5, 1)) == pytest.approx(place, abs=1)
    (tmp_path / "edited.json").write_bytes(design_file(page))
    assert figures.startswith(f"MED {core.measure(load(tmp_path / 'edited.json')).med:.3f}")

    page.get_by_label("Type any λ").fill("0.5")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("point="))
    page.evaluate(WATCH, DOT)
    button(page, "Optimise from here").click()
    expect(title(page)).to_have_text("CCCP (2,8) λ=0.5, from edited points")
    at_rest(page)
    assert len(page.evaluate("places")) > 3  # its convergence was played
    assert float(status(page).text_content().split()[1]) > float(figures.split()[1])
    optimised = page.url
    button(page, "Undo").click()
    expect(title(page)).to_have_text("CCCP (2,8) λ=6, edited")
    page.goto(optimised)
    expect(title(page)).to_have_text("CCCP (2,8) λ=0.5, from edited points")


def test_a_long_run_moves_without_blinking_and_stop_keeps_the_best(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=100")
    expect(page.locator(DOT).first).to_be_visible()
    page.evaluate(WATCH, DOT)
    page.wait_for_function("places.length > 3")
    assert "blank" not in page.evaluate("places")
    expect(page.get_by_text(re.compile("Best MED so far"))).to_be_visible()
    button(page, "Stop").click()
    expect(page.get_by_text(re.compile("stopped early"))).to_be_visible()
    assert float(status(page).text_content().split()[1]) > 0.97


def test_sliders_to_both_ends_during_a_run(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64&seed=1")
    expect(page.locator(DOT).first).to_be_visible()
    for label, key, heading in [
        ("λ", "Home", "(3,64) λ=0"),
        ("K", "End", "(12,64) λ=0"),
        ("M", "End", "(12,256) λ=0"),
        ("K", "Home", "(1,256) λ=0"),
        ("M", "Home", "(1,2) λ=0"),
    ]:
        slide(page, label, key)
        expect(title(page)).to_have_text(f"CCCP {heading} seed 1")
    expect(status(page)).to_contain_text("MED 2.000")
    expect(page.locator(".curve")).to_be_visible()  # computed meanwhile, with no click
    slide(page, "λ", "End")
    expect(page.get_by_text("CCCP ran away at this λ.")).to_be_visible()


def test_the_curve_can_be_clicked_during_a_run(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=10000", motion="reduce")
    button(page, "Start").click()
    expect(button(page, "Stop")).to_be_visible()
    page.locator(".curve .stop").first.dispatch_event("click")
    expect(title(page)).to_have_text("CCCP (3,64) λ=0", timeout=30_000)


def test_a_typed_lambda_gives_the_same_design_in_a_second_tab(server, new_tab):
    first = new_tab(f"{server.url}/design?M=4", motion="reduce")
    at_rest(first)
    first.get_by_label("Type any λ").fill("0.77")
    first.keyboard.press("Enter")
    expect(first.locator(f"{OVERVIEW} .previous").first).to_be_attached()
    expect(first.get_by_role("region", name="Overview")).to_contain_text("CCCP (2,4) λ=0.77")
    made = design_file(first)
    assert json.loads(made)["recipe"]["lambda"] == 0.77
    second = new_tab(first.url, motion="reduce")
    at_rest(second)
    assert design_file(second) == made


def test_a_released_link_shows_its_tab_whose_picture_can_be_saved(server, new_tab):
    page = new_tab(f"{server.url}/design?view=Overlay", scheme="dark")
    above_the_fold(page, page.locator(POINT).first)
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        name, data = downloaded(page, page.locator(f'[data-title="Save as {kind}"]').first.click)
        assert data.startswith(start) and re.search(r"2.16.*0\.5", name)


def test_both_lessons_can_be_won_by_hand(server, new_tab):
    def move(number, dimension, key, steps):
        point(page, number, dimension).focus()
        page.keyboard.down("Shift")
        for _ in range(steps):  # the key is held, so the server hears of it once
            page.keyboard.down(f"Arrow{key}")
        page.keyboard.up(f"Arrow{key}")
        page.keyboard.up("Shift")

    page = new_tab(f"{server.url}/lessons?lesson=9 Beat Beko")
    expect(page.get_by_text("Your task")).to_be_visible()
    move(3, 1, "Left", 3)
    expect(page).to_have_url(re.compile("beat=3_0_"))
    expect(page.get_by_text("You have beaten Beko")).to_be_visible()

    page.get_by_text("10 Survive a fade").click()
    expect(page.get_by_text("coincide in dimension 2")).to_be_visible()
    for number, dimension, key in (
        (0, 1, "Up"),
        (1, 1, "Down"),
        (2, 1, "Up"),
        (3, 1, "Down"),
        (0, 2, "Up"),
        (1, 2, "Up"),
        (2, 2, "Down"),
        (3, 2, "Down"),
    ):
        move(number, dimension, key, 5)
    expect(page.get_by_text("survives either fade")).to_be_visible()


def test_a_design_that_is_turned_to_match_its_new_curve_is_not_its_own_previous_design(server, new_tab):
    page = new_tab(f"{server.url}/design?K=2&M=11&seed=5", motion="reduce")
    expect(page.locator(OVERVIEW).get_by_text("CCCP at each λ")).to_be_visible()
    at_rest(page)
    expect(status(page)).not_to_contain_text("previous", timeout=1000)
