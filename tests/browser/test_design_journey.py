import json
import re

from playwright.sync_api import expect

from tests.browser.steps import OVERVIEW, POINT, above_the_fold, button, downloaded, metric, slide, title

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

# One script measures both panels, because each change of width replaces them.
STACKED = """() => {
    const box = (selector) => document.querySelector(selector).getBoundingClientRect();
    const [curve, plane] = [box(".curve"), box('[aria-label="Beko, dimension 3"]')];
    return curve.right <= 800 && curve.y > plane.y && curve.width > 400 && plane.width > 140;
}"""


def at_rest(page):
    expect(page.locator(OVERVIEW).get_by_role("button", name="Replay")).to_be_visible()


def test_the_first_screen_shows_it_all_and_a_slider_plays_the_convergence(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3")
    at_rest(page)
    panels = [f"{whose} {k}" for whose in ("Dimension", "Beko, dimension") for k in (1, 2, 3)]
    panels += ["MED by iteration", "MPD by iteration", "CCCP at each λ"]
    above_the_fold(
        page,
        *(page.get_by_role("img", name=name, exact=True) for name in panels),
        page.get_by_text(re.compile(r"dB less power than Beko's in Rayleigh fading")),
        page.locator(".conlab-regions"),
        page.locator(".curve .now"),
        page.locator(".curve .beko"),
        button(page, "Error rate"),
    )
    assert page.locator(DOT).count() == 3 * 16
    page.evaluate(WATCH, DOT)
    slide(page, "λ", "ArrowRight")
    expect(page).to_have_url(re.compile("lambda=1.25"))
    expect(page.locator(f"{OVERVIEW} .previous")).to_have_count(3 * 16)
    at_rest(page)
    places = page.evaluate("places")
    assert len(places) > 3 and "blank" not in places

    page.set_viewport_size({"width": 800, "height": 768})
    page.wait_for_function(STACKED)


def test_reduced_motion_shows_the_result_at_once_and_the_curve_can_be_clicked(server, new_tab):
    page = new_tab(f"{server.url}/design?K=5&M=8", motion="reduce")
    at_rest(page)
    page.evaluate(WATCH, DOT)
    page.locator(".curve .stop").filter(has_text="λ = 6 ").click()
    expect(title(page)).to_have_text("CCCP (5,8) λ=6")
    expect(page).to_have_url(re.compile("lambda=6"))
    expect(page.locator(f"{OVERVIEW} .previous").first).to_be_visible()
    assert len(page.evaluate("places")) <= 2
    page.get_by_role("button", name="Later dimensions").click()
    above_the_fold(page, page.get_by_role("img", name="Beko, dimension 5"))
    page.get_by_role("slider", name="Iteration").press("Home")
    expect(page.locator(f"{OVERVIEW} output")).to_contain_text("Iteration 0 of")


def test_a_long_run_moves_without_blinking_and_stop_keeps_the_best(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=100")
    expect(page.locator(DOT).first).to_be_visible()
    page.evaluate(WATCH, DOT)
    page.wait_for_function("places.length > 3")
    assert "blank" not in page.evaluate("places")
    expect(page.get_by_text(re.compile("Best MED so far"))).to_be_visible()
    button(page, "Stop").click()
    expect(page.get_by_text(re.compile("stopped early"))).to_be_visible()
    assert float(metric(page, 0).inner_text()) > 0.97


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
    expect(metric(page, 0)).to_have_text("2.0000")
    expect(page.locator(".curve")).to_be_visible()  # computed meanwhile, with no click
    slide(page, "λ", "End")
    expect(page.get_by_text("CCCP ran away at this λ.").first).to_be_visible()


def test_the_curve_can_be_clicked_during_a_run(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=10000", motion="reduce")
    button(page, "Start").click()
    expect(button(page, "Stop")).to_be_visible()
    page.locator(".curve .stop").first.dispatch_event("click")
    expect(title(page)).to_have_text("CCCP (3,64) λ=0", timeout=30_000)


def test_a_reload_and_a_second_tab_give_the_same_design(server, new_tab):
    def design_file(page):
        expect(title(page)).to_have_text("CCCP (2,16) λ=0.77")
        expect(page.locator(DOT).first).to_be_visible()
        expect(page.get_by_role("progressbar")).to_have_count(0)
        expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
        page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
        return json.loads(
            downloaded(page, page.get_by_role("button", name=re.compile("Design file")).click)[1]
        )

    first = new_tab(f"{server.url}/design", motion="reduce")
    first.get_by_label("Or type any λ", exact=True).fill("0.77")
    first.keyboard.press("Enter")
    expect(first.locator(f"{OVERVIEW} .previous").first).to_be_visible()
    made = design_file(first)
    assert made["recipe"]["lambda"] == 0.77
    assert design_file(new_tab(first.url, motion="reduce")) == made
    first.reload()
    assert design_file(first) == made


def test_a_released_link_shows_its_tab_whose_picture_can_be_saved(server, new_tab):
    page = new_tab(f"{server.url}/design?view=Overlay", scheme="dark")
    above_the_fold(page, page.locator(POINT).first)
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        assert downloaded(page, page.locator(f'[data-title="Save as {kind}"]').first.click)[1].startswith(
            start
        )
