"""The nodes that C and MATLAB add to Python's syntax tree, and the names in a tree."""

import ast
from collections.abc import Iterable, Iterator

UNKNOWN = "?"
"""The name of a variable that never has a value."""


class Operation(ast.expr):
    """An operator of C or MATLAB, whose meaning only that language gives.

    Parameters
    ----------
    sign, operands : how it is written, and its one or two operands.
    """

    _fields = ("sign", "operands")

    def __init__(self, sign: str, operands: list[ast.expr]) -> None:
        self.sign, self.operands = sign, operands


class Counting(ast.While):
    """C's `for`, whose `orelse` is the step that follows each pass."""


class Switch(ast.Match):
    """C's `switch`, which takes one of its cases and which `break` leaves."""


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


def statements(block: Iterable[ast.AST], in_functions: bool = False) -> Iterator[ast.stmt]:
    """Every statement in a block, at any depth; those of the functions that it defines only if asked for."""
    for node in block:
        if isinstance(node, ast.stmt):
            yield node
        if in_functions or not isinstance(node, ast.FunctionDef):
            for part in ("body", "orelse", "handlers", "finalbody", "cases"):
                yield from statements(getattr(node, part, ()), in_functions)
