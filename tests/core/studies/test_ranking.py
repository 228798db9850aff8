import math
from dataclasses import replace

import numpy as np
import pytest

from core.channels import LinkSettings
from core.channels.families import DESCRIBED, RICE_FACTORS, by_kind_and_rate, by_line_of_sight
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.studies.gains import Decibels, gain
from core.studies.ranking import tailor
from core.studies.ranking.confirm import confirming_runs, outcome, shortlist
from core.studies.ranking.leads import crossings, leads
from core.studies.ranking.needs import Needs, needed
from core.studies.ranking.table import Ranking, rank, stock, with_others
from core.studies.ranking.verdict import basis, verdict
from core.studies.ranking.winners import lead, map_caption
from core.studies.simulations import simulate_runs
from core.studies.systems import System

AWGN, RAYLEIGH = LinkSettings("awgn"), LinkSettings()


def ranked(link, k=2, m=16, own=()):
    return rank(with_others(own, stock((k, m)).values()), link)


def made_up(**values):
    """A ranking with these values; the name "qam" stands for plain QAM."""
    qam = baseline("qam", 2, 16)
    designs = [qam if name == "qam" else Constellation(qam.points, name) for name in values]
    return Ranking(Needs(designs, [RAYLEIGH]), [value and Decibels(value) for value in values.values()])


def simulated(ranking, entries):
    runs = confirming_runs(ranking, entries, errors=100)
    return [run.needed(curve) for run, curve in zip(runs, simulate_runs(runs), strict=True)]


def test_bpsk_needs_what_the_closed_forms_say():
    bpsk, mu = baseline("qam", 1, 2), 1 - 2e-5
    assert needed(bpsk, AWGN).db == pytest.approx(9.588, abs=0.03)
    assert needed(bpsk, RAYLEIGH).db == pytest.approx(10 * math.log10(mu**2 / (1 - mu**2)), abs=0.04)
    assert needed(bpsk, AWGN.replace(code_rate=0.5)).db == pytest.approx(0.187, abs=0.01)


@pytest.mark.parametrize("rate", [None, 0.5, 0.8])
def test_the_quick_values_are_near_the_precise_ones(rate):
    for link in by_line_of_sight(RAYLEIGH.replace(code_rate=rate))[::6]:
        for design in [*stock((2, 64)).values()][::4]:
            assert needed(design, link, rough=True).db == pytest.approx(needed(design, link).db, abs=0.12)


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
    assert len(Ranking(Needs(others, [AWGN], system=System()), [Decibels(9), Decibels(8)]).entries) == 1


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
    assert abs(found.db - 9.588) < 1.5 * found.margin_db < 0.2  # three standard deviations


def test_the_outcome_says_so_when_the_simulation_disagrees():
    def said(second):
        return outcome(made_up(A=3, B=4), {"A": Decibels(5.0, 0.1), "B": second and Decibels(second, 0.1)})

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
    assert (ranking.entries[-1].design, ranking.entries[-1].needed.db) == (twins, math.inf)
    assert "nan" not in verdict(ranking)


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


def test_with_no_code_the_ranking_holds_true_rates_and_not_bounds():
    """The values are those of an independent program; the union bound lies 0.7 to 1.8 dB higher."""
    ranking = ranked(RAYLEIGH)
    found = [
        ranking.first_made_by(maker).needed.db for maker in ("ber", "rotated-qam", "cccp", "beko", "qam")
    ]
    assert found == pytest.approx([25.78, 26.09, 27.25, 28.00, 43.98], abs=0.07)


def test_under_error_floors_the_lowest_comes_first_and_that_of_bpsk_is_exact():
    ranking = ranked(LinkSettings(estimation_error=0.19), 2, 4)
    floors = ranking.to_frame().set_index("Design")["Error floor"]
    assert list(floors) == sorted(floors) and floors["Gray QAM (2,4)"] == pytest.approx(0.05, rel=0.02)
    assert "No design reaches the target on this link, at any Eb/N0." in verdict(ranking)
    assert f"{floors.iloc[0]:.1e} even to the best design, “{floors.index[0]}”" in verdict(ranking)


@pytest.mark.slow
def test_in_slow_fading_the_real_code_confirms_the_gain_of_the_papers_design():
    ranking = ranked(DESCRIBED["A sensor that does not move"])
    pair = [ranking.first_made_by("cccp"), ranking.first_made_by("qam")]
    assert gain(pair[0].needed, pair[1].needed).db == pytest.approx(5.6, abs=0.15)
    found = simulated(ranking, pair)
    assert gain(*found).db == pytest.approx(5.6, abs=1.5)
    assert all(0 < real.db - entry.needed.db < 3 for real, entry in zip(found, pair, strict=True))


def test_a_choice_that_needs_the_code_for_its_diversity_comes_with_a_warning():
    designs, link = [baseline("qam", 2, 16), baseline("repeated-qam", 2, 16)], LinkSettings(fading="slow")
    assert "so confirm it" in verdict(rank(designs, link.replace(code_rate=1 / 3)))
    assert "so confirm it" not in verdict(rank(designs, link.replace(code_rate=3 / 4)))


def test_the_map_says_where_the_papers_design_wins_and_where_it_loses():
    designs = [stock((2, 16))[source] for source in ("baseline:qam-2x16", "gallery:cccp-2x16")]
    links = by_kind_and_rate(RAYLEIGH)
    grid = {kind: [rank(designs, link) for link in links[kind][:4]] for kind in ("Fast", "Slow")}
    fast, slow = ([lead(ranking, "cccp").db for ranking in row] for row in grid.values())
    assert fast[::2] == pytest.approx(
        [16.73, -2.34], abs=0.1
    )  # no code and rate 1/2, by an independent program
    assert slow[1:] == pytest.approx([-3.53, -2.27, 5.64], abs=0.15)  # the rates 1/3, 1/2 and 3/4
    assert "the paper's design wins in 3 cells and loses in 5" in map_caption(grid)


def test_scma_is_ranked_by_simulation_where_it_has_no_bound():
    """One user on two resources is the single-user link, whose true rate is known."""
    design, link = baseline("chen", 2, 4), LinkSettings("uplink", correlation=0.9)
    ranking = rank([design], link, 1e-2, System("1\n1"))
    found, exact = ranking.choice.needed, needed(design, link.replace(channel="rayleigh"), 1e-2)
    assert "by simulation" in basis(ranking) and abs(found.db - exact.db) < 1.5 * found.margin_db < 0.5
