import math
from dataclasses import replace

import numpy as np
import pytest

from core.channels import LinkSettings
from core.channels.families import RICE_FACTORS, by_line_of_sight
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.studies.gains import Decibels, gain
from core.studies.ranking import tailor
from core.studies.ranking.confirm import confirming_run, outcome, shortlist
from core.studies.ranking.leads import crossings, leads
from core.studies.ranking.needs import needed
from core.studies.ranking.table import Ranking, rank, stock, with_others
from core.studies.ranking.verdict import basis, verdict
from core.studies.simulations import simulate_runs
from core.studies.systems import System

AWGN, RAYLEIGH = LinkSettings("awgn"), LinkSettings()


def ranked(link, k=2, m=16, own=()):
    return rank(with_others(own, stock((k, m)).values()), link)


def made_up(**values):
    """A ranking with these values; the name "qam" stands for plain QAM."""
    qam = baseline("qam", 2, 16)
    designs = [qam if name == "qam" else Constellation(qam.points, name) for name in values]
    return Ranking(designs, [value and Decibels(value) for value in values.values()], RAYLEIGH)


def simulated(ranking, entries):
    runs = [confirming_run(ranking, entry, errors=100) for entry in entries]
    return [run.needed(curve) for run, curve in zip(runs, simulate_runs(runs), strict=True)]


def test_bpsk_needs_what_the_closed_forms_say():
    bpsk, mu = baseline("qam", 1, 2), 1 - 2e-5
    assert needed(bpsk, AWGN).db == pytest.approx(9.588, abs=0.002)
    assert needed(bpsk, RAYLEIGH).db == pytest.approx(10 * math.log10(mu**2 / (1 - mu**2)), abs=0.03)
    assert needed(bpsk, AWGN.replace(code_rate=0.5)).db == pytest.approx(0.187, abs=0.01)


@pytest.mark.parametrize("rate", [None, 0.5, 0.8])
def test_the_quick_values_are_near_the_precise_ones(rate):
    for link in by_line_of_sight(RAYLEIGH.replace(code_rate=rate))[::6]:
        for design in [*stock((2, 64)).values()][::4]:
            assert needed(design, link, rough=True).db == pytest.approx(needed(design, link).db, abs=0.05)


def test_with_no_code_the_best_design_changes_with_the_line_of_sight():
    fading, noise = ranked(RAYLEIGH).choice, ranked(AWGN).choice
    assert fading.design.recipe["method"] == "ber"
    assert needed(noise.design, RAYLEIGH).db > fading.needed.db + 0.3
    assert needed(fading.design, AWGN).db > noise.needed.db + 0.3


def test_a_crossing_lies_where_the_curves_meet_and_a_tie_is_not_one():
    places = np.arange(len(RICE_FACTORS))
    curves = {"A": places * 1.0, "B": places * 0 + 4.5, "C": 4.51 - places * 0.002}
    assert leads(curves) == [(0, "A"), (4.5, "B")]
    assert "“A” is best in Rayleigh fading, and “B” from a Rice factor of about 5.9." in crossings(curves)
    assert "No design is clearly better than “Q”" in crossings({"Q": places, "A": places - 0.01})
    assert "“B” near AWGN" in crossings({"A": places * 1.0, "B": places * 0 + 11.5})


def test_the_sentence_says_which_design_and_by_how_much():
    assert verdict(made_up(A=3.0, B=3.5, qam=5.0)) == (
        "Use “A”, at an Eb/N0 of 3.00 dB. It needs 2.00 dB less power than “Gray QAM (2,16)”, and 0.50 dB "
        "less power than the next design, “B”."
    )
    assert verdict(made_up(A=2.97, qam=3.0)).startswith("Use “Gray QAM (2,16)”, at an Eb/N0 of 3.00 dB")
    assert "about the same power as the next design" in verdict(made_up(A=3.0, B=3.01))
    without_qam = ranked(RAYLEIGH, m=8)
    assert without_qam.reference.name == "Chen (2,8)" and "“Chen (2,8)”" in verdict(without_qam)
    assert "no plain QAM" in basis(without_qam)


