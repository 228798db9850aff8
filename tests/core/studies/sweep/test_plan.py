import json

import pytest

from core.model.errors import InputError
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.plan import SweepPlan, parse_whole


def test_only_cccp_runs_once_for_each_lambda(plan):
    made = plan(ms=(4,), lambdas=(0, 0.5, 1), methods=("med", "cccp", "beko"), seeds=(7,))
    assert [(case.method, case.lam) for case in made.cases] == [
        ("cccp", 0),
        ("cccp", 0.5),
        ("cccp", 1),
        ("beko", None),
        ("med", None),
    ]
    assert made.count == 5
    assert plan(methods=("med",), lambdas=(0, 1, 2)) == plan(methods=("med",), lambdas=())


def test_the_runs_cover_each_case_once_before_the_next_seed(plan):
    made = plan(ks=(1, 3), seeds=(5, 9, 2))
    places = [made.place(number) for number in range(1, made.count + 1)]
    assert len(set(places)) == made.count == 36
    assert [seed for _, seed in places] == [2] * 12 + [5] * 12 + [9] * 12


def test_order_and_repeats_do_not_matter(plan):
    assert plan(ms=(8, 4, 8), methods=("beko", "cccp", "beko"), lambdas=(0.5, 0.25, 0.5)) == plan()


def test_a_plan_survives_json(plan):
    made = plan(ebn0_db=(10, 0.5), name="λ ![a](b)", min_med=1.2, channel="awgn")
    assert SweepPlan.from_document(json.loads(json.dumps(made.to_document() | {"later": 1}))) == made


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ks": (2, 13)}, "K must be a whole number from 1 to 12, not 13"),
        ({"ms": (1,)}, "M must be a whole number from 2 to 256, not 1"),
        ({"ms": ()}, "at least one value of M"),
        ({"lambdas": ()}, "at least one value of λ"),
        ({"lambdas": (float("nan"),)}, "λ must be a number from 0 to 1000, not nan"),
        ({"methods": ("best",)}, "not 'best'"),
        ({"seeds": (-1,)}, "The seed must be .* not -1"),
        ({"starts": 0}, "starts must be .* not 0"),
        ({"min_med": 3}, "MED floor must be .* not 3"),
        ({"ebn0_db": (500,)}, "Eb/N0 in dB must be .* not 500"),
        ({"ebn0_db": tuple(range(41))}, "from 0 to 40, not 41"),
        ({"channel": "uplink"}, "not 'uplink'"),
        ({"name": "x" * 201}, "at most 200 characters, not 201"),
        ({"seeds": tuple(range(20_000))}, "at most 100,000 runs, and this one has 120,000"),
    ],
)
def test_a_bad_plan_is_refused_with_the_rule_and_the_value(plan, changes, words):
    with pytest.raises(InputError, match=words):
        plan(**changes)


def test_whole_numbers_are_not_rounded():
    with pytest.raises(InputError, match=r"K takes whole numbers, not 2\.5"):
        parse_whole("2:0.5:3", "K")


def test_runs_that_cannot_work_are_announced(plan):
    assert "at M = 6 Best BER will fail" in plan(ms=(4, 6), methods=("ber",)).caution
    assert "no BER is measured" in plan(ms=(6,), ebn0_db=(5,)).caution
    assert not plan(ms=(6,)).caution


def test_the_estimate_follows_the_work_and_the_cores(plan):
    usual = total_seconds(plan(), 1)
    assert total_seconds(plan(seeds=tuple(range(20))), 1) == pytest.approx(10 * usual)
    assert total_seconds(plan(), 2) == pytest.approx(usual / 2)
    assert total_seconds(plan(ms=(4, 64)), 1) > 10 * usual
    rare, common = (total_seconds(plan(ebn0_db=(value,), max_bits=10**9), 1) for value in (60, 0))
    assert rare > 100 * common > 100 * usual


def test_one_run_is_not_shared_between_cores(plan):
    one = plan(ms=(64,), methods=("med",), seeds=(0,))
    assert total_seconds(one, 16) == total_seconds(one, 1)


def test_every_size_has_an_estimate(plan):
    assert (
        total_seconds(plan(ks=tuple(range(1, 13)), ms=(2, 3, 4, 32, 256), methods=("ber",), ebn0_db=(9,)), 2)
        > 0
    )
