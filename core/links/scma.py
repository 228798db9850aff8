"""From one constellation to a codebook: user j sends V_j Δ_j x, for a mapping V_j and an operator Δ_j."""

from functools import lru_cache, reduce

import numpy as np
from numpy.typing import ArrayLike

from core.channels import AnyChannel, as_link, as_scma_channel
from core.model.constellation import (
    SILENT,
    Codebook,
    ComplexArray,
    Constellation,
    Design,
    as_design,
    bits_per_symbol,
    unit_energy,
)
from core.model.errors import InputError
from core.model.graph import Graph, as_graph, check_hypotheses, default_graph, mapping_matrices

_MED_STEPS = 150_000_000
_STEADY = 0.1  # the scattered share of the power below which a resource seldom fades deeply


def _user_points(constellation: Constellation, dimensions: int) -> ComplexArray:
    """A user with fewer resources than K sends the first dimensions, at the same energy as the others."""
    points = constellation.unit[:dimensions]
    if dimensions == constellation.k:
        return points
    if np.unique(points.round(9) + 0.0, axis=1).shape[1] < constellation.m:
        raise InputError(
            f"A user on {dimensions} of K = {constellation.k} resources sends only the first {dimensions} of "
            f"the dimensions, where points of this design coincide; give every user {constellation.k}."
        )
    return unit_energy(points)


def _unturned(constellation: Constellation, graph: Graph) -> ComplexArray:
    """(N, M, J): the codebook with no operators, after checking that the design fits."""
    bits_per_symbol(constellation.m)
    most = int(graph.sum(axis=0).max())
    if most != constellation.k:
        raise InputError(
            f"This graph gives a user up to {most} resources, so it needs a design with K = {most}, not "
            f"K = {constellation.k}; or use a graph with {constellation.k} in each column."
        )
    check_hypotheses(graph, constellation.m)
    return np.stack([v @ _user_points(constellation, v.shape[1]) for v in mapping_matrices(graph)], axis=2)


@lru_cache(maxsize=64)
def _phases(data: bytes, shape: tuple[int, ...], together: bool) -> ComplexArray:
    from core.links.operators import separating_phases  # numba is slow to import, and the uplink needs none

    points = np.frombuffer(data, dtype=complex).reshape(shape)
    return separating_phases(points, np.abs(points).max(axis=1) > SILENT, together)


def signature_matrix(
    constellation: Constellation, graph: ArrayLike | None = None, channel: AnyChannel = "uplink"
) -> ComplexArray:
    """(N, J): the factor graph with each 1 replaced by the phase of that user's operator there.

    >>> signature_matrix(Constellation([[1, -1]]), [[1, 1]], "uplink")
    array([[1.+0.j, 1.+0.j]])
    """
    channel = as_scma_channel(channel)
    graph = default_graph(constellation.k) if graph is None else as_graph(graph)
    points = _unturned(constellation, graph)
    if channel.turns_users:
        return graph.astype(complex)
    powers = channel.fading.powers
    together = channel.per_user or (powers is not None and powers[1] < _STEADY)
    phases = _phases(points.tobytes(), points.shape, together)
    return np.where(phases == 0, graph, phases)


def build_codebook(
    design: Design | ArrayLike,
    graph: ArrayLike | None = None,
    channel: AnyChannel = "uplink",
    *,
    rice_factor: float | None = None,
) -> Codebook:
    """The codebook of a constellation on `graph`, by default `default_graph(K)`. A codebook stays as it is.

    User j sends V_j Δ_j x, with phases Δ_j that suit the channel and its Rice factor.

    >>> from core.methods.baselines import baseline
    >>> build_codebook(baseline("chen", 2, 4)).points.shape
    (4, 4, 6)
    """
    design, channel = as_design(design), as_scma_channel(channel, rice_factor=rice_factor)
    if isinstance(design, Codebook):
        bits_per_symbol(design.m)
        check_hypotheses(as_graph(design.graph), design.m)
        return design
    graph = default_graph(design.k) if graph is None else as_graph(graph)
    points = _unturned(design, graph) * signature_matrix(design, graph, channel)[:, None]
    link = {"channel": channel.name} | as_link(channel).changed
    if channel.own_phases:  # a recipe that names no phases is read as one that shared them
        link["line_of_sight"] = "own"
    recipe = {"method": "scma", **link, "constellation": dict(design.recipe)}
    return Codebook(points, design.name, recipe)


def superimposed_points(points: ComplexArray, graph: Graph, resource: int) -> ComplexArray:
    """(M^users,): every sum of (N, M, J) points on one resource; its first user changes slowest."""
    return reduce(np.add.outer, points[resource].T[graph[resource]], np.zeros(1, complex)).ravel()


def superimposed_med(codebook: Codebook) -> float | None:
    """The least distance between two of the M^J sums over all resources, at unit energy for each user.

    It is exact, 0 where users collide, and None where the search would take more than a second or two.
    """
    from core.analysis.separation import Superposition, differences, searchable  # numba is slow to import

    points = codebook.unit * as_graph(codebook.graph)[:, None]
    if not searchable(points):
        return None
    system = Superposition([differences(user) for user in points.transpose(2, 0, 1)])
    return system.least_distance(None, _MED_STEPS * 4 // max(4, codebook.resources))[0]
