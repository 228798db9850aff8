"""A ranking as a report."""

from collections.abc import Mapping

from core.figures.panels import Panels
from core.reports.origin import Origin, link_flags
from core.reports.report import Report
from core.studies.gains import Decibels
from core.studies.ranking.table import Ranking
from core.studies.ranking.verdict import basis, verdict


def _command(ranking: Ranking, confirmed: bool) -> list:
    words = ["choose", *filter(ranking.competes, ranking.designs), "--only", *link_flags(ranking.link)]
    words += ["--target", f"{ranking.target:g}"]
    if system := ranking.system:
        words += ["--scma", "--iterations", str(system.iterations), "--detector", system.detector]
        words += ["--graph", ";".join(system.graph.replace(" ", "").split())] if system.graph else []
    return [*words, "--confirm"] if confirmed else words


def ranking_report(
    ranking: Ranking, simulated: Mapping[str, Decibels | None] | None = None, figure: Panels | None = None
) -> Report:
    """`simulated` holds the values that confirm it, by design's name."""
    seeds = [0] if simulated or ranking.needs.simulated else []
    origin = Origin(ranking.designs, [ranking.link], seeds, [_command(ranking, bool(simulated))])
    name, table = f"Ranking, {origin.subject}", ranking.to_frame(simulated)
    return Report(name, table, None, [verdict(ranking)], origin, figure, note=basis(ranking))
