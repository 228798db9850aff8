"""What a sweep is asked for, and the numbered runs that follow from it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from core.links.curves import BerSettings
from core.links.links import SINGLE_USER_CHANNELS
from core.methods.settings import METHODS, DesignSettings
from core.model.constellation import is_power_of_two
from core.model.errors import InputError, check_choice, check_whole
from core.model.limits import MAX_SEED
from core.model.ranges import parse_values
from core.store.library import MAX_NAME_LENGTH

MAX_RUNS = 100_000
MAX_EBN0_VALUES = 40

_SETS = {"ks": "K", "ms": "M", "lambdas": "λ", "methods": "the method", "seeds": "the seed"}


class Case(NamedTuple):
    """One combination of settings, the seed aside. `lam` is None for a method that has no λ."""

    method: str
    k: int
    m: int
    lam: float | None

    def __str__(self) -> str:
        return f"{METHODS[self.method]} ({self.k},{self.m})" + (
            "" if self.lam is None else f" λ={self.lam:g}"
        )


@dataclass(frozen=True)
class Run:
    """All that a worker needs to compute one row."""

    number: int
    case: Case
    seed: int
    starts: int | None
    min_med: float
    channel: str
    ber: BerSettings | None

    def settings(self) -> DesignSettings:
        """Raises InputError for a combination that cannot be designed."""
        method, k, m, lam = self.case
        return DesignSettings(
            method=method, k=k, m=m, lam=lam or 0.0, seed=self.seed, starts=self.starts, min_med=self.min_med
        )


@dataclass(frozen=True, kw_only=True)
class SweepPlan:
    """Every set is kept in order and without repeats. Only `cccp` runs once for each λ.

    >>> SweepPlan(ks=(2, 3), ms=(4,), lambdas=(0, 0.5, 1), methods=("cccp", "med"), seeds=(0, 1)).count
    16
    """

    ks: tuple[int, ...]
    ms: tuple[int, ...]
    lambdas: tuple[float, ...] = (DesignSettings.lam,)
    methods: tuple[str, ...] = ("cccp",)
    seeds: tuple[int, ...] = (0,)
    starts: int | None = None
    min_med: float = 0.0
    ebn0_db: tuple[float, ...] = ()
    channel: str = "rayleigh"
    min_errors: int = BerSettings.min_errors
    max_bits: int = BerSettings.max_bits
    name: str = ""

    def __post_init__(self) -> None:
        self._check()
        name = " ".join(self.name.encode(errors="replace").decode().split())
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(f"A name can have at most {MAX_NAME_LENGTH} characters, not {len(name):,}.")
        tidy = {
            "ks": tuple(sorted(set(map(int, self.ks)))),
            "ms": tuple(sorted(set(map(int, self.ms)))),
            "seeds": tuple(sorted(set(map(int, self.seeds)))),
            "methods": tuple(method for method in METHODS if method in self.methods),
            "lambdas": tuple(sorted({float(v) + 0.0 for v in self.lambdas if "cccp" in self.methods})),
            "ebn0_db": self._ber.ebn0_db if self._ber else (),
            "name": name,
        }
        for field, value in tidy.items():
            object.__setattr__(self, field, value)
        if self.count > MAX_RUNS:
            raise InputError(f"A sweep can have at most {MAX_RUNS:,} runs, and this one has {self.count:,}.")

    def _check(self) -> None:
        for field, title in _SETS.items():
            if not getattr(self, field) and (field != "lambdas" or "cccp" in self.methods):
                raise InputError(f"A sweep needs at least one value of {title}, and has none.")
        base = DesignSettings(k=1, m=2, starts=self.starts, min_med=self.min_med)
        for field, setting in {"ks": "k", "ms": "m", "lambdas": "lam", "methods": "method"}.items():
            for value in getattr(self, field):
                replace(base, **{setting: value})
        for seed in self.seeds:
            check_whole("The seed", seed, 0, MAX_SEED)
        check_choice("The channel", self.channel, SINGLE_USER_CHANNELS)
        check_whole("The number of Eb/N0 values", len(self.ebn0_db), 0, MAX_EBN0_VALUES)
        BerSettings(ebn0_db=self.ebn0_db or (0,), min_errors=self.min_errors, max_bits=self.max_bits)

    @cached_property
    def _ber(self) -> BerSettings | None:
        if not self.ebn0_db:
            return None
        return BerSettings(ebn0_db=self.ebn0_db, min_errors=self.min_errors, max_bits=self.max_bits)

    @property
    def count(self) -> int:
        variants = len(self.lambdas) + sum(method != "cccp" for method in self.methods)
        return len(self.ks) * len(self.ms) * variants * len(self.seeds)

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        return tuple(
            Case(method, k, m, lam)
            for k, m, method in product(self.ks, self.ms, self.methods)
            for lam in (self.lambdas if method == "cccp" else (None,))
        )

    def place(self, number: int) -> tuple[Case, int]:
        """The case and seed of a run. Runs count from 1, and cover every case before the next seed."""
        check_whole("The run number", number, 1, self.count)
        turn, index = divmod(number - 1, len(self.cases))
        return self.cases[index], self.seeds[turn]

    def run(self, number: int) -> Run:
        case, seed = self.place(number)
        ber = self._ber and replace(self._ber, seed=seed)
        return Run(number, case, seed, self.starts, self.min_med, self.channel, ber)

    @property
    def title(self) -> str:
        return self.name or f"K {brief(self.ks)} · M {brief(self.ms)}"

    @property
    def description(self) -> str:
        parts = [", ".join(METHODS[method] for method in self.methods)]
        parts += [f"K = {brief(self.ks)}", f"M = {brief(self.ms)}"]
        parts += [f"λ = {brief(self.lambdas)}"] if self.lambdas else []
        parts.append(f"seed{'s' * (len(self.seeds) > 1)} {brief(self.seeds)}")
        parts += [f"{counted(self.starts, 'start')} a run"] if self.starts else []
        parts += [f"MED floor {self.min_med:g}"] if self.min_med else []
        channel = "AWGN" if self.channel == "awgn" else "Rayleigh fading"
        parts += [f"BER in {channel} at {brief(self.ebn0_db)} dB"] if self.ebn0_db else []
        return " · ".join(parts)

    @property
    def caution(self) -> str:
        """What is known beforehand not to work; the other runs go ahead."""
        odd = tuple(m for m in self.ms if not is_power_of_two(m))
        losses = [f"{METHODS['ber']} will fail"] * ("ber" in self.methods)
        losses += ["no BER is measured"] * bool(self.ebn0_db)
        if not (odd and losses):
            return ""
        return f"Bit labels need M to be a power of two, so at M = {brief(odd)} {' and '.join(losses)}."

    def to_document(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_document(cls, document: Any) -> "SweepPlan":
        """Keys that this release does not know are ignored."""
        names = [field.name for field in fields(cls)]
        if not isinstance(document, Mapping) or not all(name in document for name in names):
            raise InputError(f"A sweep's plan must give {', '.join(names)}.")
        values = {name: document[name] for name in names}
        for name in (*_SETS, "ebn0_db"):
            if not isinstance(values[name], list | tuple):
                raise InputError(f'"{name}" must be a list, not {values[name]!r:.40}.')
            values[name] = tuple(values[name])
        if not isinstance(values["name"], str):
            raise InputError(f'"name" must be text, not {values["name"]!r:.40}.')
        return cls(**values)


def parse_whole(text: str, name: str) -> tuple[int, ...]:
    """Like `parse_values`, for whole numbers.

    >>> parse_whole("1:3, 8", "K")
    (1, 2, 3, 8)
    """
    values = parse_values(text, name, MAX_RUNS)
    for value in values:
        if not value.is_integer():
            raise InputError(f"{name} takes whole numbers, not {value}.")
    return tuple(map(int, values))


def brief(values: tuple[float, ...]) -> str:
    """
    >>> brief((0.0, 0.5)), brief(tuple(range(100)))
    ('0, 0.5', '0, 1, … 99 (100 values)')
    """
    texts = [f"{value:.10g}" for value in (values if len(values) <= 8 else (*values[:2], values[-1]))]
    if len(values) <= 8:
        return ", ".join(texts)
    return f"{texts[0]}, {texts[1]}, … {texts[2]} ({len(values):,} values)"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
