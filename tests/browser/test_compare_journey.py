import re

from playwright.sync_api import expect

from tests.browser.steps import POINT, above_the_fold, button, navigate

SEVEN = "&".join(f"designs=gallery:{name}-2x8" for name in ("cccp", "beko", "ber", "mpd", "med", "gmi"))
SEVEN += "&designs=Chen (2,8)"


def link(page):
    return page.get_by_role("button", name=re.compile("antenna"))


def choose(page, label, option):
    page.get_by_role("combobox", name=re.compile(label)).click()
    page.get_by_role("option", name=option, exact=True).click()


def test_the_answer_is_on_the_first_screen_and_follows_the_link(server, new_tab):
    page = new_tab(f"{server.url}/choose?code_rate=1/2&block=200&sight=Rayleigh")  # short blocks are quick
    sentence = page.get_by_test_id("stAlert").first
    expect(page.locator(POINT).first).to_be_attached()
    buttons = [button(page, name) for name in ("Confirm by simulation", "Design for this link")]
    figure, table = page.locator(".conlab-figure").first, page.get_by_role("table")
    above_the_fold(page, sentence, table, figure, link(page), *buttons)

    link(page).click()
    choose(page, "Channel", "AWGN")
    expect(sentence).to_contain_text("Use “Gray QAM (2,16)”, at an Eb/N0 of 0.19 dB")
    expect(page.get_by_role("combobox", name=re.compile("Code rate")).first).to_be_visible()  # it stays open
    page.reload()
    expect(sentence).to_contain_text("Use “Gray QAM (2,16)”, at an Eb/N0 of 0.19 dB")
    buttons[0].click()
    outcome = page.get_by_text("for a block error rate of 10⁻²")
    above_the_fold(page, outcome)
    said = outcome.inner_text()
    page.reload()
    expect(outcome).to_have_text(said)


def test_every_view_answers_on_the_first_screen_and_each_page_keeps_its_link(server, new_tab):
    page = new_tab(f"{server.url}/compare?designs=Chen (2,4)&designs=Star-QAM (2,4)&channel=rician&bits=1e5")
    for address, channel in (("scma", "Rician fading, Rice factor 5"), ("compare", "Uplink, Rayleigh")):
        for view, heading in (("Error rate", "simulated"), ("Ranking", "PAPR")):
            page.get_by_role("tab", name=view).first.click()
            expect(page.get_by_role("table")).to_contain_text(heading)
            expect(link(page)).to_contain_text(channel)
            sentence = page.get_by_text(re.compile("needs .* power (as|than)|clearly better")).first
            above_the_fold(page, sentence, page.get_by_role("table"), link(page))
        navigate(page, address)
    expect(link(page)).to_contain_text("Rician fading")


def test_the_picker_shows_every_design_by_its_whole_name(server, new_tab):
    page = new_tab(f"{server.url}/compare?{SEVEN}")
    names = page.get_by_test_id("stMultiSelect").get_by_text(re.compile(r"\(2,8\)"))
    expect(names).to_have_count(7)
    above_the_fold(page, *names.all())
    assert all(name.evaluate("name => name.scrollWidth <= name.clientWidth + 1") for name in names.all())


def test_back_keeps_the_link_and_no_heading_is_cut_at_1280_pixels(server, new_tab):
    page = new_tab(f"{server.url}/compare?view=Ranking&designs=Gray QAM (1,4)&bits=1e5&beside=Spacing", 1280)
    link(page).click()
    page.get_by_role("button", name="A fixed dish").click()
    expect(link(page)).to_contain_text("A fixed dish: AWGN, code rate 3/4")
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stAlert").first).to_contain_text("with an ideal code")
    advice = page.get_by_test_id("stAlert").first.inner_text()
    headings = page.get_by_role("columnheader").all()
    assert headings and all(
        cell.evaluate("cell => cell.scrollWidth <= cell.clientWidth") for cell in headings
    )
    navigate(page, "scma")
    expect(link(page)).to_contain_text("Uplink")
    page.go_back()
    expect(page.get_by_test_id("stAlert").first).to_have_text(advice)


def test_text_typed_just_after_a_pick_stays(server, new_tab):
    page = new_tab(f"{server.url}/compare?designs=Chen (2,4)&show=Spectra")
    box = page.get_by_role("combobox", name=re.compile("Designs"))
    box.fill("Best MED (3,4)")
    page.get_by_role("option").first.click()
    page.keyboard.type("Star")
    expect(page.locator("table").first).to_contain_text("Best MED (3,4)")
    expect(box).to_have_value("Star")
