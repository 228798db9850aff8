"""What won a sweep by each of its other measures, in a few sentences.

Methods and values of λ compete only with each other on the same size and link. Repeats are averaged.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.studies.sweep.columns import Metric, deciding_metric, metrics_of
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.summary import axes_of, by_case, finished_repeats, label
from core.studies.sweep.wording import brief

_RIVAL_AXES = ("Method", "λ")
_MOST_LISTED = 3
_TIE_SHARE = 0.001


class _Result(NamedTuple):
    """One design's result in a contest.

    Parameters
    ----------
    name, lam : what made it.
    value, score, reach : a better value has a higher score, and a reach that gets to the best score ties.
    """

    name: str
    lam: float | None
    value: float
    score: float
    reach: float


def verdict(plan: SweepPlan, table: pd.DataFrame) -> list[str]:
    """One sentence for each metric by which the sweep is judged; none if there is nothing to compare."""
    sentences, table = [], finished_repeats(plan, table)
    for metric in (metric for metric in metrics_of(plan) if metric.best and metric != deciding_metric(plan)):
        contests = {
            place: results for place, results in _contests(plan, table, metric).items() if results[1:]
        }
        if len(contests) > _MOST_LISTED:
            sentences.append(_most_wins(metric, list(contests.values())))
        elif len(contests) > 1:
            wins = (f"{_names(_winners(r))} at {place} ({_best(metric, r)})" for place, r in contests.items())
            sentences.append(f"The {metric.best} comes from {'; '.join(wins)}.")
        elif contests:
            ((place, results),) = contests.items()
            sentences.append(_one_contest(metric, place, results))
    if sentences and (repeats := len(table) // len(plan.cases)) > 1:
        sentences[-1] += f" These figures are means over {repeats:,} repeats."
    return sentences


def _contests(plan: SweepPlan, table: pd.DataFrame, metric: Metric) -> dict[str, list[_Result]]:
    """The results by size and link. With one method and one λ, the sizes and links themselves compete."""
    varying, values = axes_of(plan), by_case(plan, table, metric.title)[0]
    rivals = any(axis in varying for axis in _RIVAL_AXES)
    if metric.log:
        scores, reaches = (-by_case(plan, table, f"{metric.title}, {end}")[0] for end in ("high", "low"))
    else:
        scores, reaches = values, values * (1 + _TIE_SHARE)
    contests: dict[str, list[_Result]] = {}
    for case, *figures in zip(plan.cases, values, scores, reaches, strict=True):
        place = label(
            {axis: v for axis, v in case.place.items() if axis in varying and axis not in _RIVAL_AXES}
        )
        if not np.isnan(figures[0]):
            maker = f"the goal “{case.title}”" if case.goal else case.title
            name = maker if rivals else f"the design with {place}"
            result = _Result(name, case.lam if "λ" in varying else None, *figures)
            contests.setdefault(place if rivals else "", []).append(result)
    return contests


def _winners(results: list[_Result]) -> list[_Result]:
    best = max(result.score for result in results)
    return [result for result in results if result.reach >= best]


def _best(metric: Metric, results: list[_Result]) -> str:
    return _figure(metric, max(results, key=lambda result: result.score))


def _figure(metric: Metric, result: _Result) -> str:
    return metric.style % result.value


def _names(results: list[_Result]) -> str:
    lambdas: dict[str, list[float]] = {}
    for result in results:
        lambdas.setdefault(result.name, []).extend([] if result.lam is None else [result.lam])
    names = [f"{name} with λ = {brief(values)}" if values else name for name, values in lambdas.items()]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED - 1 :] = [f"{len(names) - _MOST_LISTED + 1} others"]
    return " and ".join(names)


def _one_contest(metric: Metric, place: str, results: list[_Result]) -> str:
    winners, where = _winners(results), f" at {place}" if place else ""
    if len(winners) == len(results):
        return f"All designs tie for the {metric.best}{where}, at about {_best(metric, results)}."
    losers = [result for result in results if result not in winners]
    others = [result for result in losers if result.name not in {winner.name for winner in winners}]
    rival = max(others, key=lambda r: r.score) if others else min(losers, key=lambda r: r.score)
    return (
        f"The {metric.best}{where} is {_best(metric, results)}, from {_names(winners)}, "
        f"against {_figure(metric, rival)} from {_names([rival])}."
    )


def _most_wins(metric: Metric, contests: list[list[_Result]]) -> str:
    wins = Counter(_Result(r.name, r.lam, 0, 0, 0) for results in contests for r in _winners(results))
    most = max(wins.values())
    return (
        f"The {metric.best} comes most often from {_names([each for each in wins if wins[each] == most])}: "
        f"in {most:,} of the {len(contests):,} sizes and links, counting ties."
    )
