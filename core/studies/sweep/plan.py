"""What a sweep is asked for, and the numbered runs that follow from it."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from itertools import product
from typing import Any, TypeVar

from core.channels import LinkSettings, as_channel, as_scma_channel, link_parameters
from core.files.design_json import from_document, to_document
from core.links.code.rules import check_code
from core.links.curves import BerSettings
from core.links.detectors import DETECTORS
from core.links.links import MAX_ITERATIONS
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import CodebookSettings
from core.methods.settings import DesignSettings
from core.model.constellation import Codebook, Design
from core.model.errors import InputError, check_choice, check_whole, use_plain_numbers
from core.model.limits import MAX_SEED
from core.model.parameters import Parameter, meaningful
from core.store.catalogue import numbered
from core.store.library import MAX_NAME_LENGTH
from core.store.names import sized_name
from core.studies.sweep.case import JOINT, OWN, Case, method_titles, named_graph, own_design, takes
from core.studies.sweep.run import Common, Run

Result = TypeVar("Result")

MAX_RUNS = 100_000
MAX_EBN0_VALUES = 40
USUAL_CHANNELS = ("awgn", "rayleigh")
"""Every constellation's row gives the Eb/N0 that it needs on these, whatever the sweep's own channel is."""

_ALWAYS_STORED = ("ks", "ms", "lambdas", "methods", "seeds", "starts", "min_med", "ebn0_db", "channel")
_IF_NOT_STORED = {"design_for_channel": False, "early": True}  # where a missing field is not its default
_RELEASED_AXES = {"rice_factors": "rice_factor", "antennas": "antennas", "code_rates": "code_rate"}
_NUMBERS: dict[str, type] = {"ks": int, "ms": int, "seeds": int, "lambdas": float}


def parameters_on(channel: str) -> dict[str, Parameter]:
    """Every parameter of any link, by name. The channel's own have its defaults."""
    return {own.name: own for own in (*link_parameters(), *LinkSettings(channel).parameters)}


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
    designs : the user's own designs, each at its own size. They may be given as `Design`s or as documents.
    channel : the name of the channel, for one user or for SCMA.
    link : the values of any of the link's parameters, as a mapping or as pairs, such as {"antennas": (1, 2)}.
        The last changes fastest. A parameter that has a meaning on none of the links is dropped.
    seeds : each combination runs once for each seed.
    name : what to call the sweep.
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
    designs: tuple[Any, ...] = ()
    channel: str = "rayleigh"
    link: Any = ()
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
        tidy["designs"] = self._told_apart()
        if self.graphs:
            tidy["ks"] = []
        if not self.takes("lam"):
            tidy["lambdas"] = []
        for field, values in tidy.items():
            object.__setattr__(self, field, tuple(dict.fromkeys(values)))
        object.__setattr__(self, "name", name)
        most = math.prod(map(len, self._factors)) + len(self._own_cases) * len(self._links)
        if (count := most * len(self.seeds)) > MAX_RUNS:
            raise InputError(f"A sweep can have at most {MAX_RUNS:,} runs, and this one has {count:,}.")
        if not self.cases:
            raise InputError("None of this sweep's baselines exists at any of its sizes.")

    def _told_apart(self) -> list[str]:
        """The text of each of `designs`, under a name that no other design or method has."""
        taken, texts = {*method_titles().values(), *(goal.title for goal in GOALS.values())}, []
        for given in self.designs:
            design = own_design(given) if isinstance(given, str) and given[:1] == "{" else given
            design = design if isinstance(design, Design) else from_document(design)
            taken.add(name := next(name for name in numbered(design.name) if name not in taken))
            texts.append(json.dumps(to_document(design) | {"name": name}))
        return texts

    def _check_designs(self) -> None:
        for method in self.methods:
            check_choice("The method", method, method_titles())
        needed = {
            "K": self.ks or self.graphs,
            "M": self.ms,
            "the method": self.methods or self.goals or self.designs,
            "λ": self.lambdas or not self.takes("lam"),
            "the factor graph": self.graphs or not self.goals,
            "the seed": self.seeds,
        }
        for title, given in needed.items():
            if not given:
                raise InputError(f"A sweep needs at least one value of {title}, and has none.")
        base = DesignSettings(k=1, m=2, starts=self.starts, min_med=self.min_med)
        for field, setting in {"ks": "k", "ms": "m", "lambdas": "lam"}.items():
            for value in getattr(self, field):
                replace(base, **{setting: value})
        for goal in self.goals or (CodebookSettings.goal,):
            CodebookSettings(goal=goal, power=self.power)
        check_choice("The detector", self.detector, DETECTORS)
        check_whole("The number of iterations", self.iterations, 1, MAX_ITERATIONS)
        for seed in self.seeds:
            check_whole("The seed", seed, 0, MAX_SEED)

    def _check_link(self) -> None:
        (as_scma_channel if self.graphs else as_channel)(self.channel)
        check_whole("The number of Eb/N0 values", len(self.ebn0_db), 0, MAX_EBN0_VALUES)
        BerSettings(ebn0_db=self.ebn0_db or (0,), min_errors=self.min_errors, max_bits=self.max_bits)
        known, axes = parameters_on(self.channel), dict[str, tuple[Any, ...]]()
        for name, values in dict(self.link).items():
            check_choice("A setting of the link", name, known)
            if not isinstance(values, list | tuple) or None in values:
                raise InputError(f'"{name}" must be a list of values, not {values!r:.40}.')
            checked = dict.fromkeys(map(known[name].check, values))
            axes[name] = tuple(checked if known[name].kind is str else sorted(checked))
        check_whole("The number of links", math.prod(len(v) or 1 for v in axes.values()), 1, MAX_RUNS)
        object.__setattr__(self, "link", tuple(axis for axis in axes.items() if axis[1]))
        used = {own.name for values in self._links for own, _ in values}
        object.__setattr__(self, "link", tuple(axis for axis in self.link if axis[0] in used))
        for link in self.links:
            if link.code_rate and self.ebn0_db:
                check_code(link.code_rate, link.block)
        if self.information and not self.ebn0_db:
            raise InputError(
                "The MI and the GMI are computed at the sweep's values of Eb/N0, and it has none."
            )

    def takes(self, parameter: str) -> bool:
        """Whether any of its methods uses this field of `DesignSettings`."""
        return any(takes(method, parameter) for method in self.methods)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """Those of the link that the sweep sets."""
        return tuple(parameters_on(self.channel)[name] for name, _ in self.link)

    @cached_property
    def _links(self) -> tuple[tuple[tuple[Parameter, Any], ...], ...]:
        """Each combination of the link's values, less the values that have no meaning in it."""
        known, axes = parameters_on(self.channel), dict(self.link)
        kept = (
            meaningful(known.values(), dict(zip(axes, row, strict=True))) for row in product(*axes.values())
        )
        return tuple(dict.fromkeys(tuple((known[n], row[n]) for n in axes if n in row) for row in kept))

    @cached_property
    def links(self) -> tuple[LinkSettings, ...]:
        given = [{"channel": self.channel} | {own.name: v for own, v in row} for row in self._links]
        return tuple(LinkSettings.from_stored(each) if self.early else LinkSettings(**each) for each in given)

    @property
    def coded(self) -> bool:
        return self.links[0].code_rate is not None

    @property
    def has_own_link(self) -> bool:
        """Whether a link is anything but one user on one of the `USUAL_CHANNELS`, as it is listed."""
        usual = [as_channel(name) for name in USUAL_CHANNELS]
        return bool(self.graphs) or any(link.model not in usual for link in self.links)

    @property
    def _factors(self) -> tuple[list[Any], ...]:
        """The lists whose product is the cases, the slowest to change first."""
        shapes = [(int(named_graph(g)[1].sum(axis=0).max()), g) for g in self.graphs]
        makers: list[Any] = [
            (method, lam, None)
            for method in self.methods
            for lam in (self.lambdas if takes(method, "lam") else (None,))
        ]
        makers += [(JOINT, None, goal) for goal in self.goals]
        return (
            shapes or [(k, None) for k in self.ks],
            [*self.ms],
            [*zip(self.links, self._links, strict=True)],
            makers,
        )

    @cached_property
    def count(self) -> int:
        return len(self.cases) * len(self.seeds)

    @cached_property
    def _own_cases(self) -> list[Case]:
        """With no link yet. A codebook is on its own graph, and a constellation on each that it fits."""
        cases = []
        for text in self.designs:
            design = own_design(text)
            if not isinstance(design, Codebook):
                shapes = [shape for shape in self._factors[0] if shape[0] == design.k and self.graphs]
                shapes = shapes if self.graphs else [(design.k, None)]
            elif self.graphs:
                shapes = [(int(design.graph.sum(axis=0).max()), named_graph(design.graph)[0])]
            else:
                raise InputError(
                    f"“{design.name}” is a codebook, so it can take part only in a sweep of SCMA."
                )
            if not shapes:
                raise InputError(f"“{design.name}” does not have the K of any of this sweep's factor graphs.")
            cases += [Case(OWN, k, design.m, graph=graph, own=text) for k, graph in shapes]
        return cases

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        made = [
            Case(method, k, m, lam, goal, graph, *link)
            for (k, graph), m, link, (method, lam, goal) in product(*self._factors)
            if sized_name(method, k, m) not in self.left_out
        ]
        own = product(self._own_cases, self._factors[2])
        return (*made, *(case._replace(link=link, given=given) for case, (link, given) in own))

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
        """The first releases had fields for four of the link's settings, which programs may still read."""
        axes, designs = dict(self.link), {"designs": [*map(json.loads, self.designs)]}
        released = {field: axes.get(name, ()) for field, name in _RELEASED_AXES.items()}
        return asdict(self) | released | {"block": axes.get("block", [None])[0], "link": axes} | designs

    @classmethod
    def from_document(cls, document: Any) -> "SweepPlan":
        """A field that is newer than the document keeps its default, and an unknown key is ignored."""
        if not isinstance(document, Mapping) or not all(name in document for name in _ALWAYS_STORED):
            raise InputError(f"A sweep's plan must give {', '.join(_ALWAYS_STORED)}.")
        values, given = dict[str, Any](), {**_IF_NOT_STORED, **document}
        released = {name: given.get(field, []) for field, name in _RELEASED_AXES.items()}
        released["block"] = [] if given.get("block") is None else [given["block"]]
        if not isinstance(link := given.pop("link", released), Mapping):
            raise InputError(f'"link" must give a list of values for each setting, not {link!r:.40}.')
        for field in fields(cls):
            value = given.get(field.name, field.default)
            value = values[field.name] = tuple(value) if isinstance(value, list) else value
            kind = {tuple: "a list", str: "text", bool: "true or false"}.get(type(field.default))
            if kind and type(value) is not type(field.default):
                raise InputError(f'"{field.name}" must be {kind}, not {value!r:.40}.')
            if kind == "a list" and None in value:
                raise InputError(f'"{field.name}" must not hold null.')
        values["link"] = link
        return cls(**values)
