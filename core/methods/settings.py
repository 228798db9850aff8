"""What to design, and how."""

from dataclasses import asdict, dataclass, fields
from importlib.util import find_spec
from typing import Any

from core.analysis.bounds import med_bound
from core.channels import CHANNELS, Channel, as_channel
from core.methods import catalogue
from core.methods.direct.ber import TARGET_BER as TARGET_BER
from core.methods.method import FLOOR_ROUNDING, Method
from core.model.constellation import bits_per_symbol
from core.model.errors import check_choice, check_number, check_whole, use_plain_numbers
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M, MAX_SEED

ENGINES = ("fast", "ecos", "clarabel", "osqp")
MAX_STARTS = 10_000
MAX_ITERATIONS = 5_000
MAX_LAMBDA = 1000.0


@dataclass(frozen=True, kw_only=True)
class DesignSettings:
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
    channel : the channel to design for: "awgn", "rayleigh" or "rician".
    rice_factor : for "rician", the power of the line of sight over that of the scattering (not in dB).
    antennas : the number of receive antennas, from 1 to 8.
    code_rate : the rate of the channel code to design for, in information bits per coded bit.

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
    channel: str = "rayleigh"
    rice_factor: float | None = None
    antennas: int = 1
    code_rate: float = 0.8

    def __post_init__(self) -> None:
        use_plain_numbers(self)
        check_whole("K", self.k, 1, MAX_DESIGN_K)
        check_whole("M", self.m, 2, MAX_DESIGN_M)
        check_choice("The method", self.method, catalogue.METHODS)
        check_choice("The engine", self.engine, ENGINES)
        check_number("λ", self.lam, 0, MAX_LAMBDA)
        check_number("The minimum MED", self.min_med, 0, med_bound(2))
        check_whole("The seed", self.seed, 0, MAX_SEED)
        check_number("D_E", self.min_distance, 0.001, 1000)
        check_number("ε", self.epsilon, 1e-10, 1)
        check_whole("The iteration limit", self.max_iterations, 1, MAX_ITERATIONS)
        check_whole("The number of hops", self.hops, 0, MAX_ITERATIONS)
        check_number("The code rate", self.code_rate, 0.05, 0.99)
        check_choice("The channel", self.channel, CHANNELS)
        as_channel(self.channel, rice_factor=self.rice_factor, antennas=self.antennas)
        if self.starts is not None:
            check_whole("The number of starts", self.starts, 1, MAX_STARTS)
        if self.algorithm.needs_labels:
            bits_per_symbol(self.m)

    @property
    def algorithm(self) -> Method:
        """The object that `method` names."""
        return catalogue.METHODS[self.method]

    @property
    def fading(self) -> Channel:
        """The channel to design for, with its settings."""
        return as_channel(self.channel, rice_factor=self.rice_factor, antennas=self.antennas)

    @property
    def start_count(self) -> int:
        """`starts`, or a number that suits the size."""
        return self.starts or self.algorithm.default_starts(self)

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
        used = self.algorithm.parameters
        parts = [f"{self.algorithm.title} ({self.k},{self.m})"]
        parts += [f"λ={self.lam:g}"] * ("lam" in used)
        parts += [f"MED≥{self.floor:.6g}"] * bool(self.floor)
        if "channel" in used and self.fading != CHANNELS[DesignSettings.channel]:
            parts.append(f"for {self.fading.label}" + "," * ("code_rate" in used or bool(self.seed)))
        parts += [f"rate {self.code_rate:.3g}"] * ("code_rate" in used)
        return " ".join(parts + [f"seed {self.seed}"] * bool(self.seed))

    def recipe(self) -> dict[str, Any]:
        """The settings that this method uses, as a design file stores them."""
        values = asdict(self) | {"starts": self.start_count, "engine": self.engine_used}
        values |= self.fading.settings
        names = ("method", "k", "m", "seed", "starts", *self.algorithm.parameters)
        return {
            "lambda" if name == "lam" else name: values[name] for name in names if values[name] is not None
        }

    @classmethod
    def from_recipe(cls, recipe: dict[str, Any]) -> "DesignSettings":
        known = {field.name for field in fields(cls)}
        values = {("lam" if name == "lambda" else name): value for name, value in recipe.items()}
        return cls(**{name: value for name, value in values.items() if name in known})
