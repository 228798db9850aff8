from core.studies.lambda_curve import known_curve


def test_the_trade_off_labels_each_lambda_and_sends_a_design_on(open_page, settle, press, figures, words):
    app = open_page("trade-off", M="4")
    figure = figures(app)["The trade-off"]
    names = {trace.get("name") for trace in figure["data"]}
    assert {"CCCP: free gain", "CCCP: runaway", "Beko", "Best MPD", "Frontier", "CCCP, published"} <= names
    assert len(figure["layout"]["annotations"]) == len(known_curve(2, 4).stretches())
    assert "**From λ = 1.5** it runs away" in words(app)
    app.selectbox[0].set_value("Best MPD (2,4), precomputed")
    assert settle(app).query_params["point"] in (
        "Best MPD (2,4), precomputed",
        ["Best MPD (2,4), precomputed"],
    )
    assert press(app, "Compare").multiselect[0].value == ["Best MPD (2,4), precomputed"]


def test_a_size_outside_the_table_and_a_point_that_is_not_there(open_page, figures):
    app = open_page("trade-off", K="1", M="2", point="Nothing")
    assert (app.selectbox[0].value, app.metric[0].value) == ("CCCP (1,2) λ=0.5", "2.0000")
    assert len(figures(app)) == 3
