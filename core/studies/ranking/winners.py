"""Which design wins on each of many links, and how far apart its dimensions must be."""

import math
from collections.abc import Mapping, Sequence

from core.channels import LinkSettings
from core.model.parameters import with_prefix
from core.studies.gains import Decibels, gain
from core.studies.ranking.table import Ranking

LOSS_DB = 1.0

Grid = Mapping[str, Sequence[Ranking]]
"""For each kind of fading, a ranking at each of `MAP_RATES`."""


def lead(ranking: Ranking, maker: str = "") -> Decibels | None:
    """What the choice, or the best design by `maker`, gains over the ranking's reference."""
    entry, reference = ranking.first_made_by(maker) if maker else ranking.choice, ranking.reference
    return gain(entry.needed, reference.needed) if entry and reference else None


def map_caption(grid: Grid) -> str:
    """What the map's figures are, and where the paper's design gains and loses the most."""
    rankings = [ranking for row in grid.values() for ranking in row]
    if not rankings[0].reference:
        return "Each cell names the design to use."
    references = {ranking.reference.name for ranking in rankings if ranking.reference}
    rival = f"“{references.pop()}”" if len(references) == 1 else "the best baseline there"
    text = f"Each cell names the design to use, and its gain over {rival}."
    if gains := [saved for ranking in rankings if (saved := lead(ranking, "cccp"))]:
        wins, losses = sum(each.ahead for each in gains), sum(not (each.ahead or each.tied) for each in gains)
        text += f" Against that, the paper's design wins in {wins} cells and loses in {losses}."
    return text


def spacing_verdict(name: str, spacing: float, link: LinkSettings) -> str:
    """The result of `spacing_needed` for a loss of `LOSS_DB`, in words."""
    where = (
        f"With the profile {link.profile.upper()} and a delay spread of {with_prefix(link.delay_spread, 's')}"
    )
    if spacing == math.inf:
        return f"{where}, no spacing keeps “{name}” within {LOSS_DB:g} dB of what independent fading allows."
    if spacing == 0:
        return f"{where}, “{name}” loses under {LOSS_DB:g} dB even if all its dimensions fade together."
    apart = with_prefix(float(f"{spacing:.2g}"), "Hz")
    return f"{where}, “{name}” needs its dimensions {apart} apart to keep all but {LOSS_DB:g} dB of its gain."
