from itertools import product

import numpy as np
import pytest

from core.analysis.multiuser_bound import multiuser_ebn0_needed
from core.channels import as_scma_channel
from core.methods.joint.bound_descent import PatternSum, minimise_bound
from core.methods.joint.families import all_families, antipodal, linear, unrestricted
from core.methods.joint.near_patterns import near_patterns
from core.methods.joint.overlap import lower_overlap
from core.methods.joint.packing import measured
from core.methods.joint.space import Candidate, Space, nearest_candidate
from core.model.constellation import Codebook
from core.model.graph import parse_graph
from tests.exact import listed_med


def random_candidate(graph, family, equal_power=False, seed=0):
    space, rng = Space(parse_graph(graph), family, equal_power), np.random.default_rng(seed)
    labels = rng.permuted(space.natural_labels(), axis=1)
    return Candidate(space, space.normalised(rng.normal(size=len(space.axis))), labels)


def all_patterns(candidate):
    """Every pattern, and its squared distance."""
    space, basis = candidate.space, candidate.space.family.basis
    own = np.unique((basis[:, None] - basis).reshape(-1, basis.shape[1]), axis=0)
    patterns = np.array(list(product(own, repeat=space.users))).reshape(-1, len(space.used))
    patterns = patterns[patterns.any(axis=1)]
    return patterns, ((patterns @ space.vectors(candidate.x).reshape(space.used.shape)) ** 2).sum(axis=1)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("graph", "family"),
    [("1101;1011", linear(4)), ("111", linear(8)), ("110;000;011", unrestricted(4)), ("11;01", antipodal(8))],
)
def test_the_near_patterns_are_those_of_a_full_list(graph, family, seed):
    candidate = random_candidate(graph, family, seed=seed)
    patterns, squares = all_patterns(candidate)
    for square in (0.3, 1.1, 2.5):
        found = near_patterns(candidate.space, candidate.x, square)
        assert sorted(np.vstack([found, -found]).tolist()) == sorted(patterns[squares < square].tolist())


@pytest.mark.parametrize("power", [2, 4])
def test_the_compiled_overlap_is_the_plain_sum_and_falls(power):
    candidate = random_candidate("1101;1011", linear(4), equal_power=True)
    space, x = candidate.space, candidate.x.copy()
    patterns, squares = all_patterns(candidate)
    layout = space.vector, space.axis, space.group, space.total, 2 * space.resources
    before, after, _, _ = lower_overlap(x, np.eye(len(x)), patterns.astype(np.int8), layout, 1.0, power, 0.5)
    moved = all_patterns(Candidate(space, space.normalised(x), candidate.labels))[1]
    plain = [np.log((np.maximum(1 - values, 0) ** power).sum()) for values in (squares, moved)]
    assert [before, after] == pytest.approx(plain, abs=1e-4)
    assert after < before - 0.1


@pytest.mark.parametrize("equal_power", [True, False])
@pytest.mark.parametrize(
    "channel", [("awgn", 0, 2), ("downlink", 3, 1), ("uplink", 0, 1), ("uplink", 3, 1), ("uplink", 3, 2)]
)
def test_the_gradient_of_the_bound_matches_finite_differences(channel, equal_power):
    candidate = random_candidate("110;011;111", unrestricted(4), equal_power)
    pattern_sum = PatternSum(
        candidate.space, as_scma_channel(channel[0], rice_factor=channel[1], antennas=channel[2])
    )
    pattern_sum.relabel(candidate.labels)
    x, step = 1.5 * candidate.x, 2e-3 * np.random.default_rng(1).normal(size=len(candidate.x))
    slope = (pattern_sum(x + step, 4.0)[0] - pattern_sum(x - step, 4.0)[0]) / 2
    assert pattern_sum(x, 4.0)[1] @ step == pytest.approx(slope, rel=0.01, abs=2e-6)


@pytest.mark.parametrize("channel", ["awgn", "downlink", "uplink"])
def test_a_descent_estimates_the_exact_bound_and_finds_gray_labels(channel):
    start, rng = random_candidate("10;01", linear(4), equal_power=True, seed=3), np.random.default_rng(0)
    found = minimise_bound(start, as_scma_channel(channel), 1e-5, rng, lambda _: None)
    exact = multiuser_ebn0_needed(Codebook(found.points), 1e-5, channel)
    gray = Codebook(np.eye(2)[:, None] * np.array([1, 1j, -1j, -1])[:, None])
    assert found.cost == pytest.approx(exact, abs=0.05)
    assert exact <= multiuser_ebn0_needed(gray, 1e-5, channel) + 0.01


@pytest.mark.parametrize("family", [linear(4), linear(8), linear(16), antipodal(8), unrestricted(8)])
def test_a_codebook_is_recognised_in_its_own_family_whatever_its_labels(family):
    candidate = random_candidate("110;011;101", family)
    spaces = [Space(candidate.space.graph, other, False) for other in all_families(family.m)]
    found = nearest_candidate(spaces, candidate.points)
    assert found.space.family is family
    assert found.points == pytest.approx(candidate.points, abs=1e-5)


def test_a_random_codebook_is_measured_exactly():
    candidate = random_candidate("1101;1011", linear(8))
    assert -measured(candidate).cost == pytest.approx(listed_med(Codebook(candidate.points)))


def test_a_layered_start_has_the_med_that_it_states():
    space = Space(parse_graph("1101;1011;0110"), linear(8), False)
    x, med = space.layered(np.random.default_rng(0))
    assert listed_med(Codebook(Candidate(space, x, space.natural_labels()).points)) == pytest.approx(med)
