"""The baselines that the SCMA page adds, and what it says about them."""

from collections.abc import Sequence

from core.links.links import ScmaLink
from core.methods.baselines import PLAIN_QAM, TITLES, baseline_names
from core.model.constellation import Design
from core.store import gallery
from core.studies.comparison import made_by, profile
from pages.widgets import shelf

_BASELINES = ("star-qam", "chen", PLAIN_QAM)


def rivals(picked: Sequence[Design]) -> list[Design]:
    """Beko's design and the baselines at the first design's size, where they exist and there is room."""
    k, m = profile(picked[0]).metrics.k, picked[0].m
    found: list[Design] = [shelf.baseline_design(n, k, m) for n in _BASELINES if n in baseline_names(k, m)]
    if ("beko", k, m) in gallery.entries() and not any(made_by(design) == "beko" for design in picked):
        found.insert(0, shelf.gallery_design("beko", k, m))
    names = {design.name for design in picked}
    return [design for design in found if design.name not in names][: shelf.MOST_PICKED - len(picked)]


def cautions(
    picked: Sequence[Design], designs: Sequence[Design], links: Sequence[ScmaLink], compared: bool
) -> list[str]:
    """What a reader might miss: baselines that are absent, unlike loads, and users with few resources."""
    titles = {"beko": "stored Beko"} | {name: TITLES[name] for name in _BASELINES}
    absent = [title for name, title in titles.items() if name not in map(made_by, designs)]
    notes = []
    if compared and absent and len(designs) < shelf.MOST_PICKED and picked[0] in designs:
        size = f"K = {profile(picked[0]).metrics.k} and M = {picked[0].m}"
        notes.append(f"There is no {' or '.join(absent)} design for {size} on this factor graph.")
    if len({link.codebook.points.shape for link in links}) > 1:
        notes.append("These systems differ in users, resources or M, so they do not carry the same load.")
    spread = links[0].codebook.graph.sum(axis=0)
    if spread.min() < spread.max():
        notes.append(
            f"User {spread.argmin() + 1} sends on only {spread.min()} of the resources, where others send on "
            f"{spread.max()}, so it suffers more from fading."
        )
    return notes
