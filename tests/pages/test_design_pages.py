import numpy as np
import pytest

from core.model.constellation import Constellation
from core.store.library import Library
from pages.parts.routes import ROUTES
from pages.parts.run_view import VIEWS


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


def test_compare_adds_beko_and_gives_a_verdict(open_page, press, words):
    app = press(open_page("compare", designs="CCCP (3,8), precomputed"), "Add Beko (3,8)")
    assert app.multiselect[0].value == ["CCCP (3,8), precomputed", "Beko (3,8), precomputed"]
    assert "in fading “CCCP (3,8), precomputed” is best" in words(app)


def test_compare_computes_beko_for_a_size_outside_the_gallery(open_page, press):
    assert (
        press(open_page("compare", designs="Repeated QAM (1,4)"), "Add Beko (1,4)").multiselect[0].value[1]
        == "Beko (1,4)"
    )


@pytest.mark.parametrize(("button", "ending"), [("Polish", "polished"), ("Optimise labels", "relabelled")])
def test_any_design_can_be_improved(open_page, press, button, ending):
    app = press(open_page("compare", designs="Star-QAM (2,8)"), button)
    assert app.multiselect[0].value == ["Star-QAM (2,8)", f"Star-QAM (2,8), {ending}"]
    assert app.success


def test_a_design_keeps_its_colour_between_pages(open_page, settle, figures):
    def colours(figure):
        return {trace["name"]: trace["marker"]["color"] for trace in figure["data"] if trace["showlegend"]}

    app = open_page("compare", designs=["Rotated QAM (2,4)", "Repeated PSK (2,4)", "Chen (2,4)"], bits="1e5")
    first = colours(figures(app)["Points on common axes"])
    settle(app.switch_page(ROUTES["error-rate"].script))
    assert colours(figures(app)["Bit error rate in noise and in fading"]) == first
    assert len(set(first.values())) == 3


@pytest.mark.parametrize("show", ["Points", "Spectra", "All metrics"])
def test_compare_takes_unlike_designs_and_odd_names(open_page, figures, show, words):
    Library().save(Constellation(np.array([[1, 2j, -1]]), "<b>![a](b)"))
    app = open_page("compare", designs=["<b>![a](b), saved", "CCCP (9,16), precomputed"], show=show)
    assert "By distances" in words(app)
    assert "![a]" not in " ".join(item.value for item in app.markdown)
    assert all(
        "<b>" not in trace.get("name", "") for figure in figures(app).values() for trace in figure["data"]
    )


def test_a_link_to_an_unsaved_design_says_so(open_page, words):
    assert "never saved" in words(open_page("compare", designs="CCCP (2,8) λ=3"))


def test_the_trade_off_shows_every_kind_and_sends_a_design_on(open_page, settle, press, figures):
    app = open_page("trade-off", M="4")
    figure = figures(app)["The trade-off"]
    assert {"CCCP", "Beko", "Direct frontier", "CCCP, published", "Upper bounds"} <= {
        t.get("name") for t in figure["data"]
    }
    assert figure["layout"]["shapes"]
    app.selectbox[0].set_value(1)
    assert press(settle(app), "Compare").multiselect[0].value == ["Best MPD (2,4), precomputed"]


def test_each_method_stands_beside_its_own_published_value(open_page, words):
    assert "Beko as published by Wen et al.: MED 1.127, MPD 0.0781" in words(
        open_page("design", method="Beko")
    )
    assert "CCCP as published by Wen et al.: MED 1.1368, MPD 0.3572" in words(open_page("design"))


def test_polishing_the_best_adds_nothing(open_page, press, words):
    app = press(open_page("compare", designs="Best MPD (2,8), precomputed"), "Polish")
    assert "nothing better" in words(app)
    assert len(app.multiselect[0].value) == 1


def test_a_polished_design_can_be_saved_where_it_appears(open_page, press):
    press(press(open_page("compare", designs="Star-QAM (2,4)"), "Polish"), "Save")
    assert [entry.design.name for entry in Library().entries()] == ["Star-QAM (2,4), polished"]
