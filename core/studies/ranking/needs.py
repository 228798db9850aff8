"""The Eb/N0 that a constellation or a codebook needs on a link."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

from core.analysis.error_rate import error_floor
from core.analysis.required import required_ebn0
from core.channels import LinkSettings
from core.links.cost import estimate_seconds
from core.links.information import FRAMES, link_ebn0_for_rate
from core.methods.settings import TARGET_BER
from core.model.constellation import Design, as_constellation
from core.store.recent import fingerprint
from core.studies.comparison import has_quick_bound, needed_db, power_of_ten
from core.studies.gains import Decibels
from core.studies.link_bounds import has_bound, link_ebn0_needed
from core.studies.simulations import Run, run_near, simulate_runs
from core.studies.systems import System, fits, link_for

_EVALUATIONS = 4  # of the GMI or of an error rate, for one threshold
_ERRORS = 1000  # that a simulation counts at the target
_SLOW_SCMA_MARGIN_DB = 0.4  # of the blocks that `link_ebn0_for_rate` draws


def needed(
    design: Design,
    link: LinkSettings,
    target: float = TARGET_BER,
    system: System | None = None,
    rough: bool = False,
    cancel: threading.Event | None = None,
) -> Decibels | None:
    """The Eb/N0 at which an ideal code of the link's rate works or, with no code, the BER is `target`.

    For one user that is the true BER, and for SCMA the multi-user union bound. A `rough` value is quicker,
    and good to about 0.1 dB. The result is None for a design that cannot be sent on the link, and where the
    value would take too long.

    >>> from core.methods.baselines import baseline
    >>> round(needed(baseline("qam", 1, 2), LinkSettings("awgn")).db, 1)
    9.6
    """
    if not fits(design, link, system) or not has_quick_bound(design):
        return None
    if system is None:
        return Decibels(*required_ebn0(design, link, target, rough=rough)[:2])
    sent = link_for(design, link, system)
    if link.code_rate:
        margin_db = _SLOW_SCMA_MARGIN_DB if sent.fading.slow else 0.0
        return Decibels(link_ebn0_for_rate(sent, link.code_rate, cancel=cancel), margin_db)
    return Decibels(link_ebn0_needed(sent, target)) if has_bound(sent) else None


@lru_cache(maxsize=512)
def floor_of(design: Design, link: LinkSettings) -> float:
    """One user's error floor; 0 where there is none, or where it would take too long."""
    known = link.estimation_error and fits(design, link, None) and has_quick_bound(design)
    return error_floor(as_constellation(design), link) if known else 0.0


def floor_words(designs: Sequence[Design], link: LinkSettings) -> str:
    """The lowest of these designs' error floors in a sentence, or nothing."""
    floors = {design.name: floor for design in designs if (floor := floor_of(design, link))}
    if not floors:
        return ""
    best = min(floors, key=floors.__getitem__)
    return (
        f"The estimation error leaves an error floor of {floors[best]:.1e} even to the best design, “{best}”."
    )


def aim(link: LinkSettings, target: float, system: System | None = None) -> str:
    """What `needed` measures, as it follows the words "the Eb/N0 needed".

    >>> aim(LinkSettings("awgn"), 1e-5), aim(LinkSettings(fading="slow", code_rate=0.5), 0.01)
    ('for a bit error rate of 10⁻⁵', 'for an outage of 1% with an ideal code of rate 1/2')
    """
    if not link.code_rate:
        by = ", by the multi-user union bound" if system else ""
        return f"for a bit error rate of {power_of_ten(target)}{by}"
    code = f"with an ideal code of rate {link.to_query()['code_rate']}"
    return f"for an outage of {100 * link.outage:g}% {code}" if link.outage else f"{code}, by the GMI"


@dataclass(frozen=True)
class Needs:
    """`needed` for several designs on several links, as tasks whose values can be remembered.

    Parameters
    ----------
    designs, links : each design is put on each link.
    target, system, rough : as for `needed`.
    may_simulate : whether SCMA systems with no code are all simulated if one of them has no bound.
    """

    designs: Sequence[Design]
    links: Sequence[LinkSettings]
    target: float = TARGET_BER
    system: System | None = None
    rough: bool = False
    may_simulate: bool = False

    @cached_property
    def simulated(self) -> bool:
        if not (self.may_simulate and self.system) or any(link.code_rate for link in self.links):
            return False
        return not all(has_bound(link_for(d, link, self.system)) for d in self.designs for link in self.links)

    def _run(self, design: Design, link: LinkSettings) -> Run:
        """It begins where each user alone would reach the target, on a link with no error floor."""
        sent = link_for(design, link, self.system)
        alone = needed_db(sent.design, self.target, sent.fading)
        return run_near(sent, self.target, min(alone or 20.0, 40.0), _ERRORS)

    def of(
        self, design: Design, link: LinkSettings, cancel: threading.Event | None = None
    ) -> Decibels | None:
        if not self.simulated:
            return needed(design, link, self.target, self.system, self.rough, cancel)
        run = self._run(design, link)
        return run.needed(simulate_runs([run], cancel=cancel)[0])

    def _key(self, design: Design) -> tuple[object, ...]:
        how = self.target, self.system, self.rough, self.simulated
        return "needed", fingerprint(design), *self.links, *how

    def _compute(self, design: Design, cancel: threading.Event) -> list[Any]:
        values = (self.of(design, link, cancel) for link in self.links if not cancel.is_set())
        return [value and astuple(value) for value in values]

    @property
    def tasks(self) -> dict[Any, Callable[[threading.Event], Any]]:
        """A task for each design, by key. It takes an event that cancels it, and JSON can hold its value."""
        return {self._key(design): partial(self._compute, design) for design in self.designs}

    @property
    def seconds(self) -> float:
        """Roughly how long the tasks take. Only SCMA's GMI and simulations can take long."""
        pairs = [(design, link) for design in self.designs for link in self.links if self.system]
        if self.simulated:
            runs = [self._run(*pair) for pair in pairs]
            return _EVALUATIONS / 2 * sum(estimate_seconds([run.link], run.settings) for run in runs)
        coded = (link_for(design, link, self.system) for design, link in pairs if link.code_rate)
        return 0.1 + _EVALUATIONS * FRAMES * sum(link.seconds_per_frame for link in coded)

    def rows(self, values: Mapping[Any, Any]) -> list[list[Decibels | None]]:
        """For each link, what each design needs, from the values of the tasks that have ended."""
        known = [values.get(self._key(design)) or [None] * len(self.links) for design in self.designs]
        return [[value and Decibels(*value) for value in row] for row in zip(*known, strict=True)]
