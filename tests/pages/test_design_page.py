import re

import numpy as np
import pytest

from core.analysis.union_bound import ebn0_needed
from core.methods.settings import DesignSettings
from core.studies.design_cache import known_design
from pages.design.views import VIEWS


def metric(app, name):
    return next(item for item in app.metric if item.label.startswith(name))


def slide(app, settle, lam):
    app.select_slider(key="design:λ").set_value(lam)
    return settle(app)


def test_design_opens_on_the_papers_design_beside_bekos(open_page, overview, words):
    app = open_page("design")
    assert [item.value for item in app.metric] == ["1.1368", "0.3572", "2 of 2"]
    assert "job:design" not in app.session_state
    data = overview(app)
    assert np.shape(data["frames"]) == (len(data["med"]), 2, 32)
    assert np.shape(data["beko"]["planes"]) == (2, 32)
    assert {point["region"] for point in data["curve"]["points"]} == {"free gain", "trade", "runaway"}
    assert re.search(r"λ = [\d.]+ needs 0.\d+ dB less in fading", words(app))
    assert "Published for CCCP: MED 1.1368, MPD 0.3572" in words(app)


def test_the_sentence_gives_the_union_bounds_gain_and_loss(open_page, words):
    ours, beko = (
        known_design(DesignSettings(k=2, m=16, **s)).design for s in ({"lam": 5}, {"method": "beko"})
    )
    gain, loss = (ebn0_needed(beko, 1e-5, c) - ebn0_needed(ours, 1e-5, c) for c in ("rayleigh", "awgn"))
    text = words(open_page("design", **{"lambda": "5"}))
    assert f"**{gain:.2f} dB less power than Beko's** in Rayleigh fading" in text
    assert f"**{-loss:.2f} dB more** in AWGN" in text


def test_where_the_design_does_not_change_the_picture_stays_still(open_page, settle, overview, words):
    app = slide(open_page("design", M="8"), settle, 3.0)
    data = overview(app)
    now, before = (np.array(p, float).view(complex) for p in (data["frames"][-1], data["previous"]["planes"]))
    assert np.linalg.norm(now[:, :, None] - before[:, None], axis=0).min(axis=1).max() < 5  # thousandths
    assert metric(app, "MPD").delta.endswith("previous 0.8165")
    assert "The MED and the MPD did not change" in words(app)


def test_any_lambda_can_be_linked_or_typed_and_the_slider_follows(open_page, settle):
    app = open_page("design", M="4", **{"lambda": "0.123"})
    assert (app.title[0].value.replace("\\", ""), app.select_slider(key="design:λ").value) == (
        "CCCP (2,4) λ=0.123",
        0.123,
    )
    assert slide(app, settle, 1.0).number_input(key="lambda").value == 1
    assert "0.123" not in app.select_slider(key="design:λ").options
    app.number_input(key="lambda").set_value(0.123)
    assert "job:design" not in settle(app).session_state  # it is cached now


@pytest.mark.parametrize(
    "query", [{"K": "1", "M": "2"}, {"K": "12", "M": "2", "method": "Beko"}, {"M": "4", "method": "Best BER"}]
)
def test_every_view_shows_something_at_the_ends_of_the_sliders(open_page, settle, figures, overview, query):
    app = open_page("design", starts="2", **query)
    for view in VIEWS:
        app.query_params["view"] = view
        assert figures(settle(app)) or app.table or overview(app)["frames"]
        assert not app.warning


def test_a_size_outside_the_table_gets_its_curve_afterwards(open_page, settle, overview):
    app = open_page("design", K="1", M="4")
    assert app.session_state["job:design:curve"].ended.wait(120)
    assert overview(settle(app))["curve"]["points"][-1]["region"] == "runaway"


def test_a_runaway_is_explained(open_page, words):
    assert re.search(
        r"ran away at this λ, so it no longer guards", words(open_page("design", **{"lambda": "10"}))
    )
    assert re.search(r"Unbounded.*every λ > 0.*Once 2λη > t.*runaway", words(open_page("glossary")), re.S)


def test_a_new_method_is_offered_with_only_its_own_controls(toy_method, open_page, overview):
    app = open_page("design", method="Ring", M="4")
    assert metric(app, "MED").value == "1.4142"
    assert {box.key for box in app.number_input} == {"starts", "seed"}
    assert overview(app)["colour"].startswith("#")


def test_a_method_for_a_link_takes_the_channel_and_the_code(open_page, words):
    link = {"design-channel": "rician", "design-rice_factor": "3", "design-code_rate": "1/2"}
    app = open_page("design", method="gmi", M="4", starts="1", hops="0", **link)
    assert known_design(
        DesignSettings(
            k=2, m=4, method="gmi", starts=1, hops=0, channel="rician", rice_factor=3, code_rate=0.5
        )
    )
    assert re.search(r"ideal code of rate 0.5, .* in Rician fading, Rice factor 3", words(app))


def test_a_long_run_is_announced_and_waits(open_page):
    app = open_page("design", K="12", M="256", starts="100")
    assert "This may take" in app.info[0].value
    assert app.session_state["job:design"].waiting


def test_a_minimum_med_out_of_reach_gets_a_sentence_and_a_way_back(open_page, press, words):
    app = open_page("design", M="4", method="Best MPD", floor="1.9", starts="2")
    assert "best MED found was 1.632993" in words(app)
    assert press(app, "Remove the minimum MED").metric


def test_nonsense_in_the_address_falls_back_to_the_example(open_page):
    app = open_page("design", K="99", M="7", method="x", seed="-1", view="y", **{"lambda": "many"})
    assert metric(app, "MPD").value == "0.3572"


def test_beko_stands_beside_its_own_published_value(open_page, words):
    assert "Published for Beko: MED 1.127, MPD 0.0781" in words(open_page("design", method="Beko"))
