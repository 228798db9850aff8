"""Which variables a statement may change, found without evaluating it."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from core.files.formats.scripts.trees import dotted, names_read, roots, statements

_CHANGES_ARGUMENTS = re.compile(
    r"shuffle|sort$|reverse$|swap|rotate|transform|for_each|fill|^copy$|\bput|place"
    r"|normali[sz]e_|add\.at$"
)
_CHANGES_FIRST = {"memcpy": {0}, "memset": {0}, "memmove": {0}, "copyto": {0}}
_CHANGES_OWNER = re.compile(
    r"_$|^(sort|reverse|fill|resize|put|pop\w*|remove|erase|insert|clear|update|itemset|partition|swap"
    r"|append|extend|push_back|emplace\w*|assign\w*|set\w*|real|imag)$"
)
_RUNS_TEXT = {"exec", "eval", "evalc", "evalin", "assignin", "globals", "locals", "vars", "setattr"}


@dataclass
class Effect:
    """What a statement, or the head of a block, does to variables.

    Parameters
    ----------
    names : every name in it but those that it merely overwrites.
    changed : the variables that it may change.
    in_place : those that it changes for all their aliases too, each with whether it reaches into their parts.
    """

    names: set[str] = field(default_factory=set)
    changed: set[str] = field(default_factory=set)
    in_place: dict[str, bool] = field(default_factory=dict)

    def alters(self, names: list[str] | set[str], deep: bool = True) -> None:
        self.changed.update(names)
        self.in_place |= {name: deep or self.in_place.get(name, False) for name in names}

    def include(self, other: "Effect") -> None:
        self.changed |= other.changed
        for name, deep in other.in_place.items():
            self.alters([name], deep)


def _head(node: ast.stmt) -> Iterator[ast.AST]:
    """Every node of a statement, but not those of the statements within it."""
    waiting: list[ast.AST] = [node]
    for inner in waiting:
        yield inner
        waiting += [child for child in ast.iter_child_nodes(inner) if not isinstance(child, ast.stmt)]


def _targets(node: ast.AST) -> list[ast.expr]:
    found = [
        *getattr(node, "targets", ()),
        getattr(node, "target", None),
        getattr(node, "optional_vars", None),
    ]
    for target in found:
        found += target.elts if isinstance(target, ast.Tuple | ast.List) else []
    plain = not isinstance(node, ast.comprehension)
    return [target for target in found if plain and target and not isinstance(target, ast.Tuple | ast.List)]


class Effects:
    """The effect of each statement of a script, with that of the script's own functions which it names.

    Parameters
    ----------
    body : the whole script.
    shared : whether its language lets functions and aliases change a variable's numbers.
    """

    def __init__(self, body: list[ast.stmt], shared: bool) -> None:
        self._shared = shared
        self._known: dict[ast.stmt, Effect] = {}
        self.outside: dict[str, Effect] = defaultdict(Effect)
        """What each function does to variables that are not its own."""
        self._arguments: dict[str, set[int]] = defaultdict(set)
        functions = [node for node in statements(body, True) if isinstance(node, ast.FunctionDef)]
        for _ in range(8):  # a function also does what those do that it calls
            if not [function for function in functions if self._learn(function)]:
                break
            self._known.clear()

    def _learn(self, function: ast.FunctionDef) -> bool:
        """Note what a function changes for its callers; true if anything of that is new."""
        inner, whole = list(statements(function.body)), self.of_block(function.body)
        parameters = [parameter.arg for parameter in function.args.args if parameter.arg != "self"]
        declared = {name for n in inner if isinstance(n, ast.Global | ast.Nonlocal) for name in n.names}
        own = {t.id for node in inner for t in _targets(node) if isinstance(t, ast.Name)}.union(parameters)
        outer = {
            name
            for name in whole.changed
            if (head := name.partition(".")[0]) in declared or (self._shared and head not in own)
        }
        places = {
            n for n, name in enumerate(parameters) for root in whole.in_place if name == root.split(".")[0]
        }
        effect, arguments = self.outside[function.name], self._arguments[function.name]
        new = not (outer <= effect.changed and places <= arguments)
        effect.include(Effect(set(), outer, {name: True for name in outer if name in whole.in_place}))
        arguments |= places
        return new

    def of_block(self, body: list[ast.stmt]) -> Effect:
        whole = Effect()
        for node in statements(body):
            whole.include(self.of(node))
        return whole

    def reach(self, body: list[ast.stmt]) -> Effect:
        """The effect of a block, with all that it may change through aliases of its own making."""
        whole, effects = self.of_block(body), [self.of(node) for node in statements(body)]
        reached = set(whole.in_place)
        for _ in range(8):
            if not (more := {name for e in effects if e.changed & reached for name in e.names} - reached):
                break
            reached |= more
        whole.in_place |= dict.fromkeys(reached - whole.in_place.keys(), True)
        return whole

    def of(self, node: ast.stmt) -> Effect:
        if node not in self._known:
            self._known[node] = effect = self._find(list(_head(node)))
            if not self._shared:
                effect.in_place.clear()
        return self._known[node]

    def _find(self, nodes: list[ast.AST]) -> Effect:
        effect, overwritten = Effect(), set[ast.AST]()
        for node in nodes:
            if isinstance(node, ast.Name | ast.Attribute):
                effect.names.update([name] if node not in overwritten and (name := dotted(node)) else [])
            elif isinstance(node, ast.Call):
                self._add_call(node, effect)
            elif isinstance(node, ast.MatchAs | ast.ExceptHandler) and node.name:
                effect.changed.add(node.name)
            elif isinstance(node, ast.stmt | ast.NamedExpr | ast.withitem):
                for target in _targets(node):
                    if isinstance(node, ast.AugAssign) or not dotted(target):
                        owner = getattr(target, "value", target)
                        effect.alters(roots(target), isinstance(node, ast.AugAssign) or not dotted(owner))
                    elif isinstance(target, ast.Attribute) and target.attr in (
                        "real",
                        "imag",
                        "shape",
                        "flat",
                    ):
                        effect.alters(roots(target))
                    else:
                        effect.changed.update(roots(target))
                        overwritten.add(target)
        for name in effect.names:
            if called := self.outside.get(name.rpartition(".")[2]):
                effect.include(called)
        if effect.names & _RUNS_TEXT:  # may change whatever its text names
            texts = [node.value for node in nodes if isinstance(node, ast.Constant)]
            effect.alters(re.findall(r"[A-Za-z_]\w*", " ".join(t for t in texts if isinstance(t, str))))
        return effect

    def _add_call(self, call: ast.Call, effect: Effect) -> None:
        if not self._shared:
            return
        name, method = dotted(call.func) or "", getattr(call.func, "attr", "")
        if _CHANGES_OWNER.search(method) and (call.args or method not in ("real", "imag")):
            owner = call.func.value  # type: ignore[attr-defined]
            effect.alters(roots(owner), not dotted(owner))
        places = self._arguments.get(method or name) or _CHANGES_FIRST.get(method or name, set())
        given = [value for n, value in enumerate(call.args) if n in places or _CHANGES_ARGUMENTS.search(name)]
        for value in given + [keyword.value for keyword in call.keywords if places or keyword.arg == "out"]:
            effect.alters(names_read(value))
