import re

import pytest

from core.studies.lambda_curve import known_curve
from core.studies.with_beko import example
from pages.trade_off.views import best_in_fading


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


def test_the_saving_in_power_is_the_one_on_the_design_page(open_page, words):
    said = best_in_fading(known_curve(2, 16), example().beko.design)
    lam, saving, cost = re.findall(r"\d\.\d+", said)
    page = words(open_page("design", **{"lambda": lam}))
    shown = re.search(r"([\d.]+) dB less power.* Rayleigh fading, and \*\*([\d.]+) dB more", page).groups()
    assert list(map(float, shown)) == pytest.approx([float(saving), float(cost)], abs=0.02)
