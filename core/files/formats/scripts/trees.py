"""Building syntax trees for other languages, and asking which variables a statement reads and sets."""

import ast
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

UNKNOWN = "?"
"""The name of a variable that never has a value."""


class Token(NamedTuple):
    """A word or sign.

    Parameters
    ----------
    text, line : how it is spelled, and its line from 1.
    """

    text: str
    line: int


def parse(source: str, mode: str = "exec") -> Any:
    """Python's own parser, which only builds a tree. Its remarks on style are of no use to a reader."""
    warnings.filterwarnings("ignore", module="<table>")  # never taken back, so safe across threads
    return ast.parse(source, "<table>", mode)


def expression(source: str) -> ast.expr:
    """The tree of an expression. One that does not parse is unknown, and depends on every name in it."""
    try:
        return parse(source.strip(), "eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        names = dict.fromkeys([UNKNOWN, *re.findall(r"[A-Za-z_]\w*(?:\.\w+)*", source)])
        return ast.Tuple([ast.Name(name) for name in names])


def target(source: str) -> ast.expr:
    """The left side of an assignment. One that does not parse changes its first name in an unknown way."""
    tree = expression(source)
    if isinstance(tree, ast.Tuple) and tree.elts and dotted(tree.elts[0]) == UNKNOWN:
        return ast.Subscript(tree.elts[min(1, len(tree.elts) - 1)], ast.Name(UNKNOWN))
    return tree


def at(statement: Any, tokens: list[Token]) -> ast.stmt:
    statement.lineno, statement.end_lineno = tokens[0].line, tokens[-1].line
    return statement


def function(name: str, parameters: list[str], body: list[ast.stmt]) -> ast.FunctionDef:
    arguments = ast.arguments([], [ast.arg(parameter) for parameter in parameters], None, [], [], None, [])
    return ast.FunctionDef(name, arguments, body, [], None)  # type: ignore[call-overload,unused-ignore]


def split(tokens: list[Token], *marks: str) -> list[list[Token]]:
    """The runs of tokens between those `marks` that lie outside all brackets."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if depth == 0 and token.text in marks:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def dotted(node: ast.AST) -> str | None:
    """`a.b.c` as text; None for anything but names and dots."""
    if isinstance(node, ast.Attribute):
        return (owner := dotted(node.value)) and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else None


def names_read(node: ast.AST) -> set[str]:
    return {name for inner in ast.walk(node) if (name := dotted(inner))}


def roots(node: ast.AST) -> list[str]:
    """The variables that an assignment to `node` changes."""
    if isinstance(node, ast.Tuple | ast.List):
        return [root for item in node.elts for root in roots(item)]
    if name := dotted(node):
        return [name]
    inner = node.func if isinstance(node, ast.Call) else getattr(node, "value", None)
    return roots(inner) if isinstance(inner, ast.AST) else []


def targets(statement: ast.AST) -> list[ast.expr]:
    if isinstance(statement, ast.Assign | ast.Delete):
        return statement.targets
    single = getattr(statement, "target", None)
    return [single] if single else []


def statements(block: Iterable[ast.AST]) -> Iterator[ast.stmt]:
    """Every statement in a block, at any depth, but not those in the functions that it defines."""
    for node in block:
        if isinstance(node, ast.stmt):
            yield node
        if not isinstance(node, ast.FunctionDef):
            for part in ("body", "orelse", "handlers", "finalbody", "cases"):
                yield from statements(getattr(node, part, ()))