def test_there_is_no_winner_without_every_value_and_none_of_another_size():
    assert verdict(made_up(A=3.0, B=None)) == "No design is recommended while there is no figure for “B”."
    ranking = rank([baseline("qam", 1, 16), baseline("qam", 1, 4)], AWGN)
    assert ranking.choice.name == "Gray QAM (1,16)" and "leaves aside “Gray QAM (1,4)”" in basis(ranking)
    assert ranking.to_frame()["Extra (dB)"].isna().tolist() == [False, True]
    others = [stock((5, 4, 10))["gallery:scma-uplink-5x10-4"], baseline("chen", 2, 4)]
    assert len(Ranking(others, [Decibels(9), Decibels(8)], AWGN, system=System()).entries) == 1


@pytest.mark.slow
@pytest.mark.parametrize(("link", "by_gmi", "by_code"), [(AWGN, 2.45, 2.3), (RAYLEIGH, 2.36, 2.2)])
def test_behind_a_rate_half_code_the_papers_design_loses_to_plain_qpsk(link, by_gmi, by_code):
    ranking = ranked(link.replace(code_rate=0.5))
    pair = ranking.first_made_by("qam"), ranking.first_made_by("cccp")
    assert gain(pair[0].needed, pair[1].needed).db == pytest.approx(by_gmi, abs=0.02)
    qpsk, paper = simulated(ranking, pair)
    assert gain(qpsk, paper).db == pytest.approx(by_code, abs=0.15)
    assert ranking.entries[0].needed.db < qpsk.db - qpsk.margin_db
    assert "by the paper's method, needs 2." in verdict(ranking)


@pytest.mark.slow
def test_in_rayleigh_fading_at_rate_four_fifths_the_gmi_design_needs_the_least():
    ranking = ranked(RAYLEIGH.replace(code_rate=0.8))
    assert ranking.choice.design.recipe["method"] == "gmi"
    assert shortlist(ranking)[::3] == [ranking.choice, ranking.first_made_by("qam")]
    first, *others = simulated(ranking, shortlist(ranking))
    assert not any(gain(other, first).ahead for other in others) and gain(first, others[-1]).db > 0.7


def test_with_no_code_the_simulation_meets_the_exact_error_rate_of_bpsk():
    (found,) = simulated(ranking := ranked(AWGN, 1, 2), ranking.entries[:1])
    assert abs(found.db - 9.588) < found.margin_db < 0.2


def test_the_outcome_says_so_when_the_simulation_disagrees():
    def said(second):
        return outcome("A", {"A": Decibels(5.0, 0.1), "B": second and Decibels(second, 0.1)}, "the target")

    assert said(4.9).startswith("The simulation finds no clearly better design")
    assert said(4.5).startswith("The simulation favours “B”, which needs 0.50 ± 0.14 dB less power than “A”")
    assert "does not have a result" in said(None)


def test_copies_join_once_and_a_listed_design_always_stays():
    first, second = baseline("chen", 2, 4), baseline("star-qam", 2, 4)
    listed, copy = replace(first, name="Listed"), Constellation(3 * second.points, "Copy")
    assert with_others([listed, second], [first, second, copy]) == [listed, second, first]


@pytest.mark.parametrize("rate", [None, 0.8])
def test_a_design_whose_points_all_but_coincide_comes_last(rate):
    twins = Constellation([[1, 1 + 1e-14, -1, -1 + 1e-14]], "Twins")
    ranking = ranked(LinkSettings("rician", code_rate=rate), 1, 4, [twins])
    assert ranking.entries[-1] == (twins, Decibels(math.inf)) and "nan" not in verdict(ranking)


@pytest.mark.slow
@pytest.mark.parametrize("rate", [None, 0.8])
def test_a_design_for_the_link_beats_all_that_were_ranked(monkeypatch, rate):
    full, link = tailor.settings_for, LinkSettings("rician", rice_factor=10, antennas=2, code_rate=rate)
    monkeypatch.setattr(tailor, "settings_for", lambda ranking: replace(full(ranking), starts=1, hops=2))
    ranking, seen = ranked(link, 1, 16), []
    design = tailor.design_for(ranking, progress=seen.append)
    assert needed(design, link).db < ranking.entries[0].needed.db - 0.03
    assert LinkSettings(**design.recipe["link"]) == link
    assert seen == sorted(seen) and seen[-1] == 1
