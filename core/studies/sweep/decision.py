"""Which of a sweep's designs to take: the one that meets the need with the least Eb/N0 on a link.

A design is one run. Runs compete only in the repeats that every case has finished.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from core.methods import baselines
from core.model.errors import InputError
from core.studies.sweep.case import Case, heading_of, method_titles, named_graph
from core.studies.sweep.columns import BY_BOUND, deciding_metric, metrics_of
from core.studies.sweep.need import Need
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.summary import finished_repeats

BITS, EBN0, LOSS, PAPR = "Bits per dimension", "Eb/N0 (dB)", "AWGN loss (dB)", "PAPR (dB)"
_BASELINES = list(dict.fromkeys([baselines.PLAIN_QAM, "beko", *baselines.TITLES]))  # the first that there is


def _bits(case: Case) -> float:
    resources, users = named_graph(case.graph)[1].shape if case.graph else (case.k, 1)
    return math.log2(case.m) * users / resources * (case.link.code_rate or 1)


@lru_cache(maxsize=32)
def _cases(plan: SweepPlan) -> pd.DataFrame:
    """A line for each case. A `size` is a K or a graph with an M, on one `link`."""
    links, lines = {id(link): number for number, link in enumerate(plan.links)}, []
    sizes: dict[object, tuple[int, float]] = {}
    for case in plan.cases:
        link = links[id(case.link)]
        if (size := (link, case.k, case.m, case.graph)) not in sizes:
            sizes[size] = len(sizes), _bits(case)
        rank = _BASELINES.index(case.method) if case.method in _BASELINES else math.nan
        lines.append((link, *sizes[size], rank))
    return pd.DataFrame(lines, columns=["link", "size", BITS, "baseline"])


@lru_cache(maxsize=4096)
def _outside_baseline(plan: SweepPlan, index: int) -> tuple[str, float]:
    """For a size at which the sweep ran no baseline, the plainest formula's name and Eb/N0."""
    from core.studies.sweep.compute import one_user_ebn0  # numba is slow to import

    run = plan.run(index + 1)
    for name in [] if plan.graphs else baselines.baseline_names(run.case.k, run.case.m):
        with suppress(InputError):
            design = baselines.baseline(name, run.case.k, run.case.m)
            return baselines.TITLES[name], one_user_ebn0(run, design, run.case.link).db
    return "", math.nan


def _awgn_db(plan: SweepPlan, table: pd.DataFrame) -> pd.Series:
    """The Eb/N0 that each row needs in AWGN, but for a constant of its size. SCMA has only its distance."""
    titles = {metric.key: metric.title for metric in metrics_of(plan)}
    if plan.graphs:
        return -20 * np.log10(table[titles["superimposed_med"]].clip(lower=1e-9))
    return table[titles["awgn_ebn0_db"]]


