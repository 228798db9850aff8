"""From a script's text to the tables in it, and telling the languages apart."""

import ast
import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np

from core.files.about import ABOUT
from core.files.contents import Contents, in_order_of_keys
from core.files.decoding import plain
from core.files.formats.format import File
from core.files.formats.scripts.evaluator import Evaluator
from core.files.formats.scripts.gnu_radio import Mapped
from core.files.formats.scripts.limits import FAILURES, MAX_STEPS, OutOfSteps, check_text
from core.files.formats.scripts.scope import Cleared, Unknown
from core.files.formats.scripts.values import Values
from core.files.matrix import Array
from core.model.errors import InputError

_PROMPT = re.compile(r"(?m)^(?:>>>? ?|\.\.\. |In \[\d*\]: ?|octave:\d+> ?)")
_COMMENT = re.compile(
    r"%\{ *\n[\s\S]*?(?:%\}|\Z)|\n'''[\s\S]*?(?:'''|\Z)"
    r"|(?:#(?!include|define)|%|//).*|/\*[\s\S]*?(?:\*/|\Z)|\"\"\"[\s\S]*?(?:\"\"\"|\Z)"
)
_STATEMENT = re.compile(
    r"(?m)^[ \t]{0,80}(?:[\[{]|[\w.]{1,40}\({1,9}[\[{]|return\b"
    r"|[A-Za-z_][^=\n]{0,200}(?:=.{0,200}[\[{(]|=\s{0,80}(?:\.\.\.\s{0,80})?[\[{]|[)\]}] ?=|[\w)] ?\{|\);))"
)
_LABELLED_POINT = re.compile(r"[A-Za-z_]{1,20}\d{1,12} ?= ?\([-+\d.,eij ]{1,120}\);?")
_SIGNS = {
    "c": r"#include|#define|\] ?= ?\{|\w\[\w{1,40}\] ?= ?\w{1,40}\(.{0,200}\);|\w::[A-Za-z]"
    r"|\bvector ?<|\d\.\d{0,30}f\b|\bvoid |push_back"
    r"|\b(?:float|double|int\w{0,9}|const|constexpr|auto|\w{1,30}_t|\w{0,20}[cC]omplex\w{0,9})"
    r"(?:\[\]){0,4} [\w*]{1,80} ?(?:\[|=? ?\{)",
    "python": r"(?m)^[ \t]{0,80}(?:import|from|def|class) |\b(?:np|numpy|torch|tf|math|cmath|digital)\.\w"
    r"|\barray\(|\bfor \w+(?:, \w+)? in |\], ?\s{0,80}\[.{0,400}\dj",
    "matlab": r"\di\b|\.\.\.|\(:|[\])]\.?'|;|\.[*^]|\b(?:end|function)\b|[\d.][ij]? {1,40}[-+]?\.?\d",
}


def is_script(text: str, by_suffix: bool = False) -> bool:
    """Whether the text has a statement with brackets, and, unless named as a script, no row of numbers."""
    code = _COMMENT.sub("", _PROMPT.sub("", plain(text)))
    lines = filter(None, map(str.strip, code.split("\n")))
    if not _STATEMENT.search(code) or all(map(_LABELLED_POINT.fullmatch, lines)):
        return False
    if by_suffix and re.search(r"= *[\[{]", code):
        return True
    outside, depth = [], 0
    for piece in re.split(r"([\[\](){}])", code.replace("...\n", " ")):
        depth += (piece in ("[", "(", "{")) - (piece in ("]", ")", "}"))
        outside += [piece] if depth <= 0 and piece not in "])}" else []
    return not re.search(
        r"(?m)^[ \t,;|]*[-+]?\.?\d[\d.]*(?:[ijIJ]|[eE][-+]?\d+)?(?:[ \t,;|]*$|[ \t,;|+-]+\.?\d)",
        "".join(outside),
    )


