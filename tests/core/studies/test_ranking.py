import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from core.analysis.union_bound import ebn0_needed
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.store.sources import load_source
from core.studies.ranking import tailor
from core.studies.ranking.confirm import Confirmation, confirm, outcome, simulated_need
from core.studies.ranking.needs import Scenario, needed_db
from core.studies.ranking.table import OWN_CURVES, RICE_FACTORS, Entry, Ranking, rank
from core.studies.ranking.verdict import basis, crossings, papers_design, verdict

NOISE = math.inf


def link(rice_factor=0, code_rate=None, **more):
    return Scenario(**{"k": 2, "m": 16, "rice_factor": rice_factor, "code_rate": code_rate} | more)


def made_up(**curves):
    """A ranking in Rayleigh fading with these curves; the name "qam" stands for plain QAM."""
    qam = baseline("qam", 2, 16)
    entries = [
        Entry(qam if name == "qam" else Constellation(qam.points, name), "Baseline", curve[0], tuple(curve))
        for name, curve in curves.items()
    ]
    return Ranking(link(), tuple(sorted(entries, key=lambda entry: entry.needed_db)))


@pytest.mark.parametrize(("factor", "antennas"), [(0, 1), (5, 1), (20, 8), (NOISE, 2)])
def test_with_no_code_the_figures_are_those_of_the_union_bound(factor, antennas):
    scenario = link(factor, antennas=antennas)
    figures = [entry.needed_db for entry in rank(scenario).entries]
    exact = [ebn0_needed(entry.design, 1e-5, scenario.channel) for entry in rank(scenario).entries]
    assert figures == sorted(figures) == pytest.approx(exact, abs=0.005)


@pytest.mark.parametrize("rate", [None, 0.5, 0.8])
def test_the_quick_curves_are_near_the_precise_figures(rate):
    for factor in (0, 7, NOISE):
        entries = rank(link(factor, rate, m=64)).entries
        quick = [entry.curve[RICE_FACTORS.index(factor)] for entry in entries]
        assert quick == pytest.approx([entry.needed_db for entry in entries], abs=0.05)


def test_with_no_code_the_best_design_changes_with_the_line_of_sight():
    ranking = rank(link())
    leads = ranking.leads()
    assert leads[0].entry is ranking.choice
    assert ranking.choice.design.recipe["method"] == "ber"
    assert leads[-1].entry.needed_db > ranking.choice.needed_db + 0.3
    assert leads[-1].entry.curve[-1] < ranking.choice.curve[-1] - 0.3


def test_a_crossing_lies_where_the_curves_meet_and_a_tie_is_not_one():
    places = np.arange(len(RICE_FACTORS))
    ranking = made_up(A=places * 1.0, B=places * 0 + 4.5, C=4.51 - places * 0.002)
    assert [(lead.start, lead.entry.design.name) for lead in ranking.leads()] == [(0, "A"), (4.5, "B")]
    assert crossings(ranking) == "“A” is best in Rayleigh fading, and “B” from a Rice factor of about 5.9."
    assert "No design is clearly better than “Gray QAM”" in crossings(made_up(A=places - 0.01, qam=places))
    assert "“B” near AWGN" in crossings(made_up(A=places * 1.0, B=places * 0 + 11.5))


def test_the_sentence_says_which_design_and_by_how_much():
    assert verdict(made_up(A=[3.0], B=[3.5], qam=[5.0])) == (
        "Use the baseline “A”: it needs an Eb/N0 of 3.00 dB, which is 2.00 dB less than plain Gray QAM, and "
        "0.50 dB less than the next design, “B”."
    )
    assert verdict(made_up(A=[2.97], qam=[3.0])).startswith(
        "Use plain Gray QAM: it needs an Eb/N0 of 3.00 dB"
    )
    assert "about the same as the next design" in verdict(made_up(A=[3.0], B=[3.01]))
    without_qam = rank(link(m=8))
    assert "less than the best baseline" in verdict(without_qam)
    assert "no plain QAM" in basis(without_qam)


