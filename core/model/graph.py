"""Factor graphs: boolean (N, J) arrays, true where a user sends on a resource."""

import math
import re
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.constellation import IntArray
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_HYPOTHESES, MAX_K

Graph = NDArray[np.bool_]
MAX_USERS = 256


def as_graph(matrix: ArrayLike) -> Graph:
    """A checked, read-only copy of a 0/1 matrix with a row per resource and a column per user."""
    try:
        values = np.array(matrix, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError("A factor graph must be a matrix of 0 and 1, with rows of one length.") from error
    if values.ndim != 2:
        raise InputError(f"A factor graph must be an N×J matrix, not an array of shape {values.shape}.")
    check_whole("The number of resources N", values.shape[0], 1, MAX_K)
    check_whole("The number of users J", values.shape[1], 1, MAX_USERS)
    if len(others := values[(values != 0) & (values != 1)]):
        raise InputError(f"A factor graph holds only 0 and 1, not {others[0]:g}.")
    graph = values == 1
    if not (sending := graph.any(axis=0)).all():
        raise InputError(f"Every user needs at least one resource, but user {sending.argmin() + 1} has none.")
    graph.flags.writeable = False
    return graph


def parse_graph(text: str) -> Graph:
    """Read a 0/1 matrix whose rows end at a line break, a semicolon or a closing bracket.

    >>> parse_graph("1 1 0; 011").astype(int)
    array([[1, 1, 0],
           [0, 1, 1]])
    """
    rows = [row for line in re.split(r"[;\n\r\]]", text) if (row := re.sub(r"[\s,\[]", "", line))]
    if not rows:
        raise InputError("A factor graph needs a row of 0 and 1 for each resource, such as 110;011.")
    for number, row in enumerate(rows, 1):
        if other := re.search("[^01]", row):
            raise InputError(f"A factor graph holds only 0 and 1, but row {number} has {other[0]!r}.")
        if len(row) != len(rows[0]):
            raise InputError(
                f"Every row of a factor graph needs one entry per user, "
                f"but row 1 has {len(rows[0])} and row {number} has {len(row)}."
            )
    return as_graph([[digit == "1" for digit in row] for row in rows])


def format_graph(graph: Graph) -> str:
    """Text that `parse_graph` reads back."""
    return "\n".join(" ".join(map(str, row)) for row in graph.astype(int))


def regular_graph(resources: int, users: int, k: int) -> Graph:
    """Every user on `k` resources, the load as even as it can be, and pairs of users seldom meeting twice.

    >>> regular_graph(6, 8, 3).sum(axis=1)
    array([4, 4, 4, 4, 4, 4])
    """
    check_whole("The number of resources N", resources, 1, MAX_K)
    check_whole("The number of users J", users, 1, MAX_USERS)
    check_whole("The number of resources per user K", k, 1, resources)
    generator = np.random.default_rng(0)

    def attempt() -> IntArray:
        graph = np.zeros((resources, users), dtype=np.int64)
        for user in range(users):
            for _ in range(k):
                meetings = graph @ (graph[:, user] @ graph)
                order = np.lexsort((generator.random(resources), meetings, graph.sum(axis=1), graph[:, user]))
                graph[order[0], user] = 1
        return graph

    attempts = (attempt() for _ in range(max(1, min(32, 1024 // (users * k)))))
    return as_graph(min(attempts, key=lambda graph: ((graph.T @ graph) ** 2).sum()))


GRAPHS: dict[str, Graph] = {
    "4x6": parse_graph("011010; 101001; 010101; 100110"),
    "5x10": as_graph([[resource in pair for pair in combinations(range(5), 2)] for resource in range(5)]),
}


def default_graph(k: int) -> Graph:
    """A regular graph for K-dimensional users, with three on each resource: the paper's for K = 2.

    >>> default_graph(1).shape, default_graph(2).shape, default_graph(3).shape
    ((2, 6), (4, 6), (6, 6))
    """
    check_whole("The number of dimensions K", k, 1, MAX_K)
    groups = min(2, MAX_K // k)
    return GRAPHS["4x6"] if k == 2 else regular_graph(groups * k, 3 * groups, k)


def mapping_matrices(graph: Graph) -> list[IntArray]:
    """Each user's (N, K) matrix V, which puts dimension k on that user's k-th resource.

    >>> mapping_matrices(GRAPHS["4x6"])[0].T
    array([[0, 1, 0, 0],
           [0, 0, 0, 1]])
    """
    return [np.eye(len(graph), dtype=np.int64)[:, column] for column in graph.T]


def check_hypotheses(graph: Graph, m: int) -> None:
    """Refuse a system in which some resource carries more combinations of codewords than the limit."""
    load = int(graph.sum(axis=1).max())
    if m**load > MAX_HYPOTHESES:
        exponent = int(math.log2(MAX_HYPOTHESES))
        smaller = f"M ≤ {2 ** (exponent // load)} or " if load <= exponent else ""
        raise InputError(
            f"A resource can carry at most 2^{exponent} hypotheses, but {load} users with M = {m} make "
            f"{m}^{load}; use {smaller}a graph with at most {int(exponent / math.log2(m))} on a resource."
        )