def language_of(text: str) -> str | None:
    """The language of pasted source, by signs that the others lack; None if it is no script.

    >>> [language_of(text) for text in ("x = [1 1i] / 2", "x = [[1, 1j]] * 2", "float x[] = {1, 2};", "1,2")]
    ['matlab', 'python', 'c', None]
    """
    if not is_script(text):
        return None
    code = re.sub(r"'[^'\n\]\[]*'|\"[^\"\n]*\"", "", _COMMENT.sub("", plain(text)))
    found = [name for name, signs in _SIGNS.items() if re.search(signs, code)]
    if found[:2] == ["c", "python"] and ";" not in code:
        return "python"
    return next(iter(found), "python" if "," in code else "matlab")


def is_in_language(language: str, suffixes: Collection[str], file: File) -> bool:
    return is_script(file.start, True) if file.suffix in suffixes else language_of(file.start) == language


def read_script(text: str, parse: Callable[[str], list[ast.stmt]], values: Values) -> Contents:
    """The arrays that a script's variables end with, and why those of any others are not known."""
    check_text(text)
    about = re.search(rf"(?m)^(?:%|#|//) {ABOUT}: (.*)$", text)
    text = _PROMPT.sub("", plain(text))
    contents, evaluator = Contents(about=about[1] if about else ""), Evaluator(values, text)
    try:
        with np.errstate(all="ignore"):
            evaluator.run(parse(text))
            for function, scope in evaluator.scopes:
                for variable, value in scope.values.items():
                    if isinstance(value, Mapped):
                        contents.add(variable, value.points)
                        contents.symbol_maps[variable] = value.symbol_map
                    taken = variable in contents.arrays or variable in contents.faults
                    for name, array, line in _tables(
                        f"{function}.{variable}" if taken else variable, value, values
                    ):
                        _add(contents, name, array, line, evaluator.text)
                        contents.sources[name] = scope.sources.get(variable, frozenset()) - {name}
                        contents.skipped[name] = evaluator.skipped.get(variable, [])
    except OutOfSteps as error:
        advice = "run it and save its result"
        raise InputError(f"Evaluating this script takes more than {MAX_STEPS:,} steps; {advice}.") from error
    except RecursionError as error:
        raise InputError("The script is nested too deeply to be read.") from error
    contents.skipped[""] = evaluator.skipped.get("", [])
    return contents


def _add(contents: Contents, name: str, array: Array | None, line: int | None, text: list[str]) -> None:
    if array is not None:
        contents.add(name, array)
    if line is not None and (array is None or name in contents.arrays):
        shown, verb = " ".join(text[line - 1].split()), "sets" if array is None else "changes"
        contents.faults[name] = (
            f"Line {line} {verb} {name:.60} in a way that cannot be evaluated "
            f"without running the script: {shown!r:.70}. Run the script and save the table."
        )


def _tables(
    name: str, value: Any, values: Values, depth: int = 0
) -> Iterator[tuple[str, Array | None, int | None]]:
    """The arrays in a value, each with the line that made it unknown, if any did."""
    values.spend(1)
    value = values.handed_on(value.last if isinstance(value, Cleared) else value)
    if isinstance(value, Unknown):
        lines = [line for line, _ in value.branches]
        for place, (line, outcome) in enumerate(value.branches):
            count = f", {lines[: place + 1].count(line)}" if lines.count(line) > 1 else ""
            yield from _tables(f"{name} (line {line}{count})", outcome, values, depth + 1)
        last = [
            (own, array)
            for own, array, _ in _tables(name, value.last, values, depth + 1)
            if array is None or array.any()
        ]
        for own, array in last or ([(name, None)] if value.holds_table else []):
            yield own, array, value.line
        return
    try:
        array = values.table(_as_lists(value, values))
    except FAILURES:
        array = None
    if array is not None and array.size > 1 and not (isinstance(value, dict) and array.ndim > 2):
        yield name, array, None
    elif isinstance(value, dict | list | tuple) and depth < 4:
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _tables(f"{name}[{key!s:.40}]", item, values, depth + 1)


def _as_lists(value: Any, values: Values) -> Any:
    """A dictionary from labels to points as the list of those points."""
    if not isinstance(value, dict):
        return value
    values.spend(len(value))
    items = in_order_of_keys(value) or [None]
    return [item.squeeze() if isinstance(item, np.ndarray) else _as_lists(item, values) for item in items]
