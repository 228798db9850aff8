import math
from itertools import product

import numpy as np
import pytest

from core.analysis.union_bound import ebn0_needed
from core.methods.baselines import baseline
from core.studies.sweep.answer import answers
from core.studies.sweep.decision import Decision
from core.studies.sweep.need import Need
from core.studies.sweep.table import table_of

SIZES = {"ks": (2,), "ms": (4, 16), "lambdas": (0.5, 2), "methods": ("cccp", "qam"), "seeds": (0,)}
# For λ = 0.5, λ = 2 and Gray QAM at each size: the Eb/N0 in fading and in AWGN, and the PAPR.
FIGURES = [(24, 9, 2), (23, 9.2, 3), (44, 9.6, 0), (27, 9.5, 4.4), (26, 10.5, 3.9), (44.5, 9.6, 0)]


def answer(decision):
    return answers(decision)[0]


@pytest.fixture
def decide(plan, made_up):
    def decision(figures=FIGURES, need=None, **changes):
        keys = ("rayleigh_ebn0_db", "awgn_ebn0_db", "papr_db")
        sweep = made_up(plan(**SIZES | changes), [dict(zip(keys, row, strict=True)) for row in figures])
        return Decision(sweep.plan, table_of(sweep), need or Need())

    return decision


def test_the_answer_names_the_winner_its_ebn0_and_both_gains(decide):
    assert answer(decide(need=Need(min_bits=1.5))) == (
        "With at least 1.5 bits per dimension, the winner is CCCP, λ = 2 at K = 2, M = 16 (run 5). "
        "On this link (Rayleigh fading) it needs an Eb/N0 of 26.00 dB for a BER of 1e-5. "
        "The runner-up, CCCP, λ = 0.5 at K = 2, M = 16 (run 4), needs 1.00 dB more. "
        "The baseline of its size, Gray QAM, needs 18.50 dB more. "
        "The design carries 2 bits per dimension, has a PAPR of 3.90 dB, and loses 1.00 dB in AWGN."
    )


@pytest.mark.parametrize(
    ("need", "run"),
    [
        (Need(), 2),
        (Need(max_papr=2), 1),
        (Need(min_bits=2, max_awgn_loss=0.5), 4),
        (Need(min_bits=2, max_papr=4, max_awgn_loss=0.5), 6),
    ],
)
def test_each_limit_changes_the_winner(decide, need, run):
    found = decide(need=need).as_dict()
    assert (found["run"], found["ebn0_db"]) == (run, FIGURES[run - 1][0])


def test_if_nothing_meets_the_need_the_closest_row_is_named(decide):
    decision = decide(need=Need(min_bits=3, max_papr=4))
    assert decision.as_dict() is None
    assert answer(decision).startswith(
        "No design has at least 3 bits per dimension and a PAPR of at most 4 dB. "
        "The closest is CCCP, λ = 2 at K = 2, M = 16 (run 5). The design carries 2 bits"
    )


def test_the_winner_is_that_of_a_plain_search_through_the_rows(decide):
    rng = np.random.default_rng(1)
    figures = rng.uniform((20, 9, 0), (30, 11, 5), (18, 3)).tolist()
    table = decide(figures, seeds=(0, 1, 2))
    bits = [1 + (number % 6 >= 3) for number in range(18)]
    least = {b: min(row[1] for row, own in zip(figures, bits, strict=True) if own == b) for b in (1, 2)}
    for limits in product((0, 1.5, 3), (0.5, 2, 9), (0, 0.4, 9)):
        fit = [
            (needed, number)
            for number, ((needed, awgn, papr), own) in enumerate(zip(figures, bits, strict=True), 1)
            if own >= limits[0] and papr <= limits[1] and awgn - least[own] <= limits[2]
        ]
        need = Need(min_bits=limits[0], max_papr=limits[1], max_awgn_loss=limits[2])
        found = Decision(table.plan, table.table, need).as_dict()
        assert (found and (found["ebn0_db"], found["run"])) == min(fit, default=None), limits


def test_the_summary_has_the_best_of_each_size_with_mean_spread_and_gain(decide):
    second = [(needed + 0.5 * (needed < 40), awgn, papr) for needed, awgn, papr in FIGURES]
    summary = decide(FIGURES + second, seeds=(0, 1)).summary
    columns = [
        "K",
        "M",
        "Design",
        "Eb/N0 (dB)",
        "Mean Eb/N0 (dB)",
        "Spread (dB)",
        "Gain (dB)",
        "Baseline",
        "Run",
    ]
    assert summary[columns].to_numpy().tolist() == [
        [2, 4, "CCCP, λ = 2", 23, 23.25, 0.5, 21, "Gray QAM", 2],
        [2, 16, "CCCP, λ = 2", 26, 26.25, 0.5, 18.5, "Gray QAM", 5],
    ]


def test_no_winner_is_named_before_its_rivals_have_run(decide):
    early = decide(FIGURES[:5], seeds=(0, 1, 2))
    assert answers(early) == ["No winner is named until each of the 6 combinations has run once."]
    assert early.as_dict() is None and early.summary.empty
    later = decide([*FIGURES, (1, 1, 1)], seeds=(0, 1, 2))
    assert later.as_dict()["run"] == 2
    assert answers(later)[1] == "This counts only the 1 of 3 repeats that every design has had."


def test_a_run_with_no_ebn0_is_left_out_and_counted(decide):
    decision = decide([(None, None, 1), *FIGURES[1:]])
    assert "It leaves out 1 run with no Eb/N0" in answers(decision)[1]
    assert "there is no winner" in answer(decide([(None, None, 1)] * 6))


@pytest.mark.parametrize("early", [False, True])
def test_a_sweep_without_a_baseline_is_compared_with_gray_qam_on_its_own_basis(decide, early):
    decision = decide(FIGURES[:2], ms=(16,), methods=("cccp",), early=early)
    qpsk = 10 * math.log10(1 / 4e-5)  # Gray QAM at (2,16) is QPSK twice, whose BER is 1/(4γ)
    expected = ebn0_needed(baseline("qam", 2, 16), 1e-5, "rayleigh") if early else qpsk
    assert decision.as_dict()["gain_over_baseline_db"] == pytest.approx(expected - 23, abs=0.05)
    assert ("by the union bound" in answer(decision)) == early


def test_each_link_has_its_own_winner_and_a_code_lowers_the_bits(plan, made_up):
    made = plan(**SIZES | {"methods": ("cccp",), "lambdas": (1,), "link": {"code_rate": (0.5, 0.75)}})
    results = [{"gmi_ebn0_db": needed, "awgn_ebn0_db": 9, "papr_db": 1} for needed in (1, 2, 3, 5)]
    decision = Decision(made, table_of(made_up(made, results)), Need(min_bits=0.75))
    assert [(found["M"], found["run"]) for found in map(decision.as_dict, (0, 1))] == [(16, 3), (4, 2)]
    assert list(decision.summary["Bits per dimension"]) == [0.5, 1, 0.75, 1.5]
