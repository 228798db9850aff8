"""Which codebook to design, and how long to search. `settings` joins this to the list of goals."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from core.channels import LinkSettings, ScmaChannel
from core.links.scma import build_codebook
from core.methods.algorithm import SearchSettings
from core.model.constellation import Codebook, Design, bits_per_symbol
from core.model.errors import InputError, check_choice
from core.model.graph import GRAPHS, Graph, as_graph, check_hypotheses, parse_graph

POWERS = {"equal": "Equal", "free": "Free"}


def _matrix(graph: Any) -> Graph:
    if not isinstance(graph, str):
        return as_graph(graph)
    name = graph.strip().lower().replace("×", "x")
    if name not in GRAPHS and any(map(str.isalpha, name)):
        raise InputError(f"The graph must be {', '.join(GRAPHS)} or a matrix such as 110;011, not {graph!r}.")
    return GRAPHS[name] if name in GRAPHS else parse_graph(graph)


@dataclass(frozen=True, kw_only=True)
class CodebookProblem(SearchSettings):
    """A joint design of the codebooks of J users on N resources.

    Parameters
    ----------
    graph : "4x6", "5x10", rows of 0 and 1 such as "110;011", or an (N, J) array. It is kept as text.
    m : the codewords of each user, a power of two.
    goal : "med", "awgn", "downlink" or "uplink".
    power : "equal" gives every user unit mean energy; "free" fixes only the mean over the users.
    starts : the number of independent starts, or None for a number that suits the size.
    hops : how often each start is perturbed and optimised again.
    seed : the same seed gives the same codebook.
    link : the law of the fading, and the antennas. The goal says whether there is fading, and who shares it.
    rice_factor, antennas : shortcuts that read or change those settings of `link`.
    _shortcuts : lets `dataclasses.replace` tell which shortcut has changed. Leave it out.

    >>> from core import CodebookSettings
    >>> CodebookSettings(graph=[[1, 1, 0], [0, 1, 1]], goal="uplink", antennas=2).title
    'Best BER in the uplink, 2×3, M = 4, 2 antennas'
    """

    graph: Any = "4x6"
    m: int = 4
    goal: str = "med"
    power: str = "equal"
    starts: int | None = None
    hops: int = 3
    seed: int = 0
    link: LinkSettings = field(default=LinkSettings("uplink"))
    rice_factor: float | None = field(default=None, repr=False)
    antennas: int = field(default=1, repr=False)
    _shortcuts: tuple[Any, ...] = field(default=(), repr=False, compare=False)

    shortcut_names = ("rice_factor", "antennas")

    def _check(self) -> None:
        rows = ";".join("".join(map(str, row)) for row in self.matrix.astype(int))
        vars(self)["graph"] = next((n for n, g in GRAPHS.items() if np.array_equal(g, self.matrix)), rows)
        bits_per_symbol(self.m)
        check_hypotheses(self.matrix, self.m)
        check_choice("The power", self.power, POWERS)

    @cached_property
    def matrix(self) -> Graph:
        """(N, J): true where a user sends on a resource."""
        return _matrix(self.graph)

    @property
    def equal_power(self) -> bool:
        return self.power == "equal"

    @cached_property
    def model(self) -> ScmaChannel:
        """The goal's channel, with those settings of the link that it has."""
        goal: Any = self.algorithm
        return goal.channel_on(self.link)

    @property
    def used_link(self) -> LinkSettings:
        return LinkSettings(self.model)

    @property
    def title(self) -> str:
        parts = [self.algorithm.title, "×".join(map(str, self.matrix.shape)), f"M = {self.m}"]
        link, changed = self.used_link, self.used_link.changed
        if not self.equal_power:
            parts.append("free power")
        parts += [own.words(changed[own.name]) for own in link.parameters if own.name in changed]
        return ", ".join([*parts, f"seed {self.seed}"] if self.seed else parts)

    def recipe(self) -> dict[str, Any]:
        """The settings that this goal uses, as a design file stores them."""
        own = {name: getattr(self, name) for name in ("goal", "graph", "m", "power", "seed", "hops")}
        return {"method": "joint", **own, "starts": self.start_count, **self._link_recipe()}

    def starting_design(self, design: Design) -> Codebook:
        """A constellation is mapped as in the paper. A codebook's users take the order of the graph's."""
        from scipy.optimize import linear_sum_assignment

        graph = self.matrix
        if design.m != self.m:
            raise InputError(f"The starting design must have M = {self.m}, not M = {design.m}.")
        codebook = build_codebook(design, graph, self.model)
        if codebook.graph.shape != graph.shape:
            raise InputError(
                f"The starting codebook must have {graph.shape[1]} users on {graph.shape[0]} resources, "
                f"not {codebook.users} on {codebook.resources}."
            )
        outside = (~graph).T.astype(int) @ codebook.graph
        places, order = linear_sum_assignment(outside - 1e-3 * np.eye(codebook.users))
        if outside[places, order].any():
            raise InputError(
                "The starting codebook's users send on resources that this graph does not give them."
            )
        return replace(codebook, points=codebook.points[:, :, order])
