"""What a sweep is asked for, and the numbered runs that follow from it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from itertools import product
from typing import Any, TypeVar

from core.channels import CHANNELS, as_channel, as_scma_channel
from core.channels.coding import BLOCK_RANGE, DEFAULT_BLOCK
from core.links.code.rules import check_code
from core.links.curves import BerSettings
from core.methods.joint.settings import CodebookSettings
from core.methods.settings import DesignSettings
from core.model.errors import InputError, check_choice, check_whole, use_plain_numbers
from core.model.limits import MAX_SEED
from core.store.library import MAX_NAME_LENGTH
from core.store.names import sized_name
from core.studies.sweep.case import JOINT, Case, method_titles, named_graph, takes
from core.studies.sweep.run import Common, Run

Result = TypeVar("Result")

MAX_RUNS = 100_000
MAX_EBN0_VALUES = 40
USUAL_CHANNELS = {name: CHANNELS[name] for name in ("awgn", "rayleigh")}
"""Every constellation's row gives the Eb/N0 that it needs on these, whatever the sweep's own channel is."""

_ALWAYS_STORED = ("ks", "ms", "lambdas", "methods", "seeds", "starts", "min_med", "ebn0_db", "channel")
_IF_NOT_STORED = {"design_for_channel": False}  # where a plan without the field does not mean its default
_NUMBERS: dict[str, type] = {"ks": int, "ms": int, "seeds": int, "antennas": int}
_NUMBERS |= dict.fromkeys(("lambdas", "rice_factors", "code_rates"), float)


@dataclass(frozen=True, kw_only=True)
class SweepPlan(Common):
    """The sets of values whose combinations a sweep runs, besides the settings of `Common`.

    Numbers are kept in ascending order and names in the order given, each without repeats.

    Parameters
    ----------
    ks, ms : the values of K and M. With `graphs`, each graph sets K and `ks` is not used.
    methods : names of design methods and of baselines.
    lambdas : the values of λ. Only a method that takes λ runs once for each.
    graphs : factor graphs, as names or matrices. With any, every row is measured as an SCMA system.
    goals : for each of these, all users of a codebook are designed together.
    rice_factors, antennas : settings of the channel; with none, it keeps its own.
    code_rates : the rates of the 5G code; with none, the link has no code.
    seeds : each combination runs once for each seed.
    left_out : sizes at which a baseline does not exist, such as "qam-2x8". They are stored with the plan,
        so that its run numbers stay the same if a later release extends the baseline.

    >>> SweepPlan(ks=(2, 3), ms=(4,), lambdas=(0, 0.5, 1), methods=("cccp", "med"), seeds=(0, 1)).count
    16
    """

    ks: tuple[int, ...] = ()
    ms: tuple[int, ...] = ()
    methods: tuple[str, ...] = ("cccp",)
    lambdas: tuple[float, ...] = (DesignSettings.lam,)
    graphs: tuple[str, ...] = ()
    goals: tuple[str, ...] = ()
    rice_factors: tuple[float, ...] = ()
    antennas: tuple[int, ...] = ()
    code_rates: tuple[float, ...] = ()
    seeds: tuple[int, ...] = (0,)
    left_out: tuple[str, ...] = ()
    name: str = ""

    def __post_init__(self) -> None:
        use_plain_numbers(self)
        self._check_designs()
        self._check_link()
        name = " ".join(self.name.encode(errors="replace").decode().split())
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f"A name can have at most {MAX_NAME_LENGTH} characters, not {len(name):,}.")
        tidy: dict[str, list[Any]] = {
            field: sorted(kind(v) + 0 for v in getattr(self, field)) for field, kind in _NUMBERS.items()
        }
        tidy |= {"methods": [*self.methods], "goals": [*self.goals]}
        tidy["graphs"] = [named_graph(graph)[0] for graph in self.graphs]
        tidy["ebn0_db"] = [*BerSettings(ebn0_db=self.ebn0_db).ebn0_db] if self.ebn0_db else []
        tidy |= {"ks": []} if self.graphs else {}
        tidy |= {} if self.takes("lam") else {"lambdas": []}
        for field, values in tidy.items():
            object.__setattr__(self, field, tuple(dict.fromkeys(values)))
        object.__setattr__(self, "name", name)
        if (count := math.prod(map(len, self._factors)) * len(self.seeds)) > MAX_RUNS:
            raise InputError(f"A sweep can have at most {MAX_RUNS:,} runs, and this one has {count:,}.")
        if not self.cases:
            raise InputError("None of this sweep's baselines exists at any of its sizes.")

    def _check_designs(self) -> None:
        for method in self.methods:
            check_choice("The method", method, method_titles())
        needed = {
            "K": self.ks or self.graphs,
            "M": self.ms,
            "the method": self.methods or self.goals,
            "λ": self.lambdas or not self.takes("lam"),
            "the factor graph": self.graphs or not self.goals,
            "the seed": self.seeds,
        }
        for title, given in needed.items():
            if not given:
                raise InputError(f"A sweep needs at least one value of {title}, and has none.")
        base = DesignSettings(k=1, m=2, starts=self.starts, min_med=self.min_med)
        for field, setting in {"ks": "k", "ms": "m", "lambdas": "lam", "code_rates": "code_rate"}.items():
            for value in getattr(self, field):
                replace(base, **{setting: value})
        for goal in self.goals or (CodebookSettings.goal,):
            CodebookSettings(goal=goal, power=self.power)
        for seed in self.seeds:
            check_whole("The seed", seed, 0, MAX_SEED)

    def _check_link(self) -> None:
        read = as_scma_channel if self.graphs else as_channel
        for rice_factor in (None, *self.rice_factors):
            read(self.channel, rice_factor=rice_factor)
        for antennas in self.antennas:
            read(self.channel, antennas=antennas)
        check_whole("The number of Eb/N0 values", len(self.ebn0_db), 0, MAX_EBN0_VALUES)
        BerSettings(ebn0_db=self.ebn0_db or (0,), min_errors=self.min_errors, max_bits=self.max_bits)
        if self.block is not None:
            check_whole("The number of information bits in a block", self.block, *BLOCK_RANGE)
        for code_rate in self.code_rates if self.ebn0_db else ():
            check_code(code_rate, self.block or DEFAULT_BLOCK)
        if self.information and not self.ebn0_db:
            raise InputError(
                "The MI and the GMI are computed at the sweep's values of Eb/N0, and it has none."
            )

    def takes(self, parameter: str) -> bool:
        """Whether any of its methods uses this field of `DesignSettings`."""
        return any(takes(method, parameter) for method in self.methods)

    @property
    def has_own_link(self) -> bool:
        """Whether the link is anything but one user with one antenna on one of the `USUAL_CHANNELS`."""
        return bool(self.graphs) or self.channel not in USUAL_CHANNELS or self.antennas not in ((), (1,))

    @property
    def _factors(self) -> tuple[list[Any], ...]:
        """The lists whose product is the cases, the slowest to change first."""
        shapes = [(int(named_graph(g)[1].sum(axis=0).max()), g) for g in self.graphs]
        link = [[*values] or [None] for values in (self.rice_factors, self.antennas, self.code_rates)]
        makers: list[Any] = [
            (method, lam, None)
            for method in self.methods
            for lam in (self.lambdas if takes(method, "lam") else (None,))
        ]
        makers += [(JOINT, None, goal) for goal in self.goals]
        return shapes or [(k, None) for k in self.ks], [*self.ms], *link, makers

    @cached_property
    def count(self) -> int:
        return len(self.cases) * len(self.seeds)

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        return tuple(
            Case(method, k, m, lam, goal, graph, *link)
            for (k, graph), m, *link, (method, lam, goal) in product(*self._factors)
            if sized_name(method, k, m) not in self.left_out
        )

    def place(self, number: int) -> tuple[Case, int]:
        """The case and seed of a run. Runs count from 1, and cover every case before the next seed."""
        check_whole("The run number", number, 1, self.count)
        turn, index = divmod(number - 1, len(self.cases))
        return self.cases[index], self.seeds[turn]

    def run(self, number: int) -> Run:
        case, seed = self.place(number)
        common = {field.name: getattr(self, field.name) for field in fields(Common)}
        return Run(number=number, case=case, seed=seed, **common)

    def for_each_case(self, function: Callable[[Run], Result]) -> tuple[Result, ...]:
        """The function's value on a run of each case. Cases that differ only in λ share one call."""
        known: dict[Case, Result] = {}
        alike = [case._replace(lam=None) for case in self.cases]
        for number, case in enumerate(alike, 1):
            if case not in known:
                known[case] = function(self.run(number))
        return tuple(known[case] for case in alike)

    def to_document(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_document(cls, document: Any) -> "SweepPlan":
        """A field that is newer than the document keeps its default, and an unknown key is ignored."""
        if not isinstance(document, Mapping) or not all(name in document for name in _ALWAYS_STORED):
            raise InputError(f"A sweep's plan must give {', '.join(_ALWAYS_STORED)}.")
        values, given = dict[str, Any](), {**_IF_NOT_STORED, **document}
        for field in fields(cls):
            value = given.get(field.name, field.default)
            value = values[field.name] = tuple(value) if isinstance(value, list) else value
            kind = {tuple: "a list", str: "text", bool: "true or false"}.get(type(field.default))
            if kind and type(value) is not type(field.default):
                raise InputError(f'"{field.name}" must be {kind}, not {value!r:.40}.')
            if kind == "a list" and None in value:
                raise InputError(f'"{field.name}" must not hold null.')
        return cls(**values)
