import csv
import io
import json
import re
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from core.files import save
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from pages.parts.routes import ROUTES

POINT = ".conlab-figure .scatterlayer .point"


def button(page, name):
    return (
        page.get_by_test_id("stMain")
        .get_by_role("button", name=re.compile(rf"(^| ){re.escape(name)}$"))
        .first
    )


def slide(page, label, key):
    page.get_by_role("slider", name=re.compile(f"^{label},")).press(key)


def metric(page, number):
    return page.get_by_test_id("stMetricValue").nth(number)


def title(page):
    return page.get_by_role("heading", level=1)


def downloaded(page, click):
    with page.expect_download() as download:
        click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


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


def test_an_uploaded_codebook_reaches_the_scma_simulation(server, new_tab, tmp_path):
    save(build_codebook(baseline("star-qam", 2, 4)), tmp_path / "mine.cb")
    page = new_tab(f"{server.url}/files")
    page.locator("input[type=file]").set_input_files(tmp_path / "mine.cb")
    expect(metric(page, 0)).to_have_text("1.2173")
    button(page, "SCMA").click()
    expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    expect(page.locator(".legendtext").first).to_have_text("mine")
    expect(page.get_by_role("row").filter(has_text="mine")).to_contain_text("gain")


def test_a_name_stays_text(server, new_tab, tmp_path):
    name = "![a](b) <b>c</b> :smile: :red[d] www.example.com $x$ =1+1"
    save(Constellation(baseline("chen", 2, 4).points, name), tmp_path / "odd.json")
    page = new_tab(f"{server.url}/files")
    page.locator("input[type=file]").set_input_files(tmp_path / "odd.json")
    heading = page.get_by_role("heading", level=3)
    assert heading.inner_text().replace("\u2060", "").strip() == name
    assert heading.locator("img, a, b, .katex").count() == 0
    button(page, "Compare").click()
    expect(page.locator(".legendtext").first).to_contain_text("![a](b) <b>c</b>")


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


def test_a_click_in_the_trade_off_opens_that_design(server, new_tab):
    page = new_tab(f"{server.url}/trade-off?M=8")
    expect(page.get_by_text(re.compile("^Click a point"))).to_be_visible()
    figure = page.get_by_role("figure", name="The trade-off", exact=True)
    figure.locator(".subplot.x3y3 .point").first.click(force=True)
    expect(page.get_by_role("heading", level=3)).to_have_text("CCCP (2,8) λ=0.1")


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
