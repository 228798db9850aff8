"""The statements of MATLAB and Octave, as a Python syntax tree."""

import ast
import re
from collections.abc import Iterator

from core.files.formats.scripts.limits import check_depth
from core.files.formats.scripts.matlab_expressions import MatlabExpressions
from core.files.formats.scripts.parsing import Token, at, function, split
from core.files.formats.scripts.trees import UNKNOWN, Operation
from core.model.errors import InputError

_BLOCK_COMMENT = re.compile(r"[ \t]*[%#]([{}])[ \t]*")
_TOKEN = re.compile(
    r"(?P<space>(?:[^\S\n]|\.\.\..*\n?)+)|(?P<comment>[%#].*)"
    r"|(?P<number>(?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?[ijIJ]?)"
    r"|(?P<name>[A-Za-z_][A-Za-z_0-9]*)|\.?[-+*/^]=|\.[*/\\^']|[=~!<>|&]=|&&|\|\||\*\*"
    r"|(?:\+\+|--)(?= *[A-Za-z_,;%#)\n]| *\Z)|.|\n"
)
_TEXT = {"'": re.compile(r"'((?:[^'\n]|'')*)'?"), '"': re.compile(r'"((?:[^"\\\n]|\\.|"")*)"?')}
_OPENS = {"if", "for", "parfor", "while", "switch", "try", "function", "do", "unwind_protect"}
_DIVIDES = {"elseif", "else", "case", "otherwise", "catch", "unwind_protect_cleanup"}
_ENDS = {"end", "until", "end_try_catch", "end_unwind_protect", *(f"end{word}" for word in _OPENS)}
_SAME_SIGNS = {"!": "~", "!=": "~=", "**": "^", "\n": ";"}
_JUMPS = {"return": ast.Return, "break": ast.Break, "continue": ast.Continue}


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
            word, place, kind = f'"{quoted[1].replace(word * 2, word)}"', quoted.end(), "text"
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
        last, spaced = _SAME_SIGNS.get(word, word), False
        yield Token(last, line)
        line += word == "\n"
    if brackets:
        raise InputError(
            f"The bracket in line {brackets[0].line} is never closed, so the script may be cut off."
        )


def _expression(tokens: list[Token]) -> ast.expr:
    reader = MatlabExpressions(tokens)
    return reader.whole(reader.binary)


def _simple(tokens: list[Token]) -> list[ast.stmt]:
    first, words = tokens[0].text, [token.text for token in tokens]
    if first in _JUMPS:
        return [at(_JUMPS[first](), tokens)]
    if first in ("global", "persistent"):
        return [at(ast.Global([word for word in words[1:] if word.isidentifier()]), tokens)]
    if first in ("clear", "clearvars") and "=" not in words:
        return [
            at(ast.Expr(Operation("clear", [ast.Constant(name) for name in _cleared(words[1:])])), tokens)
        ]
    sides = split(tokens, *MatlabExpressions.assigning)
    target = _expression(sides[0])
    if len(sides) == 1:
        shown = "[" in words and (
            not first.isidentifier() or first in ("cat", "exp", "sqrt", "reshape", "complex")
        )
        return [at(ast.Assign([ast.Name("ans")], target) if shown else ast.Expr(target), tokens)]
    sign, value = words[len(sides[0])], _expression(tokens[len(sides[0]) + 1 :])
    if isinstance(target, Operation) and target.sign == "[":
        target = ast.Tuple([item for row in target.operands for item in row.elts])  # type: ignore[attr-defined]
    elif not isinstance(target, ast.Name | ast.Call | ast.Subscript | ast.Attribute):
        return [at(ast.Expr(_expression(tokens)), tokens)]
    return [at(ast.Assign([target], value if sign == "=" else Operation(sign[:-1], [target, value])), tokens)]


def _cleared(words: list[str]) -> list[str]:
    """The names, patterns such as `C*` and flags such as `-except` after `clear`."""
    text = " ".join(word.strip('"') for word in words if word not in ("(", ",", ")"))
    return text.replace("- ", "-").replace(" *", "*").split()


def _statements(text: str) -> Iterator[list[Token]]:
    """A keyword such as `else` is a statement of its own, and so is the head of `if (a) b = 1`."""
    for tokens in filter(None, split(list(_tokens(_without_block_comments(text))), ";", ",")):
        while len(tokens) > 1 and tokens[0].text in (
            "else",
            "otherwise",
            "try",
            "catch",
            "do",
            *_ENDS - {"until"},
        ):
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
        return [at(ast.For(ast.Name(name), _expression(inner[2:]), body, []), head)]
    if word in ("while", "do"):
        return [at(ast.While(_expression(head[1:]), body, []), head)]
    if word == "try":
        handlers = [
            ast.ExceptHandler(None, None, statements) for _, statements in clauses[1:] or [(head, [])]
        ]
        return [at(ast.Try(body, handlers, [], []), head)]
    if word not in ("if", "switch"):
        return [statement for _, statements in clauses for statement in statements]
    rest: list[ast.stmt] = []
    for tokens, statements in reversed(clauses[word == "switch" :]):
        test = _expression(tokens[1:])
        test = test if word == "if" else Operation("case", [_expression(head[1:]), test])
        last = tokens[0].text in ("else", "otherwise")
        rest = statements if last else [at(ast.If(test, statements, rest), tokens)]
    return rest


def parse_matlab(text: str) -> list[ast.stmt]:
    """The statements of a script, after the functions that it defines. A function need not have an `end`."""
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
    return sorted(stack[0][0][1], key=lambda node: not isinstance(node, ast.FunctionDef))
