import re

import numpy as np
import pytest

from core.links.scma import build_codebook, superimposed_med
from core.methods.baselines import baseline
from core.model.constellation import Codebook, Constellation
from core.store.catalogue import Catalogue
from core.store.library import Library
from core.store.recent import recent_views


def address(app):
    return dict(app.query_params)


def picked(app):
    return app.multiselect(key="designs").value


def test_the_headline_and_the_table_use_one_reference(open_page, settle, words, figures, table):
    app = open_page("compare")
    assert [len(figure["data"][0]["x"]) for figure in figures(app).values()] == [16] * 3

    def gain(rival):
        """The same in the sentence and in the table."""
        said = re.search(f"“{re.escape(rival)}” in AWGN and ([\\d.]+) dB less in Rayleigh", words(app))[1]
        assert table(app)["Eb/N0 in Rayleigh fading"].iloc[0].endswith(f"(gains {said} dB)")
        return float(said)

    assert gain("Beko (2,16), precomputed") == pytest.approx(0.75, abs=0.05)  # the bounds differ by 0.54 dB
    assert "about the same power" in words(app) and table(app)["Eb/N0 in AWGN"].iloc[0].endswith("(a tie)")
    settle(app.selectbox(key="reference").set_value("Gray QAM (2,16)") and app)
    assert gain("Gray QAM (2,16)") == pytest.approx(16.73, abs=0.06)  # and these by 17.58 dB
    assert table(app).index[2] == "Gray QAM (2,16) (reference)"


@pytest.mark.parametrize(
    ("name", "button", "added"),
    [
        ("CCCP (3,8), precomputed", "Add Beko (3,8)", "Beko (3,8), precomputed"),
        ("Repeated QAM (1,4)", "Add Beko (1,4)", "Beko (1,4)"),
        ("Star-QAM (2,4)", "Polish", "Star-QAM (2,4), polished"),
        ("Star-QAM (2,8)", "Optimise labels", "Star-QAM (2,8), relabelled"),
    ],
)
def test_what_a_button_adds_is_there_in_a_new_tab(open_page, press, name, button, added, table):
    app = press(open_page("compare", designs=name), button)
    assert picked(app) == [name, added]
    for query in (address(app), {}):
        assert table(open_page("compare", **query)).equals(table(app))


def test_adding_to_the_newest_design_keeps_it(open_page, press):
    Catalogue().keep(Constellation(baseline("chen", 2, 4).points, "Mine"))
    assert picked(press(open_page("compare"), "Add Beko (2,4)")) == ["Mine", "Beko (2,4), precomputed"]


def test_polishing_the_best_adds_nothing(open_page, press, words):
    app = press(open_page("compare", designs="Best MPD (2,4), precomputed"), "Polish")
    assert "nothing better" in words(app)
    assert len(picked(app)) == 1 and not Catalogue().own


def test_an_address_holds_its_design_when_a_namesake_comes(open_page, table):
    Catalogue().keep(Constellation([[1, -1]], "Mine"))
    first = open_page("compare")
    Catalogue().keep(Constellation([[1, 1j]], "Mine"))
    second = open_page("compare", designs="Mine #2")
    meds = [table(open_page("compare", **address(app))).iloc[0, 0][:6] for app in (first, second)]
    assert meds == ["2.0000", "1.4142"]


def test_a_page_is_recent_work_with_its_settings_unless_it_is_the_example(open_page):
    open_page("compare")
    assert recent_views() == []
    open_page("compare", designs="Chen (2,4)", show="Spectra")
    assert [view[:3] for view in recent_views()] == [
        ("compare", ["Chen (2,4)"], {"designs": ["Chen (2,4)"], "show": ["Spectra"], "view": ["Geometry"]})
    ]


def test_save_asks_for_a_name(open_page, press, words):
    app = open_page("compare", designs="Star-QAM (2,4)")
    app.text_input[0].set_value(" ")
    assert "A name must have" in words(press(app, "Save"))
    app.text_input[0].set_value("For the report")
    assert (
        picked(press(app, "Save"))
        == [entry.design.name for entry in Library().entries()]
        == ["For the report"]
    )