@pytest.mark.parametrize(("factor", "by_gmi", "by_code"), [(NOISE, 2.45, 2.3), (0, 2.36, 2.2)])
def test_behind_a_rate_half_code_the_papers_design_loses_to_plain_qpsk(factor, by_gmi, by_code):
    ranking = rank(link(factor, 0.5))
    pair = papers_design(ranking), ranking.qam
    assert pair[0].needed_db - pair[1].needed_db == pytest.approx(by_gmi, abs=0.02)
    paper, qpsk = (simulated_need(entry, ranking.scenario, errors=100) for entry in pair)
    assert paper.ebn0_db - qpsk.ebn0_db == pytest.approx(by_code, abs=0.15)
    assert ranking.limit_db < ranking.entries[0].needed_db < qpsk.low_db < qpsk.ebn0_db < qpsk.high_db
    assert "The paper's CCCP design needs 2." in verdict(ranking)


def test_in_rayleigh_fading_at_rate_four_fifths_the_gmi_design_needs_the_least():
    ranking = rank(link(0, 0.8))
    assert ranking.choice.design.recipe["method"] == "gmi"
    results = confirm(ranking, errors=100)
    assert [result.label for result in results[::3]] == [ranking.choice.label, ranking.qam.label]
    assert all(results[0].low_db < result.high_db for result in results)
    assert results[0].high_db < results[-1].low_db - 0.5


def test_with_no_code_the_simulation_meets_the_exact_error_rate_of_bpsk():
    scenario = link(NOISE, k=1, m=2)
    result = confirm(rank(scenario), errors=100)[0]
    assert result.low_db < 9.588 < result.high_db < result.low_db + 0.4
    cancel = threading.Event()
    cancel.set()
    assert confirm(rank(scenario), cancel=cancel) == []


def test_the_outcome_says_so_when_the_simulation_disagrees():
    ranking = made_up(A=[3.0], B=[3.1])

    def said(second):
        values = zip(ranking.entries, (5.0, second), strict=True)
        return outcome(ranking, [Confirmation(e.label, db, db - 0.1, db + 0.1) for e, db in values])

    assert said(4.9).startswith("The simulation finds no clearly better design")
    assert said(4.5).startswith("The simulation favours “B”, which needs 0.50 dB less than “A”")
    assert "ended before" in outcome(ranking, [])


def test_own_designs_join_once_each_and_only_at_their_size():
    rng, paper = np.random.default_rng(0), load_source("gallery:cccp-2x16")
    mine = [Constellation(paper.unit + rng.normal(size=(2, 16)) / 20, f"Mine {n}") for n in range(6)]
    copies = [Constellation(3 * paper.points, "Copy"), replace(mine[0], name="Again")]
    ranking = rank(link(), [*mine, *copies, baseline("chen", 2, 8), build_codebook(paper)])
    own = [entry for entry in ranking.entries if entry.source == "Yours"]
    assert sorted(entry.design.name for entry in own) == [design.name for design in mine]
    assert [bool(entry.curve) for entry in own] == [True] * OWN_CURVES + [False] * (6 - OWN_CURVES)
    assert [e.needed_db for e in own] == pytest.approx([needed_db(e.design, link()) for e in own], abs=0.01)
    renamed = rank(link(), [replace(mine[0], name="New name")])
    assert [e.design.name for e in renamed.entries if e.source == "Yours"] == ["New name"]


@pytest.mark.parametrize("rate", [None, 0.8])
def test_a_design_whose_points_all_but_coincide_comes_last(rate):
    ranking = rank(link(5, rate, k=1, m=4), [Constellation([[1, 1 + 1e-14, -1, -1 + 1e-14]], "Twins")])
    assert (ranking.entries[-1].design.name, ranking.entries[-1].needed_db) == ("Twins", math.inf)
    assert "nan" not in verdict(ranking) + crossings(ranking)


@pytest.mark.parametrize("rate", [None, 0.8])
def test_a_design_for_the_link_beats_all_that_were_ranked(monkeypatch, rate):
    full = tailor.settings_for
    monkeypatch.setattr(tailor, "settings_for", lambda scenario: replace(full(scenario), starts=1, hops=2))
    ranking, seen = rank(link(10, rate, k=1, m=16, antennas=2)), []
    design = tailor.design_for(ranking, progress=seen.append)
    assert needed_db(design, ranking.scenario) < ranking.entries[0].needed_db - 0.03
    assert (design.recipe["rice_factor"], design.recipe["antennas"]) == (10, 2)
    assert seen == sorted(seen)
    assert seen[-1] == 1


@pytest.mark.parametrize("bad", [{"m": 12}, {"k": 0}, {"rice_factor": -1}, {"antennas": 9}, {"code_rate": 1}])
def test_a_link_that_cannot_be_is_refused(bad):
    with pytest.raises(InputError):
        link(**bad)
