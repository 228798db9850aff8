"""SCMA systems side by side: constellations on a common factor graph, their rivals, and their distances."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from core.channels import AnyChannel, LinkSettings
from core.links.links import Link, ScmaLink, SingleUserLink
from core.links.scma import build_codebook, superimposed_med
from core.methods.baselines import PLAIN_QAM, TITLES, baseline_names
from core.model.constellation import Codebook, Design
from core.model.errors import InputError
from core.model.graph import default_graph, format_graph, parse_graph
from core.store import gallery
from core.store.catalogue import baseline_design, gallery_design
from core.studies.comparison import made_by, profile

_BASELINES = ("star-qam", "chen", PLAIN_QAM)

separation = lru_cache(maxsize=64)(superimposed_med)


class System(NamedTuple):
    """How the users of an SCMA system share its resources, and how they are detected.

    Parameters
    ----------
    graph : the factor graph that constellations are placed on, as text; None for the usual one of their K.
    iterations : rounds of message passing.
    detector : a name in `core.links.detectors.DETECTORS`.
    """

    graph: str | None = None
    iterations: int = ScmaLink.iterations
    detector: str = ScmaLink.detector

    def load_of(self, design: Design) -> tuple[int, ...]:
        """The numbers of resources and of users with which a design is sent."""
        if isinstance(design, Codebook):
            return design.graph.shape
        return (parse_graph(self.graph) if self.graph else default_graph(design.k)).shape


@lru_cache(maxsize=64)
def codebook_of(design: Design, graph: str | None, channel: AnyChannel) -> Codebook:
    """The same object each time, so that what is cached about it stays cached."""
    return build_codebook(design, None if graph is None else parse_graph(graph), channel)


@lru_cache(maxsize=512)
def link_for(design: Design, link: LinkSettings, system: System | None = None) -> Link:
    """A design on a link: for one user, or for all the users of `system`."""
    if system is None:
        return SingleUserLink(design, link)  # type: ignore[arg-type]  # it says why a codebook does not fit
    return ScmaLink(codebook_of(design, system.graph, link.model), link, *system[1:])


def fits(design: Design, link: LinkSettings, system: System | None) -> bool:
    with suppress(InputError):
        return bool(link_for(design, link, system))
    return False


def graph_to_suit(designs: Sequence[Design]) -> str | None:
    """The graph of the first codebook, so that constellations beside it carry the same load."""
    return next((format_graph(design.graph) for design in designs if isinstance(design, Codebook)), None)


def rivals(picked: Sequence[Design]) -> list[Design]:
    """Beko's design and the baselines at the first design's size, where they exist and are not picked."""
    k, m = profile(picked[0]).metrics.k, picked[0].m
    found: list[Design] = [baseline_design(n, k, m) for n in _BASELINES if n in baseline_names(k, m)]
    if ("beko", k, m) in gallery.entries() and "beko" not in map(made_by, picked):
        found.insert(0, gallery_design("beko", k, m))
    return [design for design in found if design.name not in {other.name for other in picked}]


def absent_rivals(designs: Sequence[Design]) -> str:
    """A sentence on the baselines that `rivals` could not add, or nothing."""
    titles = {"beko": "stored Beko"} | {name: TITLES[name] for name in _BASELINES}
    absent = " or ".join(title for name, title in titles.items() if name not in map(made_by, designs))
    size = f"K = {profile(designs[0]).metrics.k} and M = {designs[0].m}"
    return f"There is no {absent} design for {size} on this factor graph." if absent else ""


def cautions(links: Sequence[Link]) -> list[str]:
    """What a reader might miss: unlike loads, and users with few resources."""
    notes, spread = [], links[0].graph.sum(axis=0)
    if len({link.points.shape for link in links}) > 1:
        notes.append(
            "These designs differ in size, so they do not carry the same bits on the same resources."
        )
    if spread.min() < spread.max():
        notes.append(
            f"User {spread.argmin() + 1} sends on only {spread.min()} of the resources, where others send on "
            f"{spread.max()}, so it suffers more from fading."
        )
    return notes
