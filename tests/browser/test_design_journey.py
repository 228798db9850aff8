import json
import re

from playwright.sync_api import expect

from tests.browser.steps import POINT, button, downloaded, metric, slide, title


def test_a_run_moves_without_blinking_and_stop_keeps_the_best(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=100")
    expect(page.locator(POINT).first).to_be_visible()
    pictures = page.evaluate(
        """selector => new Promise(done => {
            const seen = new Set();
            const look = () => {
                seen.add(document.querySelector(selector)?.getAttribute("transform") ?? "blank");
                seen.size < 4 ? requestAnimationFrame(look) : done([...seen]);
            };
            look();
        })""",
        POINT,
    )
    assert "blank" not in pictures
    expect(page.get_by_text(re.compile("Best MED so far"))).to_be_visible()
    button(page, "Stop").click()
    expect(page.get_by_text("Stopped early: this is the best so far.")).to_be_visible()
    assert float(metric(page, 0).inner_text()) > 0.97


def test_sliders_to_both_ends_during_a_run(server, new_tab):
    page = new_tab(f"{server.url}/design?K=3&M=64")
    expect(page.locator(POINT).first).to_be_visible()
    for label, key, heading in [
        ("λ", "End", "CCCP (3,64) λ=100"),
        ("λ", "Home", "CCCP (3,64) λ=0"),
        ("K", "End", "CCCP (12,64) λ=0"),
        ("M", "End", "CCCP (12,256) λ=0"),
        ("K", "Home", "CCCP (1,256) λ=0"),
        ("λ", "End", "CCCP (1,256) λ=100"),
        ("M", "Home", "CCCP (1,2) λ=100"),
    ]:
        slide(page, label, key)
        expect(title(page)).to_have_text(heading)
    expect(metric(page, 0)).to_have_text("2.0000")
    expect(page.get_by_text(re.compile("problem is unbounded"))).to_be_visible()


def test_a_copied_address_gives_the_same_design(server, new_tab):
    def design_file(page):
        expect(title(page)).to_have_text("CCCP (3,16) λ=0.6")
        expect(metric(page, 2)).to_have_text("3 of 3")
        page.get_by_test_id("stPopoverButton").first.click()
        return json.loads(
            downloaded(page, page.get_by_role("button", name=re.compile("Design file")).click)[1]
        )

    first = new_tab(f"{server.url}/design")
    slide(first, "λ", "ArrowRight")
    expect(title(first)).to_have_text("CCCP (2,16) λ=0.6")
    slide(first, "K", "ArrowRight")
    made = design_file(first)
    assert design_file(new_tab(first.url)) == made
    assert made["recipe"]["lambda"] == 0.6


def test_replay_and_saved_pictures(server, new_tab):
    page = new_tab(f"{server.url}/design?view=Convergence", scheme="dark")
    point = page.locator(POINT).first
    x, y = re.findall(r"(\d+)\.?\d*", point.get_attribute("transform"))
    final = re.compile(rf"\({x}\.\d*,{y}\.")
    page.get_by_text("▶ Play").click()
    expect(point).not_to_have_attribute("transform", final)
    expect(point).to_have_attribute("transform", final)
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        assert downloaded(page, page.locator(f'[data-title="Save as {kind}"]').first.click)[1].startswith(
            start
        )
