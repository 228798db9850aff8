import json
from dataclasses import dataclass

import pytest

from core.model.errors import InputError
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.wording import caution, read_plan


def test_only_cccp_runs_once_for_each_lambda(plan):
    made = plan(ms=(4,), lambdas=(0, 0.5, 1), methods=("cccp", "beko", "med"), seeds=(7,))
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
    typed = {"ms": "8, 4, 8", "methods": ["beko", "cccp", "beko"], "lambdas": "0.5, 0.25, 0.5"}
    assert read_plan(ks="2", repeats=2, starts=2, max_bits=20_000, **typed) == plan()


def test_a_stored_plan_keeps_its_run_numbers_whatever_the_order_of_the_list_of_methods(plan):
    stored = SweepPlan.from_document(plan().to_document() | {"methods": ["med", "beko"]})
    assert [stored.place(number)[0].method for number in (1, 2)] == ["med", "beko"]


def test_a_plan_that_gains_a_field_opens_older_documents(plan):
    @dataclass(frozen=True, kw_only=True)
    class Later(SweepPlan):
        novelty: tuple[int, ...] = (7,)

    opened = Later.from_document(json.loads(json.dumps(plan().to_document())))
    assert (opened.novelty, opened.cases) == ((7,), plan().cases)


def test_a_plan_survives_json(plan):
    link = {
        "channel": "uplink",
        "link": {"rice_factor": (0, 3), "antennas": (2,), "code_rate": (2 / 3,), "block": (80,)},
    }
    made = plan(
        ebn0_db=(10, 0.5), name="λ ![a](b)", min_med=1.2, graphs=("4x6", "11;11"), goals=("med",), **link
    )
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
        ({"min_med": 3}, "minimum MED must be .* not 3"),
        ({"ebn0_db": (500,)}, "Eb/N0 in dB must be .* not 500"),
        ({"ebn0_db": tuple(range(41))}, "from 0 to 40, not 41"),
        ({"channel": "uplink"}, "not 'uplink'"),
        ({"link": {"rice_factor": (3,)}}, "Rayleigh fading has no Rice factor"),
        ({"link": {"antennas": (1, 9)}}, "from 1 to 8, not 9"),
        ({"link": {"code_rate": (0.95,)}, "ebn0_db": (3,)}, "rate of the 5G code must be .* not 0.95"),
        ({"information": True}, "values of Eb/N0, and it has none"),
        ({"goals": ("med",)}, "at least one value of the factor graph"),
        ({"graphs": ("4x6",)}, "must be one of awgn, uplink, downlink, not 'rayleigh'"),
        ({"graphs": ("4x6",), "channel": "awgn", "goals": ("best",)}, "not 'best'"),
        ({"name": "x" * 201}, "at most 200 characters, not 201"),
        ({"seeds": tuple(range(20_000))}, "at most 100,000 runs, and this one has 120,000"),
    ],
)
def test_a_bad_plan_is_refused_with_the_rule_and_the_value(plan, changes, words):
    with pytest.raises(InputError, match=words):
        plan(**changes)


def test_a_baseline_runs_only_at_the_sizes_where_it_exists():
    made = read_plan(ks="2", ms="4-16", methods=["beko", "qam"])
    assert [case.m for case in made.cases if case.method == "qam"] == [4, 16]
    assert (made.count, caution(made)) == (5, "")
    assert SweepPlan.from_document(json.loads(json.dumps(made.to_document()))) == made
    with pytest.raises(InputError, match="None of this sweep's baselines exists"):
        read_plan(ks="2", ms="8", methods=["qam"])


def test_a_setting_of_the_link_is_dropped_where_it_has_no_meaning(plan):
    assert plan(link={"block": (40, 80)}) == plan()
    coded = plan(link={"code_rate": (0.8, 0.5), "block": (40, 80)})
    assert [(link.code_rate, link.block) for link in coded.links] == [
        (0.5, 40),
        (0.5, 80),
        (0.8, 40),
        (0.8, 80),
    ]


def test_a_goal_for_fading_keeps_its_fading_in_a_sweep_that_measures_in_awgn(plan):
    made = plan(graphs=("4x6",), goals=("uplink",), methods=(), channel="awgn", link={"antennas": (2,)})
    assert made.run(1).settings().model.label == "Uplink, Rayleigh fading, 2 antennas"


def test_whole_numbers_are_not_rounded():
    with pytest.raises(InputError, match=r"K takes whole numbers, not 2\.5"):
        read_plan(ks="2:0.5:3")


def test_runs_that_cannot_work_are_announced(plan):
    assert caution(plan(ms=(4, 6), methods=("ber",))).startswith("2 runs will fail. Bit labels")
    scma = {"graphs": ("5x10",), "channel": "awgn", "methods": (), "goals": ("awgn",)}
    assert caution(plan(ms=(4, 16), **scma)).startswith("2 runs will fail.")
    assert "no error rate is measured" in caution(plan(ms=(6,), ebn0_db=(5,)))
    assert not caution(plan(ms=(6,)))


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
