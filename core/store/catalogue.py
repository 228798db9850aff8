"""Every design that can be picked, under a unique name and a reference that reopens it.

The reference of a built-in design is its name. That of the user's own is NAME~FINGERPRINT, so it gives
the same points whatever is made, saved or renamed later.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import count
from typing import NamedTuple

from core.methods.baselines import TITLES, baseline, baseline_names
from core.model.constellation import Design
from core.model.errors import InputError
from core.store import gallery, recent
from core.store.library import MAX_NAME_LENGTH, Library, checked_name
from core.store.recent import fingerprint
from core.store.sources import load_source

OWN = "own:"
"""A SOURCE of a command that begins so holds the reference of one of the user's own designs."""

gallery_design = cache(gallery.load_entry)
baseline_design = lru_cache(maxsize=128)(baseline)
_source = lru_cache(maxsize=128)(load_source)


class Own(NamedTuple):
    """One of the user's designs.

    Parameters
    ----------
    fingerprint, shape : those of its points.
    used : when it was last used or saved, in seconds since 1970.
    kept_as : its name in recent work, and None if it is saved.
    """

    fingerprint: str
    shape: tuple[int, ...]
    used: float
    kept_as: str | None


@lru_cache(maxsize=256)
def named(design: Design, name: str) -> Design:
    """The same object each time, so that what is cached about a design stays cached."""
    return design if design.name == name else replace(design, name=name)


def numbered(name: str) -> Iterator[str]:
    """A tidied name, and then the names that tell its namesakes apart.

    >>> names = numbered(" My  design")
    >>> next(names), next(names)
    ('My design', 'My design #2')
    """
    name = " ".join(name.split())[:MAX_NAME_LENGTH].strip() or "Unnamed"
    return (name if number == 1 else f"{name} #{number}" for number in count(1))


@cache
def _gallery() -> dict[str, Design]:
    return {design.name: design for design in map(gallery.load, gallery.names())}


class Catalogue:
    """The saved, recent and built-in designs at one moment.

    `own` holds the user's designs by name, the last used first. Of two with one name, the later is "#2".
    A design that is saved is listed only under the names that it was saved with.

    Parameters
    ----------
    examples : further designs that count as built in.
    """

    def __init__(self, examples: Iterable[Design] = ()) -> None:
        self._examples = {design.name: design for design in examples}
        self._saved = Library().entries()[::-1]
        saved = {fingerprint(entry.design) for entry in self._saved}
        made = [
            (r.made, r.name, Own(r.fingerprint, r.shape, r.used, r.name))
            for r in recent.recent_designs()
            if r.fingerprint not in saved
        ]
        for entry in self._saved:
            design, time = entry.design, entry.saved.timestamp()
            made.append((time, design.name, Own(fingerprint(design), design.points.shape, time, None)))
        self.own: dict[str, Own] = {}
        for _, asked, item in sorted(made, key=lambda row: row[0]):
            name = self._name_for(asked, item.fingerprint)
            if not self.built_in(name):
                self.own[name] = item._replace(used=max(item.used, self.own.get(name, item).used))
        self.own = dict(sorted(self.own.items(), key=lambda pair: -pair[1].used))

    def names(self, sizes: Sequence[tuple[int, ...]] = ()) -> list[str]:
        """The user's designs, the gallery, and the baselines at their sizes and at `sizes`."""
        shapes = {*sizes, *(item.shape for item in self.own.values()), *(e[1:] for e in gallery.entries())}
        baselines = [
            f"{TITLES[name]} ({k},{m})"
            for k, m in sorted(shape for shape in shapes if len(shape) == 2)
            for name in baseline_names(k, m)
        ]
        return [*self.own, *self._examples, *_gallery(), *baselines]

    def built_in(self, name: str) -> Design | None:
        """An example, a gallery entry, or a baseline of any size."""
        if name in self._examples:
            return self._examples[name]
        if name.endswith("precomputed"):  # as every entry's name does; other names need not read the gallery
            return _gallery().get(name)
        if match := re.fullmatch(r"(.+) \(([1-9][0-9]{0,5}),([1-9][0-9]{0,5})\)", name):
            k, m = int(match[2]), int(match[3])
            for family in baseline_names(k, m):
                if TITLES[family] == match[1]:
                    return baseline_design(family, k, m)
        return None

    def reference(self, design: Design) -> str:
        """The text by which `find` gives this design again, once it is kept."""
        twin = self.built_in(design.name)
        if twin and fingerprint(twin) == fingerprint(design):
            return design.name
        return f"{design.name}~{fingerprint(design)}"

    def find(self, text: str) -> Design | None:
        """The design that a reference, a name or a gallery: or baseline: source stands for. Never a file."""
        if design := self.built_in(text):
            return design
        if text in self.own:
            return self._by_fingerprint(self.own[text].fingerprint, text)
        if match := re.fullmatch(r"(.+)~([0-9a-f]{12})", text):
            return self._by_fingerprint(match[2], match[1])
        if text.startswith(("gallery:", "baseline:")):
            try:
                return _source(text)
            except InputError:
                return None
        return self._saved_as(text)

    def keep(self, design: Design, passing: bool = False) -> Design:
        """Put a design into recent work, unless it is built in or saved; returns it under its unique name."""
        name = self._name_for(design.name, fingerprint(design))
        if twin := self.built_in(name):
            return twin
        name = self.as_saved(named(design, name)).name
        kept_as = self.own[name].kept_as if name in self.own else name
        if kept_as:
            recent.remember(named(design, kept_as), passing)
        return named(design, name)

    def as_saved(self, design: Design) -> Design:
        """The design under the name that the user has saved these points with, if there is one."""
        names = [
            n for n, own in self.own.items() if not own.kept_as and own.fingerprint == fingerprint(design)
        ]
        return named(design, names[0]) if names and design.name not in names else design

    def free_name(self, asked: str, design: Design) -> str:
        """The name under which a design is saved and listed: `asked`, numbered if another design has that."""
        return self._name_for(checked_name(asked), fingerprint(design))

    def forget(self, design: Design) -> None:
        """Take a design out of recent work. A saved one stays."""
        item = self.own.get(design.name)
        recent.forget(fingerprint(design), (item and item.kept_as) or design.name)

    def _name_for(self, asked: str, points: str) -> str:
        """The first name that no design with another fingerprint has."""

        def holder(name: str) -> str:
            if twin := self.built_in(name):
                return fingerprint(twin)
            return self.own[name].fingerprint if name in self.own else points

        return (
            asked
            if asked in self.own and holder(asked) == points
            else next(name for name in numbered(asked) if holder(name) == points)
        )

    def _by_fingerprint(self, wanted: str, name: str) -> Design | None:
        def among(designs: Iterable[Design]) -> Design | None:
            same = [design for design in designs if fingerprint(design) == wanted]
            return min(same, key=lambda design: design.name != name, default=None)

        design = (
            among(entry.design for entry in self._saved)
            or recent.recall(wanted, name)
            or among(entry.design for entry in Library().deleted())
        )
        return design and named(design, name)

    def _saved_as(self, text: str) -> Design | None:
        """Addresses may also name a saved design as "NAME, saved", and its namesakes as "NAME, saved #2"."""
        titles: dict[str, Design] = {}
        for design in (entry.design for entry in self._saved):
            titles[next(name for name in numbered(f"{design.name}, saved") if name not in titles)] = design
        found = titles.get(text)
        return found and named(found, self._name_for(found.name, fingerprint(found)))
