"""The codebooks that the SCMA page simulates."""

from collections.abc import Sequence
from functools import lru_cache

from core.links.links import ScmaLink
from core.links.scma import build_codebook
from core.methods.baselines import baseline_names
from core.model.constellation import Codebook, Design
from core.model.graph import format_graph, parse_graph
from core.store import gallery
from core.studies.comparison import made_by, profile
from pages.widgets import shelf


@lru_cache(maxsize=64)
def codebook_of(design: Design, graph: str | None, channel: str) -> Codebook:
    """The same object each time, so that what is cached about it stays cached."""
    return build_codebook(design, None if graph is None else parse_graph(graph), channel)


def graph_to_suit(picked: Sequence[Design]) -> str | None:
    """The graph of the first codebook picked, so that its rivals carry the same load."""
    return format_graph(picked[0].graph) if picked and isinstance(picked[0], Codebook) else None


def rivals(picked: Sequence[Design]) -> list[Design]:
    """Beko, Star-QAM and Chen at the size of the first design, as far as they exist and there is room."""
    k, m = profile(picked[0]).metrics.k, picked[0].m
    found: list[Design] = []
    if not any(made_by(design) == "beko" for design in picked):
        made = [d for d in shelf.own().values() if made_by(d) == "beko" and d.points.shape == (k, m)]
        found += made[-1:] or ([shelf.gallery_design("beko", k, m)] if gallery.entries_of_size(k, m) else [])
    found += [
        shelf.baseline_design(name, k, m) for name in ("star-qam", "chen") if name in baseline_names(k, m)
    ]
    names = {design.name for design in picked}
    return [design for design in found if design.name not in names][: shelf.MOST_PICKED - len(picked)]


def cautions(
    picked: Sequence[Design], designs: Sequence[Design], links: Sequence[ScmaLink], compared: bool
) -> list[str]:
    """What a reader might otherwise miss: rivals that are absent, and users with fewer resources than
    others.
    """
    present = {made_by(d) for d in designs}
    titles = {"beko": "Beko", "star-qam": "Star-QAM", "chen": "Chen"}
    absent = [title for name, title in titles.items() if name not in present]
    notes = []
    if compared and absent and len(designs) < shelf.MOST_PICKED and picked[0] in designs:
        notes.append(f"Not at hand for this size: {', '.join(absent)}.")
    spread = links[0].codebook.graph.sum(axis=0)
    if spread.min() < spread.max():
        notes.append(
            f"User {spread.argmin() + 1} has only {spread.min()} of {spread.max()} resources, "
            "so fades hurt it more."
        )
    return notes
