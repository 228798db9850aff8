"""Other people's results: Table I of Wen et al., and the best public codebooks."""

import csv
from dataclasses import dataclass
from functools import cache

from core.channels import as_scma_channel
from core.methods.joint.settings import CodebookSettings
from core.model.paths import DATA

PRINTED_ROUNDING = 5e-5
"""Half of the last digit to which the table prints an MED."""


@dataclass(frozen=True)
class PublishedRow:
    """One size of the paper's Table I.

    Parameters
    ----------
    med, mpd, beko_med, beko_mpd : the distances of its design and of Beko's, at unit mean energy.
    """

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


@dataclass(frozen=True)
class CodebookRecord:
    """The best published codebook for a goal.

    Parameters
    ----------
    score, authors : its value of the goal, and who found it.
    """

    score: float
    authors: str


_CODEBOOK_RECORDS = {
    ("med", "4x6", 4): CodebookRecord(1.2972, "Huang et al."),
    ("med", "4x6", 8): CodebookRecord(0.6626, "Luo et al."),
    ("med", "4x6", 16): CodebookRecord(0.2394, "Luo et al."),
    ("med", "5x10", 4): CodebookRecord(0.9427, "Luo et al."),
    ("awgn", "4x6", 4): CodebookRecord(10.84, "Huang et al."),
    ("awgn", "4x6", 8): CodebookRecord(14.41, "Luo et al."),
    ("awgn", "5x10", 4): CodebookRecord(13.36, "Luo et al."),
    ("downlink", "4x6", 4): CodebookRecord(25.63, "Chen and Chen"),
    ("downlink", "4x6", 8): CodebookRecord(31.55, "Yu et al."),
    ("downlink", "5x10", 4): CodebookRecord(28.32, "Huawei"),
    ("uplink", "4x6", 4): CodebookRecord(24.92, "Chen and Chen"),
    ("uplink", "4x6", 8): CodebookRecord(26.33, "Chen and Chen"),
    ("uplink", "5x10", 4): CodebookRecord(26.25, "Huawei"),
}


def codebook_record(settings: CodebookSettings) -> CodebookRecord | None:
    """The record for this goal, graph and M. There is none with a line of sight or several antennas.

    >>> codebook_record(CodebookSettings()).score
    1.2972
    """
    if settings.model != as_scma_channel(settings.objective.channel):
        return None
    return _CODEBOOK_RECORDS.get((settings.goal, settings.graph, settings.m))
