"""Designs for fading that is correlated, slow or badly known, and for the uplink's line of sight."""

import re
from dataclasses import replace

import numpy as np
import pytest

from core import (
    CodebookSettings,
    DesignSettings,
    InputError,
    LinkSettings,
    design_codebook,
    ebn0_needed,
    error_rate,
    load_source,
    optimise,
)
from core.analysis.information import gaussian_ebn0_for_rate
from core.analysis.multiuser_bound import multiuser_ebn0_needed
from core.analysis.outage import outage_boundary
from core.channels.noise import noise_power
from core.methods.direct import bound, shapes
from core.methods.direct.objectives import BER, evaluate
from core.methods.direct.true_rate import soft_error_rate
from core.methods.pairs import to_complex

CORRELATED = [
    LinkSettings("rayleigh", correlation=0.9),
    LinkSettings("rayleigh", correlation=1, antennas=2),
    LinkSettings("rician", rice_factor=3, profile="tdl-b", spacing=1e6, antennas=2),
]


def design(link, method="ber", k=2, m=16, **more):
    return optimise(DesignSettings(k=k, m=m, method=method, link=link, **{"starts": 1, "hops": 2} | more))


@pytest.mark.parametrize("link", CORRELATED)
def test_the_compiled_bound_and_its_gradient_follow_the_correlation(link):
    rng, law = np.random.default_rng(0), bound.law_for(link.model, 3)
    x, step, none = shapes.unit(rng.normal(size=(8, 6))), 1e-6 * rng.normal(size=(8, 6)), np.zeros((2, 28))
    exact = ebn0_needed(to_complex(x), 1e-5, link)
    assert bound.ebn0_db(bound.needed_g(x, law), 8) == pytest.approx(exact, abs=0.002)
    gradient, numbers = np.empty_like(x), np.array([0.0, 1.0, 1.0, 20.0, *law])
    above, below, _ = (
        evaluate(y, BER, numbers, none, none.copy(), gradient) for y in (x + step, x - step, x)
    )
    assert np.vdot(gradient, step) == pytest.approx((above - below) / 2, rel=1e-5)


def test_ber_designs_for_neighbouring_subcarriers():
    link = LinkSettings("rayleigh", profile="tdl-a", spacing=30e3)
    ours, plain = (design(own, k=4, starts=2, hops=6).design for own in (link, LinkSettings()))
    assert error_rate(ours, 37, link).ci_high < error_rate(plain, 37, link).ci_low


@pytest.mark.parametrize(
    "link",
    [
        LinkSettings("rayleigh"),
        LinkSettings("rician", rice_factor=2, estimation_error=0.1, antennas=2),
        LinkSettings("rayleigh", profile="tdl-a", spacing=2e6, estimation_error=0.1),
    ],
)
def test_the_soft_error_rate_has_the_value_and_the_slope_of_the_true_one(link):
    rng = np.random.default_rng(1)
    points = to_complex(shapes.unit(rng.normal(size=(4, 4))))
    value, gradient = soft_error_rate(points, link.model, noise_power(4, 15), 2**16, rng)
    gradient -= points * np.vdot(points, gradient).real / 4  # the energy stays 1
    step = 0.03 * gradient / np.linalg.norm(gradient)
    above, here, below = (
        error_rate(points + side * step, 15, link, precision=0.003).ber for side in (1, 0, -1)
    )
    assert value == pytest.approx(np.log(here), abs=0.1)
    assert np.vdot(gradient, step).real == pytest.approx(np.log(above / below) / 2, rel=0.1)


def test_ber_lowers_the_floor_of_an_estimation_error_and_says_so(conlab):
    link = LinkSettings("rayleigh", estimation_error=0.02)
    result, plain = design(link), load_source("gallery:ber-2x16")
    floor = error_rate(result.design, 100, link).ber
    assert floor < 0.85 * error_rate(plain, 100, link).ber
    assert float(re.search(r"floor is (\S+)\.$", result.explanation)[1]) == pytest.approx(floor, rel=0.06)
    run = conlab("design", "-K", 1, "-M", 2, "--method", "ber", "--estimation-error", 0.02, "--starts", 1)
    assert "never reached" in run.out


def test_the_minimum_med_holds_with_an_estimation_error():
    assert (
        design(LinkSettings("rayleigh", estimation_error=0.05), m=8, min_med=1.35).chosen.med >= 1.35 - 1e-12
    )


@pytest.mark.slow
def test_gmi_lowers_the_outage_and_gives_the_gap_to_gaussian_signals():
    link = LinkSettings("rayleigh", fading="slow", code_rate=3 / 4)
    result = design(link, "gmi", hops=6)
    ours, *others = (
        np.mean([outage_boundary(points, 3 / 4, link, seed=seed).ebn0_db for seed in (1, 2, 3)])  # new fades
        for points in (result.design, load_source("gallery:gmi-2x16"), load_source("gallery:ber-2x16"))
    )
    assert ours < min(others) - 0.04
    gap = float(re.search(r"That is (\S+) dB more than Gaussian", result.explanation)[1])
    assert gap == pytest.approx(ours - gaussian_ebn0_for_rate(2, 16, 3 / 4, link), abs=0.08)
    assert DesignSettings.from_recipe(result.design.recipe).used_link == link


def test_gmi_refuses_a_rate_that_the_estimation_error_rules_out():
    with pytest.raises(InputError, match="carries this code rate at any power"):
        design(LinkSettings("rayleigh", estimation_error=0.8, code_rate=0.9), "gmi", k=1, m=4, hops=0)


@pytest.mark.parametrize("values", [{"correlation": 0.5}, {"profile": "tdl-a"}, {"estimation_error": 0.01}])
def test_a_goal_says_why_it_cannot_design_for_a_link(values):
    link = LinkSettings("downlink", **values)
    with pytest.raises(InputError, match="only if the resources fade independently and the receiver knows"):
        CodebookSettings(goal="downlink", link=link)
    assert CodebookSettings(goal="med", link=link).recipe() == CodebookSettings().recipe()


@pytest.mark.slow
def test_the_uplink_goal_designs_for_each_users_own_line_of_sight():
    own = CodebookSettings(graph="111;111", goal="uplink", rice_factor=10, starts=1, hops=0)
    shared = replace(own, link=own.link.replace(line_of_sight="shared"))
    ours, other = design_codebook(own), design_codebook(shared)
    assert ours.score < multiuser_ebn0_needed(other.design, 1e-5, own.link) - 1
    assert other.score < multiuser_ebn0_needed(ours.design, 1e-5, shared.link) - 1


def test_a_recipe_says_whose_line_of_sight_it_had():
    released = {
        "method": "joint",
        "goal": "uplink",
        "graph": "4x6",
        "m": 4,
        "rice_factor": 5.0,
        "antennas": 1,
    }
    assert CodebookSettings.from_recipe(released).link.line_of_sight == "shared"
    today = CodebookSettings(goal="uplink", rice_factor=5).recipe()
    assert today["link"]["line_of_sight"] == CodebookSettings.from_recipe(today).link.line_of_sight == "own"
