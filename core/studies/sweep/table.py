"""A sweep's rows as a table that grows with the sweep."""

import threading
from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd

from core.studies.sweep.case import heading_of
from core.studies.sweep.columns import cells_of, metrics_of, styles_of
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.sweep import Sweep

_MOST_NAMED = 10
_lock = threading.Lock()
_tables: WeakKeyDictionary[Sweep, Any] = WeakKeyDictionary()  # the rows seen, and their table


def table_of(sweep: Sweep, by_arrival: bool = False) -> pd.DataFrame:
    """One line a row, by run number; `by_arrival` keeps each line in its place while the table grows.

    Calling again reads only the new rows.
    """
    kinds, metrics = _kinds(sweep.plan), metrics_of(sweep.plan)
    with _lock:
        before, frame = _tables.get(sweep, ((0, 0), None))
        seen, lines = sweep.journal.arrivals(
            before, lambda row: tuple(map(cells_of(row, metrics).get, kinds))
        )
        if seen != before:
            new = pd.DataFrame(lines, columns=list(kinds)).astype(kinds)
            both = pd.concat([frame, new]) if seen[0] == before[0] else new
            frame = both.drop_duplicates("Run", keep="last", ignore_index=True)
            _tables[sweep] = seen, frame
    return frame.copy() if by_arrival else frame.sort_values("Run", ignore_index=True)


def failures(table: pd.DataFrame) -> list[str]:
    """A sentence for each reason, with the runs that it ended."""
    sentences = []
    for reason, runs in table[table["Outcome"] == "failed"].groupby("Note", sort=False)["Run"]:
        first, more = ", ".join(map(str, sorted(runs)[:_MOST_NAMED])), len(runs) - _MOST_NAMED
        rest = f" and {more:,} more" if more > 0 else ""
        sentences.append(f"{'Runs' if len(runs) > 1 else 'Run'} {first}{rest} failed: {reason}")
    return sentences


def _kinds(plan: SweepPlan) -> dict[str, str]:
    kinds = {
        name: {"%s": "str", "%d": "int64"}.get(style, "float64") for name, style in styles_of(plan).items()
    }
    kinds |= {heading_of(own): "Int64" for own in plan.parameters if own.kind is int}
    kinds |= {metric.title: "Int64" for metric in metrics_of(plan) if metric.whole}
    return kinds
