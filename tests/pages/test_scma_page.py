import re

import numpy as np
import pytest

from core.analysis.multiuser_bound import multiuser_bound
from core.channels import SCMA_CHANNELS
from core.channels.downlink import Downlink
from core.links.detectors import DETECTORS
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Codebook, Constellation
from core.store.library import Library
from tests.toys.channel import ToyChannel

QUICK = {"bits": "1e5"}
CHEN = {"codebooks": "Chen (2,4)", "rivals": "false", **QUICK}


def drawn(figure, mode=None):
    """The traces of the first panel that hold at least two points."""
    traces = (trace for trace in figure["data"] if len(trace["x"]) > 1 and trace["xaxis"] == "x")
    return [trace for trace in traces if mode in (None, trace["mode"])]


def test_each_baseline_has_a_curve_of_its_own_look_and_a_bound_that_goes_further(open_page, figures):
    figure = figures(open_page("scma", **QUICK))["Error rate"]
    curves, bounds = drawn(figure, "lines+markers"), drawn(figure, "lines")
    assert [trace["name"].split()[0] for trace in curves] == ["CCCP", "Beko", "Star-QAM", "Chen", "Gray"]
    assert len({c["line"]["dash"] for c in curves}) == len({c["marker"]["symbol"] for c in curves}) == 5
    assert all(
        min(bound["y"]) < min(curve["y"]) / 2 for bound, curve in zip(bounds[:4], curves, strict=False)
    )
    assert bounds[3]["y"][-1] == pytest.approx(
        multiuser_bound(build_codebook(baseline("chen", 2, 4)), bounds[3]["x"][-1], "uplink")
    )
    assert np.ptp(figure["layout"]["xaxis2"]["range"]) < 7


def test_listed_channels_and_detectors_are_offered(open_page, figures, monkeypatch):
    class ToyDownlink(Downlink):
        title = "Toy downlink"

    monkeypatch.setitem(SCMA_CHANNELS, "toy", ToyDownlink(ToyChannel()))
    monkeypatch.setitem(DETECTORS, "toy", DETECTORS["max-log"])
    app = open_page("scma", **CHEN, channel="Toy downlink", antennas="2", detector="toy")
    figure = figures(app)["Error rate"]
    assert "Toy fading, shape 2, 2 antennas" in str(figure["layout"]["annotations"])
    assert len(drawn(figure)) == 2 and app.selectbox(key="detector").value == "toy"


def test_a_weak_user_shows_its_power_and_its_errors(open_page, words):
    points = build_codebook(baseline("chen", 2, 4)).points * [0.5, 1, 1, 1, 1, 1]
    Library().save(Codebook(points, "Unequal"))
    app = open_page("scma", **CHEN | {"codebooks": "Unequal", "part": "Each user", "scma-fading": "12"})
    powers, rates = app.table[0].value.map(lambda text: float(text.replace("\\", ""))).to_numpy()
    assert powers == pytest.approx(np.array([0.25, 1, 1, 1, 1, 1]) * 6 / 5.25, abs=0.005)
    assert rates[0] > 2 * rates[1:].mean()
    assert "powers from 0.29 to 1.14" in words(app)


def test_a_code_gives_block_and_bit_error_curves(open_page, figures, words):
    app = open_page("scma", **CHEN, code_rate="1/2", block="128", **{"block-target": "1e-1"})
    blocks, bits = (trace for trace in figures(app)["Error rate"]["data"] if len(trace["x"]) > 1)
    assert np.greater(blocks["y"], bits["y"]).all() and blocks["y"][0] > 0.1 > blocks["y"][-1]
    assert "“Chen (2,4)” needs an Eb/N0 of" in words(app)


def test_the_gmi_of_the_detector_lies_under_the_gaussian_limit(open_page, figures):
    app = open_page("scma", **CHEN, part="Information", graph="My own", matrix="11;11", iterations="2")
    gmi, limit = drawn(figures(app)["Information"])
    assert np.less_equal(gmi["y"], limit["y"]).all() and gmi["y"][0] < 0.5 and gmi["y"][-1] > 1.9


