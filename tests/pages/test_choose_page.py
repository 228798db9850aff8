import numpy as np
import pytest

from core.model.constellation import Constellation
from core.store import recent
from core.store.library import Library
from core.store.sources import load_source
from core.studies.ranking.table import RICE_FACTORS

PLOT = "Eb/N0 against the Rice factor"


def table(app):
    return app.dataframe[0].value.set_index("Design")


def test_it_opens_with_a_ranking_a_sentence_and_curves_that_cross(open_page, figures, words):
    app = open_page("choose")
    needed = table(app)["Eb/N0 (dB)"]
    assert list(needed) == sorted(needed)
    assert needed[["Beko", "CCCP", "Best BER"]].tolist() == pytest.approx([18.81, 17.65, 16.47], abs=0.01)
    assert (
        f"“Best BER”: it needs an Eb/N0 of 16.47 dB, which is {needed['Gray QAM'] - needed.min():.2f}"
        in words(app)
    )
    assert "from a Rice factor of about" in words(app)
    extra = {
        trace["name"]: trace["y"]
        for trace in figures(app)[PLOT]["data"]
        if trace["yaxis"] == "y2" and "name" in trace
    }
    assert {"CCCP", "Gray QAM"} < set(extra)
    assert [len(values) for values in extra.values()] == [len(RICE_FACTORS)] * len(extra)
    assert extra["Best BER"][0] == 0 < extra["Best BER"][-1]


def test_behind_a_code_it_recommends_plain_qam_and_the_real_code_agrees(open_page, press, settle, words):
    app = open_page("choose", sight="AWGN", code_rate="1/2", block="40")
    assert "Use plain Gray QAM: with an ideal code it needs an Eb/N0 of 0.19 dB" in words(app)
    assert "The paper's CCCP design needs 2.45 dB more." in words(app)
    press(app, "Confirm by simulation")
    assert "no clearly better design: “Gray QAM” needs" in words(app)
    assert 2 < float(table(app)["Simulated (dB)"]["Gray QAM"].split()[0]) < 5
    app.number_input(key="antennas").set_value(2)
    assert "Simulated (dB)" not in table(settle(app))
    assert table(app)["Eb/N0 (dB)"]["Gray QAM"] == pytest.approx(0.19 - 3.01, abs=0.01)


def test_a_design_for_the_link_leads_the_ranking_also_in_another_tab(open_page, press, words):
    link = {"K": "1", "M": "8", "sight": "10", "code_rate": "2/3"}
    app = press(open_page("choose", **link), "Design for this link")
    assert "It is in the ranking and in your recent work." in words(app)
    assert table(app).index[0].startswith("Yours: Best GMI")
    assert table(open_page("choose", **link)).index[0] == table(app).index[0]


def test_it_says_so_when_nothing_better_can_be_found(open_page, press, words):
    app = press(open_page("choose", K="1", M="2", sight="AWGN"), "Design for this link")
    assert "did not find a better design for this link than “Gray QAM”" in words(app)
    assert not [name for name in table(app).index if "Yours" in name]


def test_recent_and_saved_designs_are_ranked_and_their_names_stay_text(open_page, figures, words):
    points = load_source("gallery:gmi-2x128").unit[:, ::-1]
    recent.remember(Constellation(np.roll(points, 1, axis=1), "Recent"), False)
    Library().save_as(load_source("baseline:repeated-qam-2x128"), "A copy of a baseline")
    Library().save_as(Constellation(points * 1j, "x"), "<b>Mine</b> *1*")
    app = open_page("choose", M="128", sight="AWGN", code_rate="4/5")
    assert [name for name in table(app).index if "Yours" in name] == [
        "Yours: <b>Mine</b> *1*",
        "Yours: Recent",
    ]
    assert "<b>Mine</b> *1*”" in words(app)
    assert "<b>" not in app.success[0].value
    assert "Yours: &lt;b&gt;Mine&lt;/b&gt; *1*" in [trace.get("name") for trace in figures(app)[PLOT]["data"]]


def test_the_far_end_of_every_control(open_page, figures):
    app = open_page("choose", K="12", M="256", sight="Rayleigh", code_rate="8/9", antennas="8")
    assert np.isfinite(table(app)["Eb/N0 (dB)"]).all()
    assert all(np.isfinite(trace["y"]).all() for trace in figures(app)[PLOT]["data"])


def test_the_recommended_design_opens_on_the_error_rate_page_with_this_link(open_page):
    app = open_page("choose", M="4", sight="20", code_rate="2/3", antennas="2")
    next(button for button in app.button if button.label == "Error rate").click().run()
    assert app.title[0].value == "Error rate"
    assert [app.session_state[key] for key in ("rice_factor", "antennas", "code_rate")] == [20, 2, "2/3"]


def test_a_saved_design_is_listed_under_its_saved_name(open_page):
    design = Constellation([[1, 1j, -1, -0.9j]], "Draft")
    Library().save_as(design, "Kept")
    recent.remember(design)
    assert [name for name in table(open_page("choose", K="1", M="4")).index if "Yours" in name] == [
        "Yours: Kept"
    ]
