"""The words of C and C++ source, after what a preprocessor does."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from core.files.formats.scripts.c_expressions import CExpressions, Names
from core.files.formats.scripts.c_values import CValues
from core.files.formats.scripts.limits import FAILURES, MAX_TOKENS
from core.files.formats.scripts.parsing import Token, split
from core.files.formats.scripts.trees import UNKNOWN
from core.files.guards import MAX_DEPTH
from core.model.errors import InputError

_COMMENT_OR_TEXT = re.compile(
    r"//(?:\\\n|.)*|/\*[\s\S]*?(?:\*/|\Z)|\"(?:[^\"\\\n]|\\[\s\S])*\"?|'(?:[^'\\\n]|\\.){1,4}'"
)
_QUALIFIER = re.compile(r"(?:\b(?!return\b)\w{1,60}(?:<[\w ,]{1,60}>)?::)+")
_TOKEN = re.compile(r'\.?[0-9](?:[eE][+-]|[\w.])*|\w+|""|::|->|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^=!<>])=?|\S')
_IGNORED = ("__attribute__", "__declspec", "alignas", "_Alignas", "_Pragma")


@dataclass
class _Conditional:
    """An open `#if`.

    Parameters
    ----------
    live, done : whether the present branch is compiled, and whether no later one can be.
    """

    live: bool
    done: bool


@dataclass
class Preprocessor:
    """Replaces macros, and leaves out what `#if` switches off.

    Parameters
    ----------
    reversed_lines : the lines of `undecided` whose outcome is to be the other one.
    undecided : gathers the lines whose conditions depend on macros from outside the file. As for a compiler
        that is given only this file, such a macro is not defined.
    """

    reversed_lines: Collection[int] = ()
    undecided: list[int] = field(default_factory=list)

    def tokens(self, text: str) -> list[Token]:
        self._macros: dict[str, tuple[list[str] | None, list[str]]] = dict.fromkeys(_IGNORED, (["..."], []))
        self._known, self._open, self._count = set[str](), [_Conditional(True, True)], 0
        text = _COMMENT_OR_TEXT.sub(_blank, text)
        lines = _QUALIFIER.sub(" ::", text).split("\n")
        tokens, waiting, continued = list[Token](), list[Token](), ""
        for number, line in enumerate(lines, 1):
            line, continued = continued + line.rstrip(), ""
            if line.endswith("\\") and len(line) < 100_000:
                continued = line[:-1]
                continue
            words = _TOKEN.findall(line)
            if words[:1] == ["#"]:
                tokens += self._expanded(waiting)
                waiting = []
                self._directive(words[1:] or [""], line, number, lines)
            elif self._open[-1].live:
                waiting += [Token(word, number) for word in words]
        return tokens + self._expanded(waiting)

    def _directive(self, words: list[str], line: str, number: int, lines: list[str]) -> None:
        name, rest, current = words[0], words[1:], self._open[-1]
        if name in ("if", "ifdef", "ifndef"):
            self._open.append(current := _Conditional(False, not current.live))
        if name in ("if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else") and len(self._open) > 1:
            if name.endswith("def"):
                rest = [*(["!"] if name.endswith("ndef") else []), "defined", *rest[:1]]
            current.live = not current.done and (name == "else" or self._holds(rest, number, lines))
            current.done |= current.live
        elif name == "endif" and len(self._open) > 1:
            self._open.pop()
        elif name in ("define", "undef") and current.live and rest:
            self._known.add(rest[0])
            self._macros.pop(rest[0], None)
            if name == "define":
                end = rest.index(")") + 1 if re.match(r"\s*#\s*define\s+\w+\(", line) and ")" in rest else 1
                self._macros[rest[0]] = (rest[2 : end - 1 : 2] if end > 1 else None, rest[end:])

    def _holds(self, words: list[str], number: int, lines: list[str]) -> bool:
        asked = set[str]()

        def defined(match: re.Match[str]) -> str:
            asked.add(name := match[1] or match[2])
            return "1" if name in self._macros else "0"

        text = re.sub(r"\bdefined (?:\( (\w+) \)|(\w+))", defined, " ".join(words))
        words = [token.text for token in self._expanded([Token(word, number) for word in text.split()])]
        outside = (asked | {word for word in words if word.isidentifier()}) - self._known
        # Every number has the widest type here, and a name that is left counts as 0.
        words = [
            "0L" if w.isidentifier() else f"{w.replace('l', '').replace('L', '')}L" if w[0].isdigit() else w
            for w in words
        ]
        reader, values = CExpressions([Token(word, number) for word in words], Names()), CValues(True)
        try:
            holds = values.is_true(values.of(reader.whole(reader.expression)))
        except FAILURES:
            holds, outside = False, {UNKNOWN}
        # An include guard, or a default for a macro, is followed by its #define.
        following = next((text for text in lines[number : number + 9] if text.strip()), "")
        if outside and not (holds and re.findall(r"\w+", following)[:2] == ["define", *outside]):
            self.undecided.append(number)
        return holds != (number in self.reversed_lines)

    def _expanded(self, tokens: list[Token], within: tuple[str, ...] = (), depth: int = 0) -> list[Token]:
        """A macro's body is searched for macros where it is used, but not for those that it lies `within`."""
        found, place = list[Token](), 0
        while place < len(tokens):
            token, place = tokens[place], place + 1
            parameters, body = self._macros.get(token.text, (None, None))
            is_called = parameters is None or (place < len(tokens) and tokens[place].text == "(")
            self._count += 1 if depth else 0
            if self._count > 2 * MAX_TOKENS or len(found) > MAX_TOKENS:
                limit = f"more than {MAX_TOKENS:,} words and signs"
                raise InputError(f"With its macros replaced, the source has {limit}.")
            if body is None or not is_called:
                found.append(token)
            elif token.text in within or depth > 2 * MAX_DEPTH:
                found.append(Token(UNKNOWN, token.line))
            else:
                given = {}
                if parameters is not None:
                    start, level = place, 0
                    while place < len(tokens) and (level or place == start):
                        level += (tokens[place].text == "(") - (tokens[place].text == ")")
                        place += 1
                    arguments = split(tokens[start + 1 : place - 1], ",")
                    self._count += place - start if depth else 0
                    own = (self._expanded(argument, within, depth + 1) for argument in arguments)
                    given = dict(zip(parameters, own, strict=False))
                self._count += sum(len(given.get(word, ())) for word in body) // 2
                replaced = (
                    [t for word in body for t in given.get(word, [Token(word, token.line)])]
                    if self._count <= 2 * MAX_TOKENS
                    else [token]
                )
                found += self._expanded(replaced, (*within, token.text), depth + 1)
        return found


def _blank(match: re.Match[str]) -> str:
    """A comment as a space, and text as empty text. A directive goes on after a comment's line ends."""
    start = match.string.rfind("\n", max(match.start() - 1000, 0), match.start()) + 1
    in_directive = match.string[start : start + 80].lstrip(" \t").startswith("#")
    return (" " if match[0][0] == "/" else ' "" ') + ("\\\n" if in_directive else "\n") * match[0].count("\n")
