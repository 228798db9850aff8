"""A sweep's decision in words."""

import math
from typing import Any

import pandas as pd

from core.studies.gains import Decibels
from core.studies.sweep.columns import basis_of
from core.studies.sweep.decision import BITS, EBN0, LOSS, PAPR, Decision
from core.studies.sweep.wording import counted

MOST_LINKS = 8


def answer(decision: Decision, link: int = 0) -> list[str]:
    """Who wins on the link with this index, and by how much, in paragraphs; or else why nobody does."""
    plan, need, designs = decision.plan, str(decision.need), decision.on(link)
    if not decision.repeats:
        return [f"No winner is named until each of the {len(plan.cases):,} combinations has run once."]
    if designs.empty:
        return [f"No run has an Eb/N0 on this link ({plan.links[link].label}), so there is no winner."]
    if (winner := decision.winner(link)) is None:
        closest = designs.iloc[0]
        nearest = f"The closest is {_named(decision, closest)}. {_traits(closest)}"
        return [f"No design has {need}.", nearest, _needs(decision, closest)]
    opening = f"With {need}, the winner" if need else "The winner"
    gains = [
        _needs(decision, winner),
        _over_runner_up(decision, winner, link),
        _over_baseline(decision, winner),
    ]
    return [f"{opening} is {_named(decision, winner)}.", " ".join(filter(None, gains)), _traits(winner)]


def caveats(decision: Decision) -> list[str]:
    """What the answer rests on, where that is less than the whole sweep."""
    planned, sentences = len(decision.plan.seeds), []
    if 0 < decision.repeats < planned:
        sentences.append(
            f"This counts only the {decision.repeats:,} of {planned:,} repeats that every design has had."
        )
    if missing := len(decision.finished) - len(decision.designs):
        sentences.append(
            f"It leaves out {counted(missing, 'run')} with no Eb/N0. A run has none if it failed, has no bit "
            "labels, is too large, or never reaches the target."
        )
    if bounded := int(decision.designs["bound"].sum()):
        sentences.append(
            f"For {counted(bounded, 'large design')} the union bound stands in, which asks too much."
        )
    return sentences


def answers(decision: Decision) -> list[str]:
    """The answer on each of the first links, and then its caveats."""
    count = len(decision.plan.links)
    sentences = [*dict.fromkeys(" ".join(answer(decision, link)) for link in range(min(count, MOST_LINKS)))]
    if count > MOST_LINKS and decision.repeats:
        sentences.append(
            f"The summary has the best designs on the other {counted(count - MOST_LINKS, 'link')}."
        )
    return sentences + caveats(decision)


def _named(decision: Decision, design: pd.Series) -> str:
    case = decision.case(design)
    size = f"on the graph {case.graph} with M = {case.m}" if case.graph else f"at K = {case.k}, M = {case.m}"
    return f"{case.maker} {size} (run {design['Run']})"


def _needs(decision: Decision, design: pd.Series) -> str:
    link = decision.case(design).link
    basis = basis_of(decision.plan, link)
    return f"On this link ({link.label}) it needs an Eb/N0 of {design[EBN0]:.2f} dB {basis}."


def _over_runner_up(decision: Decision, winner: pd.Series, link: int) -> str:
    if (second := decision.runner_up(link)) is None:
        return "No other design meets the need." if str(decision.need) else ""
    return _compared(second[EBN0] - winner[EBN0], f"The runner-up, {_named(decision, second)},")


def _over_baseline(decision: Decision, winner: pd.Series) -> str:
    if math.isnan(winner["gain"]):
        return "The sweep has no baseline of this size."
    if decision.case(winner).title == winner["rival"]:
        return "It is itself the baseline of its size."
    return _compared(winner["gain"], f"The baseline of its size, {winner['rival']},")


def _compared(gain: float, rival: str) -> str:
    return f"{rival} needs {Decibels(-gain).words()}."


def _traits(design: Any) -> str:
    bits = f"{design[BITS]:.3g}"
    loss = "nothing" if Decibels(design[LOSS]).tied else f"{design[LOSS]:.2f} dB"
    return (
        f"The design carries {bits} {'bit' if bits == '1' else 'bits'} per dimension, has a PAPR of "
        f"{abs(design[PAPR]):.2f} dB, and loses {loss} in AWGN."
    )
