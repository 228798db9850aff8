import pytest

from pages.home.demos import DEMOS
from pages.shell.routes import PAGE_AT, ROUTES, script

HEADINGS = {"trade-off": "CCCP", "lessons": "Lessons", "design": "CCCP"}


@pytest.mark.parametrize("address", DEMOS)
def test_every_demo_opens_its_page_with_a_picture(open_page, figures, overview, address):
    app = open_page("home")
    next(button for button in app.button if button.label == DEMOS[address][0]).click().run()
    heading = app.title[0].value if app.title else overview(app)["shown"]["name"]
    assert heading.startswith(HEADINGS.get(address, ROUTES[PAGE_AT[address]].title))
    assert not app.exception and not app.error and not app.warning
    assert app.get("progress") or figures(app) or overview(app)
    for key in [key for key in app.session_state if key.startswith("job:")]:
        app.session_state[key].cancel.set()


def test_a_demo_forgets_earlier_settings_and_home_lists_recent_work(
    open_page, settle, press, overview, words
):
    assert "will be listed here" in words(open_page("home"))
    app = settle(open_page("design", M="8").switch_page(script("home")))
    assert any("CCCP (2,8)" in link.proto.label.replace("\\", "") for link in app.get("page_link"))
    assert overview(press(app, "Watch a design converge"))["shown"]["name"] == "CCCP (2,16) λ=0.5"
