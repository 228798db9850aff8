"""Make a design that a search is to improve into a codebook on the search's graph."""

from dataclasses import replace

import numpy as np

from core.links.scma import build_codebook
from core.methods.joint.settings import CodebookSettings
from core.model.constellation import Codebook, Design
from core.model.errors import InputError


def given_codebook(design: Design, settings: CodebookSettings) -> Codebook:
    """A constellation is mapped as in the paper. A codebook's users are put in the order of the graph's."""
    from scipy.optimize import linear_sum_assignment

    graph = settings.matrix
    if design.m != settings.m:
        raise InputError(f"The starting design must have M = {settings.m}, not M = {design.m}.")
    codebook = build_codebook(design, graph, settings.model)
    if codebook.graph.shape != graph.shape:
        raise InputError(
            f"The starting codebook must have {graph.shape[1]} users on {graph.shape[0]} resources, "
            f"not {codebook.users} on {codebook.resources}."
        )
    outside = (~graph).T.astype(int) @ codebook.graph
    places, order = linear_sum_assignment(outside - 1e-3 * np.eye(codebook.users))
    if outside[places, order].any():
        raise InputError(
            "The starting codebook's users send on resources that this graph does not give them."
        )
    return replace(codebook, points=codebook.points[:, :, order])