@pytest.mark.parametrize(
    ("query", "users", "resources", "k"),
    [
        ({"channel": "AWGN", "graph": "5x10"}, 10, 5, 2),
        (
            {"codebooks": "Best BER (3,4), precomputed", "graph": "My own", "matrix": "110;101;011;111"},
            3,
            4,
            3,
        ),
    ],
)
def test_every_scma_view_holds_the_whole_system(open_page, figures, query, users, resources, k):
    def sizes(part, name):
        figure = figures(
            open_page("scma", part=part, **CHEN | query, **{"scma-noise": "2, 4", "scma-fading": "2, 4"})
        )[name]
        return [sum(x is not None for x in trace["x"]) for trace in figure["data"]]

    assert sizes("Each user", "Bit error rate of each user") == [2] * users
    assert sizes("Iterations", "Bit error rate against MPA iterations") == [7]
    assert sizes("Factor graph", "Factor graph") == [2 * k] * users + [users, resources]
    assert sizes("Codebooks", "Each user's codebook") == [4] * 2 * k * min(users, 6)
    sums = sizes("Superimposed points", "Superimposed points on each resource")
    assert len(sums) == resources and np.prod(sums, dtype=float) == 4.0 ** (users * k)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"codebooks": "Three, saved"}, "power of two"),
        ({"codebooks": "CCCP (3,8), precomputed", "graph": "4x6"}, "needs a design with K = 2"),
        ({"codebooks": "CCCP (2,64), precomputed", "graph": "5x10"}, "use M ≤ 32"),
        ({"graph": "My own", "matrix": "110;0x1"}, "row 2 has 'x'"),
    ],
)
def test_what_does_not_fit_gets_a_sentence(open_page, words, query, cause):
    Library().save(Constellation(np.array([[1, 2j, -1]]), "Three"))
    assert cause in words(open_page("scma", **CHEN | query))


@pytest.mark.slow
def test_a_steep_curve_gets_a_value_and_the_best_design_is_the_one_named(open_page, words, table):
    best = "Best superimposed MED, 4×6, M = 4, precomputed"
    query = {"channel": "awgn", "noise": "8, 10, 14", "bits": "1e6", "reference": "Star-QAM (2,4)"}
    app = open_page("scma", view="Error rate", codebooks=["Star-QAM (2,4)", best], rivals="false", **query)
    assert float(table(app)["In AWGN, simulated"][best].split()[0]) == pytest.approx(10, abs=0.4)
    assert re.search(f"by simulation, ..“{best}” needs [^“]* less power than “Star-QAM", words(app))


def test_rivals_run_on_the_graph_of_a_codebook_whatever_graph_was_chosen(open_page, words, table):
    query = {"codebooks": ["gallery:scma-uplink-4x6-4", "Chen (2,4)"], "rivals": "false", "all": "false"}
    own, other = (open_page("scma", view="Ranking", graph=graph, **query) for graph in ("4x6", "5x10"))
    assert table(own).equals(table(other)) and "factor graph of the first codebook" in words(other)


def test_the_headline_leaves_out_a_system_with_other_users(open_page, words):
    query = {"codebooks": ["gallery:scma-uplink-4x6-4", "gallery:scma-uplink-5x10-4"], "fading-ebn0": "0"}
    app = open_page("scma", view="Error rate", **query, rivals="false", **QUICK)
    assert "needs an Eb/N0 of" in words(app) and " power " not in app.markdown[0].value


def test_an_estimation_error_shows_the_simulated_error_floor(open_page, words, table):
    """One user alone with BPSK has the floor ½ (1 − √(1 − σ²))."""
    query = {"codebooks": "Gray QAM (1,2)", "graph": "My own", "matrix": "1", "errors": "5000"}
    app = open_page("scma", **CHEN | query, estimation_error="0.19")
    assert float(table(app)["Error floor"].iloc[0]) == pytest.approx(0.05, rel=0.06)
    assert "“Gray QAM (1,2)” never reaches the target in the uplink" in words(app)
