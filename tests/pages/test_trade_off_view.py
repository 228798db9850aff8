import pytest

from core.studies.lambda_curve import known_curve
from pages.shell.routes import today


def picker(app):
    return next(box for box in app.selectbox if box.label.startswith("Click a point"))


def test_a_design_that_is_picked_becomes_the_design_of_every_view(open_page, settle, figures, words):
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
    assert "Best MPD (2,4), precomputed" in words(settle(app))
    app.number_input(key="lambda").set_value(0.25)
    assert "CCCP (2,4) λ=0.25" in words(settle(app))


@pytest.mark.parametrize(
    ("point", "shown"),
    [("Best MED (1,2), short search",) * 2, ("Beko (1,2)",) * 2, ("Nothing", "CCCP (1,2) λ=0.5")],
)
def test_a_released_address_opens_the_design_that_it_names(open_page, figures, point, shown):
    app = open_page("trade-off", K="1", M="2", point=point)
    assert picker(app).value == shown
    assert f"Points of {shown}" in figures(app)


@pytest.mark.parametrize(
    ("tab", "view", "figure"),
    [
        ("Points", "Points", "Points"),
        ("Convergence", "All starts", "Convergence of"),
        ("All starts", "All starts", "All starts of"),
        ("Overlay", "Points", "All dimensions of"),
        ("All metrics", "Points", None),
        ("Beside Beko", "Overview", None),
    ],
)
def test_a_released_tab_opens_the_view_that_holds_it_now(open_page, figures, overview, tab, view, figure):
    app = open_page("design", M="4", view=tab)
    assert app.session_state["view"] == view
    assert any(name.startswith(figure) for name in figures(app)) if figure else app.table or overview(app)
    page, query = today("design", {"view": [tab]})
    assert today(page, query) == (page, query)
