"""The words of C and C++ source, after what a preprocessor does and with types reduced to single names."""

import re
from typing import NamedTuple

from core.files.formats.scripts.limits import MAX_TOKENS
from core.files.formats.scripts.trees import Token
from core.files.guards import MAX_DEPTH
from core.model.errors import InputError

_COMMENT_OR_TEXT = re.compile(r"//.*|/\*[\s\S]*?(?:\*/|\Z)|\"(?:[^\"\\\n]|\\.)*\"?|'(?:[^'\\\n]|\\.){1,4}'")
_TEMPLATE = re.compile(r"\b(\w{1,60}) ?<([\w ,*]{1,200})>")
_TOKEN = re.compile(r"\.?[0-9](?:[eE][+-]|[\w.])*|\w+|->|\+\+|--|<<|>>|&&|\|\||[-+*/=!<>]=|\S")
_NUMBER = re.compile(
    r"(0x[0-9a-f]+|0b[01]+|[0-9]+)[ul]*|((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?)([fl]?[ij]?[fl]?)"
)
_COMPLEX_TYPE = re.compile(
    r"complex|cplx|cmplx|cpx|(?:\b|_)(?:c[fd](?:32|64)?(?:_t)?|[fs]c\d\d(?:_t)?|cfloat|cdouble|comp)\b", re.I
)


class _Macro(NamedTuple):
    """A macro, or another name for a type.

    Parameters
    ----------
    body, parameters : the words that replace it, and the names of its arguments if it takes any.
    """

    body: list[str]
    parameters: list[str] | None = None


def is_complex_type(text: str) -> bool:
    return bool(_COMPLEX_TYPE.search(text))


def _single_name(template: re.Match[str]) -> str:
    """`vector<complex<float>>` becomes `vector_complex`, and `static_cast<float>` becomes `float`."""
    name, inner = template[1], (re.findall(r"\w+", template[2].partition(",")[0]) or [""])[-1]
    if name == "static_cast":
        return inner
    return f"vector_{inner}" if name in ("vector", "array", "valarray") else name


def _word(text: str) -> str:
    """Numbers as Python writes them."""
    number = _NUMBER.fullmatch(text.lower()) if len(text) < 100 else None
    if not number:
        return text
    if number[1]:
        return re.sub(r"^0(?=[0-9])", "0o", number[1])
    return f"{float(number[2])!r}{'j' if number[3].strip('fl') else ''}"


def tokens_of(text: str) -> list[Token]:
    """Macros and names for types are replaced; the lines under `#if 0` are left out."""
    text = _COMMENT_OR_TEXT.sub(
        lambda match: (" " if match[0][0] == "/" else ' "" ') + "\n" * match[0].count("\n"), text
    )
    for _ in range(5):
        text = _TEMPLATE.sub(_single_name, re.sub(r"\b\w{1,60} ?:: ?", "", text))
    tokens, macros, live, continued = list[Token](), dict[str, _Macro](), [True], ""
    defined = 0
    for number, line in enumerate(text.split("\n"), 1):
        line, continued = continued + line.strip(), ""
        if line.endswith("\\") and len(line) < 100_000:
            continued = line[:-1] + " "
            continue
        words = [_word(word) for word in _TOKEN.findall(line)]
        if words[:1] == ["#"]:
            _directive(words[1:] or [""], line, macros, live)
            defined += len(macros.get("".join(words[2:3]), _Macro([])).body)
            if words[1:2] in (["else"], ["elif"]) and live[-1] and tokens and tokens[-1].text not in ";}":
                tokens.append(Token("?", number))  # alternatives within one statement
        elif live[-1]:
            if words[:1] == ["typedef"] and words[-1] == ";" and "{" not in words and len(words) > 3:
                macros[words[-2]] = _Macro(_expanded(words[1:-2], macros))
            elif words[:1] == ["using"] and words[2:3] == ["="]:
                macros[words[1]] = _Macro(_expanded(words[3:-1], macros))
            tokens += [Token(word, number) for word in _expanded(words, macros)]
        _check_count(len(tokens) + defined)
    return tokens


def _directive(words: list[str], line: str, macros: dict[str, _Macro], live: list[bool]) -> None:
    if words[0] in ("if", "ifdef", "ifndef"):
        live.append(live[-1] and words[1:] != ["0"])
    elif words[0] in ("else", "elif") and len(live) > 1:
        live[-1] = live[-2]
    elif words[0] == "endif" and len(live) > 1:
        live.pop()
    elif words[0] == "undef" and words[1:]:
        macros.pop(words[1], None)
    elif words[0] == "define" and live[-1] and words[1:]:
        end = words.index(")") + 1 if re.match(r"#\s*define\s+\w+\(", line) and ")" in words else 2
        macro = _Macro(_expanded(words[end:], macros), words[3 : end - 1 : 2] if end > 2 else None)
        macros[words[1]] = macro if macros.get(words[1], macro) == macro else _Macro(["?"])


def _expanded(words: list[str], macros: dict[str, _Macro], depth: int = 0) -> list[str]:
    """A macro's body was expanded when it was defined, so only its arguments are expanded here."""
    found, place = list[str](), 0
    while place < len(words):
        macro, place = macros.get(words[place], _Macro([words[place]])), place + 1
        if macro.parameters is None:
            found += macro.body
        elif words[place : place + 1] != ["("] or depth > MAX_DEPTH:
            found.append("?")
        else:
            arguments, level = [list[str]()], 1
            while (place := place + 1) < len(words) and (
                level := level + (words[place] == "(") - (words[place] == ")")
            ):
                if (level, words[place]) == (1, ","):
                    arguments.append([])
                else:
                    arguments[-1].append(words[place])
            given = {
                name: _expanded(own, macros, depth + 1)
                for name, own in zip(macro.parameters, arguments, strict=False)
            }
            place += 1
            for word in macro.body:
                found += given.get(word, [word])
                _check_count(len(found))
        _check_count(len(found))
    return found


def _check_count(count: int) -> None:
    if count > MAX_TOKENS:
        raise InputError(
            f"With its macros replaced, the source has more than {MAX_TOKENS:,} words and signs."
        )
