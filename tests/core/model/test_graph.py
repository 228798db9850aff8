import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.files import load
from core.model.errors import InputError
from core.model.graph import (
    GRAPHS,
    as_graph,
    check_hypotheses,
    default_graph,
    format_graph,
    mapping_matrices,
    parse_graph,
    regular_graph,
)


@pytest.mark.parametrize(("name", "file"), [("4x6", "Huawei_CB.mat"), ("5x10", "HUAWEI_M4F5x10.mat")])
def test_named_graphs_are_those_of_the_published_codebooks(reference, name, file):
    assert np.array_equal(GRAPHS[name], load(reference / "codebooks" / file).graph)


@pytest.mark.parametrize("text", ["110;011", "1 1 0\r\n0 1 1\n", "[[1, 1, 0], [0, 1, 1]]", "[1 1 0; 0 1 1]"])
def test_the_usual_spellings_are_read(text):
    assert parse_graph(text).tolist() == [[True, True, False], [False, True, True]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" ", "needs a row"),
        ("12;01", "row 1 has '2'"),
        ("110;01", "row 1 has 3 and row 2 has 2"),
        ("10;10", "user 2 has none"),
        ("1;" * 65, "resources N .* not 65"),
        ("1" * 257, "users J .* not 257"),
    ],
)
def test_bad_text_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_graph(text)


@pytest.mark.parametrize("matrix", [[1, 0], [[1, 0], [1]], [[1, 0.5]], [[1, np.nan]], "4x6"])
def test_bad_matrices_are_refused(matrix):
    with pytest.raises(InputError, match="factor graph"):
        as_graph(matrix)


@given(st.integers(1, 8), st.integers(1, 10), st.data())
def test_regular_graphs_are_even_and_survive_text(resources, users, data):
    k = data.draw(st.integers(1, resources))
    graph = regular_graph(resources, users, k)
    assert set(graph.sum(axis=0)) == {k}
    assert np.ptp(graph.sum(axis=1)) <= 1
    assert np.array_equal(parse_graph(format_graph(graph)), graph)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 12, 64])
def test_every_k_has_a_graph(k):
    graph = default_graph(k)
    assert (set(graph.sum(axis=0)), set(graph.sum(axis=1))) == ({k}, {3})


def test_mapping_matrices_give_back_the_graph():
    columns = [np.diag(v @ v.T) for v in mapping_matrices(GRAPHS["5x10"])]
    assert np.array_equal(np.transpose(columns), GRAPHS["5x10"])


def test_the_hypothesis_limit_says_what_would_fit():
    check_hypotheses(GRAPHS["5x10"], 32)
    with pytest.raises(InputError, match=r"4 users with M = 64 .* M ≤ 32 or a graph with at most 3"):
        check_hypotheses(GRAPHS["5x10"], 64)
