"""C and C++, rewritten as a Python syntax tree.

Braces become lists, a cast to a floating type becomes `~`, and a declaration becomes
`name = _declare(kind, [sizes], value)`.
"""

import ast
import keyword
import re
from typing import Any

from core.files.formats.scripts.c_tokens import is_complex_type, tokens_of
from core.files.formats.scripts.limits import check_depth
from core.files.formats.scripts.trees import UNKNOWN, Token, at, expression, function, split, target
from core.model.errors import InputError

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_WHOLE = re.compile(r"(?:\b|_)(?:u?int\d*(?:_t)?|long|short|char|unsigned|size_t|bool|[us]\d+)\b")
_PYTHON = {"->": ".", "&&": "and", "||": "or", "!": "not", "~": "?", "true": "1", "false": "0"}
_GROUPS = {"namespace", "class", "struct", "union", "enum", "extern"}
_PASSED_OVER = ("else", "try", "public", "private", "protected")
_ASSIGNING = ("=", "+=", "-=", "*=", "/=")


def _python(tokens: list[Token]) -> str:
    text = " ".join(
        f"{t.text}_" if keyword.iskeyword(t.text) else _PYTHON.get(t.text, t.text) for t in tokens
    )
    text = re.sub(r"\( (?:const )?(?:long )?(?:float|double) \)", "~", text)
    text = re.sub(
        r"\( (?:const )?(?:\w+ ){1,2}\)(?= [({\w])",
        lambda cast: "" if is_complex_type(cast[0]) else cast[0],
        text,
    )
    text = re.sub(r"\. (?:re|real|r|i|x) = ([^,{}]{1,200}), \. (?:im|imag|i|q|y) =", r"\1,", text)
    return re.sub(r"(?<![\w.])[A-Za-z_]\w* (?=\{)", "", text).replace("{", "[").replace("}", "]")


def _initialiser(tokens: list[Token]) -> str:
    """`{[1] = b, [0] = a}` is put in order."""
    items = (
        [item for item in split(tokens[1:-1], ",") if item] if tokens[1:2] and tokens[1].text == "[" else []
    )
    heads = [re.fullmatch(r"\[([0-9]{1,6})\]=", "".join(token.text for token in item[:4])) for item in items]
    places = {int(head[1]): item[4:] for head, item in zip(heads, items, strict=True) if head}
    if not items or sorted(places) != list(range(len(items))):
        return _python(tokens)
    return f"[{', '.join(_python(places[place]) for place in sorted(places))}]"


def _declaration(tokens: list[Token], kind: str) -> list[ast.stmt]:
    """One name with its sizes and its value; `kind` is the text of its type."""
    sides = split(tokens, "=")
    start = next((n for n, token in enumerate(sides[0]) if token.text in _CLOSING), len(sides[0]))
    if not start or not sides[0][start - 1].text.isidentifier():
        return []
    name, rest, sizes = _python(sides[0][start - 1 : start]), sides[0][start:], []
    while rest and rest[0].text == "[":
        end = next((n for n, token in enumerate(rest) if token.text == "]"), 0)
        sizes.append(f"_size({_python(rest[1:end]) or None})")
        rest = rest[end + 1 :]
    if len(sides) > 1:
        value = _initialiser(tokens[len(sides[0]) + 1 :])
    elif rest and rest[0].text == "(":
        value = f"{'complex' if is_complex_type(kind) and 'vector' not in kind else 'vector'} {_python(rest)}"
    else:
        value = _python(rest) if rest and rest[0].text == "{" else "None"
    sizes += ["None"] * (kind.count("vector") + (kind.count("*") if value.startswith("[") else 0))
    real = "int" if _WHOLE.search(kind) and "double" not in kind else "float"
    numbers = "complex" if is_complex_type(kind) else real
    if "auto" in kind.split() or (not sizes and re.search("[*&]", kind)):
        call = value
    else:
        call = f"_declare({numbers!r}, [{', '.join(sizes)}], {value})"
    return [at(ast.AnnAssign(ast.Name(name), ast.Constant(numbers), expression(call), 1), tokens)]


def _simple(tokens: list[Token]) -> list[ast.stmt]:
    words = [token.text for token in tokens]
    if not words or words[0] in ("using", "typedef", "goto"):
        return []
    if words[0] in ("return", "break", "continue"):
        value = expression(_python(tokens[1:])) if words[1:] else None
        return [at(ast.Return(value) if words[0] == "return" else ast.Break(), tokens)]
    parts = split(tokens, ",")
    head = next((n for n, word in enumerate(words) if not (word.isidentifier() or word in "*&")), len(words))
    if head > 1 and words[0].isidentifier() and words[head : head + 1] != ["<<"]:
        kind = " ".join(words[: head - 1])
        if words[0] == "extern" and "=" not in words:
            return []
        return [node for part in parts if part for node in _declaration(part, kind)]
    if len(parts) > 1:
        return [node for part in parts for node in _simple(part)]
    if words[-1] in ("++", "--") or words[0] in ("++", "--"):
        name = _python([token for token in tokens if token.text not in ("++", "--")])
        return [
            at(ast.Assign([target(name)], expression(f"{name} {'+' if '++' in words else '-'} 1")), tokens)
        ]
    for sign in _ASSIGNING:
        if len(sides := split(tokens, sign)) > 1:
            left: list[Any] = [target(_python(side)) for side in sides[:-1]]
            right = expression(_python(sides[-1]))
            operation = {"+=": ast.Add(), "-=": ast.Sub(), "*=": ast.Mult(), "/=": ast.Div()}.get(sign)
            return [
                at(ast.AugAssign(left[0], operation, right) if operation else ast.Assign(left, right), tokens)
            ]
    return [at(ast.Expr(expression(_python(tokens))), tokens)]


