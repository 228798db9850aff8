"""The Eb/N0 that a constellation or a codebook needs on a link, found without simulating its errors."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple, dataclass
from functools import partial
from typing import Any

from core.analysis.information import ebn0_for_rate
from core.channels import LinkSettings
from core.links.information import FRAMES, link_ebn0_for_rate
from core.links.links import SingleUserLink
from core.methods.settings import TARGET_BER
from core.model.constellation import Design
from core.model.errors import InputError
from core.store.recent import fingerprint
from core.studies.comparison import has_quick_bound, power_of_ten
from core.studies.gains import Decibels
from core.studies.link_bounds import has_bound, link_ebn0_needed
from core.studies.systems import System, link_for

_ROUGH_SAMPLES = 2**13
_EVALUATIONS = 4  # of the GMI, for one threshold


def needed(
    design: Design,
    link: LinkSettings,
    target: float = TARGET_BER,
    system: System | None = None,
    rough: bool = False,
    cancel: threading.Event | None = None,
) -> Decibels | None:
    """The Eb/N0 at which the GMI carries the link's code or, with no code, the union bound is `target`.

    A `rough` value is quicker, and good to about 0.05 dB. The result is None for a design that is too large
    for this, or that cannot be sent on the link.

    >>> from core.methods.baselines import baseline
    >>> str(needed(baseline("qam", 1, 2), LinkSettings("awgn")))
    '9.59 dB'
    """
    try:
        sent = link_for(design, link, system)
    except InputError:
        return None
    if not has_quick_bound(design) or not (link.code_rate or has_bound(sent)):
        return None
    if not link.code_rate:
        return Decibels(link_ebn0_needed(sent, target))
    if rough and isinstance(sent, SingleUserLink):
        return Decibels(ebn0_for_rate(sent.design, link.code_rate, link.model, samples=_ROUGH_SAMPLES))
    return Decibels(link_ebn0_for_rate(sent, link.code_rate, cancel=cancel))


def aim(link: LinkSettings, target: float, system: System | None = None) -> str:
    """What `needed` measures, as it follows the words "the Eb/N0 needed".

    >>> aim(LinkSettings("awgn"), 1e-5)
    'for a bit error rate of 10⁻⁵, by the union bound'
    """
    if link.code_rate:
        return f"with an ideal code of rate {link.code_rate:.3g}, by the GMI"
    return (
        f"for a bit error rate of {power_of_ten(target)}, by the {'multi-user ' if system else ''}union bound"
    )


@dataclass(frozen=True)
class Needs:
    """`needed` for several designs on several links, as tasks whose values can be remembered.

    Parameters
    ----------
    designs, links : each design is put on each link.
    target, system, rough : as for `needed`.
    """

    designs: Sequence[Design]
    links: Sequence[LinkSettings]
    target: float = TARGET_BER
    system: System | None = None
    rough: bool = False

    def _key(self, design: Design) -> tuple[object, ...]:
        return "needed", fingerprint(design), *self.links, self.target, self.system, self.rough

    def _compute(self, design: Design, cancel: threading.Event) -> list[Any]:
        links = (link for link in self.links if not cancel.is_set())
        values = (needed(design, link, self.target, self.system, self.rough, cancel) for link in links)
        return [value and astuple(value) for value in values]

    @property
    def tasks(self) -> dict[Any, Callable[[threading.Event], Any]]:
        """A task for each design, by key. It takes an event that cancels it, and JSON can hold its value."""
        return {self._key(design): partial(self._compute, design) for design in self.designs}

    @property
    def seconds(self) -> float:
        """Roughly how long the tasks take. Bounds count little, since only affordable ones are computed."""
        coded = [link for link in self.links if link.code_rate]
        sent = [
            link_for(d, link, self.system) for d in filter(has_quick_bound, self.designs) for link in coded
        ]
        return 0.1 + _EVALUATIONS * FRAMES * sum(link.seconds_per_frame for link in sent)

    def rows(self, values: Mapping[Any, Any]) -> list[list[Decibels | None]]:
        """For each link, what each design needs, from the values of the tasks that have ended."""
        known = [values.get(self._key(design)) or [None] * len(self.links) for design in self.designs]
        return [[value and Decibels(*value) for value in row] for row in zip(*known, strict=True)]
