"""Table I of Wen et al., as published."""

import csv
from dataclasses import dataclass
from functools import cache

from core.model.paths import DATA

PRINTED_ROUNDING = 5e-5
"""Half of the last digit to which the table prints an MED."""


@dataclass(frozen=True)
class PublishedRow:
    med: float
    mpd: float
    beko_med: float
    beko_mpd: float


@cache
def table_one() -> dict[tuple[int, int], PublishedRow]:
    """The rows by (K, M)."""
    lines = (DATA / "table1.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.reader(line for line in lines if not line.startswith("#")))[1:]
    return {(int(k), int(m)): PublishedRow(*map(float, values)) for k, m, *values in rows}
