"""Following a script's statements to work out its constants.

A statement that cannot be evaluated makes the variables that it may change unknown, and is otherwise skipped.
"""

import ast
import re
from collections import defaultdict
from contextlib import suppress
from typing import Any

from core.files.formats.scripts.limits import FAILURES, MAX_LOOP_STEPS, Unevaluable
from core.files.formats.scripts.scope import Scope, Unknown
from core.files.formats.scripts.trees import dotted, names_read, roots, statements, targets
from core.files.formats.scripts.values import Values

_ONLY_LOOKS = re.compile(
    r"print|disp|plot|scatter|save|show|write|dump|assert|cout|^plt\.|^ax", re.IGNORECASE
)
_CHANGES_ARGUMENTS = re.compile(
    r"shuffle|sort$|reverse$|swap|rotate|transform|for_each|fill|memcpy|memset|copyto|^copy$|\bput|place|normali[sz]e_"
)
_CHANGES_OWNER = re.compile(
    r"_$|^(sort|reverse|fill|resize|put|pop|pop_back|remove|erase|insert|clear|update|itemset|partition|swap"
    r"|append|extend|push_back|emplace_back|assign\w*|set\w*)$"
)
_COORDINATE = re.compile(r"\d\.\d|\d[ij]\b")


def _holds_table(text: str) -> bool:
    """Whether a statement has several coordinates in brackets, some of them negative."""
    numbers = len(_COORDINATE.findall(text)) + len(re.findall(r"\d+", text)) // 4
    return numbers >= 5 and bool(re.search(r"[\[{][^\[\]{}]*-", text))


