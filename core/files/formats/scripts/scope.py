"""What is known about a script's variables at some point in it."""

import copy
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Unknown:
    """The value of a variable after a statement that could not be evaluated.

    Parameters
    ----------
    line, last : the statement's line, and the value before it.
    holds_table : whether the statement seems to hold a table of points.
    branches : the value in each branch of an undecided `if`, by the line that set it.
    """

    line: int
    last: Any = None
    holds_table: bool = False
    branches: dict[int, Any] = field(default_factory=dict)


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
        own = copy.deepcopy({name: self.values[name] for root in changed for name in self.under(root)})
        return Scope(self.values | own, dict(self.lines), dict(self.sources))

    def forget(self, root: str, line: int, holds_table: bool = False, in_place: bool = False) -> None:
        """Make a variable unknown; if it is changed `in_place`, also every other that shares its numbers."""
        names = self.under(root) or [root]
        if in_place:
            own = [self.values.get(name) for name in names]
            names += [name for name, value in self.values.items() if any(_share(value, v) for v in own)]
        for name in dict.fromkeys(names):
            old = self.values.get(name)
            if not isinstance(old, Unknown):
                self.values[name] = Unknown(line, old, holds_table)
            elif old.branches or (old.last is None and not old.holds_table):
                self.values[name] = Unknown(line, next(iter(old.branches.values()), None), holds_table)

    def merge(self, branches: list["Scope"], line: int) -> None:
        """Take over what the branches of an undecided `if` did; where they differ, a variable is unknown."""
        for name in dict.fromkeys(name for branch in branches for name in branch.values):
            having = [branch for branch in branches if name in branch.values]
            values = [branch.values[name] for branch in having]
            known = not any(isinstance(value, Unknown) for value in values)
            untouched = known and len({branch.lines.get(name) for branch in having}) == 1
            if untouched or all(value is values[0] for value in values):
                self.values[name] = values[0]
            else:
                outcomes: dict[int, Any] = {}
                for branch in having:
                    value = branch.values[name]
                    inner = value.branches if isinstance(value, Unknown) else {}
                    outcomes |= inner or {
                        value.line if isinstance(value, Unknown) else branch.lines[name]: value
                    }
                self.values[name] = Unknown(line, branches=dict(sorted(outcomes.items())))
            self.lines[name] = max(branch.lines.get(name, line) for branch in having)
            self.sources[name] = frozenset().union(*(branch.sources.get(name, ()) for branch in having))


def _share(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return bool(np.may_share_memory(first, second))
    if not isinstance(first, list | dict | np.ndarray) or not isinstance(second, list | dict | np.ndarray):
        return False
    return first is second or (isinstance(first, list) and any(item is second for item in first[:64]))
