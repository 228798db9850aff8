"""Constellations or codebooks in the order of the Eb/N0 that they need on one link."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import pandas as pd

from core.channels import LinkSettings
from core.methods.baselines import PLAIN_QAM, TITLES, baseline_names
from core.methods.settings import TARGET_BER
from core.model.constellation import Design
from core.store import gallery
from core.store.names import sized_name
from core.store.sources import load_source
from core.studies.comparison import made_by, profile
from core.studies.gains import Decibels, gain
from core.studies.ranking.needs import needed
from core.studies.systems import System, link_for

TARGET_BLER = 0.01
NEEDED, EXTRA, PAPR, SIMULATED = "Eb/N0 (dB)", "Extra (dB)", "PAPR (dB)", "Simulated (dB)"


class Entry(NamedTuple):
    """One design in a ranking.

    Parameters
    ----------
    design : the constellation or the codebook.
    needed : the Eb/N0 that it needs on the link.
    """

    design: Design
    needed: Decibels

    @property
    def name(self) -> str:
        return self.design.name


@dataclass(frozen=True)
class Ranking:
    """Designs on one link. Only those of the first design's size compete for the first place.

    Parameters
    ----------
    designs : constellations, and for SCMA also codebooks.
    values : the Eb/N0 that each needs, or None where that is not known.
    link : the link.
    target : the error rate to reach: of bits or, behind a code, of blocks. An ideal code makes no errors.
    system : the SCMA system, or None for one user.
    """

    designs: Sequence[Design]
    values: Sequence[Decibels | None]
    link: LinkSettings
    target: float = TARGET_BER
    system: System | None = None

    def competes(self, design: Design) -> bool:
        ours, first = (link_for(each, self.link, self.system) for each in (design, self.designs[0]))
        return ours.points.shape == first.points.shape

    @cached_property
    def entries(self) -> list[Entry]:
        """The designs that compete and have a value, the best first."""
        pairs = zip(self.designs, self.values, strict=True)
        known = (Entry(design, value) for design, value in pairs if value and self.competes(design))
        return sorted(known, key=lambda entry: entry.needed.db)

    @property
    def lacking(self) -> list[Design]:
        """The designs that compete and have no value. While there is one, there is no winner."""
        pairs = zip(self.designs, self.values, strict=True)
        return [design for design, value in pairs if value is None and self.competes(design)]

    def first_made_by(self, *makers: str) -> Entry | None:
        """The best design that one of these methods or baselines made."""
        return next((entry for entry in self.entries if made_by(entry.design) in makers), None)

    @property
    def reference(self) -> Entry | None:
        """What gains are measured from: plain QAM, or else the best baseline."""
        return self.first_made_by(PLAIN_QAM) or self.first_made_by(*TITLES)

    @property
    def choice(self) -> Entry | None:
        """The first entry; or plain QAM, which needs no table of points, if that is as good."""
        if self.lacking or (best := self.entries[0]).needed.db == math.inf:
            return None
        qam = self.first_made_by(PLAIN_QAM)
        return qam if qam and gain(best.needed, qam.needed).tied else best

    def to_frame(self, simulated: dict[str, Decibels | None] | None = None) -> pd.DataFrame:
        """A row of numbers for each design, the best first. `simulated` holds values by design's name."""
        values = dict(zip(self.designs, self.values, strict=True))
        ranked, rows = [entry.design for entry in self.entries], []
        for design in dict.fromkeys([*ranked, *self.designs]):
            row = {"Design": design.name, **_columns(NEEDED, values[design])}
            row[EXTRA] = gain(self.entries[0].needed, values[design]).db if design in ranked else math.nan  # type: ignore[arg-type]
            row[PAPR] = profile(design).metrics.papr_db
            rows.append(row | (_columns(SIMULATED, simulated.get(design.name)) if simulated else {}))
        return pd.DataFrame(rows).dropna(axis="columns", how="all")


def margin_of(heading: str) -> str:
    """The heading of the column that holds half the width of another's 95% intervals."""
    return heading.replace(" (dB)", ", margin (dB)")


def _columns(heading: str, value: Decibels | None) -> dict[str, object]:
    return {
        heading: value.db if value else math.nan,
        margin_of(heading): value.margin_db if value and value.margin_db else math.nan,
    }


@cache
def stock(shape: tuple[int, ...]) -> dict[str, Design]:
    """The baselines and the gallery's designs whose points have this shape, by their sources."""
    if len(shape) == 2:
        sources = [f"baseline:{sized_name(name, *shape)}" for name in baseline_names(*shape)]
        sources += [f"gallery:{sized_name(*entry)}" for entry in gallery.entries_of_size(*shape)]
    else:
        sources = [f"gallery:{name}" for name in gallery.names() if name.startswith("scma-")]
    found = {source: load_source(source) for source in sources}
    return {source: design for source, design in found.items() if design.points.shape == shape}


def with_others(designs: Sequence[Design], others: Iterable[Design]) -> list[Design]:
    """`designs`, then those of `others` that are not among them. Of copies, only the first counts."""
    distinct: dict[bytes, Design] = {}
    for design in others:
        distinct.setdefault((design.unit.round(9) + 0.0).tobytes(), design)
    names = {design.name for design in designs}
    return [*designs, *(design for design in distinct.values() if design.name not in names)]


def rank(
    designs: Sequence[Design], link: LinkSettings, target: float | None = None, system: System | None = None
) -> Ranking:
    """Rank designs by `needed`.

    >>> rank([*stock((2, 16)).values()], LinkSettings("awgn", code_rate=0.5)).choice.name
    'Gray QAM (2,16)'
    """
    target = target or (TARGET_BLER if link.code_rate else TARGET_BER)
    return Ranking(
        designs, [needed(design, link, target, system) for design in designs], link, target, system
    )
