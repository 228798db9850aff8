"""Nothing is lost by a reload, a second tab or a restart, and each page answers on its first screen."""

import re

from playwright.sync_api import expect

from tests.browser.steps import above_the_fold, button

FINISHED = re.compile("^Finished")
QUICK = "bits=1e5"


def sidebar(page, name):
    return page.get_by_test_id("stSidebar").get_by_role("button", name=re.compile(rf"(^| ){name}( |$)")).first


def headline(page):
    return page.get_by_text(re.compile("needs .* power (as|than)"))


def test_a_polished_design_and_its_curves_survive_a_reload_a_second_tab_and_a_restart(new_server, new_tab):
    server = new_server()
    page = new_tab(f"{server.url}/compare?designs=Star-QAM (2,4)")
    sidebar(page, "Polish").click()
    expect(page).to_have_url(re.compile("polished~[0-9a-f]{12}"))
    expect(headline(page)).to_contain_text("“Star-QAM (2,4), polished” needs")
    sentence, comparison = headline(page).inner_text(), page.url
    page.reload()
    expect(headline(page)).to_have_text(sentence)
    other = new_tab(f"{server.url}/compare")
    expect(headline(other)).to_have_text(sentence)
    expect(other).to_have_url(re.compile("polished~[0-9a-f]{12}"))

    sidebar(other, "Save").click()
    other.get_by_role("textbox", name="Name").fill("For the report")
    other.get_by_role("textbox", name="Name").press("Enter")
    expect(headline(other)).to_contain_text("“For the report” needs")
    other.close()

    page.goto(comparison.replace("view=Geometry", f"view=Error rate&{QUICK}"))
    shorter = page.get_by_text(FINISHED).inner_text()
    button(page, "Run longer").click()
    expect(page.get_by_text(FINISHED)).not_to_have_text(shorter)
    longer, curves = page.get_by_text(FINISHED).inner_text(), page.url
    page.close()

    server.stop()
    server.start()
    page = new_tab(curves)
    expect(page.get_by_text(FINISHED)).to_have_text(longer)
    page.get_by_role("tab", name="Geometry").click()
    expect(headline(page)).to_have_text(sentence)


def test_the_address_follows_the_picker_and_back_undoes_it(server, new_tab):
    page = new_tab(f"{server.url}/compare?designs=Chen (2,4)&show=Spectra")
    page.get_by_role("combobox", name=re.compile("Designs")).fill("Best MED (2,4)")
    page.get_by_role("option").first.click()
    expect(page).to_have_url(re.compile("designs=Chen.*designs=Best"))
    expect(page).to_have_url(re.compile("show=Spectra"))
    expect(page.locator(".legendtext")).to_have_count(3)
    page.go_back()
    expect(page.locator(".legendtext")).to_have_count(2)


def test_a_button_writes_its_link_into_the_address_and_back_returns(server, new_tab):
    page = new_tab(f"{server.url}/design?method=ber&K=1&M=4&design-channel=rician&design-antennas=2&starts=1")
    button(page, "Error rate").click()
    expect(page.get_by_role("figure").get_by_text("Rician fading, Rice factor 5, 2 antennas")).to_be_visible()
    expect(page).to_have_url(re.compile("compare(?=.*designs=)(?=.*channel=rician)(?=.*antennas=2)"))
    page.go_back()
    expect(page).to_have_url(re.compile("design.*M=4"))


def test_the_points_lie_side_by_side_and_stack_in_a_narrow_window(server, new_tab):
    page = new_tab(f"{server.url}/compare?designs=CCCP (2,16), precomputed&designs=Beko (2,16), precomputed")
    cards = page.get_by_role("figure")
    expect(cards).to_have_count(3)
    expect(cards.last.locator(".point").first).to_be_visible()
    above_the_fold(page, headline(page), *cards.all(), page.get_by_role("table"))
    assert len({round(card.bounding_box()["y"]) for card in cards.all()}) == 1
    page.set_viewport_size({"width": 800, "height": 768})
    expect(cards.last).not_to_be_in_viewport()
    assert min(card.bounding_box()["width"] for card in cards.all()) > 350
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
