import numpy as np
import pytest

from core.methods.joint.goals import GOALS
from core.methods.joint.settings import CodebookSettings
from core.methods.multistart import design_codebook
from core.store import gallery
from core.studies.design_cache import known_design
from pages.scma.designing.views import VIEWS
from pages.shell import jobs

SUMS = "Sums on each resource"
SEARCH = {"show": "New search", "codebook-starts": "2", "codebook-hops": "0"}


def finished(app):
    """With the paper's mapping, which is measured in the background."""
    for job in [job for job in app.session_state.values() if isinstance(job, jobs.Job)]:
        assert job.ended.wait(180)
    return app.run()


def test_it_opens_on_the_gallery_beside_the_mapping_and_the_record(open_page, figures, words):
    app = finished(open_page("codebook"))
    stored, figure = gallery.load("scma-med-equal-4x6-4"), figures(app)[SUMS]
    assert app.metric[0].value == f"{stored.recipe['score']:.4f}"
    notes = " ".join(note["text"] for note in figure["layout"]["annotations"])
    assert "Huang et al.: <b>1.2972" in notes and "mapping: <b>0.6768" in notes
    assert f"{20 * np.log10(stored.recipe['score'] / 1.2972):.2f} dB less power" in words(app)
    assert [len(trace["x"]) for trace in figure["data"][:4]] == [64] * 4
    assert {"Compare", "Rank it"} <= {button.label for button in app.button}


def test_a_search_plays_its_steps_and_is_the_one_that_python_gives(open_page, figures):
    app, settings = open_page("codebook", **SEARCH), CodebookSettings(starts=2, hops=0)
    result, figure = design_codebook(settings), figures(app)[SUMS]
    assert app.metric[0].value == f"{result.score:.4f}"
    first, last = (frame["data"][0]["x"] for frame in (figure["frames"][0], figure["frames"][-1]))
    assert first != last == figure["data"][0]["x"]
    assert np.array_equal(known_design(settings).design.points, result.design.points)


@pytest.mark.parametrize("view", VIEWS[1:])
def test_every_view_has_its_figure(open_page, figures, words, view):
    app = open_page("codebook", goal="downlink", **{"codebook-view": view})
    assert GOALS["downlink"].title in words(app)
    assert len(figures(app)) == 1 and SUMS not in figures(app)
    if view == "Each user":
        assert app.table[0].value.shape == (2, 6)


def test_an_own_graph_is_searched_and_goes_on_to_the_simulation(open_page, press):
    query = {"system": "My own", "rows": "11;11", "goal": "uplink", "codebook-antennas": "2"}
    app = press(open_page("codebook", **query, **SEARCH), "Rank it")
    assert app.multiselect[0].value[0].startswith("Best BER in the uplink, 2×2, M = 4, 2 antennas")
    assert app.session_state["antennas"] == 2


@pytest.mark.parametrize(
    ("query", "message"),
    [({"goal": "awgn", "codewords": "16"}, "2 GB"), ({"system": "My own", "rows": "12"}, "only 0 and 1")],
)
def test_a_request_that_cannot_be_met_is_explained(open_page, words, query, message):
    assert message in words(open_page("codebook", **query))


def test_a_long_search_states_its_cost_and_waits(open_page, words):
    app = open_page("codebook", codewords="16", **SEARCH | {"codebook-starts": "9000"})
    assert "This may take" in words(app)
    assert app.session_state["job:codebook"].waiting
