import numpy as np
import pytest

from core.model.constellation import Constellation
from core.store.library import Library
from pages.shell.routes import ROUTES


def test_compare_adds_beko_and_gives_a_verdict(open_page, press, words):
    app = press(open_page("compare", designs="CCCP (3,8), precomputed"), "Add Beko (3,8)")
    assert app.multiselect[0].value == ["CCCP (3,8), precomputed", "Beko (3,8), precomputed"]
    assert "in fading “CCCP (3,8), precomputed” is best" in words(app)


def test_compare_computes_beko_for_a_size_outside_the_gallery(open_page, press):
    assert (
        press(open_page("compare", designs="Repeated QAM (1,4)"), "Add Beko (1,4)").multiselect[0].value[1]
        == "Beko (1,4)"
    )


@pytest.mark.parametrize(("button", "ending"), [("Polish", "polished"), ("Optimise labels", "relabelled")])
def test_any_design_can_be_improved(open_page, press, button, ending):
    app = press(open_page("compare", designs="Star-QAM (2,8)"), button)
    assert app.multiselect[0].value == ["Star-QAM (2,8)", f"Star-QAM (2,8), {ending}"]
    assert app.success


def test_a_design_keeps_its_colour_between_pages(open_page, settle, figures):
    def colours(figure):
        return {trace["name"]: trace["marker"]["color"] for trace in figure["data"] if trace["showlegend"]}

    app = open_page("compare", designs=["Rotated QAM (2,4)", "Repeated PSK (2,4)", "Chen (2,4)"], bits="1e5")
    first = colours(figures(app)["Points on common axes"])
    settle(app.switch_page(ROUTES["error-rate"].script))
    assert colours(figures(app)["Bit error rate in noise and in fading"]) == first
    assert len(set(first.values())) == 3


@pytest.mark.parametrize("show", ["Points", "Spectra", "All metrics"])
def test_compare_takes_unlike_designs_and_odd_names(open_page, figures, show, words):
    Library().save(Constellation(np.array([[1, 2j, -1]]), "<b>![a](b)"))
    app = open_page("compare", designs=["<b>![a](b), saved", "CCCP (9,16), precomputed"], show=show)
    assert "By distances" in words(app)
    assert "![a]" not in " ".join(item.value for item in app.markdown)
    assert all(
        "<b>" not in trace.get("name", "") for figure in figures(app).values() for trace in figure["data"]
    )


def test_a_link_to_an_unsaved_design_says_so(open_page, words):
    assert "not among the recent or saved" in words(open_page("compare", designs="CCCP (2,8) λ=3"))


def test_polishing_the_best_adds_nothing(open_page, press, words):
    app = press(open_page("compare", designs="Best MPD (2,8), precomputed"), "Polish")
    assert "nothing better" in words(app)
    assert len(app.multiselect[0].value) == 1


def test_a_polished_design_can_be_saved_where_it_appears(open_page, press):
    press(press(open_page("compare", designs="Star-QAM (2,4)"), "Polish"), "Save")
    assert [entry.design.name for entry in Library().entries()] == ["Star-QAM (2,4), polished"]
