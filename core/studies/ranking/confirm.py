"""Check the top of a ranking by simulation, with the real code if the link has one."""

import math
from collections.abc import Mapping
from statistics import NormalDist

from core.studies.comparison import power_of_ten
from core.studies.gains import Decibels, gain
from core.studies.ranking.table import Entry, Ranking
from core.studies.simulations import Run, run_near
from core.studies.systems import link_for


def shortlist(ranking: Ranking) -> list[Entry]:
    """The three best designs, and plain QAM or else the best baseline."""
    return [e for place, e in enumerate(ranking.entries) if place < 3 or e is ranking.reference]


def confirming_runs(ranking: Ranking, entries: list[Entry] | None = None, errors: int = 400) -> list[Run]:
    """The simulations of `entries`, by default those of the shortlist that reach the target at all."""
    link, system = ranking.link, ranking.system
    return [
        run_near(link_for(design, link, system), ranking.target, value.db, errors)
        for design, value in entries or shortlist(ranking)
        if value.db < math.inf
    ]


def outcome(ranking: Ranking, found: Mapping[str, Decibels | None]) -> str:
    """Whether the simulated values, by design's name, bear out the ranking's choice."""
    choice = ranking.choice.name if ranking.choice else ""
    target = f"a {'block' if ranking.link.code_rate else 'bit'} error rate of {power_of_ten(ranking.target)}"
    known = {name: value for name, value in found.items() if value}
    if len(known) < len(found) or choice not in known:
        return "The simulation does not have a result for each of the best designs yet."
    text = f"“{choice}” needs {known[choice]} for {target}"
    best = min(known, key=lambda name: known[name].db)
    lead = gain(known[best], known[choice])
    wider = NormalDist().inv_cdf(1 - 0.025 / max(1, len(known) - 1)) / 1.96  # any rival may lead by chance
    if Decibels(lead.db, wider * lead.margin_db).ahead:
        return f"The simulation favours “{best}”, which needs {lead.words(f'“{choice}”')}. {text}."
    return f"The simulation finds no clearly better design: {text}."
