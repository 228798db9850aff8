"""All that a worker needs to compute one row, and the settings and the link that follow from it."""

from dataclasses import dataclass
from typing import Any

from core.channels import ScmaChannel
from core.links.curves import BerSettings
from core.links.links import Link, ScmaLink, SingleUserLink
from core.methods.catalogue import METHODS
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import CodebookSettings
from core.methods.settings import DesignSettings
from core.studies.sweep.case import Case


@dataclass(frozen=True, kw_only=True)
class Common:
    """The settings that all runs of a sweep share.

    Parameters
    ----------
    starts : the random starts in each run, or None for a number that suits the size.
    min_med : the minimum MED, for the methods that take one.
    power : "equal" or "free", the users' powers in a designed codebook.
    detector, iterations : the receiver of an SCMA system.
    design_for_channel : whether a method that takes a channel gets the sweep's, or keeps its default.
    early : whether it is a sweep of the first releases, and keeps their meanings: an uncoded Eb/N0 comes from
        the union bound, and the users of an uplink share the phase of their line of sight.
    ebn0_db : the values of Eb/N0 in dB at which to simulate; there may be none.
    min_errors, max_bits : the counts at which the simulation of one value ends.
    information : whether to compute the MI and the GMI at each value of `ebn0_db`.
    """

    starts: int | None = None
    min_med: float = 0.0
    power: str = "equal"
    detector: str = ScmaLink.detector
    iterations: int = ScmaLink.iterations
    design_for_channel: bool = True
    early: bool = False
    ebn0_db: tuple[float, ...] = ()
    min_errors: int = BerSettings.min_errors
    max_bits: int = BerSettings.max_bits
    information: bool = False


@dataclass(frozen=True, kw_only=True)
class Run(Common):
    """One run, with the settings of `Common`.

    Parameters
    ----------
    number : its place in the sweep, from 1.
    case : what it designs, and for which link.
    seed : the seed of both the design and the simulation.
    """

    number: int
    case: Case
    seed: int

    @property
    def ber(self) -> BerSettings:
        limits = {"min_errors": self.min_errors, "max_bits": self.max_bits}
        return BerSettings(ebn0_db=self.ebn0_db, seed=self.seed, **limits)

    def settings(self) -> DesignSettings | CodebookSettings | None:
        """None if the design is given. Raises InputError if the case cannot be designed."""
        case, link = self.case, self.case.link
        offered: dict[str, Any] = {"lam": case.lam, "min_med": self.min_med, "code_rate": link.code_rate}
        if self.design_for_channel:
            fading = link.model.fading if isinstance(link.model, ScmaChannel) else link.model
            if not case.goal:
                offered["link"] = link.replace(channel=fading)
            else:  # a goal for fading keeps its own, if the sweep measures in AWGN
                offered["link"] = link if fading.fades else link.replace(channel=GOALS[case.goal].channel)

        def taken(parameters: tuple[str, ...]) -> dict[str, Any]:
            own = {name: offered[name] for name in parameters if offered.get(name) is not None}
            return own | {"m": case.m, "starts": self.starts, "seed": self.seed}

        if case.goal and case.graph:
            own = taken(GOALS[case.goal].parameters)
            return CodebookSettings(graph=case.graph, goal=case.goal, power=self.power, **own)
        if case.method in METHODS:
            return DesignSettings(method=case.method, k=case.k, **taken(METHODS[case.method].parameters))
        return None

    def carrying(self, design: Any) -> Link:
        """The link with a constellation on it, or with a codebook if the case has a graph."""
        if self.case.graph:
            return ScmaLink(design, self.case.link, self.iterations, self.detector)
        return SingleUserLink(design, self.case.link)
