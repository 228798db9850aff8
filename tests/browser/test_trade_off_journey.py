import re

from playwright.sync_api import expect


def test_a_click_in_the_trade_off_opens_that_design(server, new_tab):
    page = new_tab(f"{server.url}/trade-off?M=8")
    expect(page.get_by_text(re.compile("^Click a point"))).to_be_visible()
    figure = page.get_by_role("figure", name="The trade-off", exact=True)
    figure.locator(".subplot.x3y3 .point").first.click(force=True)
    expect(page.get_by_role("heading", level=3)).to_have_text("CCCP (2,8) λ=0.1")
