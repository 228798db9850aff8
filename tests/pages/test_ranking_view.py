import json

import numpy as np
import pytest

from core.analysis.multiuser_bound import multiuser_ebn0_needed
from core.analysis.required import required_ebn0
from core.channels.families import RICE_FACTORS
from core.cli.main import main
from core.model.constellation import Constellation
from core.store import recent
from core.store.library import Library
from core.store.sources import load_source

PLOT, NEEDED = "Eb/N0 against the Rice factor", "Eb/N0 (dB)"
BEST, PAPER, QAM = "Best BER (2,16), precomputed", "CCCP (2,16), precomputed", "Gray QAM (2,16)"


def numbers(column):
    return column.str.split().str[0].astype(float)


@pytest.mark.slow
def test_it_opens_with_a_ranking_a_sentence_and_curves_that_cross(open_page, figures, words, table):
    app = open_page("choose")
    needed = numbers(table(app)[NEEDED])
    assert list(needed) == sorted(needed) and len(needed) > 8
    exact = required_ebn0(load_source("gallery:ber-2x16"), "rician").db
    assert f"Use “{needed.index[0]}”, at an Eb/N0 of {needed.iloc[0]:.2f} dB" in words(app)
    assert needed[BEST] == pytest.approx(exact, abs=0.005) and table(app)["PAPR (dB)"][PAPER] == "4.37"
    assert "from a Rice factor of about" in words(app)
    extra = {t["name"]: t["y"] for t in figures(app)[PLOT]["data"] if t["yaxis"] == "y2" and "name" in t}
    assert {PAPER, QAM} < set(extra) and {len(values) for values in extra.values()} == {len(RICE_FACTORS)}
    assert max(extra[PAPER][:3]) > 1 > 0.1 > extra[PAPER][-1]


def test_the_list_and_the_link_are_set_once_for_every_view(open_page, settle, table):
    app = open_page("choose", K="1", M="4", sight="20", antennas="2", bits="1e5", all="false", target="1e-3")
    app.multiselect(key="designs").set_value(["Gray QAM (1,4)"])
    needed = table(settle(app))[NEEDED]
    for view, column in (
        ("Geometry", "Eb/N0 in Rician fading"),
        ("Error rate", "In Rician fading"),
    ):
        app.query_params["view"] = view
        assert numbers(table(settle(app))[column]).equals(numbers(needed))


def test_the_best_designs_can_be_put_in_the_list(open_page, press):
    app = press(open_page("choose", M="4", sight="AWGN"), "Show the best in every view")
    assert app.multiselect(key="designs").value[0] in app.success[0].value.replace("\\", "").split("”")[0]


@pytest.mark.slow
def test_behind_a_code_it_recommends_plain_qam_and_the_real_code_agrees(
    open_page, press, settle, words, table
):
    link = {"sight": "AWGN", "code_rate": "1/2", "block": "40"}
    app = open_page("choose", **link)
    assert f"Use “{QAM}”, at an Eb/N0 of 0.19 dB with an ideal code" in words(app)
    assert "by the paper's method, needs 2.45 dB more." in words(app)
    press(app, "Confirm by simulation")
    assert f"no clearly better design: “{QAM}” needs" in words(app)
    assert 2 < float(table(app)["Simulated (dB)"][QAM].split()[0]) < 5
    assert table(open_page("choose", **link)).equals(table(app))  # as after a reload
    app.number_input(key="antennas").set_value(2)
    assert "Simulated (dB)" not in table(settle(app))
    assert float(table(app)[NEEDED][QAM]) == pytest.approx(0.19 - 3.01, abs=0.01)


@pytest.mark.slow
def test_a_design_for_the_link_leads_the_ranking_also_in_another_tab(open_page, press, words, table):
    link = {"K": "1", "M": "8", "sight": "10", "code_rate": "2/3"}
    app = press(open_page("choose", **link), "Design for this link")
    assert "It is in the ranking and in your recent work." in words(app)
    assert table(app).index[0].startswith("Best GMI (1,8)")
    assert table(open_page("choose", **link)).index[0] == table(app).index[0]


