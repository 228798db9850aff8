import pytest

from pages.design.views import VIEWS
from pages.shell.routes import ROUTES


def metric(app, name):
    return next(item.value for item in app.metric if item.label.startswith(name))


def test_design_opens_on_a_finished_example(open_page, figures):
    app = open_page("design")
    assert (metric(app, "MED"), metric(app, "MPD"), metric(app, "Diversity")) == (
        "1.1368",
        "0.3572",
        "2 of 2",
    )
    assert "job:design" not in app.session_state
    figure = figures(app)["Points in each dimension"]
    assert figure["layout"]["yaxis2"]["scaleanchor"] == "x2"
    assert any("0101" in trace.get("text", ()) for trace in figure["data"])


def test_a_slider_gives_a_new_design_that_survives_a_change_of_page(open_page, settle):
    app = open_page("design")
    app.select_slider(key="M").set_value(8)
    assert metric(settle(app), "MED") == "1.4142"
    job = app.session_state["job:design"]
    assert settle(app.switch_page(ROUTES["compare"].script)).multiselect[0].value == ["CCCP (2,8) λ=0.5"]
    assert metric(settle(app.switch_page(ROUTES["design"].script)), "MPD") == "0.8165"
    assert app.session_state["job:design"] is job


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize(
    "query", [{"K": "1", "M": "2"}, {"K": "12", "M": "4", "method": "Beko"}, {"M": "4", "method": "Best BER"}]
)
def test_every_view_shows_something_at_the_ends_of_the_sliders(open_page, figures, view, query):
    app = open_page("design", view=view, starts="2", **query)
    assert figures(app) or app.table
    assert not app.warning


def test_a_large_lambda_is_explained(open_page):
    assert "unbounded" in open_page("design", M="4", **{"lambda": "100"}).info[0].value


def test_the_replay_holds_every_iteration(open_page, figures):
    figure = figures(open_page("design", view="Convergence"))["Convergence of the chosen start"]
    assert len(figure["frames"]) == len(figure["data"][-1]["x"]) > 5


def test_a_long_run_is_announced_and_waits(open_page):
    app = open_page("design", K="12", M="256", starts="100")
    assert "This may take" in app.info[0].value
    assert "job:design" not in app.session_state


def test_a_floor_out_of_reach_gets_a_sentence(open_page, words):
    assert "best MED found was 1.632993" in words(
        open_page("design", M="4", method="Best MPD", floor="1.9", starts="2")
    )


def test_nonsense_in_the_address_falls_back_to_the_example(open_page):
    assert metric(open_page("design", K="99", M="7", method="x", seed="-1", view="y"), "MED") == "1.1368"


def test_each_method_stands_beside_its_own_published_value(open_page, words):
    assert "Beko as published by Wen et al.: MED 1.127, MPD 0.0781" in words(
        open_page("design", method="Beko")
    )
    assert "CCCP as published by Wen et al.: MED 1.1368, MPD 0.3572" in words(open_page("design"))
