"""Rules that hold on every page: a button acts once on what is shown, and nothing is lost or misnamed."""

import re

import pytest
from playwright.sync_api import expect

from core.methods.baselines import baseline
from core.store.library import Library
from core.studies.sweep.compute import compute_row
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.store import create_sweep, list_sweeps
from tests.browser.steps import button, downloaded, navigate, title

CONTRASTS = """elements => elements.map(element => {
    const light = colour => colour.match(/[\\d.]+/g).slice(0, 3).map(v => v / 255)
        .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
        .reduce((sum, v, n) => sum + v * [0.2126, 0.7152, 0.0722][n], 0.05);
    const [a, b] = ["color", "backgroundColor"].map(name => light(getComputedStyle(element)[name]));
    return Math.max(a / b, b / a);
})"""


@pytest.fixture
def home(server, monkeypatch):
    """The data folder of the shared server."""
    monkeypatch.setenv("CONLAB_HOME", str(server.folder / "home"))
    return server.folder / "home"


@pytest.fixture
def library(home):
    """A, B, C and D, of which D is the newest."""
    library = Library()
    for name, m in zip("ABCD", (4, 8, 16, 32), strict=True):
        library.save_as(baseline("repeated-psk", 5, m), name)
    yield library
    for entry in library.entries():
        library.delete(entry.id)


def names(library):
    return sorted(entry.design.name for entry in library.entries())


def pick(page, name):
    page.get_by_role("combobox", name="Saved design").click()
    page.get_by_role("option", name=re.compile(rf"\. {name} ·")).click()
    expect(page.get_by_role("heading", level=3)).to_have_text(name)


def slow_double_click(page, target, then):
    """Its second half comes only after the page has answered the first."""
    target.hover()
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        expect(then).to_be_visible()
    page.wait_for_timeout(1000)


def test_delete_and_rename_act_once_on_the_design_that_is_shown(server, new_tab, library):
    page = new_tab(f"{server.url}/files?list=Saved designs")
    for name in "ABA":
        pick(page, name)
    other = new_tab(page.url)
    expect(other.get_by_role("heading", level=3)).to_have_text("A")
    slow_double_click(page, button(page, "Delete"), page.get_by_text("Deleted A."))
    assert names(library) == ["B", "C", "D"]
    button(other, "Delete").click()
    expect(other.get_by_text("“A” was already deleted")).to_be_visible()
    assert names(library) == ["B", "C", "D"]
    page.reload()
    button(page, "Undo").click()
    expect(page.get_by_role("heading", level=3)).to_have_text("A")

    box = page.get_by_role("textbox", name="Name")
    box.fill(" ")
    box.press("Enter")
    expect(box).to_have_attribute("aria-invalid", "true")
    box.fill("B")
    box.press("Enter")
    expect(page.get_by_role("heading", level=3)).to_have_text("B #2")
    assert names(library) == ["B", "B #2", "C", "D"]


def test_a_double_click_starts_one_sweep_which_can_be_restored_after_a_reload(server, new_tab, home):
    page = new_tab(f"{server.url}/sweep?form=2&ks=1&ms=2&methods=qam&name=Once")
    start = page.get_by_role("button", name="Start sweep")
    slow_double_click(page, start, page.get_by_text("Finished: 2 of 2 runs."))
    assert [sweep.plan.name for sweep in list_sweeps()[0]].count("Once") == 1
    button(page, "Delete").click()
    expect(page.get_by_text("The sweep was deleted.")).to_be_visible()
    page.goto(f"{server.url}/sweep")
    page.get_by_role("button", name=re.compile(r"Deleted \(")).click()
    page.get_by_role("button", name=re.compile("^Restore Once")).click()
    expect(page.get_by_role("combobox", name="Stored sweeps")).to_have_value(re.compile("^Once"))


def test_home_lists_an_interrupted_sweep_which_names_no_winner_before_its_rivals_have_run(
    server, new_tab, home
):
    plan = SweepPlan(ks=(1,), ms=(2, 4), methods=("qam", "beko"), seeds=(0, 1), starts=1, name="Cut short")
    create_sweep(plan).journal.path.write_bytes(compute_row(plan.run(1)).to_line())
    page = new_tab(server.url)
    page.get_by_role("link", name=re.compile("Sweep “Cut short”. Stopped: 1 of 8 runs")).click()
    expect(
        page.get_by_text("No winner is named until each of the 4 combinations has run once.")
    ).to_be_visible()
    button(page, "Resume").click()
    expect(page.get_by_text("The winner is")).to_be_visible()


def test_a_saved_design_has_its_name_in_downloads_pickers_and_recent_work(server, new_tab, library):
    page = new_tab(f"{server.url}/design?K=2&M=4&seed=77", motion="reduce")
    button(page, "Save").click()
    page.get_by_role("textbox", name="Name").fill("B")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Saved as “B #2”")).to_be_visible()
    button(page, "Download").click()
    assert downloaded(page, page.get_by_role("button", name=".json").first.click)[0].startswith("B")
    page.keyboard.press("Escape")
    button(page, "Compare").click()
    expect(title(page)).to_have_text("Compare")
    picker = page.get_by_test_id("stMultiSelect").first
    expect(picker).to_contain_text("B #2")
    for name in ("Chen (2,4)", "Star-QAM (2,4)"):
        picker.get_by_role("combobox").fill(name)
        page.get_by_role("option", name=name, exact=True).click()
        expect(page).to_have_url(re.compile(f"designs={name[:4]}"))
    page.keyboard.press("Escape")
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    navigate(page, "files")
    page.get_by_role("tab", name="Recent work").click()
    expect(page.get_by_role("link", name=re.compile("Compare: B #2"))).to_have_text([re.compile("Star-QAM")])
    expect(page.get_by_role("link", name=re.compile(r"CCCP \(2,4\) λ=0.5 seed 77"))).to_have_count(0)


@pytest.mark.parametrize("scheme", ["dark", "light"])
def test_white_text_on_blue_has_a_contrast_of_at_least_4_5(server, new_tab, scheme):
    page = new_tab(f"{server.url}/sweep?sweep=example", scheme=scheme)
    expect(page.get_by_role("button", name="Start sweep")).to_be_enabled()
    blue = page.locator("[data-testid=stBaseButton-primary], [data-testid=stMultiSelect] [data-tag]")
    expect(blue).to_have_count(4)
    page.wait_for_function(
        f"() => ({CONTRASTS})([...document.querySelectorAll('[data-tag]')]).every(c => c > 4.5)"
    )
    assert min(blue.evaluate_all(CONTRASTS)) >= 4.5
