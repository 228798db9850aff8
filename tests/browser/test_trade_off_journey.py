import re

from playwright.sync_api import expect

from tests.browser.steps import above_the_fold, status


def test_a_click_in_the_trade_off_shows_that_design_and_a_reload_keeps_it(server, new_tab):
    page = new_tab(f"{server.url}/trade-off?M=8")
    expect(page.get_by_text(re.compile("it runs away"))).to_be_visible()
    plot, points = (page.get_by_role("figure", name=n) for n in ("The trade-off", "Points"))
    above_the_fold(page, plot.locator(".draglayer .xy"), points, plot.get_by_text("λ = 0", exact=True))
    plot.locator(".scatterlayer .point").last.click(force=True)
    expect(page).to_have_url(re.compile("lambda=6"))
    expect(status(page)).not_to_contain_text("MED 1.414")
    clicked = status(page).text_content()[:9]
    page.reload()
    expect(status(page)).to_contain_text(clicked)

    page.set_viewport_size({"width": 800, "height": 768})
    lower = page.get_by_role("figure", name="Power needed").locator(".subplot")
    expect(lower).to_have_count(3)
    page.wait_for_function(
        """() => {
            const panel = (name) => document.querySelector(`[aria-label^="Power"] .draglayer .${name} rect`);
            const top = (name) => panel(name).getBoundingClientRect().top;
            return top("x3y3") > top("xy") + 200;
        }"""
    )
    assert points.bounding_box()["y"] > plot.bounding_box()["y"] + 400
