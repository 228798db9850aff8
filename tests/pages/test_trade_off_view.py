import pytest

from core.studies.lambda_curve import known_curve
from pages.shell.routes import today


def picker(app):
    return next(box for box in app.selectbox if box.label.startswith("Click a point"))


def test_a_design_that_is_picked_becomes_the_design_of_every_view(
    open_page, settle, figures, overview, words
):
    app = open_page("trade-off", M="4")
    figure = figures(app)["The trade-off at (2,4)"]
    names = {trace.get("name") for trace in figure["data"]}
    assert {"CCCP: free gain", "CCCP: runaway", "Beko", "Best MPD", "Frontier", "CCCP, published"} <= names
    assert len(figure["layout"]["annotations"]) == len(known_curve(2, 4).stretches())
    assert "**From λ = 1.5** it runs away" in words(app)

    picker(app).set_value("CCCP (2,4) λ=1")
    assert settle(app).number_input(key="lambda").value == 1
    picker(app).set_value("Best MPD (2,4), precomputed")
    settle(app).query_params["view"] = "Points"
    assert overview(settle(app))["shown"]["name"] == "Best MPD (2,4), precomputed"
    app.number_input(key="lambda").set_value(0.25)
    assert overview(settle(app))["shown"]["name"] == "CCCP (2,4) λ=0.25"


@pytest.mark.parametrize(
    ("point", "shown"),
    [("Best MED (1,2), short search",) * 2, ("Beko (1,2)",) * 2, ("Nothing", "CCCP (1,2) λ=0.5")],
)
def test_a_released_address_opens_the_design_that_it_names(open_page, overview, words, point, shown):
    app = open_page("trade-off", K="1", M="2", point=point)
    assert picker(app).value == overview(app)["shown"]["name"] == shown
    assert ("The address sets point" in words(app)) == (point != shown)


@pytest.mark.parametrize(
    ("tab", "view", "figure"),
    [
        ("Points", "Points", "Points"),
        ("Convergence", "All starts", "Convergence"),
        ("All starts", "All starts", "All starts"),
        ("Overlay", "Points", "All dimensions"),
        ("All metrics", "Points", None),
        ("Beside Beko", "Overview", None),
    ],
)
def test_a_released_tab_opens_the_view_that_holds_it_now(open_page, figures, tab, view, figure):
    app = open_page("design", M="4", view=tab)
    assert app.session_state["view"] == view
    assert (
        any(name.startswith(figure) for name in figures(app)) if figure else app.table or view == "Overview"
    )
    page, query = today("design", {"view": [tab]})
    assert today(page, query) == (page, query)
