from playwright.sync_api import expect

from tests.browser.steps import POINT, above_the_fold, metric


def test_the_first_screen_shows_a_codebook_and_a_search_replaces_it(server, new_tab):
    page = new_tab(f"{server.url}/codebook?codebook-starts=2")
    gain = page.get_by_text("than the paper's mapping")
    above_the_fold(
        page,
        gain,
        metric(page, 0),
        page.locator(".conlab-figure"),
        page.get_by_role("button", name="Rank it"),
    )
    expect(page.locator(POINT)).to_have_count(4 * 64)
    page.get_by_text("New search", exact=True).click()
    expect(page.get_by_text("The search is complete")).to_be_visible()
    above_the_fold(page, page.get_by_text("During the search"), page.get_by_role("button", name="Rank it"))
    expect(page.locator(".conlab-figure .js-line")).to_have_count(3 + 6 + 3)  # scores, powers and the search
    found = metric(page, 0).inner_text()
    page.reload()
    expect(metric(page, 0)).to_have_text(found)
