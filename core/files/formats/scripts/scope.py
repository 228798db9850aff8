"""What is known about a script's variables at some point in it."""

from collections.abc import Iterable, Iterator, Mapping, MappingView
from dataclasses import dataclass, field
from typing import Any

import numpy as np

MUTABLE = list | dict | np.ndarray | tuple


@dataclass(frozen=True, eq=False)
class Unknown:
    """The value of a variable after a statement that could not be evaluated.

    Parameters
    ----------
    line, last : the statement's line, and the value before it.
    holds_table : whether the statement seems to hold a table of points.
    branches : the value in each branch of an undecided choice, after the line that set it.
    others : further values that it may have had before the statement.
    """

    line: int
    last: Any = None
    holds_table: bool = False
    branches: tuple[tuple[int, Any], ...] = ()
    others: tuple[Any, ...] = ()


FUNCTION = Unknown(0)
"""The value of the name of one of the script's own functions."""


@dataclass(frozen=True)
class Cleared:
    """A variable that the script has removed. It can no longer be read, but may have been the table.

    Parameters
    ----------
    last : its value before.
    """

    last: Any


@dataclass
class Scope:
    """The variables, by name.

    Parameters
    ----------
    values, lines, sources : each one's value, the line that last set it, and those it was computed from.
    """

    values: dict[str, Any] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    sources: dict[str, frozenset[str]] = field(default_factory=dict)

    def under(self, root: str) -> list[str]:
        """The variables that `root` is, contains or is part of, such as `p.CB` for `p`."""
        inside = tuple(root + sign for sign in ".(")
        return [n for n in self.values if n == root or n.startswith(inside) or root.startswith(f"{n}.")]

    def fork(self, changed: Iterable[str]) -> "Scope":
        """A copy in which the `changed` variables can be altered in place."""
        copies: dict[int, Any] = {}
        own = {name: _copy(self.values[name], copies) for name in changed}
        return Scope(self.values | own, dict(self.lines), dict(self.sources))

    def aliases(self, root: str, deep: bool) -> list[str]:
        """The other variables that see a change in place of `root`, or if `deep` also of its parts."""
        names, own = self.under(root), set[int]()
        for value in (value for name in names for value in _possible(self.values[name])):
            parts = list(_parts(value, set()))
            own.update(parts if deep else parts[:1])
        others = (name for name in self.values if own and name not in names)
        return [name for name in others if not own.isdisjoint(_parts(self.values[name], set()))]

    def forget(self, name: str, line: int, holds_table: bool = False) -> None:
        """Make a variable unknown."""
        old = self.values.get(name)
        if not isinstance(old, Unknown):
            self.values[name] = Unknown(line, old, holds_table)
        elif old.branches or (old.last is None and not old.holds_table):
            tables = tuple(value for value in _possible(old) if isinstance(value, MUTABLE))
            self.values[name] = Unknown(line, next(iter(tables), None), holds_table, others=tables[1:])


def merged(scopes: list[Scope], line: int, predefined: Mapping[str, Any]) -> Scope:
    """What holds after any of several paths. A variable that only some of them set has that value if any,
    unless its name is `predefined`."""
    result = Scope()
    for name in dict.fromkeys(name for scope in scopes for name in scope.values):
        having = [scope for scope in scopes if name in scope.values]
        outcomes: list[tuple[int, Any]] = []
        for scope in having:
            value, place = scope.values[name], scope.lines.get(name, line)
            if value is not having[0].values[name] or not outcomes:
                inner = (value.branches or [(value.line, value)]) if isinstance(value, Unknown) else []
                new = inner or [(place, value)]
                outcomes += [
                    a for a in new if not any(a[0] == b[0] and _same(a[1], b[1], set()) for b in outcomes)
                ]
        if (
            len(having) < len(scopes)
            and name in predefined
            and not _same(outcomes[0][1], predefined[name], set())
        ):
            result.values[name] = Unknown(line, branches=tuple(outcomes))
        elif len(outcomes) == 1 or all(scope.values[name] is having[0].values[name] for scope in having):
            result.values[name] = having[0].values[name]
        else:
            result.values[name] = Unknown(line, branches=tuple(sorted(outcomes, key=lambda pair: pair[0])))
        result.lines[name] = max(scope.lines.get(name, line) for scope in having)
        result.sources[name] = frozenset().union(*(scope.sources.get(name, ()) for scope in having))
    return result


def _copy(value: Any, copies: dict[int, Any]) -> Any:
    if not isinstance(value, MUTABLE) or id(value) in copies:
        return copies.get(id(value), value)
    if isinstance(value, np.ndarray):
        copies[id(value)] = value.copy("K")
    elif isinstance(value, dict):
        copies[id(value)] = copy = {}
        copy.update({key: _copy(item, copies) for key, item in value.items()})
    else:
        copies[id(value)] = value  # for a list that holds itself
        copies[id(value)] = type(value)([_copy(item, copies) for item in value])
    return copies[id(value)]


def _same(first: Any, second: Any, compared: set[tuple[int, int]]) -> bool:
    if first is second or (id(first), id(second)) in compared or type(first) is not type(second):
        return type(first) is type(second)
    if isinstance(first, np.ndarray):
        return first.dtype == second.dtype and np.array_equal(first, second)
    if not isinstance(first, MUTABLE):
        return isinstance(first, Unknown) or (
            not isinstance(first, Cleared | MappingView) and first == second
        )
    compared.add((id(first), id(second)))
    keys = list(first) if isinstance(first, dict) else range(len(first))
    alike = list(second) == keys if isinstance(first, dict) else len(first) == len(second)
    return alike and all(_same(first[key], second[key], compared) for key in keys)


def _possible(value: Any) -> list[Any]:
    """A known value alone, or those that an unknown one may have had."""
    if not isinstance(value, Unknown):
        return [value]
    earlier = (value.last, *value.others, *(outcome for _, outcome in value.branches))
    return list({id(each): each for item in earlier for each in _possible(item)}.values())


def _parts(value: Any, seen: set[int]) -> Iterator[int]:
    """The identities of a value and of the lists and arrays in it. A view counts as its whole array."""
    if isinstance(value, Unknown):
        for earlier in _possible(value):
            yield from _parts(earlier, seen)
    elif isinstance(value, np.ndarray):
        yield from _parts(value.base, seen) if isinstance(value.base, np.ndarray) else [id(value)]
    elif isinstance(value, MUTABLE) and id(value) not in seen:
        seen.add(id(value))
        yield id(value)
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, MUTABLE | Unknown):
                yield from _parts(item, seen)
