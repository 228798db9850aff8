import csv
import io
import re

import psutil
import pytest
from playwright.sync_api import expect

from pages.shell.routes import ROUTES
from tests.browser.steps import POINT, button, downloaded, metric, slide, title


def test_a_deep_link_on_a_fresh_server(new_server, new_tab):
    server = new_server()
    page = new_tab(f"{server.url}/design?K=3&M=4")
    expect(metric(page, 0)).to_have_text("1.6330")
    expect(page.get_by_role("dialog")).to_have_count(0)
    listening = [
        c.laddr.ip for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"
    ]
    assert listening == ["127.0.0.1"]


def test_home_to_design_to_compare_to_error_rate_to_download(server, new_tab):
    page = new_tab(server.url)
    button(page, "Watch a design converge").click()
    expect(metric(page, 0)).to_have_text("1.1368")
    slide(page, "M", "ArrowLeft")
    expect(metric(page, 1)).to_have_text("0.8165")
    button(page, "Compare with Beko").click()
    expect(page.get_by_text(re.compile(r"in fading “CCCP \(2,8\) λ=0.5” is best"))).to_be_visible()
    page.get_by_test_id("stSidebar").get_by_role("button", name="Error rate").first.click()
    expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    name, data = downloaded(page, button(page, "CSV").click)
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert name.endswith(".csv")
    assert {(row["design"], row["channel"]) for row in rows} == {
        (design, channel) for design in ("CCCP (2,8) λ=0.5", "Beko (2,8)") for channel in ("awgn", "rayleigh")
    }
    page.get_by_role("link", name="Design").first.click()
    expect(metric(page, 1)).to_have_text("0.8165")


def test_ten_tabs_work_at_once_and_see_only_their_own_designs(server, new_tab):
    pages = [new_tab(f"{server.url}/design?K=3&seed={seed}") for seed in range(1, 9)]
    others = [new_tab(f"{server.url}/{address}") for address in ("error-rate", "scma")]
    for page in others:
        expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    for page in pages:
        expect(metric(page, 2)).to_have_text("3 of 3")
    pages[0].get_by_role("link", name="Compare").first.click()
    expect(title(pages[0])).to_have_text("Compare")
    pages[0].get_by_test_id("stMultiSelect").locator("input").fill("seed")
    expect(pages[0].get_by_role("option").filter(has_text="Beko (3,16) seed 1")).to_have_count(1)
    assert pages[0].get_by_role("option").filter(has_text=re.compile("seed [2-8]")).count() == 0


def test_an_abandoned_job_stops_by_itself(new_server, new_tab):
    server = new_server()
    page = new_tab(f"{server.url}/design?K=3&M=64&starts=10000")
    button(page, "Start").click()
    expect(page.locator(POINT).first).to_be_visible()
    page.close()
    process = psutil.Process(server.process.pid)
    assert any(process.cpu_percent(1) < 10 for _ in range(120))  # unstopped, it would work for half an hour


@pytest.mark.parametrize(("size", "scheme"), [((1280, 720), "light"), ((1920, 1080), "dark")])
def test_every_page_opens_offline_and_fits_the_screen(server, new_tab, size, scheme):
    page = new_tab(server.url, *size, scheme)
    for address, route in ROUTES.items():
        page.goto(server.url if address == "home" else f"{server.url}/{address}")
        expect(title(page)).to_contain_text(
            "CCCP" if address == "design" else route.title.replace("Home", "Lab")
        )
        if address in ("home", "design", "compare", "error-rate", "scma", "lessons"):
            expect(page.locator(POINT).first).to_be_visible()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        assert page.get_by_test_id("stAlertContentError").count() == 0


def test_back_returns_to_the_design_with_its_settings(server, new_tab):
    page = new_tab(f"{server.url}/design?M=8")
    button(page, "Compare with Beko").click()
    expect(page).to_have_url(re.compile("compare.*designs="))
    page.go_back()
    expect(title(page)).to_have_text("CCCP (2,8) λ=0.5")


def test_a_demo_forgets_earlier_settings_and_its_address_can_be_reloaded(server, new_tab):
    page = new_tab(f"{server.url}/error-rate?fading=ten")
    expect(page.get_by_text(re.compile("not 'ten'"))).to_be_visible()
    page.get_by_role("link", name="Home").first.click()
    button(page, "Measure error rates").click()
    expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    page.get_by_role("link", name="Home").first.click()
    button(page, "Compare designs").click()
    expect(page.locator(".legendtext")).to_have_count(3)
    expect(page).to_have_url(re.compile("designs="))
    page.reload()
    expect(page.locator(".legendtext").last).to_have_text("Best BER (2,16), precomputed")
