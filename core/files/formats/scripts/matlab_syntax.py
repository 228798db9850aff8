"""MATLAB and Octave, rewritten as a Python syntax tree.

`[a b; c]` becomes `_rows([a, b], [c])`, `{a, b}` becomes `_cells([a, b])`, `x{1}` becomes `x[1]` and `x(:)`
becomes `x(...)`. Each operator becomes one of Python's that binds as tightly; `_PYTHON` lists them.
"""

import ast
import keyword
import re
from collections.abc import Iterator

from core.files.formats.scripts.limits import check_depth
from core.files.formats.scripts.trees import UNKNOWN, Token, at, expression, function, split, target
from core.model.errors import InputError

_BLOCK_COMMENT = re.compile(r"[ \t]*[%#]([{}])[ \t]*")
_TOKEN = re.compile(
    r"(?P<space>(?:[^\S\n]|\.\.\..*\n?)+)|(?P<comment>[%#].*)"
    r"|(?P<number>(?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?[ijIJ]?)"
    r"|(?P<name>[A-Za-z_][A-Za-z_0-9]*)|\.?[-+*/^]=|\.[*/\\^']|[=~!<>]=|&&|\|\||\*\*|.|\n"
)
_TEXT = {"'": re.compile(r"'((?:[^'\n]|'')*)'?"), '"': re.compile(r'"((?:[^"\\\n]|\\.|"")*)"?')}
_OPENS = {"if", "for", "parfor", "while", "switch", "try", "function", "do", "unwind_protect"}
_DIVIDES = {"elseif", "else", "case", "otherwise", "catch", "unwind_protect_cleanup"}
_ENDS = {"end", "until", "end_try_catch", "end_unwind_protect", *(f"end{word}" for word in _OPENS)}
_PYTHON = {
    **{"'": ".H", ".'": ".T", "*": "@", ".*": "*", "/": "//", "./": "/", "^": "**~", "**": "**~", ".^": "**"},
    **{":": "<<", "~=": "!=", "~": "not", "!": "not", "@": "?"},
    **{"&&": "and", "||": "or", "&": "and", "|": "or"},
}


def _ends_value(text: str) -> bool:
    return text[-1].isalnum() or text[-1] in "_)]}'\"" or (text[-1] == "." and text[0].isdigit())


def _without_block_comments(text: str) -> str:
    lines, depth = [], 0
    for line in text.split("\n"):
        mark = _BLOCK_COMMENT.fullmatch(line)
        depth += bool(mark and mark[1] == "{")
        lines.append("%" if depth else line)
        depth -= bool(mark and mark[1] == "}" and depth)
    return "\n".join(lines)


def _tokens(text: str) -> Iterator[Token]:
    """Within `[ ]` and `{ }`, spaces and line ends between elements become commas and semicolons."""
    place, line, last, spaced, brackets = 0, 1, ";", False, list[Token]()
    while match := _TOKEN.match(text, place):
        word, place, kind = match[0], match.end(), match.lastgroup
        in_matrix = bool(brackets) and brackets[-1].text != "("
        if kind in ("space", "comment"):
            line, spaced = line + word.count("\n"), True
            continue
        follows_value = _ends_value(last) and (bool(brackets) or last not in _OPENS | _DIVIDES)
        command = spaced and not brackets and last.isidentifier()  # disp 'text'
        if word == '"' or (word == "'" and (not follows_value or (spaced and in_matrix) or command)):
            quoted = _TEXT[word].match(text, match.start())
            assert quoted
            word, place, kind = repr(quoted[1].replace(word * 2, word)), quoted.end(), "text"
        signed = word in ("+", "-", "~", "!") and text[place : place + 1].strip()
        if in_matrix and spaced and follows_value and (kind or signed or word in "([{@"):
            yield Token(",", line)
        if word in ("(", "[", "{"):
            brackets.append(Token(word, line))
            check_depth(len(brackets), line)
        elif word in (")", "]", "}") and brackets:
            brackets.pop()
        elif word == "\n" and brackets and not in_matrix:
            line += 1
            continue
        last, spaced = ";" if word == "\n" else word, False
        yield Token(last, line)
        line += word == "\n"
    if brackets:
        raise InputError(
            f"The bracket in line {brackets[0].line} is never closed, so the script may be cut off."
        )


def _python(tokens: list[Token]) -> str:
    words, closers, texts = list[str](), list[str](), ["(", *(token.text for token in tokens), ")"]
    for before, text, after in zip(texts, texts[1:], texts[2:], strict=False):
        if text in ("[", "{"):
            indexes = text == "{" and _ends_value(before)
            words.append("[" if indexes else "_rows([" if text == "[" else "_cells([")
            closers.append("]" if indexes else "])")
        elif text in ("]", "}"):
            words.append(closers.pop() if closers else "?")
        elif text == ";":
            words.append("], [")
        elif text == "," and before in ("[", "{", ";", ","):
            continue
        elif text == ":" and before in ("(", ",", "{") and after in (")", ",", "}"):
            words.append("...")
        elif re.match(r"\.?[0-9]", text):
            digits = text.lower().rstrip("ij").replace("d", "e")
            words.append(
                f"{digits}j" if text[-1] in "ijIJ" else digits + ("" if re.search("[.e]", digits) else ".")
            )
        else:
            words.append(f"{text}_" if keyword.iskeyword(text) else _PYTHON.get(text, text))
    return " ".join(words)


