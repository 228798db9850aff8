import re

from playwright.sync_api import expect

from core.files import save
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from tests.browser.steps import above_the_fold, button, metric, title


def test_an_uploaded_codebook_reaches_the_scma_simulation(server, new_tab, tmp_path):
    save(build_codebook(baseline("star-qam", 2, 4)), tmp_path / "mine.cb")
    page = new_tab(f"{server.url}/files")
    page.locator("input[type=file]").set_input_files(tmp_path / "mine.cb")
    expect(metric(page, 0)).to_have_text("1.2173")
    above_the_fold(page, page.locator(".conlab-figure").first)
    button(page, "SCMA").click()
    expect(page.get_by_role("row").filter(has_text="mine")).to_be_visible()
    page.get_by_role("tab", name="Error rate").click()
    expect(page.get_by_text(re.compile("^Finished"))).to_be_visible()
    expect(page.locator(".legendtext").first).to_have_text("mine")
    expect(page.get_by_role("row").filter(has_text="mine")).to_contain_text("21.74 dB (loses 0.94 dB)")


def test_a_name_stays_text(server, new_tab, tmp_path):
    name = "![a](b) <b>c</b> :smile: :red[d] www.example.com $x$ =1+1"
    save(Constellation(baseline("chen", 2, 4).points, name), tmp_path / "odd.json")
    page = new_tab(f"{server.url}/files")
    page.locator("input[type=file]").set_input_files(tmp_path / "odd.json")
    heading = page.get_by_role("heading", level=3).filter(has_text="smile")
    assert heading.inner_text().replace("\u2060", "").strip() == name
    assert heading.locator("img, a, b, .katex").count() == 0
    button(page, "Compare").click()
    expect(title(page)).to_have_text("Compare")
    sentence = page.get_by_role("paragraph").filter(has_text="less power than")
    assert name in sentence.inner_text().replace("\u2060", "")
    assert page.get_by_test_id("stMain").locator("img, b, .katex, a[href*=example]").count() == 0


def test_a_question_shows_its_readings_on_the_first_screen(server, new_tab):
    page = new_tab(f"{server.url}/files")
    page.locator("textarea").fill("-3 -1 1 3")
    title(page).click()
    pictures = page.get_by_test_id("stMain").locator("img")
    expect(pictures).to_have_count(2)
    above_the_fold(page, pictures.first, pictures.last)
    assert pictures.first.evaluate("image => image.naturalWidth") > 100
    button(page, "Read as K = 1, M = 4").click()
    expect(metric(page, 0)).to_have_text("0.8944")
    expect(page).to_have_url(re.compile("design="))
    page.reload()
    expect(metric(page, 0)).to_have_text("0.8944")