@dataclass(frozen=True, eq=False)
class Decision:
    """A sweep's answer to a need.

    Parameters
    ----------
    plan, table : the sweep, and its rows so far.
    need : the limits that the winner must meet.
    """

    plan: SweepPlan
    table: pd.DataFrame
    need: Need

    @cached_property
    def finished(self) -> pd.DataFrame:
        """The rows of the repeats that are finished."""
        return finished_repeats(self.plan, self.table)

    @property
    def repeats(self) -> int:
        return len(self.finished) // len(self.plan.cases)

    @cached_property
    def designs(self) -> pd.DataFrame:
        """Those that have an Eb/N0, the best first: by how far they miss the need, and then by Eb/N0."""
        rows, needed = self.finished, deciding_metric(self.plan).title
        rows = rows[rows[needed].notna()]
        index = (rows["Run"].to_numpy() - 1) % len(self.plan.cases)
        found = _cases(self.plan).take(index).reset_index(names="case")
        own = {"Run": rows["Run"], "Method": rows["Method"], EBN0: rows[needed], PAPR: rows[PAPR]}
        own |= {LOSS: _awgn_db(self.plan, rows), "bound": rows["Note"] == BY_BOUND}
        found = found.assign(**{name: column.array for name, column in own.items()})
        found[LOSS] -= found.groupby("size")[LOSS].transform("min")
        found["shortfall"] = self.need.shortfall(found[BITS], found[PAPR], found[LOSS])
        return found.iloc[np.lexsort((found["Run"], found[EBN0], found["shortfall"]))]

    def on(self, link: int) -> pd.DataFrame:
        """The `designs` on the link with this index in `plan.links`."""
        return self.designs[self.designs["link"] == link]

    def case(self, design: pd.Series) -> Case:
        return self.plan.cases[design["case"]]

    @cached_property
    def best(self) -> pd.DataFrame:
        """The first of `designs` at each size, with the figures of its repeats and of its baseline."""
        designs = self.designs
        best = designs.drop_duplicates("size").sort_values(["link", "size"])
        repeats = designs.groupby("case")[EBN0].agg(["mean", "min", "max"]).loc[best["case"]].to_numpy()
        inside = designs[designs["baseline"].notna()].sort_values(["baseline", EBN0]).drop_duplicates("size")
        ran = dict(zip(inside["size"], zip(inside["Method"], inside[EBN0], strict=True), strict=True))
        rivals = [
            ran.get(size) or _outside_baseline(self.plan, index)
            for size, index in zip(best["size"], best["case"], strict=True)
        ]
        gains = np.array([needed for _, needed in rivals]) - best[EBN0]
        spread, names = repeats[:, 2] - repeats[:, 1], [name for name, _ in rivals]
        return best.assign(mean=repeats[:, 0], spread=spread, rival=names, gain=gains)

    @property
    def baselines(self) -> list[str]:
        """The titles of those that `best` is compared with, in the order in which they are preferred."""
        used = set(self.best["rival"])
        return [title for name in _BASELINES if (title := method_titles()[name]) in used]

    def winner(self, link: int = 0) -> pd.Series | None:
        """A line of `best`, or None if no design meets the need."""
        runs = self.on(link).query("shortfall == 0")["Run"]
        return self.best[self.best["Run"] == runs.iloc[0]].iloc[0] if len(runs) else None

    def runner_up(self, link: int = 0) -> pd.Series | None:
        """The best design that meets the need and is no repeat of the winner."""
        others = self.on(link).query("shortfall == 0").drop_duplicates("case")
        return others.iloc[1] if len(others) > 1 else None

    @cached_property
    def summary(self) -> pd.DataFrame:
        """The best design for each size and link, as a table to show or to send."""
        plan, best = self.plan, self.best
        cases = [plan.cases[index] for index in best["case"]]
        varied = [heading_of(own) for own in plan.parameters if len(dict(plan.link)[own.name]) > 1]
        places = [case.place for case in cases]
        columns: dict[str, Any] = {
            name: [place.get(name) for place in places]
            for name in ("Graph" if plan.graphs else "K", "M", *varied)
        }
        columns |= {"Design": [case.maker for case in cases], EBN0: best[EBN0]}
        if self.repeats > 1:
            columns |= {"Mean Eb/N0 (dB)": best["mean"], "Spread (dB)": best["spread"]}
        columns |= {"Gain (dB)": best["gain"].replace(math.inf, math.nan), "Baseline": best["rival"]}
        columns |= {name: best[name] for name in (BITS, PAPR, LOSS, "Run")}
        if str(self.need):
            columns["Meets the need"] = np.where(best["shortfall"] == 0, "yes", "no")
        return pd.DataFrame({name: list(values) for name, values in columns.items()})

    def as_dict(self, link: int = 0) -> dict[str, Any] | None:
        """The winner, in values that JSON can hold."""
        if (winner := self.winner(link)) is None:
            return None
        case, second = self.case(winner), self.runner_up(link)
        gains = {
            "gain_over_runner_up_db": math.nan if second is None else second[EBN0] - winner[EBN0],
            "gain_over_baseline_db": winner["gain"],
        }
        return {
            **{"K": case.k, "M": case.m, "run": int(winner["Run"]), "ebn0_db": float(winner[EBN0])},
            **{"method": case.method, "lambda": case.lam, "link": case.link.as_dict()},
            **{name: float(gain) if math.isfinite(gain) else None for name, gain in gains.items()},
        }
