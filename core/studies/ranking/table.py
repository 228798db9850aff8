"""Constellations or codebooks in the order of the Eb/N0 that they need on one link."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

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
from core.studies.ranking.needs import Needs, floor_of
from core.studies.systems import System, link_for

TARGET_BLER, SCMA_TARGET_BER = 0.01, 1e-4
FLOOR = "Error floor"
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
    needs : the designs, the one link, and what is asked of them. With a code, its target is the block error
        rate of a simulation, since an ideal code makes no errors.
    values : the Eb/N0 that each design needs, or None where that is not known.
    """

    needs: Needs
    values: Sequence[Decibels | None]

    @property
    def designs(self) -> Sequence[Design]:
        return self.needs.designs

    @property
    def link(self) -> LinkSettings:
        return self.needs.links[0]

    @property
    def target(self) -> float:
        return self.needs.target

    @property
    def system(self) -> System | None:
        return self.needs.system

    def papr_db(self, design: Design) -> float:
        return profile(design).metrics.papr_db

    def floor(self, design: Design) -> float:
        """The BER that an estimation error leaves to one user with no code; 0 on any other link."""
        return 0.0 if self.system or self.link.code_rate else floor_of(design, self.link)

    def competes(self, design: Design) -> bool:
        ours, first = (link_for(each, self.link, self.system) for each in (design, self.designs[0]))
        return ours.points.shape == first.points.shape

    @cached_property
    def entries(self) -> list[Entry]:
        """The designs that compete and have a value, the best first."""
        pairs = zip(self.designs, self.values, strict=True)
        known = (Entry(design, value) for design, value in pairs if value and self.competes(design))
        return sorted(known, key=lambda entry: (entry.needed.db, self.floor(entry.design)))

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

    def to_frame(self, simulated: Mapping[str, Decibels | None] | None = None) -> pd.DataFrame:
        """A row of numbers for each design, the best first. `simulated` holds values by design's name."""
        values, rows = dict(zip(self.designs, self.values, strict=True)), []
        extra = {entry.design: gain(self.entries[0].needed, entry.needed).db for entry in self.entries}
        for design in dict.fromkeys([*extra, *self.designs]):
            row = {"Design": design.name, **_columns(NEEDED, values[design])}
            row[EXTRA] = extra.get(design, math.nan) if self.choice else math.nan
            row |= {PAPR: self.papr_db(design), FLOOR: self.floor(design) or math.nan}
            rows.append(row | (_columns(SIMULATED, simulated.get(design.name)) if simulated else {}))
        return pd.DataFrame(rows).dropna(axis="columns", how="all")


def cells(frame: pd.DataFrame) -> pd.DataFrame:
    """A ranking's frame as text, in which each number stands with its margin."""

    def text(heading: str, row: Mapping[str, Any]) -> str:
        if heading == "Design" or math.isnan(row[heading]):
            return row[heading] if heading == "Design" else "–"
        margin = row.get(margin_of(heading), 0.0)
        return (
            f"{row[heading]:.1e}"
            if heading == FLOOR
            else str(Decibels(row[heading], margin)).removesuffix(" dB")
        )

    headings = [heading for heading in frame if heading not in map(margin_of, (NEEDED, SIMULATED))]
    return pd.DataFrame(
        [{heading: text(heading, row) for heading in headings} for row in frame.to_dict("records")]
    )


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


def usual_target(link: LinkSettings, system: System | None = None) -> float:
    """The error rate at which designs are compared. In slow fading, a code's is the link's outage."""
    if link.code_rate:
        return link.outage or TARGET_BLER
    return SCMA_TARGET_BER if system else TARGET_BER


def rank(
    designs: Sequence[Design],
    link: LinkSettings,
    target: float | None = None,
    system: System | None = None,
    progress: Callable[[float], object] = lambda _: None,
) -> Ranking:
    """Rank designs by what they need on a link.

    >>> rank([*stock((2, 16)).values()], LinkSettings("awgn", code_rate=0.5)).choice.name
    'Gray QAM (2,16)'
    """
    needs, values = (
        Needs(designs, [link], target or usual_target(link, system), system, may_simulate=True),
        [],
    )
    for design in designs:
        values.append(needs.of(design, link))
        progress(len(values) / len(designs))
    return Ranking(needs, values)
