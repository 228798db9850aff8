from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from core.analysis.metrics import measure
from core.analysis.separation import Superposition, differences
from core.files import load
from core.links.operators import latin_pattern, separating_phases
from core.links.scma import build_codebook, signature_matrix, superimposed_med, superimposed_points
from core.methods.baselines import baseline
from core.model.constellation import Codebook, Constellation
from core.model.errors import InputError
from core.model.graph import GRAPHS, mapping_matrices, parse_graph


def least_gap(points):
    return pdist(np.ascontiguousarray(points).view(float).reshape(len(points), -1)).min()


def plain_med(codebook):
    symbols = np.array(list(product(range(codebook.m), repeat=codebook.users)))
    return least_gap(codebook.unit[:, symbols, np.arange(codebook.users)].sum(axis=2).T)


@pytest.mark.parametrize("channel", ["uplink", "downlink", "awgn"])
def test_a_codebook_is_mapping_times_operator_times_constellation(channel):
    design = baseline("star-qam", 2, 4)
    codebook, signature = build_codebook(design, channel=channel), signature_matrix(design, channel=channel)
    assert np.abs(signature) == pytest.approx(GRAPHS["4x6"].astype(float))
    for user, mapping in enumerate(mapping_matrices(GRAPHS["4x6"])):
        operator = np.diag(mapping.T @ signature[:, user])
        assert codebook.unit[:, :, user] == pytest.approx(mapping @ operator @ design.unit)
    assert measure(codebook).mpd == pytest.approx(measure(design).mpd)
    assert build_codebook(codebook, GRAPHS["5x10"], "awgn") is codebook


def test_users_with_fewer_resources_keep_their_energy():
    graph = parse_graph("1101;1010;1100")
    codebook = build_codebook(baseline("rotated-qam", 3, 8), graph, "awgn")
    assert np.array_equal(codebook.graph, graph)
    assert (np.abs(codebook.unit) ** 2).sum(axis=0).mean(axis=0) == pytest.approx(np.ones(4))


@pytest.mark.parametrize(
    ("design", "graph", "words"),
    [
        (baseline("repeated-qam", 3, 4), GRAPHS["4x6"], "K = 2, not K = 3"),
        (Constellation(np.arange(12).reshape(2, 6)), None, "power of two, such as 4 or 8, not 6"),
        (baseline("repeated-qam", 2, 128), None, "M ≤ 64"),
        (Constellation([[1, 1, -1, -1], [1, -1, 1, -1]]), [[1, 1], [1, 0]], "coincide"),
        (Codebook(np.arange(3).reshape(1, 3, 1)), None, "power of two"),
    ],
)
def test_a_design_that_does_not_fit_is_told_why(design, graph, words):
    with pytest.raises(InputError, match=words):
        build_codebook(design, graph)


@given(st.integers(0, 10**6), st.integers(1, 4), st.sampled_from([(2, 1), (2, 7), (3, 4), (4, 4), (8, 3)]))
def test_superimposed_med_equals_that_of_all_pairs(seed, resources, size):
    (m, users), generator = size, np.random.default_rng(seed)
    graph = generator.random((resources, users)) < 0.5
    graph[generator.integers(resources, size=users), np.arange(users)] = True
    codebook = Codebook(
        generator.normal(size=(resources, m, users, 2)).view(complex)[..., 0] * graph[:, None]
    )
    assert superimposed_med(codebook) == pytest.approx(plain_med(codebook))


def test_superimposed_med_of_the_huawei_codebook(reference):
    codebook = load(reference / "codebooks" / "CS1.cb")
    assert superimposed_med(codebook) == pytest.approx(plain_med(codebook))


def test_a_search_that_is_too_large_gives_none():
    codebook = build_codebook(baseline("chen", 2, 8), channel="downlink")
    system = Superposition([differences(user) for user in codebook.unit.transpose(2, 0, 1)])
    assert system.least_distance(None, budget=100)[0] is None
    assert superimposed_med(build_codebook(baseline("repeated-qam", 2, 1024), np.ones((2, 2)))) is None


@pytest.mark.parametrize(("name", "m"), [("chen", 4), ("repeated-psk", 2), ("chen", 8), ("star-qam", 16)])
def test_operators_part_users_that_would_collide(name, m):
    design = baseline(name, 2, m)
    plain, downlink, awgn = (build_codebook(design, channel=c) for c in ("uplink", "downlink", "awgn"))
    assert superimposed_med(plain) == 0
    assert superimposed_med(awgn) >= superimposed_med(downlink) - 1e-9 > 0.01
    for resource in range(4):
        assert least_gap(superimposed_points(downlink.unit, downlink.graph, resource)) > 0.001


def test_awgn_operators_beat_the_published_huawei_codebook():
    codebook = build_codebook(baseline("star-qam", 2, 4), channel="awgn")
    assert plain_med(codebook) == pytest.approx(superimposed_med(codebook))
    assert plain_med(codebook) > 0.9  # the Huawei codebook has 0.56


def test_operators_are_the_same_every_time():
    points = build_codebook(baseline("chen", 2, 4)).unit
    first, second = (separating_phases(points, GRAPHS["4x6"], True) for _ in range(2))
    assert np.array_equal(first, second)


def test_users_are_parted_even_where_no_search_is_made():
    codebook = build_codebook(baseline("repeated-qam", 1, 128), [[1, 1]], "awgn")
    assert len(np.unique(superimposed_points(codebook.unit, codebook.graph, 0).round(9))) == 128**2


@pytest.mark.parametrize("graph", GRAPHS.values())
def test_latin_pattern_repeats_in_no_row_or_column(graph):
    pattern = latin_pattern(graph)
    assert np.array_equal(pattern >= 0, graph)
    assert all(len(set(line[line >= 0])) == (line >= 0).sum() for line in [*pattern, *pattern.T])


def test_superimposed_points_run_through_the_users_in_order():
    codebook = build_codebook(baseline("chen", 2, 4), channel="awgn")
    expected = [sum(words) for words in product(*codebook.unit[0, :, [1, 2, 4]])]
    assert superimposed_points(codebook.unit, codebook.graph, 0) == pytest.approx(expected)
