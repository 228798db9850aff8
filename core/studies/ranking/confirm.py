"""Check the top of a ranking by simulation, with the real code if the link has one."""

import math
from collections.abc import Mapping
from statistics import NormalDist

from core.channels.coding import DEFAULT_BLOCK
from core.links.coded import with_code
from core.links.curves import BerSettings
from core.links.links import EBN0_RANGE_DB
from core.studies.gains import Decibels, gain
from core.studies.ranking.table import Entry, Ranking
from core.studies.simulations import Run
from core.studies.systems import link_for


def shortlist(ranking: Ranking) -> list[Entry]:
    """The three best designs, and plain QAM or else the best baseline."""
    return [e for place, e in enumerate(ranking.entries) if place < 3 or e is ranking.reference]


def confirming_run(ranking: Ranking, entry: Entry, errors: int = 400) -> Run:
    """The simulation that finds an entry's Eb/N0 for the ranking's target.

    It begins near the predicted value. A point at the target counts `errors` wrong bits or short blocks.
    """
    link, target, low = ranking.link, ranking.target, entry.needed.db
    if link.code_rate:
        # A longer block has a steeper curve, which lies nearer the limit and needs fewer errors.
        width = math.sqrt(DEFAULT_BLOCK / link.block)
        errors = max(errors // 10, round(errors * min(1, width**2)))
        step, low, bits = 0.25 * width, low + 0.4 + 0.6 * width, link.block
    else:
        step, bits = 0.5 if low < 15 else 2.0, 1
        low -= step / 2
    low = round(min(max(low, EBN0_RANGE_DB[0]), EBN0_RANGE_DB[1] - step - 1), 2)
    settings = BerSettings(
        ebn0_db=(low, low + step), min_errors=errors, max_bits=round(errors / target * bits)
    )
    sent = with_code(link_for(entry.design, link, ranking.system))
    return Run(sent, settings, target, onward=True)


def outcome(choice: str, found: Mapping[str, Decibels | None], target: str) -> str:
    """Whether the simulated values, by design's name, bear out the design `choice`. `target` is in words."""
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
