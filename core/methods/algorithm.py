"""What the driver needs to know of a search, for constellations and codebooks alike."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any, ClassVar, Generic, Self, TypeVar

from core.channels import LinkSettings, as_link
from core.methods.search import Search
from core.methods.trace import Start
from core.model.constellation import Design
from core.model.errors import check_whole, use_plain_numbers
from core.model.limits import MAX_DESIGN_M, MAX_SEED

MAX_STARTS = 10_000
MAX_ITERATIONS = 5_000
TARGET_BER = 1e-5
"""The error rate at which designs are compared."""
NEVER_DB = 140.0
"""An Eb/N0 of this many dB or more means that the target is never reached."""

Settings = TypeVar("Settings", bound="SearchSettings")


class Algorithm(ABC, Generic[Settings]):
    """A `Method` or a `Goal`. Import compiled code inside `begin`, so that commands start quickly."""

    name: str
    title: str
    description: str
    """One sentence for users on what it does."""
    parameters: ClassVar[tuple[str, ...]] = ()
    """The fields of the settings that it uses, besides the size, the number of starts and the seed."""

    @abstractmethod
    def begin(self, settings: Settings, index: int, given: Any) -> Search[Any]:
        """Start number `index`. It begins at or near the design `given`, unless that is None."""

    @abstractmethod
    def score(self, design: Any, settings: Settings) -> float:
        """What the search is after, measured exactly on any design."""

    @abstractmethod
    def is_worse(self, design: Any, rival: Any, settings: Settings) -> bool:
        """Whether a user of these settings would rather have `rival`."""

    @abstractmethod
    def choose(self, starts: Sequence[Start], settings: Settings) -> Start:
        """The best start, and the first of equals."""

    @abstractmethod
    def default_starts(self, settings: Settings) -> int:
        """A number that follows from the size of the problem, and never from a forecast of time."""

    @abstractmethod
    def effort(self, settings: Settings) -> tuple[float, float]:
        """The seconds of one start on one core, and its bytes. Raises InputError if it is too large."""

    def check(self, settings: Settings) -> None:
        """Raise InputError for settings that have no meaning here."""

    def contenders(self, starts: Sequence[Start], settings: Settings) -> list[Start]:
        """Those that `choose` may still need, whatever starts come later, in their order."""
        return [self.choose(starts, settings)]

    def outcome(self, chosen: Start) -> dict[str, Any]:
        """What a recipe says of the chosen start."""
        return {"start": chosen.index}


class SearchSettings(ABC):
    """What `DesignSettings` and `CodebookSettings` share. A subclass is a frozen dataclass."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    m: int
    starts: int | None
    hops: int
    seed: int
    link: LinkSettings
    _shortcuts: tuple[Any, ...]
    shortcut_names: ClassVar[tuple[str, ...]]
    """The settings of the link that are also fields, and keys of a recipe."""

    def __post_init__(self) -> None:
        use_plain_numbers(self)
        check_whole("M", self.m, 2, MAX_DESIGN_M)
        check_whole("The seed", self.seed, 0, MAX_SEED)
        check_whole("The number of hops", self.hops, 0, MAX_ITERATIONS)
        if self.starts is not None:
            check_whole("The number of starts", self.starts, 1, MAX_STARTS)
        self._settle_link()
        self._check()
        self.algorithm.check(self)

    def _settle_link(self) -> None:
        """Put each shortcut that was given, or changed by `replace`, into the link; then read them back."""
        defaults = {name: getattr(type(self), name) for name in self.shortcut_names}
        link, before = self.link, self._shortcuts or defaults.values()
        if isinstance(link, dict) and self._shortcuts:  # `dataclasses.asdict` has taken the link apart
            link, before = type(self).link, defaults.values()
        typed = {name: getattr(self, name) for name in defaults}
        changes = {name: new for (name, new), old in zip(typed.items(), before, strict=True) if new != old}
        link = as_link(link).replace(**changes) if changes else as_link(link)
        values = {name: link.as_dict().get(name) or default for name, default in defaults.items()}
        vars(self).update(values, link=link, _shortcuts=tuple(values.values()))

    def _link_recipe(self) -> dict[str, Any]:
        if "link" not in self.algorithm.parameters:
            return {}
        link = self.used_link.as_dict()
        return {name: link[name] for name in self.shortcut_names if name in link} | {"link": link}

    @classmethod
    def from_recipe(cls, recipe: Mapping[str, Any]) -> Self:
        """The settings that made a design, from the recipe of any release."""
        values = {"lam" if name == "lambda" else name: value for name, value in recipe.items()}
        flat = {name: values.pop(name) for name in cls.shortcut_names if name in values}
        values["link"] = LinkSettings.from_stored(values.get("link", {"channel": cls.link.channel} | flat))
        return cls(**{field.name: values[field.name] for field in fields(cls) if field.name in values})

    @property
    def start_count(self) -> int:
        """`starts`, or a number that suits the size."""
        return self.starts or self.algorithm.default_starts(self)

    @property
    @abstractmethod
    def algorithm(self) -> Algorithm[Any]:
        """The method or the goal."""

    @property
    @abstractmethod
    def used_link(self) -> LinkSettings:
        """What an algorithm that designs for a link takes of `link`."""

    @property
    @abstractmethod
    def title(self) -> str:
        """The name of the design."""

    @abstractmethod
    def recipe(self) -> dict[str, Any]:
        """The settings that the algorithm uses, as a design file stores them."""

    @abstractmethod
    def starting_design(self, design: Design) -> Design:
        """A design that the search is to improve, in the form that it needs. Raises InputError if none."""

    @abstractmethod
    def _check(self) -> None:
        """Check the subclass's own fields."""
