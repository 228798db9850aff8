from playwright.sync_api import expect

from tests.browser.steps import POINT, above_the_fold, button, slide


def test_the_answer_is_on_the_first_screen_and_follows_the_link(server, new_tab):
    page = new_tab(f"{server.url}/choose?code_rate=1/2&block=200&sight=Rayleigh")  # short blocks are quick
    sentence = page.get_by_test_id("stAlert").first
    expect(sentence).to_contain_text("Use ")
    expect(page.locator(POINT).first).to_be_attached()
    above_the_fold(
        page,
        sentence,
        page.get_by_test_id("stDataFrame"),
        page.locator(".conlab-figure").first,
        page.get_by_text("at any Rice factor").or_(page.get_by_text("is best in Rayleigh fading")),
        page.get_by_role("combobox", name="Code rate"),
        button(page, "Confirm by simulation"),
        button(page, "Design for this link"),
    )

    slide(page, "Line of sight", "End")
    expect(sentence).to_contain_text("Use plain Gray QAM: with an ideal code it needs an Eb/N0 of 0.19 dB")
    page.reload()
    expect(sentence).to_contain_text("Use plain Gray QAM: with an ideal code it needs an Eb/N0 of 0.19 dB")
    button(page, "Confirm by simulation").click()
    outcome = page.get_by_text("for a block error rate of 1%")
    expect(outcome).to_be_visible()
    above_the_fold(page, outcome)
