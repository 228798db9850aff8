"""Which constellation to design, and how. `settings` joins this to the list of methods."""

from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any

from core.analysis.bounds import med_bound
from core.channels import Channel, LinkSettings, as_channel
from core.methods.algorithm import MAX_ITERATIONS, SearchSettings
from core.model.constellation import Constellation, Design, as_constellation
from core.model.errors import InputError, check_choice, check_number, check_whole
from core.model.limits import MAX_DESIGN_K

ENGINES = ("fast", "ecos", "clarabel", "osqp")
MAX_LAMBDA = 1000.0
FLOOR_ROUNDING = 1e-12
"""The most by which a design that meets a minimum MED may lie below it."""


@dataclass(frozen=True, kw_only=True)
class DesignProblem(SearchSettings):
    """The size of a constellation and the way to design it. A method ignores the settings that it lacks.

    Parameters
    ----------
    k : K, the number of complex dimensions, from 1 to 12.
    m : M, the number of points, from 2 to 256. The result is a complex (K, M) array at unit mean energy.
    method : "cccp", "beko", "med", "mpd", "ber" or "gmi".
    lam : the paper's λ, from 0 to 1,000. Its effect depends on the product λ·D_E.
    min_med : the least MED that the result may have, at unit mean energy.
    engine : the solver of each CCCP step: "fast", "ecos", "clarabel" or "osqp".
    starts : the number of random starts, or None for a number that suits the size.
    seed : the seed of the random starts.
    min_distance : the paper's D_E, the MED at the scale at which CCCP works.
    epsilon : the paper's ε. CCCP stops at a step no longer than ε, or than ε·D_E if D_E is below 1.
    max_iterations : the paper's I_q, the most iterations of one start.
    hops : how often each start of a direct method is perturbed and optimised again.
    link : the link that "ber" and "gmi" design for.
    channel, rice_factor, antennas, code_rate : shortcuts that read or change those settings of `link`.
        For a link with no code, "gmi" takes the code rate 0.8.
    _shortcuts : lets `dataclasses.replace` tell which shortcut has changed. Leave it out.

    >>> from core import DesignSettings
    >>> DesignSettings(k=2, m=16, lam=2).title
    'CCCP (2,16) λ=2'
    """

    k: int
    m: int
    method: str = "cccp"
    lam: float = 0.5
    min_med: float = 0.0
    engine: str = "fast"
    starts: int | None = None
    seed: int = 0
    min_distance: float = 1.0
    epsilon: float = 1e-4
    max_iterations: int = 100
    hops: int = 12
    link: LinkSettings = field(default=LinkSettings())
    channel: str = field(default="rayleigh", repr=False)
    rice_factor: float | None = field(default=None, repr=False)
    antennas: int = field(default=1, repr=False)
    code_rate: float = field(default=0.8, repr=False)
    _shortcuts: tuple[Any, ...] = field(default=(), repr=False, compare=False)

    shortcut_names = ("channel", "rice_factor", "antennas", "code_rate")

    def _check(self) -> None:
        check_whole("K", self.k, 1, MAX_DESIGN_K)
        check_choice("The engine", self.engine, ENGINES)
        check_number("λ", self.lam, 0, MAX_LAMBDA)
        check_number("The minimum MED", self.min_med, 0, med_bound(2))
        check_number("D_E", self.min_distance, 0.001, 1000)
        check_number("ε", self.epsilon, 1e-10, 1)
        check_whole("The iteration limit", self.max_iterations, 1, MAX_ITERATIONS)
        check_number("The code rate", self.code_rate, 0.05, 0.99)
        as_channel(self.link)

    @property
    def fading(self) -> Channel:
        """The channel to design for, with its settings."""
        return as_channel(self.link)

    @property
    def used_link(self) -> LinkSettings:
        coded = "code_rate" in self.algorithm.parameters
        return LinkSettings(self.fading, code_rate=self.code_rate if coded else None)

    @property
    def engine_used(self) -> str:
        """The engine asked for, except that Clarabel stands in where ECOS is not installed."""
        return "clarabel" if self.engine == "ecos" and find_spec("ecos") is None else self.engine

    @property
    def floor(self) -> float:
        """The minimum MED, or zero for a method that has none."""
        return self.min_med if "min_med" in self.algorithm.parameters else 0.0

    def allows(self, med: float) -> bool:
        """Whether a design with this MED meets the minimum."""
        return med >= self.floor - FLOOR_ROUNDING

    @property
    def title(self) -> str:
        used, parts = self.algorithm.parameters, [f"{self.algorithm.title} ({self.k},{self.m})"]
        if "lam" in used:
            parts.append(f"λ={self.lam:g}")
        if self.floor:
            parts.append(f"MED≥{self.floor:.6g}")
        if "link" in used and self.fading != DesignProblem.link.model:
            parts.append(f"for {self.fading.label}" + ("," if "code_rate" in used or self.seed else ""))
        if "code_rate" in used:
            parts.append(f"rate {self.code_rate:.3g}")
        return " ".join([*parts, f"seed {self.seed}"] if self.seed else parts)

    def recipe(self) -> dict[str, Any]:
        """The settings that this method uses, as a design file stores them."""
        values = vars(self) | {"starts": self.start_count, "engine": self.engine_used}
        names = ("method", "k", "m", "seed", "starts", *self.algorithm.parameters)
        own = {"lambda" if name == "lam" else name: values[name] for name in names if name != "link"}
        return own | self._link_recipe()

    def starting_design(self, design: Design) -> Constellation:
        given = as_constellation(design, "; design_codebook, or conlab codebook, improves a codebook")
        if (given.k, given.m) != (self.k, self.m):
            raise InputError(f"The starting design must be {self.k}×{self.m}, not {given.k}×{given.m}.")
        return given
