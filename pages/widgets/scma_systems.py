"""Constellations as SCMA codebooks, for the pages that show both kinds together."""

from collections.abc import Sequence
from functools import lru_cache

from core.channels import ScmaChannel
from core.links.scma import build_codebook, superimposed_med
from core.model.constellation import Codebook, Design
from core.model.graph import format_graph, parse_graph

separation = lru_cache(maxsize=64)(superimposed_med)


@lru_cache(maxsize=64)
def codebook_of(design: Design, graph: str | None, channel: ScmaChannel | str) -> Codebook:
    """The same object each time, so that what is cached about it stays cached."""
    return build_codebook(design, None if graph is None else parse_graph(graph), channel)


def graph_to_suit(designs: Sequence[Design]) -> str | None:
    """The graph of the first codebook, so that constellations beside it carry the same load."""
    return next((format_graph(design.graph) for design in designs if isinstance(design, Codebook)), None)
