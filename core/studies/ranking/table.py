"""The designs of one size in the order of the Eb/N0 that they need, at each Rice factor."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.analysis.information import gaussian_ebn0_for_rate
from core.kernels.workers import ordered_map
from core.methods.baselines import PLAIN_QAM, baseline, baseline_names
from core.model.constellation import Constellation, Design
from core.store import gallery
from core.studies.comparison import TIE_DB
from core.studies.ranking.needs import Scenario, needed_db

RICE_FACTORS = (0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, math.inf)
"""The Rice factors at which the curves are computed."""

OWN_CURVES = 4
"""Of the user's own designs, this many of the best get a curve and a precise value."""


@dataclass(frozen=True)
class _Shape:
    """A design as a key of the caches, equal for equal points."""

    key: tuple[int, bytes]
    design: Constellation = field(compare=False)

    @classmethod
    def of(cls, design: Constellation) -> "_Shape":
        return cls((design.k, (design.unit.round(9) + 0.0).tobytes()), design)


@dataclass(frozen=True)
class Entry:
    """One design in a ranking.

    Parameters:
        design: the constellation.
        source: "Baseline", "Gallery" or "Yours".
        needed_db: the Eb/N0 in dB that it needs on the link.
        curve: the same at each of `RICE_FACTORS`, to about 0.05 dB; empty for lesser designs of the user's.
    """

    design: Constellation
    source: str
    needed_db: float
    curve: tuple[float, ...] = ()

    @property
    def name(self) -> str:
        """The design's name without the size, which all the entries of a ranking share."""
        design = self.design
        return (
            design.name.replace(f" ({design.k},{design.m})", "").removesuffix(", precomputed") or design.name
        )

    @property
    def label(self) -> str:
        """A name that tells the user's designs from stored ones."""
        return "Yours: " * (self.source == "Yours") + self.name


class Lead(NamedTuple):
    """The best design from `start`, an index into `RICE_FACTORS` that may lie between two of them, onward."""

    start: float
    entry: Entry


@dataclass(frozen=True)
class Ranking:
    """`entries` are in the order of the Eb/N0 that they need on the link of `scenario`."""

    scenario: Scenario
    entries: tuple[Entry, ...]

    @property
    def qam(self) -> Entry | None:
        """Plain Gray QAM, where it exists."""
        return next((e for e in self.entries if e.design.recipe.get("baseline") == PLAIN_QAM), None)

    @property
    def reference(self) -> Entry:
        """What gains are measured from: plain QAM, or else the best baseline."""
        return self.qam or next(entry for entry in self.entries if entry.source == "Baseline")

    @property
    def choice(self) -> Entry:
        """The first entry; or plain QAM, which needs no table of points, if that is as good."""
        best, qam = self.entries[0], self.qam
        return qam if qam and qam.needed_db < best.needed_db + TIE_DB else best

    @property
    def limit_db(self) -> float | None:
        """What Gaussian symbols would need behind the code; None with no code."""
        link = self.scenario
        return link.code_rate and gaussian_ebn0_for_rate(link.k, link.m, link.code_rate, link.channel)

    def leads(self) -> list[Lead]:
        """The fewest designs, in turn, that stay within `TIE_DB` of the best as the Rice factor grows."""
        entries = sorted((e for e in self.entries if e.curve), key=lambda e: e is not self.choice)
        curves = np.minimum([e.curve for e in entries], 1e3)
        level = curves < curves.min(axis=0) + TIE_DB
        place, turns = 0, []
        while place < len(RICE_FACTORS):
            lengths = np.cumprod(level[:, place:], axis=1).sum(axis=1)
            turns.append((place, int(lengths.argmax())))
            place += int(lengths.max())
        leads = [Lead(0.0, entries[turns[0][1]])]
        for (_, old), (place, new) in pairwise(turns):
            ahead = curves[old] - curves[new]  # positive where the new design is better
            while place > leads[-1].start + 1 and ahead[place - 1] > 0:
                place -= 1
            share = np.clip(ahead[place] / max(ahead[place] - ahead[place - 1], 1e-9), 0, 1)
            leads.append(Lead(max(place - float(share), leads[-1].start), entries[new]))
        return leads


@cache
def _stock(k: int, m: int) -> dict[_Shape, str]:
    found: dict[_Shape, str] = {}
    for name in baseline_names(k, m):
        found.setdefault(_Shape.of(baseline(name, k, m)), "Baseline")
    for entry in gallery.entries_of_size(k, m):
        found.setdefault(_Shape.of(gallery.load_entry(*entry)), "Gallery")
    return found


@lru_cache(maxsize=8192)
def _rough(shape: _Shape, scenario: Scenario) -> float:
    guess_db = needed_db(shape.design, scenario, rough=True)
    return guess_db if scenario.code_rate else needed_db(shape.design, scenario, guess_db, rough=True)


@lru_cache(maxsize=2048)
def _curve(shape: _Shape, rayleigh: Scenario) -> tuple[float, ...]:
    values = [_rough(shape, rayleigh)]
    for factor in RICE_FACTORS[1:]:
        guess_db = 2 * values[-1] - values[-2] if len(values) > 1 and values[-2] < math.inf else values[-1]
        values.append(needed_db(shape.design, replace(rayleigh, rice_factor=factor), guess_db, rough=True))
    return tuple(values)


@lru_cache(maxsize=8192)
def _precise(shape: _Shape, scenario: Scenario, guess_db: float) -> float:
    return needed_db(shape.design, scenario, guess_db)


def rank(scenario: Scenario, own: Iterable[Design] = ()) -> Ranking:
    """Rank the baselines, the gallery and those of the `own` designs that have the scenario's K and M.

    Designs with the same points and labels count once. Values are kept, so a second call is immediate.

    >>> rank(Scenario(k=2, m=16, rice_factor=math.inf, code_rate=0.5)).choice.design.name
    'Gray QAM (2,16)'
    """
    stock, size = _stock(scenario.k, scenario.m), (scenario.k, scenario.m)
    shapes = (_Shape.of(d) for d in own if isinstance(d, Constellation) and d.points.shape == size)
    others = sorted(dict.fromkeys(s for s in shapes if s not in stock), key=lambda s: _rough(s, scenario))
    entries = [Entry(shape.design, "Yours", _rough(shape, scenario)) for shape in others[OWN_CURVES:]]
    nearest = int(np.searchsorted(RICE_FACTORS, scenario.rice_factor))
    sources = stock | dict.fromkeys(others[:OWN_CURVES], "Yours")

    def in_full(shape: _Shape) -> Entry:
        curve = _curve(shape, replace(scenario, rice_factor=0))
        return Entry(shape.design, sources[shape], _precise(shape, scenario, curve[nearest]), curve)

    # The GMI's kernel lets other threads run, whereas the bound's many small arrays would only queue.
    entries += ordered_map(in_full, sources, None if scenario.code_rate else 1)
    return Ranking(scenario, tuple(sorted(entries, key=lambda entry: entry.needed_db)))
