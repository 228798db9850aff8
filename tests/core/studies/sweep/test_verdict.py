import pytest

from core.studies.sweep.table import table_of
from core.studies.sweep.verdict import verdict


@pytest.fixture
def judged(plan, made_up):
    """The verdict on a sweep whose rows, in order, have these results."""

    def judge(results, **changes):
        sweep = made_up(plan(**{"ms": (8,), "seeds": (0,)} | changes), results)
        return verdict(sweep.plan, table_of(sweep))

    return judge


def test_one_size_names_the_winners_and_the_best_other_method(judged):
    results = [{"mpd": mpd} for mpd in (0.3, 0.4, 0.1)]
    assert judged(results) == [
        "All designs tie for the largest MED, at about 1.0000.",
        "The largest MPD is 0.4, from CCCP with λ = 0.5, against 0.1 from Beko.",
    ]


def test_a_design_without_full_diversity_never_wins_by_its_mpd(judged):
    results = [{"mpd": 0.3}, {"mpd": 0.2}, {"mpd": 9.0, "diversity": 1}]
    assert "is 0.3, from CCCP with λ = 0.25" in judged(results)[1]


def test_sizes_are_judged_separately_and_repeats_are_averaged(judged):
    results = [{"med": med} for med in (1.6, 1.5, 1.0, 1.1, 1.6, 1.5, 1.0, 1.3)]
    assert judged(results, ms=(4, 8), methods=("beko", "med"), seeds=(0, 1)) == [
        "The largest MED comes from Beko at M = 4 (1.6000); Best MED at M = 8 (1.2000). "
        "These figures are means over 2 repeats."
    ]


def test_only_the_repeats_that_every_design_has_had_count(judged):
    results, six = (
        [{"med": med} for med in (1, 2, 1, 2, 9)],
        {"methods": ("beko", "med"), "seeds": tuple(range(6))},
    )
    assert judged(results[:1], **six) == []
    assert judged(results, **six) == [
        "The largest MED is 2.0000, from Best MED, against 1.0000 from Beko. "
        "These figures are means over 2 repeats."
    ]


def test_many_sizes_are_counted(judged):
    results = [{"med": med} for med in (1, 2, 1, 2, 2, 2, 2, 1)]
    assert judged(results, ms=(4, 8, 16, 32), methods=("beko", "med")) == [
        "The largest MED comes most often from Best MED: in 3 of the 4 sizes and links, counting ties."
    ]


def test_with_one_method_the_sizes_compete_and_one_row_has_no_verdict(judged):
    (sentence,) = judged([{"med": 1.2}, {"med": 1.4}], ks=(2, 3), methods=("beko",))
    assert sentence.startswith("The largest MED is 1.4000, from the design with K = 3")
    assert judged([{}], methods=("beko",)) == judged([]) == []


def test_simulated_rates_tie_while_their_intervals_overlap(judged):
    rates = [
        {"ber": [{"ebn0_db": 5, "ber": v, "ci_low": 0.8 * v, "ci_high": 1.2 * v}]}
        for v in (0.01, 0.014, 0.02)
    ]
    assert "is 1.00e-02, from CCCP with λ = 0.25, 0.5, against 2.00e-02" in judged(rates, ebn0_db=(5,))[1]
