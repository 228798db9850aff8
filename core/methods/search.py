"""One start of a search, and the basin hopping that most starts use."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from core.methods.trace import Start, Stop


class _Costed(Protocol):
    @property
    def cost(self) -> float: ...


Step = TypeVar("Step", bound=_Costed)
AnySettings = TypeVar("AnySettings")


def hopping(
    best: Step, hops: int, move: Callable[[Step, int], Step | None], margin: float = 0.0
) -> Iterator[Step]:
    """Yields the best after each hop. `move(best, hop)` perturbs it and descends to a local optimum, which
    replaces it if its cost is lower by `margin`. A move that gives up returns None.
    """
    for hop in range(hops):
        found = move(best, hop)
        if found is not None and found.cost < best.cost - margin:
            best = found
        yield best


class Search(ABC, Generic[AnySettings]):
    """One start. It draws only from `rng`, so it depends on the seed and on nothing that other starts do.

    Parameters
    ----------
    settings : those of the whole search.
    index : the number of this start.
    given : the design to improve, or None.
    """

    def __init__(self, settings: Any, index: int, given: Any) -> None:
        self.settings: AnySettings = settings
        self.index, self.given, self.fraction = index, given, 0.0
        self.rng = np.random.default_rng([settings.seed, index])
        self.on_tick: Callable[[], None] = lambda: None

    def tick(self, fraction: float | None = None) -> None:
        """Call this often. The driver reports progress here, and raises an exception to cancel."""
        self.fraction = self.fraction if fraction is None else fraction
        self.on_tick()

    @abstractmethod
    def run(self) -> Stop:
        """Search, and return why it ended."""

    @abstractmethod
    def trace(self) -> Any:
        """The iterates so far. The first is the starting point, and the last is the result."""

    def end(self, stop: Stop) -> Start:
        """Called once, after `run` has returned or was cancelled."""
        return Start.of(self.index, self.trace(), stop)


class HoppingSearch(Search[AnySettings], Generic[AnySettings, Step]):
    """A start that gives only its `first` local optimum and its `move`, and records `steps`."""

    steps: list[Step]
    margin = 0.0
    share = 1.0
    """The share of a start's time that the first descent and the hops take."""

    @abstractmethod
    def first(self) -> Step:
        """The first descent."""

    @abstractmethod
    def move(self, best: Step, hop: int) -> Step | None:
        """Perturb `best`, and descend again."""

    def keep(self, best: Step) -> None:
        if not self.steps or best is not self.steps[-1]:
            self.steps.append(best)

    def hop(self, hops: int) -> Step:
        """The best after the first descent and the hops."""
        self.keep(best := self.first())
        self.tick(self.share / (hops + 1))
        for done, best in enumerate(hopping(best, hops, self.move, self.margin), 2):  # noqa: B020
            self.keep(best)
            self.tick(self.share * done / (hops + 1))
        return best