def _simple(tokens: list[Token]) -> list[ast.stmt]:
    first, words = tokens[0].text, [token.text for token in tokens]
    if first in ("return", "break", "continue"):
        return [at(ast.Return() if first == "return" else ast.Break(), tokens)]
    if first in ("clear", "clearvars") and all(word.isidentifier() for word in words):
        return [at(ast.Delete([ast.Name(name) for name in words[1:] if name != "all"]), tokens)]
    if first in ("eval", "evalin", "assignin"):  # may change whatever it names
        named = " ".join(words[1:])
        return [
            at(ast.Assign([ast.Name(name)], ast.Name(UNKNOWN)), tokens)
            for name in re.findall(r"[A-Za-z]\w*", named)
        ]
    for sign in ("=", "+=", "-=", "*=", "/=", ".*=", "./=", "^="):
        if sign in words and len(sides := split(tokens, sign)) > 1 and sides[0]:
            left, right = _python(sides[0]), _python(tokens[len(sides[0]) + 1 :])
            right = right if sign == "=" else f"{left} {_PYTHON.get(sign[:-1], sign[:-1])} ({right})"
            if first == "[":
                names = [ast.Name(part[0].text) for part in split(sides[0][1:-1], ",") if part]
                return [at(ast.Assign([ast.Tuple(list(names))], expression(right)), tokens)]
            return [at(ast.Assign([target(left)], expression(right)), tokens)]
    value = expression(_python(tokens))
    shown = "[" in words and not (
        first.isidentifier() and first not in ("cat", "exp", "sqrt", "reshape", "complex")
    )
    return [at(ast.Assign([ast.Name("ans")], value) if shown else ast.Expr(value), tokens)]


def _statements(text: str) -> Iterator[list[Token]]:
    """A keyword such as `else` is a statement of its own, and so is the head of `if (a) b = 1`."""
    for tokens in filter(None, split(list(_tokens(_without_block_comments(text))), ";", ",")):
        while len(tokens) > 1 and tokens[0].text in ("else", "otherwise", "try", "do", *_ENDS - {"until"}):
            yield tokens[:1]
            tokens = tokens[1:]
        depth, cut = 0, len(tokens)
        if tokens[0].text in ("if", "elseif", "for", "while", "case"):
            for place in range(2, len(tokens)):
                before = tokens[place - 1].text
                depth += (before in ("(", "[", "{")) - (before in (")", "]", "}"))
                if not depth and _ends_value(before) and tokens[place].text.isidentifier():
                    cut = place
                    break
        yield from filter(None, (tokens[:cut], tokens[cut:]))


Clause = tuple[list[Token], list[ast.stmt]]


def _block(clauses: list[Clause]) -> list[ast.stmt]:
    """One `if`, `for` or other block, from its head and body and those of its further clauses."""
    (head, body), word = clauses[0], clauses[0][0][0].text
    if word == "function":
        names = [token.text for token in split(head[1:], "=")[-1] if token.text.isidentifier()] or [""]
        return [at(function(names[0], names[1:], body), head)]
    if word in ("for", "parfor"):
        inner = head[2:-1] if head[1:2] and head[1].text == "(" else head[1:]
        name = inner[0].text if inner else UNKNOWN
        return [at(ast.For(ast.Name(name), expression(_python(inner[2:])), body, []), head)]
    if word in ("while", "do"):
        return [at(ast.While(ast.Name(UNKNOWN), body, []), head)]
    if word not in ("if", "switch"):
        return body
    rest: list[ast.stmt] = []
    for tokens, statements in reversed(clauses[word == "switch" :]):
        test = _python(tokens[1:]) if word == "if" else f"({_python(head[1:])}) == ({_python(tokens[1:])})"
        last = tokens[0].text in ("else", "otherwise")
        rest = statements if last else [at(ast.If(expression(test), statements, rest), tokens)]
    return rest


def parse_matlab(text: str) -> list[ast.stmt]:
    """The statements of a script. A function need not have an `end`.

    >>> ast.unparse(parse_matlab("x = [2 +3i; 1 - 1i 0].' / 2;")[0])
    'x = _rows([2.0, +3j], [1.0 - 1j, 0.0]).T // 2.0'
    """
    stack: list[list[Clause]] = [[([], [])]]

    def close() -> None:
        finished = _block(stack.pop())
        stack[-1][-1][1].extend(finished)

    for tokens in _statements(text):
        word = tokens[0].text
        while word == "function" and len(stack) > 1:
            close()
        if word in _OPENS:
            stack.append([(tokens, [])])
            check_depth(len(stack) - 1, tokens[0].line)
        elif word in _DIVIDES and len(stack) > 1:
            stack[-1].append((tokens, []))
        elif word in _ENDS and len(stack) > 1:
            close()
        else:
            stack[-1][-1][1].extend(_simple(tokens))
    while len(stack) > 1:
        close()
    return stack[0][0][1]