def _loop(head: list[Token], body: list[ast.stmt]) -> ast.stmt:
    """`for (i = a; i < b; i++)` is a loop over a range; of any other it is only known what it may change."""
    text = " ".join(token.text for token in head)
    counting = re.fullmatch(r"(?:\w+ )*(\w+) = [^;,]+ ; \1 (<=?) [^;,]+ ; (?:\1 \+\+|\+\+ \1|\1 \+= 1)", text)
    if counting:
        start, limit, _ = split(head, ";")
        bounds = f"{_python(split(start, '=')[-1])}, ({_python(limit[2:])}) + {int(counting[2] == '<=')}"
        return ast.For(ast.Name(counting[1]), expression(f"_range({bounds})"), body, [])
    if each := re.fullmatch(r".*?(&)? ?(\w+) : (.*)", text[:200]):
        return ast.For(ast.Name(each[2]), expression(f"? {each[3] if each[1] else ''}"), body, [])
    return ast.While(
        ast.Name(UNKNOWN), [*body, *(node for part in split(head, ";")[::2] for node in _simple(part))], []
    )


class _Parser:
    """Reads one statement after another.

    Parameters
    ----------
    tokens : the whole source.
    """

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.place = tokens, 0

    @property
    def word(self) -> str:
        return self.tokens[self.place].text if self.place < len(self.tokens) else ""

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

    def block(self, depth: int, until: tuple[str, ...] = ("}",)) -> list[ast.stmt]:
        body = []
        while self.word and self.word not in until:
            body += self.statement(depth)
        return body

    def statement(self, depth: int) -> list[ast.stmt]:
        here, word = self.tokens[self.place : self.place + 1], self.word
        if not word:
            return []
        check_depth(depth, here[0].line)
        if word not in ("{", "if", "for", "while", "switch", "do", *_PASSED_OVER):
            return self._up_to_semicolon(depth)
        self.place += 1
        if word == "{":
            body = self.block(depth + 1)
            self.place += 1
            return body
        if word in _PASSED_OVER:
            self.place += self.word == ":"
            return []
        head = self.bracketed()[1:-1] if self.word == "(" else []
        if word == "switch":
            return self._switch(here, depth + 1)
        body = self.statement(depth + (self.word != "{"))
        if word != "if":
            head = head if word == "for" else []
            start = split(head, ";")
            return [*_simple(start[0] if len(start) > 1 else []), at(_loop(head, body), here)]
        other = []
        if self.word == "else":
            self.place += 1
            other = self.statement(depth + (self.word not in ("{", "if")))
        return [at(ast.If(expression(_python(head)), body, other), here)]

    def _switch(self, here: list[Token], depth: int) -> list[ast.stmt]:
        """Each case is a branch of its own."""
        cases = []
        self.place += self.word == "{"
        while self.word in ("case", "default"):
            while self.word not in (":", ""):
                self.place += 1
            self.place += 1
            cases.append(ast.match_case(ast.MatchAs(), None, self.block(depth, ("case", "default", "}"))))
        self.place += self.word == "}"
        return [at(ast.Match(ast.Name(UNKNOWN), cases), here)]

    def _up_to_semicolon(self, depth: int) -> list[ast.stmt]:
        """A declaration or expression, or else the head and body of a function, class or namespace."""
        tokens: list[Token] = []
        words: set[str] = set()
        while self.word not in (";", "}", ""):
            if self.word == "{" and not words & {"=", "return"}:
                if "(" in words and tokens[-1].text in (")", "const", "override", "noexcept", "}"):
                    start = next(n for n, token in enumerate(tokens) if token.text == "(")
                    names = [
                        [t.text for t in split(part, "=")[0] if t.text.isidentifier()]
                        for part in split(tokens[start + 1 : -1], ",")
                    ]
                    definition = function(
                        tokens[start - 1].text, [part[-1] for part in names if part], self.statement(depth)
                    )
                    return [at(definition, tokens)]
                if words & _GROUPS and tokens[-1].text != "]":
                    body = self.statement(depth)
                    if not words & {"struct", "union", "enum"}:
                        return body
                    tokens.append(Token("float", tokens[0].line))
                    if self.word == ";":
                        return body
                    continue
            words.add(self.word)
            if self.word in _CLOSING:
                tokens += self.bracketed()
            else:
                tokens.append(self.tokens[self.place])
                self.place += 1
        self.place += self.word == ";" or not tokens
        return _simple(tokens)


def parse_c(text: str) -> list[ast.stmt]:
    """The statements of a header or source file.

    >>> print(ast.unparse(parse_c("static const float t[2] = {1.f, -(float) 1 / 2};")[0]))
    t: 'float' = _declare('float', [_size(2)], [1.0, -~1 / 2])
    """
    return _Parser(tokens_of(text)).block(0, ())
