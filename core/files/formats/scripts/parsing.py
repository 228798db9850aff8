"""What the parsers of C and MATLAB share: tokens, operators by precedence, and text that does not parse."""

import ast
from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar, NamedTuple

from core.files.formats.scripts.trees import UNKNOWN, Operation

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")


class Token(NamedTuple):
    """A word or sign.

    Parameters
    ----------
    text, line : how it is spelled, and its line from 1.
    """

    text: str
    line: int


class Unparsed(Exception):
    """The tokens are not in the part of the language that is read."""


def at(statement: Any, tokens: list[Token]) -> Any:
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
        depth += (token.text in _OPENING) - (token.text in _CLOSING)
        if depth == 0 and token.text in marks:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def changing(name: str) -> ast.expr:
    """An expression that cannot be evaluated, and changes a variable."""
    return ast.NamedExpr(ast.Subscript(ast.Name(name), ast.Name(UNKNOWN)), ast.Name(UNKNOWN))  # type: ignore[arg-type]


class Expressions:
    """Reads an expression. A language gives its operators' `levels`, from the loosest, and its `operand`.

    Parameters
    ----------
    tokens : the expression, or the statement that it is part of.
    """

    levels: ClassVar[Mapping[str, int]]
    assigning: ClassVar[frozenset[str]]

    def __init__(self, tokens: list[Token]) -> None:
        self.words, self.place = [token.text for token in tokens], 0

    @property
    def word(self) -> str:
        return self.ahead(0)

    def ahead(self, count: int) -> str:
        return self.words[self.place + count] if self.place + count < len(self.words) else ""

    def take(self) -> str:
        if not (word := self.word):
            raise Unparsed
        self.place += 1
        return word

    def accept(self, *words: str) -> str:
        return self.take() if self.word in words else ""

    def expect(self, word: str) -> None:
        if self.take() != word:
            raise Unparsed

    def operand(self) -> ast.expr:
        raise NotImplementedError

    def binary(self, loosest: int = 0) -> ast.expr:
        left = self.operand()
        while (level := self.levels.get(self.word, -1)) >= loosest:
            left = Operation(self.take(), [left, self.binary(level + 1)])
        return left

    def listed(self, item: Callable[[], ast.expr], closing: str) -> list[ast.expr]:
        """Items between commas, up to and with the `closing` bracket."""
        items = []
        while not self.accept(closing):
            items.append(item())
            if self.word != closing:
                self.expect(",")
        return items

    def whole(self, read: Callable[[], ast.expr]) -> ast.expr:
        """What `read` makes of the remaining tokens, or an unknown value that may change variables."""
        start = self.place
        try:
            tree = read()
            if not self.word:
                return tree
        except (Unparsed, RecursionError):
            pass
        words = self.words[start:]
        names = [self.named(word) for word in dict.fromkeys(words) if word.isidentifier()]
        changed = [self.changed(name) for name in dict.fromkeys(self._assigned(words))]
        return ast.Tuple([ast.Name(UNKNOWN), *names, *changed])

    def named(self, word: str) -> ast.expr:
        return ast.Name(word)

    def changed(self, word: str) -> ast.expr:
        return changing(word)

    def _assigned(self, words: list[str]) -> Iterator[str]:
        """The names before each assignment, and on both sides of `++` and `--`."""
        for place, sign in enumerate(words):
            if sign in ("++", "--"):
                yield from [word for word in words[place + 1 : place + 5] if word.isidentifier()][:1]
            if sign in self.assigning or sign in ("++", "--"):
                yield from _owners(words[max(place - 100, 0) : place])


def _owners(words: list[str]) -> list[str]:
    """The variables in the operand at the end of `words`: t for `t[i].re`, and p and i for `*(p + i)`."""
    outside, inside, depth = list[str](), list[str](), 0
    for before, word in reversed(list(zip(["", *words], words, strict=False))):
        depth += (word in _CLOSING) - (word in _OPENING)
        if depth < 0 or not (depth or word in (".", "->", *_OPENING) or word.isidentifier()):
            break
        if word.isidentifier() and before not in (".", "->"):
            (inside if depth else outside).append(word)
    return outside or inside