@pytest.mark.slow
def test_it_says_so_when_nothing_better_can_be_found(open_page, press, words):
    app = press(open_page("choose", K="1", M="2", sight="AWGN"), "Design for this link")
    assert "did not find a better design for this link" in words(app) and not recent.recent_designs()


def test_recent_and_saved_designs_are_ranked_once_and_their_names_stay_text(open_page, figures, words, table):
    angles = np.exp(2j * np.pi * np.array([0, 1, 3, 2, 6, 5, 4]) / 7)
    best = Constellation([[0, *angles]], "Draft")
    recent.remember(best)
    recent.remember(Constellation([np.arange(8) - 3.4], "Recent"))
    Library().save_as(best, "<b>Mine</b> *1*")
    Library().save_as(load_source("baseline:repeated-psk-1x8"), "A copy of a baseline")
    app = open_page("choose", designs="Repeated QAM (1,8)", sight="AWGN")
    assert [name for name in table(app).index if "(1,8)" not in name] == ["<b>Mine</b> *1*", "Recent"]
    assert "Use “<b>Mine</b> *1*”" in words(app) and "<b>" not in app.success[0].value
    assert "&lt;b&gt;Mine&lt;/b&gt; *1*" in [trace.get("name") for trace in figures(app)[PLOT]["data"]]


@pytest.mark.slow
def test_the_far_end_of_every_control(open_page, figures, table):
    app = open_page("choose", K="12", M="256", sight="Rayleigh", code_rate="8/9", antennas="8")
    assert np.isfinite(numbers(table(app)[NEEDED])).all()
    assert all(np.isfinite(trace["y"]).all() for trace in figures(app)[PLOT]["data"])


def test_scma_ranks_codebooks_and_constellations_by_the_multiuser_bound(open_page, words, table):
    app, best = open_page("scma", view="Ranking"), load_source("gallery:scma-uplink-4x6-4")
    needed = numbers(table(app)[NEEDED])
    assert list(needed) == sorted(needed) and {"CCCP (2,4), precomputed", "Chen (2,4)"} < set(needed.index)
    assert needed[best.name] == pytest.approx(multiuser_ebn0_needed(best, 1e-4, "uplink"), abs=0.005)
    assert f"Use “{best.name}”" in words(app)


def test_a_described_link_sets_the_controls_and_the_command_gives_the_same_ranking(
    open_page, press, table, capsys
):
    app = open_page("choose", K="1", M="4", sight="20", antennas="2", beside="Spacing")
    press(app, "A sensor that does not move")
    assert [app.session_state[key] for key in ("channel", "fading", "antennas")] == ["rayleigh", "slow", 1]
    main(["choose", "-K", "1", "-M", "4", "--fading", "slow", "--code-rate", "3/4", "--json"])
    rows = json.loads(capsys.readouterr().out)["ranking"]
    assert {row["name"]: round(row["ebn0_db"], 2) for row in rows}.items() <= numbers(
        table(app)[NEEDED]
    ).to_dict().items()


def test_on_subcarriers_the_page_says_how_far_apart_the_dimensions_must_be(open_page, words, figures):
    query = {"designs": "Repeated PSK (2,2)", "all": "false", "view": "Ranking", "profile": "tdl-b"}
    app = open_page("compare", **query)
    assert "needs its dimensions 2.7 MHz apart to keep all but 1 dB of its gain" in words(app)
    (loss,) = figures(app)["Eb/N0 against the spacing"]["data"]
    assert np.interp(np.log(2.7e6), np.log(loss["x"]), loss["y"]) == pytest.approx(1, abs=0.4)
    assert "correlation" not in [box.key for box in app.number_input]


def test_the_map_names_a_winner_in_every_cell(open_page, figures):
    app = open_page(
        "compare", designs="Chen (2,4)", all="false", view="Ranking", beside="Fading and code rate"
    )
    cells = figures(app)["The best design on each link"]["data"]
    texts = {(cell["x"][0], cell["y"][0]): cell["text"][0] for cell in cells}
    assert len(texts) == 25 and texts[0, 2].startswith("Chen<br>") and texts[0, 0].startswith("Chen")
