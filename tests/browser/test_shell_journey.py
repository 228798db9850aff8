import csv
import io
import re
import sys

import psutil
from playwright.sync_api import expect

from core.model.paths import APP_ROOT
from pages.shell.routes import ROUTES
from tests.browser.steps import (
    OVERVIEW,
    POINT,
    above_the_fold,
    button,
    downloaded,
    navigate,
    slide,
    status,
    title,
)

HEADINGS = {"learn": "Lessons", "home": "Lab", "design": "CCCP"}
ANY_POINT = f"{POINT}, {OVERVIEW} .point"
FITS = "[...document.querySelectorAll('[data-testid=stMain]')].every(e => e.scrollWidth <= e.clientWidth)"


def test_plain_streamlit_answers_a_first_deep_link_and_stops_an_abandoned_job(new_server, new_tab):
    words = ("run", str(APP_ROOT / "app.py"), "--server.headless=true", "--server.port")
    server = new_server(sys.executable, "-m", "streamlit", words=words)
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=10000")
    expect(title(page)).to_have_text("CCCP (3,64) λ=0.5")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.get_by_test_id("stHeader").get_by_role("link", name="Learn").last).to_be_visible()
    process = psutil.Process(server.process.pid)
    button(page, "Start").click()
    expect(page.locator(ANY_POINT).first).to_be_visible()
    page.close()
    assert any(process.cpu_percent(1) < 10 for _ in range(120))  # unstopped, it would work for half an hour


def test_home_to_design_to_compare_to_error_rate_to_download(server, new_tab):
    page = new_tab(server.url)
    above_the_fold(page, button(page, "Watch a design converge"), button(page, "Design a codebook"))
    button(page, "Watch a design converge").click()
    expect(status(page)).to_contain_text("MED 1.137")
    slide(page, "M", "ArrowLeft")
    expect(status(page)).to_contain_text("MPD 0.816")
    button(page, "Compare").click()
    expect(page).to_have_url(re.compile("compare.*designs="))
    expect(title(page)).to_have_text("Compare")
    page.get_by_role("tab", name="Error rate").click()
    expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    page.get_by_test_id("stSidebar").get_by_role("button", name="Download").first.click()
    name, data = downloaded(
        page, page.get_by_test_id("stPopoverBody").get_by_role("button", name="CSV").click
    )
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    page.keyboard.press("Escape")
    assert name.endswith(".csv")
    assert {(row["design"], row["channel"]) for row in rows} == {
        (design, channel) for design in ("CCCP (2,8) λ=0.5", "Beko (2,8)") for channel in ("awgn", "rayleigh")
    }
    navigate(page, "design")
    expect(status(page)).to_contain_text("MPD 0.816")


def test_several_tabs_design_at_once_and_each_shows_its_own(server, new_tab):
    pages = [new_tab(f"{server.url}/design?K=3&M=8&seed={seed}", motion="reduce") for seed in range(1, 4)]
    for seed, page in enumerate(pages, 1):
        expect(status(page)).to_contain_text("3 of 3")
        expect(title(page)).to_have_text(f"CCCP (3,8) λ=0.5 seed {seed}")


def test_every_page_opens_offline_from_the_top_bar_and_fits_the_width(server, new_tab):
    page = new_tab(server.url, scheme="dark", motion="reduce")
    for address, route in reversed(ROUTES.items()):  # the logo leads to Home only from another page
        navigate(page, address)
        expect(title(page)).to_contain_text(HEADINGS.get(address, route.title))
        expect(page.locator(ANY_POINT).first).to_be_visible()
        for width in (800, 1366):
            page.set_viewport_size({"width": width, "height": 768})
            page.wait_for_function(FITS, timeout=30_000)
        assert page.get_by_test_id("stAlertContentError").count() == 0


def test_back_returns_to_the_design_with_its_settings(server, new_tab):
    page = new_tab(f"{server.url}/design?M=8&lambda=3")
    button(page, "Compare").click()
    expect(page).to_have_url(re.compile("compare.*designs="))
    page.go_back()
    expect(title(page)).to_have_text("CCCP (2,8) λ=3")


def test_a_demo_forgets_earlier_settings_and_its_address_can_be_reloaded(server, new_tab):
    page = new_tab(f"{server.url}/error-rate?fading=ten")
    expect(page.get_by_text(re.compile("not 'ten'"))).to_be_visible()
    navigate(page, "home")
    button(page, "Measure error rates").click()
    expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    navigate(page, "home")
    button(page, "Compare designs").click()
    expect(page).to_have_url(re.compile("compare.*designs="))
    page.reload()
    expect(page.get_by_test_id("stMultiSelect")).to_contain_text("Best BER (2,16), precomputed")


def test_streamlits_offer_to_developers_does_not_cover_the_page(new_server, new_tab, tmp_path, monkeypatch):
    (tmp_path / ".agents").mkdir()  # Streamlit makes the offer if it finds this folder and is not headless
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    start = "from streamlit import cli_util; from streamlit.web import cli; "
    start += "cli_util.open_browser = print; cli.main()"
    words = ("run", str(APP_ROOT / "app.py"), "--server.headless=false", "--server.port")
    page = new_tab(new_server(sys.executable, "-c", start, words=words).url + "/glossary")
    expect(title(page)).to_have_text("Glossary")
    offer = page.get_by_test_id("stSkillsNudge")
    expect(offer).to_have_css("display", "none", timeout=30_000)  # the style can arrive after the title