def test_an_unwritable_folder_loses_nothing_until_a_restart(open_page, press, words, home):
    home.write_text("a file where the folder should be")
    app = open_page("compare", **address(press(open_page("compare", designs="Star-QAM (2,4)"), "Polish")))
    assert len(picked(app)) == 2 and "only until the program ends" in words(app)
    assert "Cannot change the saved designs" in words(press(app, "Save"))


def test_a_link_names_what_is_lost_and_shows_the_rest(open_page, words):
    app = open_page("compare", designs=["Gone~0123456789ab", "Repeated PSK (11,128)"])
    assert "“Gone” is not among the recent or saved designs" in words(app)
    assert picked(app) == ["Repeated PSK (11,128)"]


def test_a_codebook_is_compared_by_all_its_users(open_page, words, table):
    mapped = build_codebook(baseline("chen", 2, 4), channel="awgn")
    unequal = Codebook(mapped.points * [0.5, 1, 1, 1, 1, 1], "Unequal")
    Library().save(unequal)
    app = open_page("compare", designs=["Unequal", "Chen (2,4)"], qam="false")
    assert [cell[:6] for cell in table(app).iloc[:, 0]] == [
        f"{superimposed_med(c):.4f}" for c in (unequal, mapped)
    ]
    assert list(table(app).iloc[:, 1]) == ["6 users, from 0.29 to 1.14", "6 users, equal"]
    assert "more in the uplink" in words(app)


def test_the_gallery_codebooks_can_be_picked(open_page, words, table):
    app = open_page("compare", designs=["gallery:scma-med-4x6-4", "gallery:cccp-2x4"], qam="false")
    assert float(table(app).iloc[0, 0][:6]) > 1.2972 > float(table(app).iloc[1, 0])
    assert "dB less power than “CCCP (2,4), precomputed” in AWGN" in words(app)


def test_a_design_keeps_its_colour_between_views(open_page, settle, figures):
    app = open_page("compare", designs=["Rotated QAM (2,4)", "Repeated PSK (2,4)", "Chen (2,4)"], bits="1e5")
    first = [figure["data"][0]["marker"]["color"] for figure in figures(app).values()]
    app.query_params["view"] = "Error rate"
    traces = figures(settle(app))["Error rate"]["data"]
    assert [
        trace["marker"]["color"] for trace in traces if trace["showlegend"] and "legendgroup" in trace
    ] == first
    assert len(set(first)) == 4


@pytest.mark.parametrize(("show", "count"), [("Points", 2), ("Spectra", 1), ("All metrics", 0)])
def test_compare_takes_unlike_designs_and_odd_names(open_page, figures, words, show, count):
    Library().save(Constellation(np.array([[1, 2j, -1]]), "<b>![a](b)"))
    app = open_page("compare", designs=["<b>![a](b), saved", "CCCP (9,16), precomputed"], show=show)
    assert "diversity 1 against 9" in words(app)
    assert "![a]" not in " ".join(item.value for item in app.markdown)
    traces = [trace for figure in figures(app).values() for trace in figure["data"]]
    assert len(figures(app)) == count and all(t["x"] and "<b>" not in t.get("name", "") for t in traces)
    assert count or app.table[1].value.shape == (14, 2)


def test_a_recent_design_takes_its_saved_name_in_the_list(open_page, press):
    Catalogue().keep(Constellation([[1, 1j, -1, -0.9j]], "Draft"))
    app = open_page("compare", designs=["Draft", "Chen (2,4)"])
    app.text_input[0].set_value("Kept")
    assert picked(press(app, "Save")) == ["Kept", "Chen (2,4)"]


def test_the_ranking_does_not_begin_with_a_design_that_it_cannot_rank(open_page):
    Catalogue().keep(Constellation([[1, 2j, -1]], "Three"))
    app = open_page("compare", view="Ranking", all="false", beside="Spacing")
    assert picked(app)[0] == "CCCP (2,16), precomputed"
