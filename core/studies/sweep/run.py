"""All that a worker needs to compute one row, and the settings and the link that follow from it."""

from dataclasses import dataclass
from typing import Any

from core.channels import Channel, LinkSettings, ScmaChannel, as_channel, as_scma_channel
from core.links.coded import AnyLink, with_code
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
    channel : the name of the channel, for one user or for SCMA.
    design_for_channel : whether a method that takes a channel gets this one, or keeps its default.
    ebn0_db : the values of Eb/N0 in dB at which to simulate; there may be none.
    min_errors, max_bits : the counts at which the simulation of one value ends.
    block : the information bits in a code block, or None for the usual number.
    information : whether to compute the MI and the GMI at each value of `ebn0_db`.
    """

    starts: int | None = None
    min_med: float = 0.0
    power: str = "equal"
    channel: str = "rayleigh"
    design_for_channel: bool = True
    ebn0_db: tuple[float, ...] = ()
    min_errors: int = BerSettings.min_errors
    max_bits: int = BerSettings.max_bits
    block: int | None = None
    information: bool = False


@dataclass(frozen=True, kw_only=True)
class Run(Common):
    """The run with this `number` designs `case` from `seed`, and simulates it with the same seed."""

    number: int
    case: Case
    seed: int

    @property
    def model(self) -> Channel | ScmaChannel:
        """The channel with this case's Rice factor and antennas."""
        read = as_scma_channel if self.case.graph else as_channel
        return read(self.channel, rice_factor=self.case.rice_factor, antennas=self.case.antennas)

    @property
    def fading(self) -> Channel:
        """What one user alone would see."""
        return model.fading if isinstance(model := self.model, ScmaChannel) else model

    @property
    def ber(self) -> BerSettings:
        limits = {"min_errors": self.min_errors, "max_bits": self.max_bits}
        return BerSettings(ebn0_db=self.ebn0_db, seed=self.seed, **limits)

    def settings(self) -> DesignSettings | CodebookSettings | None:
        """None for a baseline, which has no settings. Raises InputError if the case cannot be designed."""
        case = self.case
        offered: dict[str, Any] = {"lam": case.lam, "min_med": self.min_med, "code_rate": case.code_rate}
        if self.design_for_channel:
            offered["link"] = LinkSettings(self.fading)

        def taken(parameters: tuple[str, ...]) -> dict[str, Any]:
            own = {name: offered[name] for name in parameters if offered.get(name) is not None}
            return own | {"m": case.m, "starts": self.starts, "seed": self.seed}

        if case.goal and case.graph:
            own = taken(GOALS[case.goal].parameters)
            return CodebookSettings(graph=case.graph, goal=case.goal, power=self.power, **own)
        if case.method in METHODS:
            return DesignSettings(method=case.method, k=case.k, **taken(METHODS[case.method].parameters))
        return None

    def link(self, design: Any) -> Link:
        """The uncoded link of a constellation, or of a codebook if the case has a graph."""
        model = self.model
        return ScmaLink(design, model) if isinstance(model, ScmaChannel) else SingleUserLink(design, model)

    def coded(self, link: Link) -> AnyLink:
        return with_code(link, self.case.code_rate, self.block)
