import re

import numpy as np
import pytest

from core.analysis.metrics import measure
from core.analysis.required import required_ebn0
from core.methods.settings import DesignSettings
from core.studies.design_cache import known_design
from core.studies.lambda_curve import known_curve
from core.studies.lambda_verdict import best_point
from pages.design.views import VIEWS


def drawn(entry):
    return np.array(entry["points"]).view(complex)


def distances(entry):
    metrics = measure(drawn(entry))
    return round(metrics.med, 4), round(metrics.mpd, 4)


def test_design_opens_on_the_papers_design_beside_bekos(open_page, overview, words):
    app = open_page("design")
    scene = overview(app)
    assert "job:design" not in app.session_state
    assert (distances(scene["shown"]), distances(scene["beko"])) == ((1.1368, 0.3572), (1.1368, 0.1833))
    assert np.shape(scene["shown"]["replay"]["frames"]) == (len(scene["shown"]["med"]), 2, 32)
    assert {mark["region"] for mark in scene["marks"]} == {"free gain", "trade", "runaway"}
    assert [stop["lam"] for stop in scene["stops"]] == [entry["lam"] for entry in scene["entries"]]
    assert "Published for CCCP: MED 1.1368, MPD 0.3572" in scene["shown"]["about"]
    assert "ran away" in scene["entries"][-1]["about"]
    assert "“CCCP (2,16), precomputed” comes from another random start" in words(app)


def test_the_sentence_gives_the_true_gain_and_loss(open_page, overview):
    ours, beko = (
        known_design(DesignSettings(k=2, m=16, **s)).design for s in ({"lam": 5}, {"method": "beko"})
    )
    gain, loss = (required_ebn0(beko, c).db - required_ebn0(ours, c).db for c in ("rayleigh", "awgn"))
    sentence = overview(open_page("design", **{"lambda": "5"}))["shown"]["sentence"]
    said = re.search(
        r"([\d.]+) dB less power than Beko's.* Rayleigh fading, and \*\*([\d.]+) dB more", sentence
    )
    assert [*map(float, said.groups())] == pytest.approx([gain, -loss], abs=0.05)


def test_where_the_design_does_not_change_the_picture_stays_still(open_page, overview):
    entries = {entry["lam"]: drawn(entry) for entry in overview(open_page("design", M="8"))["entries"]}
    assert np.linalg.norm(entries[3][:, :, None] - entries[0.5][:, None], axis=0).min(axis=1).max() < 0.005


def test_a_marker_of_several_lambdas_opens_the_one_that_is_recommended(open_page, overview):
    marks, curve = overview(open_page("design", K="3", M="4"))["marks"], known_curve(3, 4)
    assert len(marks) < len(curve.points)
    assert best_point(curve.points).lam in [mark["lam"] for mark in marks]


def test_any_lambda_can_be_linked_or_typed_and_the_slider_follows(open_page, settle, overview):
    app = open_page("design", M="4", **{"lambda": "0.123"})
    assert (overview(app)["shown"]["name"], overview(app)["stops"][1]["lam"]) == ("CCCP (2,4) λ=0.123", 0.123)
    app.number_input(key="lambda").set_value(1.0)
    assert 0.123 not in [stop["lam"] for stop in overview(settle(app))["stops"]]
    app.number_input(key="lambda").set_value(0.123)
    assert "job:design" not in settle(app).session_state  # it is cached now


@pytest.mark.slow
def test_any_m_that_the_command_takes_can_be_linked_or_typed(open_page, settle, overview, figures):
    app = open_page("design", K="1", M="3", view="Trade-off")
    assert distances(overview(app)["shown"])[0] == round(3**0.5, 4)
    assert "whole number of bits" in overview(app)["shown"]["sentence"]
    assert "The trade-off at (1,3)" in figures(app)
    app.number_input(key="design:M=3").set_value(2)
    assert (overview(settle(app))["m"], app.select_slider(key="M").value) == (2, 2)


def test_edits_are_in_the_address_and_outlast_a_change_of_method_but_not_of_size(open_page, settle, overview):
    app = open_page("design", M="4", moved="1_0_0.1_0.2")
    before = overview(app)
    assert before["moves"] == [[1, 0, 0.1, 0.2]]
    assert "power than Beko's" in before["editedSentence"]
    app.selectbox(key="method").set_value("mpd")
    after = overview(settle(app))
    assert (after["optimiser"], after["moves"]) == ("Best MPD", before["moves"])
    assert after["shown"]["points"] == before["shown"]["points"]
    app.selectbox(key="method").set_value("cccp")
    app.select_slider(key="M").set_value(8)
    assert (overview(settle(app))["shown"]["name"], overview(app)["moves"]) == ("CCCP (2,8) λ=0.5", [])


