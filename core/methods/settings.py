"""What to design, and how."""

from dataclasses import asdict, dataclass, fields
from importlib.util import find_spec
from typing import Any

from core.analysis.bounds import med_bound
from core.model.constellation import bits_per_symbol
from core.model.errors import check_choice, check_number, check_whole
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M, MAX_SEED

METHODS = {
    "cccp": "CCCP",
    "beko": "Beko",
    "med": "Best MED",
    "mpd": "Best MPD",
    "ber": "Best BER",
}
CCCP_METHODS = ("cccp", "beko")
FLOOR_METHODS = ("mpd", "ber")
ENGINES = ("fast", "ecos", "clarabel", "osqp")
MAX_STARTS = 10_000
MAX_ITERATIONS = 5_000
MAX_LAMBDA = 1000.0

TARGET_BER = 1e-5
"""The error rate at which the `ber` method and the label search compare designs."""

FLOOR_ROUNDING = 1e-12
"""The most by which a design that meets an MED floor may lie below it."""

_CCCP_FIELDS = ("engine", "min_distance", "epsilon", "max_iterations")


@dataclass(frozen=True, kw_only=True)
class DesignSettings:
    """`lam`, `min_distance`, `epsilon` and `max_iterations` are the paper's λ, D_E, ε and I_q.

    `min_med` is the floor on the MED for `mpd` and `ber`, and `hops` the number of times a direct
    method shakes and resettles each start. A method ignores the settings that are not its own.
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

    def __post_init__(self) -> None:
        check_whole("K", self.k, 1, MAX_DESIGN_K)
        check_whole("M", self.m, 2, MAX_DESIGN_M)
        check_choice("The method", self.method, METHODS)
        check_choice("The engine", self.engine, ENGINES)
        check_number("λ", self.lam, 0, MAX_LAMBDA)
        check_number("The MED floor", self.min_med, 0, med_bound(2))
        check_whole("The seed", self.seed, 0, MAX_SEED)
        check_number("D_E", self.min_distance, 0.001, 1000)
        check_number("ε", self.epsilon, 1e-10, 1)
        check_whole("The iteration cap", self.max_iterations, 1, MAX_ITERATIONS)
        check_whole("The number of hops", self.hops, 0, MAX_ITERATIONS)
        if self.starts is not None:
            check_whole("The number of starts", self.starts, 1, MAX_STARTS)
        if self.method == "ber":
            bits_per_symbol(self.m)

    @property
    def start_count(self) -> int:
        """`starts`, or a number that suits the size."""
        if self.starts is not None:
            return self.starts
        size = self.k * self.m
        if self.method not in CCCP_METHODS:
            return 2 if size > 192 or self.m > 64 else 32 if self.k <= 3 else 16
        if self.engine != "fast":
            return 8 if size <= 48 else 2
        if self.m <= 16 and self.k <= 3:
            return 128 if size <= 32 else 64
        return 48 if size <= 192 and self.m <= 64 else 8 if size <= 768 else 2

    @property
    def engine_used(self) -> str:
        """The engine asked for, except that Clarabel stands in where ECOS is not installed."""
        return "clarabel" if self.engine == "ecos" and find_spec("ecos") is None else self.engine

    @property
    def floor(self) -> float:
        return self.min_med if self.method in FLOOR_METHODS else 0.0

    @property
    def title(self) -> str:
        title = f"{METHODS[self.method]} ({self.k},{self.m})"
        if self.method == "cccp":
            title += f" λ={self.lam:g}"
        if self.floor:
            title += f" MED≥{self.floor:.6g}"
        return title + (f" seed {self.seed}" if self.seed else "")

    def recipe(self) -> dict[str, Any]:
        """The settings that this method uses, as a design file stores them."""
        values: dict[str, Any] = asdict(self) | {
            "lambda": self.lam,
            "starts": self.start_count,
            "engine": self.engine_used,
        }
        own = {"cccp": ("lambda", *_CCCP_FIELDS), "beko": _CCCP_FIELDS, "med": ("hops",)}
        names = ("method", "k", "m", "seed", "starts", *own.get(self.method, ("min_med", "hops")))
        return {
            name: values[name].item() if hasattr(values[name], "item") else values[name] for name in names
        }

    @classmethod
    def from_recipe(cls, recipe: dict[str, Any]) -> "DesignSettings":
        known = {field.name for field in fields(cls)}
        values = {("lam" if name == "lambda" else name): value for name, value in recipe.items()}
        return cls(**{name: value for name, value in values.items() if name in known})
