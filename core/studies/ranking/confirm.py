"""Check the top of a ranking by simulation, with the real code if the link has one."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.channels.coding import DEFAULT_BLOCK
from core.links.coded import with_code
from core.links.curves import BerSettings
from core.links.links import EBN0_RANGE_DB, SingleUserLink
from core.links.monte_carlo import simulate
from core.methods.settings import TARGET_BER
from core.studies.ranking.needs import Scenario
from core.studies.ranking.table import Entry, Ranking

TARGET_BLER = 0.01
_MOST_POINTS = 40


@dataclass(frozen=True)
class Confirmation:
    """For the entry with this label, the simulated Eb/N0 in dB and the ends of its 95% interval."""

    label: str
    ebn0_db: float
    low_db: float
    high_db: float


class _Point(NamedTuple):
    """The logarithms of an error rate over its target, and of the ends of its interval."""

    ebn0_db: float
    rate: float
    low: float
    high: float


def shortlist(ranking: Ranking) -> list[Entry]:
    """The three best designs, and plain QAM or else the best baseline."""
    return [e for place, e in enumerate(ranking.entries) if place < 3 or e is ranking.reference]


def simulated_need(
    entry: Entry,
    scenario: Scenario,
    *,
    block: int = DEFAULT_BLOCK,
    errors: int = 400,
    workers: int | None = None,
    cancel: threading.Event | None = None,
) -> Confirmation | None:
    """The Eb/N0 for a BER of 1e-5 or, with a code, for a block error rate of 0.01; None if cancelled.

    It steps from the predicted value until two points lie on either side of the target, and interpolates
    the logarithm of the error rate. A point at the target counts `errors` wrong bits or short blocks.
    """
    coded = scenario.code_rate is not None
    link = with_code(SingleUserLink(entry.design, scenario.channel), scenario.code_rate, block)
    if coded:  # a longer block has a steeper curve, which lies nearer the GMI's limit and needs fewer errors
        width = math.sqrt(DEFAULT_BLOCK / block)
        errors = max(errors // 10, round(errors * min(1, width**2)))
        target, step, at = TARGET_BLER, 0.25 * width, entry.needed_db + 0.4 + 0.6 * width
    else:
        target, step = TARGET_BER, 0.5 if entry.needed_db < 15 else 2.0
        at = entry.needed_db - step / 2
    most, before = round(errors / target * (block if coded else 1)), None
    for _ in range(_MOST_POINTS):
        if not EBN0_RANGE_DB[0] <= at <= EBN0_RANGE_DB[1]:
            break
        settings = BerSettings(ebn0_db=(at,), min_errors=errors, max_bits=most)
        (curve,) = simulate([link], settings, workers=workers, cancel=cancel)
        if not curve.finished:
            break
        (p,) = curve.points
        rates = (p.bler, p.bler_low, p.bler_high) if coded else (p.ber, p.ci_low, p.ci_high)
        point = _Point(at, *(math.log(max((rate or 0.0) / target, 0.5 / errors)) for rate in rates))
        if before and (before.rate > 0) != (point.rate > 0):
            return _between(entry.label, before, point)
        at, before = at + (step if point.rate > 0 else -step), point
    return None


def _between(label: str, first: _Point, second: _Point) -> Confirmation:
    share = first.rate / (first.rate - second.rate)
    at, _, low, high = (a + share * (b - a) for a, b in zip(first, second, strict=True))
    db_per_unit = abs((second.ebn0_db - first.ebn0_db) / (second.rate - first.rate))
    return Confirmation(label, at, at + low * db_per_unit, at + high * db_per_unit)


def confirm(
    ranking: Ranking,
    *,
    block: int = DEFAULT_BLOCK,
    errors: int = 400,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> list[Confirmation]:
    """`simulated_need` for the `shortlist`. Setting `cancel` keeps the designs that are finished."""
    entries, found = shortlist(ranking), []
    for done, entry in enumerate(entries):
        if progress:
            progress(done / len(entries))
        found.append(
            simulated_need(
                entry, ranking.scenario, block=block, errors=errors, workers=workers, cancel=cancel
            )
        )
    return [result for result in found if result]


def outcome(ranking: Ranking, results: Sequence[Confirmation]) -> str:
    """Whether the simulation bears the choice out, in a sentence or two."""
    found = {result.label: result for result in results}
    chosen = found.get(ranking.choice.label)
    if chosen is None:
        return "The simulation ended before it had a result for the recommended design."
    best, name = min(results, key=lambda result: result.ebn0_db), chosen.label
    target = f"a block error rate of {TARGET_BLER:.0%}" if ranking.scenario.code_rate else "a BER of 1e-5"
    text = f"“{name}” needs {chosen.ebn0_db:.2f} dB for {target}"
    if ranking.qam and (qam := found.get(ranking.qam.label)) and qam is not chosen:
        text += f", and plain Gray QAM needs {qam.ebn0_db:.2f} dB"
    if len(results) == 1:
        return f"In the simulation, {text}."
    if best.high_db < chosen.low_db:
        gain = f"{chosen.ebn0_db - best.ebn0_db:.2f} dB less than “{name}”"
        return f"The simulation favours “{best.label}”, which needs {gain}. {text}."
    return f"The simulation finds no clearly better design: {text}."