class _Returned(Exception):
    pass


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
        self._functions: list[ast.FunctionDef] = []
        self._holds_table: dict[tuple[int, int | None], bool] = {}
        self._changers: set[str] = set()
        self._name, self._loops, self._loop_start, self._loop_steps = "", 0, 0, 0

    @property
    def scope(self) -> Scope:
        return self.values.scope

    def run(self, body: list[ast.stmt], name: str = "") -> None:
        """A script or a function's body, and then each function that it defines, with unknown parameters."""
        self._name, self._functions, scope = name, [], self.scope
        inherited = dict(scope.values)
        with suppress(_Returned):
            self._block(body)
        own = {key: value for key, value in scope.values.items() if inherited.get(key) is not value}
        changed = {root for node in statements(body) for root in self._changed_by(node)[0]}
        own |= {key: scope.values[key] for key in changed & scope.values.keys()}
        self.scopes.append((name, Scope(own, scope.lines, scope.sources)))
        for definition in self._functions:
            self.values.scope = scope
            self.values.scope = self._fork(definition.body) if self.values.shares_variables else Scope()
            for parameter in (node.arg for node in ast.walk(definition.args) if isinstance(node, ast.arg)):
                if parameter != "self":
                    self.scope.values[parameter] = Unknown(definition.lineno)
            self.run(definition.body, definition.name)

    def _block(self, body: list[ast.stmt]) -> None:
        for node in body:
            self.values.spend(1 + len(self.scope.values) // 10)
            if self._loops and self._loop_steps + self.values.steps - self._loop_start > MAX_LOOP_STEPS:
                raise Unevaluable
            if isinstance(node, ast.FunctionDef):
                self._define(node)
            elif isinstance(node, ast.If):
                self._if(node)
            elif isinstance(node, ast.For | ast.While):
                self._loop(node)
            elif isinstance(node, ast.ClassDef | ast.With | ast.Try):
                self._block([*node.body, *getattr(node, "orelse", ()), *getattr(node, "finalbody", ())])
            elif isinstance(node, ast.Match):
                self._branches([case.body for case in node.cases] + [[]], node.lineno)
            elif isinstance(node, ast.Break | ast.Continue) and self._loops:
                raise Unevaluable
            elif isinstance(node, ast.Return):
                self._return(node)
            else:
                self._simple(node)

    def _simple(self, node: ast.stmt) -> None:
        read = self._read_by(node)
        try:
            self.values.execute(node)
        except FAILURES as failure:
            if self._loops and any(self._changed_by(node)):
                raise Unevaluable from failure
            self._skip(node, read)
        for name in (name for root in self._changed_by(node)[0] for name in self.scope.under(root)):
            self.scope.lines[name] = node.lineno
            earlier = (self.scope.sources.get(source, ()) for source in read)
            self.scope.sources[name] = frozenset(read).union(*earlier)

    def _read_by(self, node: ast.stmt) -> set[str]:
        """The variables that a statement uses, which are not those that it merely overwrites."""
        plain = isinstance(node, ast.Assign) and all(map(dotted, node.targets))
        return names_read(node.value if plain else node) & self.scope.values.keys()  # type: ignore[attr-defined]

    def _changed_by(self, node: ast.stmt) -> tuple[list[str], list[str]]:
        """The variables that a statement may change, and those of them whose numbers it changes in place."""
        assigned = [root for target in targets(node) for root in roots(target)]
        if not self.values.shares_variables:
            return assigned, []
        partly = isinstance(node, ast.AugAssign) or any(isinstance(t, ast.Subscript) for t in targets(node))
        in_place = list(assigned) if partly else []
        call = getattr(node, "value", None)
        if isinstance(call, ast.Call):
            name = dotted(call.func) or ""
            if isinstance(call.func, ast.Attribute) and _CHANGES_OWNER.search(call.func.attr):
                in_place += roots(call.func.value)
            changes = name.rpartition(".")[2] in self._changers or _CHANGES_ARGUMENTS.search(name)
            given = [*(call.args if changes else ()), *(k.value for k in call.keywords if k.arg == "out")]
            in_place += [
                root for argument in given for root in names_read(argument) & self.scope.values.keys()
            ]
        return assigned + in_place, in_place

    def _skip(self, node: ast.stmt, read: set[str]) -> None:
        changed, in_place = self._changed_by(node)
        place = (node.lineno, node.end_lineno)
        if changed and place not in self._holds_table:
            self._holds_table[place] = _holds_table(
                "\n".join(self.text[node.lineno - 1 : node.end_lineno])[:2000]
            )
        for root in changed:
            self.values.spend(len(self.scope.values))
            self.scope.forget(root, node.lineno, self._holds_table[place], root in in_place)
        call = getattr(getattr(node, "value", None), "func", None)
        if not _ONLY_LOOKS.search(dotted(call) or "" if call else ""):
            for name in [*read, ""] if changed else read:
                self.skipped[name].append(node.lineno)

    def _return(self, node: ast.Return) -> None:
        """What a function returns is a variable with its name, or with its line if there are several."""
        if self._loops:
            raise Unevaluable
        if node.value is not None and not dotted(node.value):
            name = (
                f"{self._name} (line {node.lineno})"
                if any(self._name == n.partition(" ")[0] and n in self.scope.lines for n in self.scope.values)
                else self._name
            )
            self._simple(ast.copy_location(ast.Assign([ast.Name(name or "ans")], node.value), node))
        raise _Returned

    def _define(self, node: ast.FunctionDef) -> None:
        self._functions.append(node)
        self.scope.values[node.name] = Unknown(node.lineno)
        parameters = {inner.arg for inner in node.args.args}
        if any(parameters & set(self._changed_by(inner)[1]) for inner in statements(node.body)):
            self._changers.add(node.name)

    def _attempt(self, action: Any, node: ast.expr) -> Any:
        """`action` of an expression's value; None if that cannot be evaluated."""
        try:
            return action(self.values.of(node))
        except FAILURES:
            return None

    def _if(self, node: ast.If) -> None:
        holds = self._attempt(self.values.is_true, node.test)
        if holds is None:
            self._branches([node.body, node.orelse], node.lineno)
        else:
            self._block(node.body if holds else node.orelse)

    def _fork(self, body: list[ast.stmt]) -> Scope:
        inner = list(statements(body))
        changed = {root for node in inner for root in self._changed_by(node)[1]}
        self.values.spend(len(inner) + len(self.scope.values) * (1 + len(changed)))
        self.values.spend(sum(self.values.weight(self.scope.values.get(name)) for name in changed))
        return self.scope.fork(changed)

    def _branches(self, bodies: list[list[ast.stmt]], line: int) -> None:
        """Follow every branch of a choice that cannot be decided."""
        if self._loops:
            raise Unevaluable
        before, after = self.scope, []
        for body in bodies:
            self.values.scope = before
            self.values.scope = self._fork(body)
            with suppress(_Returned):
                self._block(body)
            after.append(self.scope)
        before.merge(after, line)
        self.values.scope = before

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
        variables = [root for target in targets(node) for root in roots(target)]
        for inner in statements(node.body):
            changed, in_place = self._changed_by(inner)
            if isinstance(node, ast.For) and set(variables) & set(in_place):
                changed += names_read(node.iter)  # the loop's variable is a part of what it runs through
            for root in changed:
                self.values.spend(len(self.scope.values))
                if self.scope.under(root):
                    self.scope.forget(root, inner.lineno, in_place=root in in_place)
        for name in variables:
            self.scope.values[name] = Unknown(node.lineno)
        with suppress(_Returned):
            self._block(node.body)

    def _unroll(self, node: ast.For | ast.While) -> None:
        if not isinstance(node, ast.For) or node.orelse:
            raise Unevaluable
        items = self._attempt(self.values.items, node.iter)
        if items is None:
            raise Unevaluable
        if not self._loops:
            self._loop_start = self.values.steps
        self._loops += 1
        try:
            start = self.values.steps
            for done, item in enumerate(items, 1):
                self.values.assign(node.target, item)
                self._block(node.body)
                if (self.values.steps - start) / done * len(items) > MAX_LOOP_STEPS:
                    raise Unevaluable
        except FAILURES as failure:
            raise Unevaluable from failure
        finally:
            self._loops -= 1
            if not self._loops:
                self._loop_steps += self.values.steps - self._loop_start
