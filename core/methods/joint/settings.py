"""Which codebook to design, and how long to search."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from core.channels import ScmaChannel, as_scma_channel
from core.methods.joint.goal import Goal
from core.methods.joint.goals import GOALS
from core.methods.settings import MAX_ITERATIONS, MAX_STARTS
from core.model.constellation import bits_per_symbol
from core.model.errors import InputError, check_choice, check_whole, use_plain_numbers
from core.model.graph import GRAPHS, Graph, as_graph, check_hypotheses, parse_graph
from core.model.limits import MAX_DESIGN_M, MAX_SEED

POWERS = {"equal": "Equal", "free": "Free"}

_DEFAULT_SECONDS = 2.5
_PATIENT_SECONDS = 30.0


def _matrix(graph: Any) -> Graph:
    if not isinstance(graph, str):
        return as_graph(graph)
    name = graph.strip().lower().replace("×", "x")
    if name not in GRAPHS and any(map(str.isalpha, name)):
        raise InputError(f"The graph must be {', '.join(GRAPHS)} or a matrix such as 110;011, not {graph!r}.")
    return GRAPHS[name] if name in GRAPHS else parse_graph(graph)


@dataclass(frozen=True, kw_only=True)
class CodebookSettings:
    """A joint design of the codebooks of J users on N resources.

    graph: "4x6", "5x10", rows of 0 and 1 such as "110;011", or an (N, J) array. It is kept as text.
    m: the codewords of each user, a power of two.
    goal: a name in `GOALS`: "med", "awgn", "downlink" or "uplink".
    power: "equal" gives every user unit mean energy; "free" fixes only the mean over the users.
    rice_factor: the line of sight over the scattered power, a ratio, for the goals with fading. None is 0.
    antennas: receive antennas, 1 to 8, for the goals that lower the bound.
    starts: independent starts. None suits the size.
    hops: how often each start is perturbed and optimised again.
    seed: the same seed gives the same codebook.

    >>> CodebookSettings(graph=[[1, 1, 0], [0, 1, 1]], goal="uplink", antennas=2).title
    'Best BER in the uplink, 2×3, M = 4, 2 antennas'
    """

    graph: Any = "4x6"
    m: int = 4
    goal: str = "med"
    power: str = "equal"
    rice_factor: float | None = None
    antennas: int = 1
    starts: int | None = None
    hops: int = 3
    seed: int = 0

    def __post_init__(self) -> None:
        use_plain_numbers(self)
        matrix = _matrix(self.graph)
        rows = ";".join("".join(map(str, row)) for row in matrix.astype(int))
        object.__setattr__(
            self, "graph", next((n for n, g in GRAPHS.items() if np.array_equal(g, matrix)), rows)
        )
        check_whole("M", self.m, 2, MAX_DESIGN_M)
        bits_per_symbol(self.m)
        check_hypotheses(matrix, self.m)
        check_choice("The goal", self.goal, GOALS)
        check_choice("The power", self.power, POWERS)
        check_whole("The number of hops", self.hops, 0, MAX_ITERATIONS)
        check_whole("The seed", self.seed, 0, MAX_SEED)
        if self.starts is not None:
            check_whole("The number of starts", self.starts, 1, MAX_STARTS)
        as_scma_channel("downlink", rice_factor=self.rice_factor, antennas=self.antennas)  # checks both

    @cached_property
    def matrix(self) -> Graph:
        """(N, J): true where a user sends on a resource."""
        return _matrix(self.graph)

    @property
    def objective(self) -> Goal:
        return GOALS[self.goal]

    @property
    def equal_power(self) -> bool:
        return self.power == "equal"

    @property
    def model(self) -> ScmaChannel:
        """The goal's channel, with those settings that the goal uses."""
        goal = self.objective
        return as_scma_channel(goal.channel, **{name: getattr(self, name) for name in goal.parameters})

    @property
    def start_count(self) -> int:
        """`starts`, or as many as take a few seconds on a small graph, and up to a minute on a large one."""
        if self.starts is not None:
            return self.starts
        seconds = self.objective.effort(self)[0] * (1 + CodebookSettings.hops)
        return 2 * round(
            min(32, max(1, _DEFAULT_SECONDS / seconds / 2, min(6, _PATIENT_SECONDS / seconds / 2)))
        )

    @property
    def title(self) -> str:
        parts = [self.objective.title, "×".join(map(str, self.matrix.shape)), f"M = {self.m}"]
        used = self.model.settings
        parts += ["free power"] * (not self.equal_power)
        parts += [f"Rice factor {used['rice_factor']:g}"] if used.get("rice_factor") else []
        parts += [f"{used['antennas']} antennas"] * (used["antennas"] > 1)
        return ", ".join(parts + [f"seed {self.seed}"] * bool(self.seed))

    def recipe(self) -> dict[str, Any]:
        """The settings that this goal uses, as a design file stores them."""
        names = ("goal", "graph", "m", "power", "seed", "hops")
        channel = {name: self.model.settings[name] for name in self.objective.parameters}
        return {
            "method": "joint",
            **{n: getattr(self, n) for n in names},
            "starts": self.start_count,
            **channel,
        }

    @classmethod
    def from_recipe(cls, recipe: dict[str, Any]) -> "CodebookSettings":
        return cls(**{field.name: recipe[field.name] for field in fields(cls) if field.name in recipe})
