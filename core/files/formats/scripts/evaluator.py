"""Following a script's statements to work out its constants.

A statement that cannot be evaluated makes the variables that it may change unknown, and is otherwise skipped.
Where a choice cannot be decided, every path is followed, and what differs between them is unknown.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from operator import length_hint
from typing import Any

from core.files.formats.scripts.effects import Effect, Effects
from core.files.formats.scripts.limits import FAILURES, MAX_LOOP_STEPS, Unevaluable
from core.files.formats.scripts.scope import FUNCTION, MUTABLE, Scope, Unknown, merged
from core.files.formats.scripts.trees import UNKNOWN, Counting, Switch, dotted, names_read, roots, statements
from core.files.formats.scripts.values import Values

_ONLY_LOOKS = re.compile(
    r"print|disp|plot|scatter|save|show|write|dump|assert|cout|^plt\.|^ax\d*\.|^axis", re.IGNORECASE
)
_COORDINATE = re.compile(r"\d\.\d|\d[ij]\b")
_LEAVING_A_LOOP = (ast.Break, ast.Continue)


def _holds_table(text: str) -> bool:
    """Whether a statement has several coordinates in brackets, some of them negative."""
    numbers = len(_COORDINATE.findall(text)) + len(re.findall(r"\d+", text)) // 4
    return numbers >= 5 and bool(re.search(r"[\[{][^\[\]{}]*-", text))


class _Jump(Exception):
    """A path ends at the `break`, `continue` or `return` in `args`, or all paths have ended before."""


class Evaluator:
    """`scopes` gathers the variables of the script and of each function, `skipped` the lines passed over.

    Parameters
    ----------
    values, text : the rules of the script's language, and its source.
    """

    def __init__(self, values: Values, text: str) -> None:
        self.values, self.text = values, text.split("\n")
        self.scopes: list[tuple[str, Scope]] = []
        self.skipped: dict[str, list[int]] = defaultdict(list)
        self._holds_table: dict[tuple[int, int | None], bool] = {}
        self._left: list[tuple[ast.stmt, Scope]] = []
        """The paths that have jumped and not yet arrived."""
        self._loops = self._loop_start = self._loop_steps = self._failures = 0

    @property
    def scope(self) -> Scope:
        return self.values.scope

    def run(self, body: list[ast.stmt]) -> None:
        """The script, and then each function that it defines, with unknown parameters."""
        self._effects = Effects(body, self.values.shares_variables)
        self._run(body, "")

    def _run(self, body: list[ast.stmt], name: str) -> None:
        self._name, self._whole = name, self._effects.reach(body)
        self._functions = functions = list[ast.FunctionDef]()
        inherited = dict(self.scope.values)
        ends = self._path(body) + self._arrivals(0, (ast.stmt,))
        scope = self._join(ends, body[-1].lineno if body else 0)
        self._report(name, inherited, self._whole)
        for definition in functions:
            self.values.scope = scope
            self._enter(definition)
            self._run(definition.body, definition.name)
        self.values.scope = scope

    def _report(self, name: str, inherited: dict[str, Any], effect: Effect) -> None:
        values = self.scope.values
        own = {key: value for key, value in values.items() if inherited.get(key) is not value}
        own |= {key: values[key] for key in values if key in effect.changed}
        self.scopes.append((name, Scope(own, self.scope.lines, self.scope.sources)))

    def _enter(self, definition: ast.FunctionDef) -> None:
        """A function may be called at any time, so what other functions change is unknown to it."""
        effect = self._effects.of_block(definition.body)
        shared = self.values.shares_variables
        self.values.scope = self._fork(definition.body, definition.lineno) if shared else Scope()
        self.values.spend(len(self._effects.outside))
        for other, outside in self._effects.outside.items():
            self.scope.values.setdefault(other, FUNCTION)
            for name in outside.changed & self.scope.values.keys() if other != definition.name else ():
                if name not in effect.in_place or not isinstance(self.scope.values[name], MUTABLE):
                    self.scope.values[name] = Unknown(definition.lineno)
        for parameter in (node.arg for node in ast.walk(definition.args) if isinstance(node, ast.arg)):
            if parameter != "self":
                self.scope.values[parameter] = Unknown(definition.lineno)

    def _block(self, body: list[ast.stmt]) -> None:
        for node in body:
            self._step()
            if isinstance(node, ast.FunctionDef):
                self._functions.append(node)
                self.scope.values[node.name] = FUNCTION
            elif isinstance(node, ast.If):
                self._if(node)
            elif isinstance(node, ast.For | ast.While):
                self._loop(node)
            elif isinstance(node, ast.ClassDef):
                self._class(node)
            elif isinstance(node, ast.With):
                self._skip(node)
                self._block(node.body)
            elif isinstance(node, ast.Try):
                self._try(node)
            elif isinstance(node, ast.Match):
                self._skip(node)
                cases = [case.body for case in node.cases]
                if isinstance(node, Switch):
                    self._branches(cases, node.lineno, (ast.Break,))
                else:
                    self._branches([*cases, []], node.lineno)
            elif isinstance(node, ast.Break | ast.Continue | ast.Return):
                self._jump(node)
            else:
                self._simple(node)

    def _step(self) -> None:
        self.values.spend(1 + len(self.scope.values) // 10)
        if self._loops and self._loop_steps + self.values.steps - self._loop_start > MAX_LOOP_STEPS:
            raise Unevaluable

    def _simple(self, node: ast.stmt) -> None:
        effect = self._effects.of(node)
        read = effect.names & self.scope.values.keys()
        # A skipped call that was given a table may have changed it, and so what is now computed from it.
        doubts = [self.skipped.get(name, []) for name in read if isinstance(self.scope.values[name], MUTABLE)]
        try:
            self.values.execute(node)
        except FAILURES:
            self._skip(node)
        else:
            for name in effect.changed - read if self.values.shares_variables and any(doubts) else ():
                self.skipped[name] = sorted({*self.skipped[name]}.union(*doubts))[:20]
        for name in (name for root in effect.changed for name in self.scope.under(root)):
            self.scope.lines[name] = node.lineno
            earlier = (self.scope.sources.get(source, ()) for source in read)
            self.scope.sources[name] = frozenset(read).union(*earlier)

    def _skip(self, node: ast.stmt) -> None:
        """Pass over a statement, or the head of a block."""
        effect, is_head = self._effects.of(node), hasattr(node, "body") or isinstance(node, ast.Match)
        self._failures += 1
        if self._loops and effect.changed:
            raise Unevaluable
        place = (node.lineno, node.lineno if is_head else node.end_lineno)
        if effect.changed and place not in self._holds_table:
            self._holds_table[place] = _holds_table("\n".join(self.text[place[0] - 1 : place[1]])[:2000])
        call = getattr(getattr(node, "value", None), "func", None)
        looks = call and _ONLY_LOOKS.search(dotted(call) or "")
        if not looks and (self.values.shares_variables or not is_head):
            for name in [*self._used_by(effect), *([""] if effect.changed and not is_head else [])]:
                if node.lineno not in self.skipped[name][-1:]:
                    self.skipped[name].append(node.lineno)
        self._forget(effect, node.lineno, self._holds_table.get(place, False))

    def _used_by(self, effect: Effect) -> set[str]:
        values = self.scope.values
        if not effect.names.isdisjoint(self.values.sets_anything - values.keys()):
            return set(values)
        used = effect.names & values.keys()
        tables = [name for name in used if isinstance(values[name], MUTABLE)]
        return used.union(*(self._aliases(name, True) for name in tables))

    def _aliases(self, root: str, deep: bool) -> list[str]:
        if not self.values.shares_variables:
            return []
        self.values.spend(sum(map(self.values.weight, self.scope.values.values())) // 40)
        return self.scope.aliases(root, deep)

    def _forget(self, effect: Effect, line: int, holds_table: bool = False) -> None:
        self.values.spend(len(effect.changed) * (1 + len(self.scope.values) // 10))
        names = [name for root, deep in effect.in_place.items() for name in self._aliases(root, deep)]
        for root in sorted(effect.changed):
            is_library = root in effect.in_place and self.values.is_library(root)
            names += self.scope.under(root) or ([] if is_library else [root])
        for name in dict.fromkeys(names):
            if name not in effect.in_place or self.values.can_be_altered(self.scope.values.get(name)):
                self.scope.forget(name, line, holds_table and name in effect.changed)

    def _if(self, node: ast.If) -> None:
        try:
            holds = self.values.is_true(self.values.of(node.test))
        except FAILURES:
            self._skip(node)
            self._branches([node.body, node.orelse], node.lineno)
        else:
            self._block(node.body if holds else node.orelse)

    def _class(self, node: ast.ClassDef) -> None:
        """The variables of a class are its own, and its methods do not see them."""
        outer, effect = self.scope, self._effects.of_block(node.body)
        self.values.scope = self._fork(node.body, node.lineno)
        inherited = dict(self.scope.values)
        try:
            self._block(node.body)
            self._report(node.name, inherited, effect)
        finally:
            self.values.scope = outer
        altered = {name: deep for name, deep in effect.in_place.items() if name in outer.values}
        self._forget(Effect(set(), {node.name, *altered}, altered), node.lineno)

    def _try(self, node: ast.Try) -> None:
        """From the first statement that cannot be evaluated on, any one may fail and call a handler."""
        body, handlers = node.body, [handler.body for handler in node.handlers]
        failures = self._failures
        while body and (self._failures == failures or not handlers):
            self._block(body[:1])
            done, body = body[:1], body[1:]
        if self._failures == failures or not handlers:
            self._block(node.orelse)
        else:
            doubtful = self._effects.of_block(body + (done if hasattr(done[0], "body") else []))
            self._branches(
                [body + node.orelse, *handlers], node.lineno, (), [Effect(), *[doubtful] * len(handlers)]
            )
        self._block(node.finalbody)

    def _jump(self, node: ast.Break | ast.Continue | ast.Return) -> None:
        """What a function returns is a variable with its name."""
        value = getattr(node, "value", None)
        if value is not None and not dotted(value):
            self._simple(ast.copy_location(ast.Assign([ast.Name(self._name or "ans")], value), node))
        raise _Jump(node)

    def _path(self, body: list[ast.stmt]) -> list[Scope]:
        """The scope at the end of a block, if a path gets there."""
        try:
            self._block(body)
        except _Jump as jump:
            self._left += [(node, self.scope) for node in jump.args]
            return []
        return [self.scope]

    def _arrivals(self, since: int, kinds: tuple[type, ...]) -> list[Scope]:
        recent = self._left[since:]
        self._left[since:] = [entry for entry in recent if not isinstance(entry[0], kinds)]
        return [scope for node, scope in recent if isinstance(node, kinds)]

    def _join(self, scopes: list[Scope], line: int) -> Scope:
        if not scopes:
            raise _Jump
        self.values.spend(sum(len(scope.values) for scope in scopes) // 10)
        self.values.scope = merged(scopes, line, self.values.constants) if scopes[1:] else scopes[0]
        return self.scope

    def _copy(self, scope: Scope, names: Collection[str]) -> Scope:
        names = [name for name in names if isinstance(scope.values.get(name), MUTABLE)]
        self.values.spend(
            len(scope.values) // 4 + sum(self.values.weight(scope.values[name]) for name in names)
        )
        return scope.fork(names)

    def _fork(self, body: list[ast.stmt], line: int) -> Scope:
        """A scope for a block to work in. What it changes is copied, so the aliases of that are unknown."""
        self.values.spend(len(body))
        altered = self._effects.reach(body).in_place
        tables = {
            name: altered[name]
            for name in altered
            if isinstance(self.scope.values.get(name), MUTABLE | Unknown)
        }
        aliases = [name for root, deep in tables.items() for name in self._aliases(root, deep)]
        scope = self._copy(self.scope, tables)
        for name in aliases:
            scope.forget(name, line)
        return scope

    def _branches(
        self,
        bodies: list[list[ast.stmt]],
        line: int,
        arriving: tuple[type, ...] = (),
        unknown: Iterable[Effect] = (),
    ) -> None:
        """Follow every branch of a choice. Jumps of the kinds `arriving` lead to its end, and what the first
        branches cannot rely on is `unknown`."""
        if self._loops:
            raise Unevaluable
        before, since, ends, doubts = self.scope, len(self._left), list[Scope](), iter(unknown)
        for body in bodies:
            self.values.scope = before
            self.values.scope = self._fork(body, line)
            self._forget(next(doubts, Effect()), line)
            ends += self._path(body)
        ends += self._arrivals(since, arriving)
        altered = self._whole.in_place  # the paths that go on must not change those that have left
        self._left[since:] = [(node, self._copy(scope, altered)) for node, scope in self._left[since:]]
        self._join(ends, line)

    def _loop(self, node: ast.For | ast.While) -> None:
        """A short loop over constants is unrolled. In any other, what changes between passes is unknown."""
        known = set(self.scope.values)
        try:
            return self._unroll(node)
        except Unevaluable:
            if self._loops:
                raise
        for name in self.scope.values.keys() - known:
            del self.scope.values[name]
        variables = set(roots(node.target)) if isinstance(node, ast.For) else set()
        new = Effect()
        for inner in statements(node.body + node.orelse):
            effect = Effect()
            effect.include(self._effects.of(inner))
            if isinstance(node, ast.For) and variables & effect.in_place.keys():
                effect.alters(names_read(node.iter) & known)  # its variable is a part of what it runs through
            old = {root for root in effect.changed if self.scope.under(root)}
            self._forget(
                Effect(set(), old, {n: effect.in_place[n] for n in old & {*effect.in_place}}), inner.lineno
            )
            new.changed |= set() if _fills_in(inner) else effect.changed - old
        self._skip(node)
        self._branches([node.body, []], node.lineno, _LEAVING_A_LOOP, [new])
        if node.orelse and not isinstance(node, Counting):
            self._branches([node.orelse, []], node.lineno)

    def _passes(self, node: ast.For | ast.While) -> Iterator[int]:
        """Set the loop's variable for each pass, and give the number of passes that are known to follow."""
        if isinstance(node, Counting):
            while self.values.is_true(self.values.of(node.test)):
                yield 0
                self._block(node.orelse)
        elif isinstance(node, ast.For):
            items, empty = iter(self.values.passes(self.values.of(node.iter))), True
            for item in items:
                self.values.assign(node.target, item)
                empty = False
                yield length_hint(items)
            if empty and not self.values.shares_variables:  # MATLAB leaves the variable empty
                self.scope.forget(dotted(node.target) or UNKNOWN, node.lineno)
            self._block(node.orelse)
        else:
            raise Unevaluable

    def _unroll(self, node: ast.For | ast.While) -> None:
        if not self._loops:
            self._loop_start = self.values.steps
        self._loops += 1
        try:
            start = self.values.steps
            for done, left in enumerate(self._passes(node), 1):
                self._step()
                try:
                    self._block(node.body)
                except _Jump as jump:
                    if isinstance(jump.args[0], ast.Break):
                        break
                    if isinstance(jump.args[0], ast.Return):
                        raise
                if (self.values.steps - start) / done * left > MAX_LOOP_STEPS:
                    raise Unevaluable
        except FAILURES as failure:
            raise Unevaluable from failure
        finally:
            self._loops -= 1
            if not self._loops:
                self._loop_steps += self.values.steps - self._loop_start


def _fills_in(node: ast.stmt) -> bool:
    """Whether a statement sets the same part of an array in every pass, as `C(:, 1) = …` does."""
    target = node.targets[0] if isinstance(node, ast.Assign) else None
    return isinstance(target, ast.Call | ast.Subscript) and "end" not in names_read(target)