def test_an_edited_design_that_is_saved_has_that_name_here_too(open_page, press, overview):
    app = open_page("design", M="4", moved="1_0_0.1_0.2")
    assert overview(app)["editedName"] == "CCCP (2,4) λ=0.5, edited"
    next(box for box in app.text_input if box.label == "Name").set_value("By hand")
    assert overview(press(app, "Save"))["editedName"] == "By hand"


def test_points_that_coincide_get_a_remark_in_every_view(open_page, settle, words):
    onto = known_design(DesignSettings(k=2, m=4)).design.unit[:, 0]
    app = open_page(
        "design", M="4", moved="~".join(f"1_{k}_{z.real:.7f}_{z.imag:.7f}" for k, z in enumerate(onto))
    )
    for view in ("Overview", "Points"):
        app.query_params["view"] = view
        assert "Move the two points apart" in words(settle(app))
        assert not app.warning


def test_a_run_with_fewer_starts_has_a_name_of_its_own(open_page, overview):
    scene = overview(open_page("design", M="4", starts="2"))
    assert (scene["shown"]["name"], scene["entries"]) == ("CCCP (2,4) λ=0.5, short search", [])


@pytest.mark.slow
@pytest.mark.parametrize(
    "query", [{"K": "1", "M": "2"}, {"K": "12", "M": "2", "method": "Beko"}, {"M": "4", "method": "Best BER"}]
)
def test_every_view_shows_something_at_the_ends_of_the_sliders(open_page, settle, figures, overview, query):
    app = open_page("design", starts="2", **query)
    for view in VIEWS:
        app.query_params["view"] = view
        assert figures(settle(app)) or not overview(app)["headOnly"]
        assert not app.warning


def test_a_size_outside_the_table_gets_its_curve_afterwards(open_page, settle, overview):
    app = open_page("design", K="1", M="4")
    assert app.session_state["job:design:curve"].ended.wait(120)
    assert overview(settle(app))["marks"][-1]["region"] == "runaway"


def test_a_new_method_is_offered_with_only_its_own_controls(toy_method, open_page, overview):
    app = open_page("design", method="Ring", M="4")
    assert (distances(overview(app)["shown"])[0], overview(app)["stops"]) == (1.4142, [])
    assert {box.label for box in app.number_input} == {"Starts", "Seed", "Type any M"}


def test_a_method_for_a_link_takes_the_channel_and_the_code(open_page, overview):
    link = {"design-channel": "rician", "design-rice_factor": "3", "design-code_rate": "1/2"}
    app = open_page("design", method="gmi", M="4", starts="1", hops="0", **link)
    values = {"channel": "rician", "rice_factor": 3, "code_rate": 0.5}
    assert known_design(DesignSettings(k=2, m=4, method="gmi", starts=1, hops=0, **values))
    sentence = overview(app)["shown"]["sentence"]
    assert re.search(r"ideal code of rate 0.5, .* in Rician fading, Rice factor 3", sentence)


def test_a_long_run_is_announced_and_waits(open_page):
    app = open_page("design", K="12", M="256", starts="100")
    assert "This may take" in app.info[0].value
    assert app.session_state["job:design"].waiting


def test_a_minimum_med_out_of_reach_gets_a_sentence_and_a_way_back(open_page, press, overview, words):
    app = open_page("design", M="4", method="Best MPD", floor="1.9", starts="2")
    assert "best MED found was 1.632993" in words(app)
    assert overview(press(app, "Remove the minimum MED"))


def test_nonsense_in_the_address_gets_a_sentence_and_the_example(open_page, overview, words):
    query = {"K": "99", "M": "1", "method": "x", "seed": "-1", "view": "y", "lambda": "many", "moved": "z"}
    for more in ({}, {"point": "Nothing"}):
        app = open_page("design", **query, **more)
        assert distances(overview(app)["shown"]) == (1.1368, 0.3572)
        assert set(re.findall(r"The address sets (\w+) to", words(app))) >= set(more or query)


def test_beko_stands_beside_its_own_published_value(open_page, overview):
    about = overview(open_page("design", method="Beko"))["shown"]["about"]
    assert "Published for Beko: MED 1.127, MPD 0.0781" in about
