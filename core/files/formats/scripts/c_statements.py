"""The statements of C and C++ that hold no others: declarations and assignments.

A declaration becomes the assignment of a `Cast`. What is written through a pointer or a reference is not
evaluated, and makes unknown all that it may point to.
"""

import ast
import re
from contextlib import suppress

from core.files.formats.scripts.c_expressions import CExpressions, Names, expression
from core.files.formats.scripts.c_types import Cast, Named, Type, type_of
from core.files.formats.scripts.parsing import Token, Unparsed, at, split
from core.files.formats.scripts.trees import Operation, names_read, roots

# In a type of unknown width, such a number may be meant to be negative.
_TOP_BIT = re.compile(r"0x0*[89a-f](?:[0-9a-f]|[0-9a-f]{3}|[0-9a-f]{7})[ul]*", re.IGNORECASE)
_VARIABLES = ast.Name | ast.Subscript | ast.Attribute


def simple(tokens: list[Token], names: Names, in_loop: bool) -> list[ast.stmt]:
    words = [token.text for token in tokens]
    if words[:1] == ["using"] and words[2:3] == ["="]:
        tokens = [Token("typedef", tokens[0].line), *tokens[3:], tokens[1]]
    elif not words or words[0] in ("using", "delete", "friend"):
        return []
    reader = CExpressions(tokens, names)
    with suppress(Unparsed, RecursionError):
        if kind := reader.specifiers(True):
            # A template's closing >> may have been split, so the place is counted from the end.
            parts = split(tokens[len(tokens) - len(reader.words) + reader.place :], ",")
            before = set(reader.words[: reader.place])
            return [node for part in parts for node in _declaration(part, kind, before, names, in_loop)]
    return [at(_assignment(part, names), part) for part in split(tokens, ",") if part]


def _declaration(
    tokens: list[Token], kind: Type, before: set[str], names: Names, in_loop: bool
) -> list[ast.stmt]:
    """One name with its value, where `before` has the words that stand before the first name."""
    reader = CExpressions(tokens, names)
    name, kind = reader.declarator(kind)
    if "typedef" in before:
        names.visible[name] = kind
        return []
    has_value, constructor = bool(reader.word), None
    if reader.word == "(":
        constructor = reader.whole(lambda: reader.initialiser(kind))
        if not (isinstance(constructor, Cast) and constructor.arguments):
            return []  # a function's prototype
    variable = names.declare(name, kind, tokens[0].line, has_value)
    value = constructor or reader.whole(lambda: reader.initialiser(kind))
    if "static" not in before:
        names.fields.append(variable)
    if "extern" in before and not has_value:
        return []
    given = value.arguments[0] if isinstance(value, Cast) and value.arguments else value
    if kind.form == "auto":
        variable.kind = _deduced(given)
    if variable.kind.innermost.form in ("pointer", "reference"):
        variable.targets |= _targets(given, names)
    constant = bool(before & {"const", "constexpr"})
    keeps_value = in_loop and "static" in before and not constant
    if keeps_value or _may_wrap(tokens, kind) or (kind.form == "auto" and variable.targets):
        value = ast.Tuple([value])  # which is never evaluated
    node = at(ast.Assign([ast.Name(variable.name)], value), tokens)
    node.is_constant = constant and not names_read(value)
    return [node]


def _deduced(value: ast.expr) -> Type:
    """The type of `auto x = value`. It stays "auto" for a number whose type only its value shows."""
    kind, inner = type_of(value), list(ast.walk(value))
    is_address = any(isinstance(node, ast.NamedExpr) or getattr(node, "sign", "") == "&" for node in inner)
    indexed = {node.value for node in inner if isinstance(node, ast.Subscript)}
    indexed |= {node.value for node in inner if isinstance(node, ast.Attribute) and node.attr == "size"}
    tables = [node for node in inner if isinstance(node, Named) and node.kind.is_list and node not in indexed]
    if kind.form == "array" or (kind.form == "unknown" and (is_address or tables)):
        return Type("pointer")
    return Type("auto") if kind.form == "unknown" else kind


def _targets(value: ast.expr, names: Names) -> set[str]:
    """What a pointer or a reference may lead to: any variable in its value but those that give a place."""
    found = set(roots(value))
    for node in ast.walk(value):
        if isinstance(node, ast.NamedExpr):
            found.update(roots(node.target))
        elif isinstance(node, Named) and node.kind.form != "number":
            found.add(node.id)
    return names.pointed_to(found) & names.taken.keys()


def _may_wrap(tokens: list[Token], kind: Type) -> bool:
    unknown = kind.innermost.form in ("unknown", "complex") and not kind.innermost.number
    return unknown and any(_TOP_BIT.fullmatch(token.text) for token in tokens)


def _assignment(tokens: list[Token], names: Names) -> ast.stmt:
    line, words = tokens[0].line, [token.text for token in tokens]
    for sign, operand in ((words[0], tokens[1:]), (words[-1], tokens[:-1])):
        if sign in ("++", "--") and isinstance(expression(operand, names), _VARIABLES):
            tokens = [*operand, Token(f"{sign[0]}=", line), Token("1", line)]
    if "cin" in words[:2]:
        return ast.Expr(names.changing(names_read(expression(tokens, names))))
    sides = split(tokens, *CExpressions.assigning)
    left = sides[:-1] if len(split(tokens, "=")) == len(sides) else sides[:1]
    targets = [expression(side, names) for side in left]
    if not targets or not all(_is_direct(target, names) for target in targets):
        return ast.Expr(expression(tokens, names))
    sign, value = tokens[len(left[0])].text, expression(tokens[sum(len(side) + 1 for side in left) :], names)
    for target in targets:
        if type_of(target).form == "pointer":
            names.taken[roots(target)[0]].targets |= _targets(value, names)
        if _may_wrap(sides[-1], type_of(getattr(target, "value", target))):
            value = ast.Tuple([value])
    return ast.Assign(targets[::-1], value if sign == "=" else Operation(sign[:-1], [targets[0], value]))


def _is_direct(target: ast.expr, names: Names) -> bool:
    """Whether an assignment changes the variable that it names, and no other."""
    if not isinstance(target, _VARIABLES) or not roots(target):
        return False
    variable = names.taken.get(roots(target)[0].partition(".")[0])
    if isinstance(target, Named):
        return target.kind.form != "reference"
    return not (variable and variable.targets)
