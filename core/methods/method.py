"""What a design method is. Each one is a subclass in a file of its own, listed in `catalogue`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Protocol

import numpy as np

from core.analysis.metrics import measure
from core.model.constellation import Constellation, FloatArray

if TYPE_CHECKING:
    from core.methods.results import Start, Stop, Trace
    from core.methods.settings import DesignSettings

FLOOR_ROUNDING = 1e-12
"""The most by which a design that meets a minimum MED may lie below it."""


class Search(Protocol):
    """One start of a method."""

    def run(self) -> Generator[float, None, Stop]:
        """Yields the fraction done, often enough to watch and to cancel, and returns why it ended."""

    def trace(self) -> Trace:
        """The iterates so far. The first is the starting point, and the last is the result."""


@dataclass(frozen=True)
class Method(ABC):
    """Only `begin` must be written. Import compiled code inside it, so that commands start quickly."""

    name: ClassVar[str]
    title: ClassVar[str]
    description: ClassVar[str]
    """One sentence for users on what the method does."""
    parameters: ClassVar[tuple[str, ...]] = ()
    """The fields of `DesignSettings` that it uses, besides K, M, the number of starts and the seed."""
    objective: ClassVar[str] = "Objective"
    """What `Trace.objective` holds, as an axis title. Lower is better."""
    rule: ClassVar[str] = "the lowest objective"
    """Ends the sentence "The chosen start has …"."""
    needs_labels: ClassVar[bool] = False
    """Whether M must be a power of two."""
    random: ClassVar[bool] = True
    """Whether two starts from the same points can end differently."""

    @abstractmethod
    def begin(self, settings: DesignSettings, rng: np.random.Generator, given: FloatArray | None) -> Search:
        """A start that draws only from `rng`. It begins at the real (M, 2K) points `given`, if any."""

    def default_starts(self, settings: DesignSettings) -> int:
        return 8

    def seconds_per_start(self, settings: DesignSettings) -> float:
        """On one core of a recent machine, good to a factor of about three."""
        return 0.01

    def choose(self, starts: Sequence[Start], settings: DesignSettings) -> Start:
        """The best start by `rule`, and the first of equals. If none has the minimum MED, the nearest."""
        allowed = [start for start in starts if settings.allows(start.med)]
        return min(allowed, key=lambda start: start.objective) if allowed else largest_med(starts)

    def contenders(self, starts: Sequence[Start], settings: DesignSettings) -> list[Start]:
        """Those that `choose` may still need, whatever starts come later, in their order."""
        return [self.choose(starts, settings)]

    def score(self, design: Constellation, settings: DesignSettings) -> float:
        """What the method is after, measured exactly on any design. Higher is better."""
        return measure(design).med

    def is_worse(self, design: Constellation, rival: Constellation, settings: DesignSettings) -> bool:
        """Whether a user of these settings would rather have `rival`."""
        ours, theirs = ((settings.allows(measure(d).med), self.score(d, settings)) for d in (design, rival))
        return ours < theirs


def largest_med(starts: Sequence[Start]) -> Start:
    """The first start whose MED equals the largest, but for rounding."""
    best = max(start.med for start in starts)
    return next(start for start in starts if start.med >= best * (1 - 1e-7))
