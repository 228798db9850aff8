"""The blocks of C and C++, as a Python syntax tree. A variable that hides another gets a name of its own."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from core.files.formats.scripts.c_expressions import CExpressions, Names, expression
from core.files.formats.scripts.c_numbers import literal
from core.files.formats.scripts.c_statements import simple
from core.files.formats.scripts.c_types import OPAQUE, Cast, Type, basic_type, type_by_name
from core.files.formats.scripts.limits import check_depth
from core.files.formats.scripts.parsing import Token, Unparsed, at, function, split
from core.files.formats.scripts.trees import (
    UNKNOWN,
    Counting,
    Operation,
    Switch,
    roots,
    statements,
)
from core.model.errors import InputError

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_TAGGED = {"class", "struct", "union", "enum"}
_JUMPS = {"break": ast.Break, "continue": ast.Continue}
_INT = basic_type(["int"])


class _Parser:
    """Reads one statement after another.

    Parameters
    ----------
    tokens : the whole source.
    """

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.place, self.names = tokens, 0, Names()
        self.loops, self.returns, self.goes_to = 0, Type("auto"), False

    @property
    def word(self) -> str:
        return self.tokens[self.place].text if self.place < len(self.tokens) else ""

    def accept(self, word: str) -> bool:
        found = self.word == word
        self.place += found
        return found

    def bracketed(self) -> list[Token]:
        """The tokens from the bracket here to its partner; none if there is no bracket here."""
        start, depth = self.place, 0
        while depth or (self.place == start and self.word in _CLOSING):
            if not self.word:
                line = self.tokens[start].line
                raise InputError(f"The bracket in line {line} is never closed, so the source may be cut off.")
            depth += (self.word in _CLOSING) - (self.word in _CLOSING.values())
            check_depth(depth, self.tokens[self.place].line)
            self.place += 1
        return self.tokens[start : self.place]

    @contextmanager
    def inner(self, exported: bool = False) -> Iterator[None]:
        """A scope. The names of a class or a namespace are `exported`, unless they would hide others."""
        outer = self.names.visible
        self.names.visible = own = outer.new_child()
        yield
        self.names.visible = outer
        outer.update({name: item for name, item in own.maps[0].items() if exported and name not in outer})

    def expression(self, tokens: list[Token]) -> ast.expr:
        return expression(tokens, self.names)

    def block(self, depth: int, until: tuple[str, ...] = ("}",)) -> list[ast.stmt]:
        body = []
        while self.word and self.word not in until:
            body += self.statement(depth)
        return body

    def braces(self, depth: int, exported: bool = False) -> list[ast.stmt]:
        self.accept("{")
        with self.inner(exported):
            body = self.block(depth + 1)
        self.accept("}")
        return body

    def statement(self, depth: int) -> list[ast.stmt]:
        here, word = self.tokens[self.place : self.place + 2], self.word
        if not word:
            return []
        check_depth(depth, here[0].line)
        if word == "{":
            return self.braces(depth)
        if word in ("else", "try") or (word.isidentifier() and here[-1].text == ":"):  # a label, or `public:`
            self.place += 1 + (here[-1].text == ":")
            self.goes_to |= word not in ("else", "try", "public", "private", "protected")
            return []
        if word not in ("if", "for", "while", "switch", "do", "case"):
            return self._up_to_semicolon(depth)
        self.place += 1
        self.accept("constexpr")
        head, here = self.bracketed()[1:-1] if self.word == "(" and word != "do" else [], here[:1]
        depth += self.word != "{"
        with self.inner():
            if word == "if":
                test, body = self.expression(head), self.statement(depth)
                other = self.statement(depth - (self.word == "if")) if self.accept("else") else []
                return [at(ast.If(test, body, other), here)]
            if word == "switch":
                return self._switch(head, here, depth + 1)
            return self._loop(word, head, here, depth)

    def _loop(self, word: str, head: list[Token], here: list[Token], depth: int) -> list[ast.stmt]:
        """Only `for (…; …; …)` is followed pass by pass. Of another loop it is known what it may change."""
        parts, each = split(head, ";"), split(head, ":")
        start = self._simple(parts[0]) if len(parts) == 3 else []
        if len(parts) == 1 and len(each) == 2 and each[0]:
            start = self._simple([*each[0], Token("=", here[0].line), Token(UNKNOWN, here[0].line), *each[1]])
        test = self.expression(parts[len(parts) // 2] or [Token("1", 0)])
        step = self._simple(parts[2]) if len(parts) == 3 else []
        self.loops += 1
        body = self.statement(depth)
        self.loops -= 1
        if word == "case":  # not at the top of its switch
            self.goes_to = True
        if word == "do" and self.accept("while"):
            test = self.expression(self.bracketed())
            self.accept(";")
        return [*start, at((Counting if len(parts) == 3 else ast.While)(test, body, step), here)]

    def _switch(self, head: list[Token], here: list[Token], depth: int) -> list[ast.stmt]:
        """Each case is a branch of its own, which runs on into the next unless it ends in a jump."""
        bodies, subject, complete = list[list[ast.stmt]](), self.expression(head), False
        self.accept("{")
        self.block(depth, ("case", "default", "}"))
        while self.word in ("case", "default"):
            complete |= self.word == "default"
            while self.word not in (":", ""):
                self.place += 1
            self.place += 1
            bodies.append(self.block(depth, ("case", "default", "}")))
        self.accept("}")
        cases, following = list[ast.match_case](), list[ast.stmt]()
        for body in reversed([*bodies, *([] if complete else [[at(ast.Break(), here)]])]):
            if body and isinstance(body[-1], ast.Break | ast.Return):
                following = []
            if body or not cases:
                following = body + following
                cases.insert(0, ast.match_case(ast.MatchAs(), None, following))
        return [at(Switch(subject, cases), here)]

    def _up_to_semicolon(self, depth: int) -> list[ast.stmt]:
        """A declaration or expression, or else the head and body of a function, class or namespace."""
        tokens, words, before = list[Token](), set[str](), list[ast.stmt]()
        while self.word not in (";", "}", ""):
            if self.word == "{" and tokens and not words & {"=", "return"}:
                if "(" in words and tokens[-1].text in (")", "const", "override", "noexcept", "}"):
                    return [*before, self._function(tokens, depth)]
                if "namespace" in words or tokens[-1].text == '""':
                    return self.braces(depth, True)
                if tags := [n for n, token in enumerate(tokens) if token.text in _TAGGED]:
                    head = tokens[tags[-1] - (tags[-1] - 1 in tags) :]
                    if len(head) < 3 or head[1].text in _TAGGED or head[2].text in (":", "final"):
                        before += self._tagged(head, name := f"type_{self.place}", depth)
                        tokens[-len(head) :] = [Token(name, head[0].line)]
                        continue
            words.add(self.word)
            if self.word in _CLOSING:
                tokens += self.bracketed()
            else:
                tokens.append(self.tokens[self.place])
                self.place += 1
            if tokens[0].text == "template" and tokens[-1].text == ">":
                tokens, words = [], set()
        self.place += self.word == ";" or not tokens
        return before + self._simple(tokens)

    def _tagged(self, head: list[Token], name: str, depth: int) -> list[ast.stmt]:
        """The body of a struct, class, union or enum, whose type is then known by its tag and by `name`."""
        tag = next((token.text for token in head[1:3] if token.text not in _TAGGED), name)
        if head[0].text == "enum":
            kind, body = _INT, self._enumerators(self.bracketed()[1:-1])
        else:
            outer, self.names.fields = self.names.fields, []
            body = self.braces(depth, True)
            fields, self.names.fields = self.names.fields, outer
            names = tuple(field.name.partition(" ")[0] for field in fields)
            kind = Type("struct", members=tuple(field.kind for field in fields), names=names)
            if any(isinstance(node, ast.FunctionDef) for node in body):
                kind = type_by_name(tag)
            elif head[0].text == "union" or head[2:] or not fields or any(f.has_value for f in fields):
                kind = OPAQUE  # also with a base, a bit field or a default
        self.names.visible[tag] = self.names.visible[name] = kind
        return body

    def _enumerators(self, tokens: list[Token]) -> list[ast.stmt]:
        body: list[ast.stmt] = []
        value: ast.expr = ast.Constant(literal("0"))
        for item in filter(None, split(tokens, ",")):
            value = self.expression(item[2:]) if item[1:] else value
            name = self.names.declare(item[0].text, _INT, item[0].line).name
            body.append(at(ast.Assign([ast.Name(name)], value), item))
            value = Operation("+", [ast.Name(name), ast.Constant(literal("1"))])
        return body

    def _function(self, tokens: list[Token], depth: int) -> ast.stmt:
        start = next(n for n, token in enumerate(tokens) if token.text == "(")
        inside = split(tokens[start:], ")")[0][1:]
        outer = self.names.taken, self.returns, self.goes_to
        self.names.taken, self.returns, self.goes_to = dict(outer[0]), Type("auto"), False
        with suppress(Unparsed):
            self.returns = CExpressions(tokens[:start], self.names).specifiers(True) or self.returns
        with self.inner():
            parameters = [self._parameter(part, n) for n, part in enumerate(split(inside, ","))]
            body = self.braces(depth)
        assigned = {root for node in statements(body) for root in _assigned(node)}
        local = self.names.taken.keys() - outer[0].keys()
        if self.goes_to:  # the statements may run in any order; only a constant table is safe
            later = [node for node in statements(body) if not getattr(node, "is_constant", False)]
            unknown = ast.Tuple([ast.Name(root) for node in later for root in _assigned(node)])
            forget = at(ast.Assign([unknown], ast.Name(UNKNOWN)), tokens)
            body = [at(ast.While(ast.Name(UNKNOWN), body, []), tokens), forget]
        self.names.taken, self.returns, self.goes_to = outer
        shared = at(ast.Global([name for name in assigned if name.partition(".")[0] not in local]), tokens)
        return at(function(tokens[start - 1].text, parameters, [shared, *body]), tokens)

    def _parameter(self, tokens: list[Token], place: int) -> str:
        reader = CExpressions(tokens, self.names)
        with suppress(Unparsed):
            if kind := reader.specifiers(True):
                name, kind = reader.declarator(kind)
                return self.names.declare(name, kind, tokens[0].line).name
        return f"parameter {place}"

    def _simple(self, tokens: list[Token]) -> list[ast.stmt]:
        first = tokens[0].text if tokens else ""
        self.goes_to |= first == "goto"
        if first in _JUMPS:
            return [at(_JUMPS[first](), tokens)]
        if first in ("return", "throw"):
            value = self.expression(tokens[1:]) if tokens[1:] else None
            value = Cast(self.returns, [value]) if isinstance(value, ast.List) else value
            return [at(ast.Return(value), tokens)]
        return [] if first == "goto" else simple(tokens, self.names, self.loops > 0)


def _assigned(node: ast.stmt) -> list[str]:
    return [root for target in getattr(node, "targets", ()) for root in roots(target)]


def parse_c(tokens: list[Token]) -> list[ast.stmt]:
    """The statements of a header or source file."""
    return _Parser(tokens).block(0, ())
