import re

from playwright.sync_api import expect

from tests.browser.steps import navigate, title


def test_back_and_reload_keep_the_settings_and_each_action_is_one_step(server, new_tab):
    page = new_tab(f"{server.url}/lessons?lesson=2+Fading&turn=400")
    fade = page.get_by_role("slider", name="Strength of channel 2")
    expect(page.get_by_text("sets turn to “400”, which cannot be used, so the page uses 0.")).to_be_visible()
    expect(page).to_have_url(re.compile(r"/learn\?"))
    for value in (35, 40):
        fade.press("ArrowRight")
        expect(page).to_have_url(re.compile(f"fade={value}"))
    page.get_by_role("tab", name="Glossary").click()
    expect(title(page)).to_have_text("Glossary")
    navigate(page, "home")
    expect(title(page)).to_have_text("Constellation Lab")
    navigate(page, "learn")
    expect(title(page)).to_have_text("Glossary")
    for heading in ("Constellation Lab", "Glossary", "Lessons"):
        page.go_back()
        expect(title(page)).to_have_text(heading)
    expect(fade).to_have_value("40")
    page.go_back()
    expect(fade).to_have_value("35")
    page.reload()
    expect(fade).to_have_value("35")
    page.go_back()
    expect(fade).to_have_value("30")
