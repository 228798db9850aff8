def test_the_trade_off_shows_every_kind_and_sends_a_design_on(open_page, settle, press, figures):
    app = open_page("trade-off", M="4")
    figure = figures(app)["The trade-off"]
    assert {"CCCP", "Beko", "Direct frontier", "CCCP, published", "Upper bounds"} <= {
        t.get("name") for t in figure["data"]
    }
    assert figure["layout"]["shapes"]
    app.selectbox[0].set_value(1)
    assert press(settle(app), "Compare").multiselect[0].value == ["Best MPD (2,4), precomputed"]
