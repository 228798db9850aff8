"""Numbers in brackets, as Python, NumPy, PyTorch and TensorFlow print them, or as people type them.

The brackets give the shape. Text with anything to evaluate is a script, and is left to those formats.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from core.files.cells import LOOSE_SIGN, parse_number, without_inner_spaces
from core.files.contents import Contents, in_order_of_keys
from core.files.decoding import plain
from core.files.formats.delimited import ask_about_line_ends, ask_about_signs
from core.files.formats.format import File, Format
from core.files.guards import MAX_DEPTH, check_cells, check_variables
from core.files.nested import nested_array
from core.files.options import Account
from core.model.errors import InputError

_PROMPT = re.compile(r"(?m)^ {0,9}(?:>>>?|\.\.\.:|In \[\d*\]:|julia>|octave:\d+>).*")
_DECORATION = re.compile(
    r"(?:#|%|//).*|Out ?\[\d+\]:|<tf\.\w+.{0,200}?numpy=|(?<=\))>"
    r"|,?\s{0,40}\b(?:dtype|device|shape|size|grad_fn|requires_grad|weak_type)="
    r"(?:\([\d, ]*\)|<\w+>|'[\w:]*'|[\w.]+)"
    r"|\b(?:\w{1,12}\.)?(?:[aA]rray|[tT]ensor|constant|matrix|(?:complex|float|int)\d+)(?=\()"
    r"|(?<=[\d.])f\b|\b(?:gr_)?complex(?=\([-+ .\d])|\bComplexF\d\d(?=\[)|\([A-Za-z ]{3,40}\)(?=:)"
)
_QUOTED = re.compile(r"""(?m)(?<![^\s=])['"](?:\w{4,6}\()?(\[[^\[\]'"\n]*\])\)?['"];? *$""")
"""As MATLAB shows the result of `mat2str`."""
_AS_NUMPY_PRINTS = re.compile(r"[-+]?\d+\.\d*(?:e[+-]\d+)?[+-]\d+\.\d*(?:e[+-]\d+)?j")
_BETWEEN = re.compile(r"[,; ]*(?:\n(?![-+ .(]*\d)(?:[^=\n]*|[\w ]+= ?[\d.]*;? *)(?=\n|$))*")
_HEADING = re.compile(r"(?:[^\W\d][\w. ]*|\d+ *(?=:))?[=:]?\s*")
_CLOSING = {"[": "]", "(": ")", "{": "}"}


@dataclass
class _List:
    """What stands in one pair of brackets.

    Parameters
    ----------
    bracket, line, assigned : the opening bracket, its line, and whether `=` comes before it.
    items : text, inner lists and the separators `,` `;` and line end, in their order.
    """

    bracket: str
    line: int
    assigned: bool
    items: list[Any] = field(default_factory=list)


def _lists(text: str) -> list[tuple[str, _List]] | None:
    """The outermost lists with the heading of each; None if the text is not just that."""
    text = _QUOTED.sub(r"\1", _PROMPT.sub("", plain(text))).replace("\t", " ")
    text = _DECORATION.sub(lambda match: "\n" * match[0].count("\n"), text)
    if not re.search(r"[\[{]|\( *\(|\((?:[^,()\n]{1,40},){2}", text):
        return None
    check_cells(max(map(text.count, "[({,\n")))
    found, stack, line, outside = list[tuple[str, _List]](), list[_List](), 1, ""
    for token in filter(None, re.split(r"([\[\](){},;\n])", text)):
        line += token == "\n"
        if token in _CLOSING:
            inner = _List(token, line, outside.rstrip(" ").endswith("="))
            if stack:
                stack[-1].items.append(inner)
            elif (heading := _heading(outside, bool(found))) is None:
                return None
            else:
                found.append((heading, inner))
            stack.append(inner)
            outside = ""
            if len(stack) > MAX_DEPTH:
                raise InputError(
                    f"Brackets can be nested {MAX_DEPTH} deep, and those in row {line} are deeper."
                )
        elif not stack:
            outside += token
        elif token in _CLOSING.values():
            if token != _CLOSING[stack.pop().bracket]:
                return None
        elif re.search(r"[^-+\d.\s,;eEdDijIJ*]", re.sub(r"(?i)nan|inf|im", "", token)):
            return None
        elif token.strip(" "):
            stack[-1].items.append(token)
    if stack:
        raise InputError(
            f"A bracket is still open in row {line - text.endswith(chr(10))}, so the text may be cut off."
        )
    names = [name for name, _ in found if name]
    return found if _BETWEEN.fullmatch(outside) and len(set(names)) == len(names) else None


def _heading(outside: str, follows_a_list: bool) -> str | None:
    """The name before a list, such as `C =` or `User 1:`; None if the text there is more than a title."""
    before, newline, own = (outside if follows_a_list else "\n" + outside).rpartition("\n")
    if not newline:
        return "" if re.fullmatch(r" *[,;] *", own) else None
    if len(outside) > 10_000 or not _BETWEEN.fullmatch(before):
        return None
    if not _HEADING.fullmatch(own.lstrip()) or re.search(r"\w$", own):
        return None
    title = own.strip() or before.rstrip().rpartition("\n")[2].strip(" ,;")
    is_name = own.strip() or re.search(r"(?i)[=:]$|(?:user|layer) ?\d+$|^(?:real|imag)", title)
    return title.rstrip("=: ") if is_name else ""


def _pieces(node: _List) -> list[str]:
    """The runs of numbers between separators, at every depth."""
    return [piece for item in node.items for piece in (_pieces(item) if isinstance(item, _List) else [item])]


def _words(pieces: list[str], loose: bool) -> list[str]:
    text = without_inner_spaces("\n".join(piece for piece in pieces if piece not in ",;"), loose)
    check_cells(text.count(".") // 2)
    return text.replace("...", " ").split()


def _recognises(file: File) -> bool:
    try:
        lists = _lists(file.text) if re.search(r"[\[({]", file.start) else None
    except InputError:
        return True
    words = [_words(_pieces(node), True) for _, node in lists or ()]
    sample = [word for own in words for word in own[:20_000]]
    return bool(sample) and all(words) and all(parse_number(word) is not None for word in sample)


def _signs_are_joined(pieces: list[str], account: Account) -> bool:
    """NumPy pads `1.  +0.j` to line it up with its longest number; in MATLAB that is two numbers."""
    if not any(map(LOOSE_SIGN.search, pieces)):
        return False
    meaning = account.asked.signs
    if meaning is None:
        words = _words(pieces, True)
        unpadded = set(words) & set(_words(pieces, False))
        printed = unpadded and all(map(_AS_NUMPY_PRINTS.fullmatch, words))
        if printed or ("," in pieces and "i" not in "".join(words)):
            return True
        if all(re.search(r"[\d.][+-].*[ijIJ]", word) for word in words):
            raise ask_about_signs()
        meaning = "apart"
    count = "one number" if meaning == "joined" else "two numbers, as MATLAB does"
    account.record(f"Read a spelling such as 2 +3i as {count}.", signs=meaning)
    return meaning == "joined"


def _value(node: _List, loose: bool, account: Account, outermost: bool = False) -> Any:
    """Nested lists. Only in an outermost `[` can a line end start a row."""
    rows: list[list[Any]] = [[]]
    nested = any(isinstance(item, _List) and item.bracket != "(" for item in node.items)
    ends = {";"} | ({"\n"} if outermost and node.bracket == "[" and not nested else set())
    for before, item in zip(["", *node.items], node.items, strict=False):
        if isinstance(item, _List):
            rows[-1].append(_value(item, loose, account))
        elif item in ends and not str(before).rstrip().endswith("...") and not nested:
            rows.append([])
        elif item not in ",;\n":
            rows[-1] += [_number(word, node.line) for word in _words([item], loose)]
    rows = [row for row in rows if row]
    _check_whole(node, sum(map(len, rows)))
    if len(rows) > 1 and (";" in node.items or not _is_wrapped(node, rows, account)):
        return rows
    items = [item for row in rows for item in row]
    if node.bracket == "(" and len(items) == 2 and all(isinstance(item, float) for item in items):
        return complex(*items)
    return items[0] if node.bracket == "(" and len(items) == 1 else items


def _number(word: str, line: int) -> complex:
    if (number := parse_number(word)) is None:
        raise InputError(f"The list in row {line} holds {word!r:.40}, which is not a number.")
    return number


def _check_whole(node: _List, count: int) -> None:
    """`...` continues a line in MATLAB, but NumPy prints it between the first and the last three items."""
    dots = [item for item in node.items if isinstance(item, str) and "..." in item]
    ends_line = all(b == "\n" for a, b in pairwise(node.items) if isinstance(a, str) and "..." in a)
    continues = ends_line and all(item.rstrip().endswith("...") for item in dots)
    if not continues or (len(dots) == 1 and count == 6):
        raise InputError(
            f"The list in row {node.line} has ... in place of some numbers. Print all of them, "
            "after numpy.set_printoptions(threshold=10**6) or its like."
        )


def _is_wrapped(node: _List, rows: list[list[Any]], account: Account) -> bool:
    """Whether the lines within one pair of brackets are one list, as in Python, or rows, as in MATLAB."""
    text = "".join(item if isinstance(item, str) else "(j)" for item in node.items).strip()
    lines, words = text.split("\n"), _words([item for item in node.items if isinstance(item, str)], True)
    after_commas = all(line.rstrip().endswith(",") for line in lines[:-1] if line.strip())
    as_numpy = not node.assigned and node.items[0] != "\n" and all(line.startswith(" ") for line in lines[1:])
    wanted = account.asked.line_ends
    if wanted is None and len({len(row) for row in rows}) > 1:
        shorter_last = len({len(row) for row in rows[:-1]}) == 1 and len(rows[-1]) < len(rows[0])
        wrapped = after_commas or (shorter_last and "i" not in text and not node.assigned)
        wanted = "wrap" if wrapped else "rows"
    elif wanted is None:
        printed = bool(words) and all(map(_AS_NUMPY_PRINTS.fullmatch, words))
        if len(rows[0]) <= (1 if "j" in text or "i" in text else 2) and not printed:
            return len(rows[0]) == 1
        numpy_numbers = "j" in text or len(lines[0]) > 30 or re.search(r"\d\.(?!\d)", text)
        if (after_commas and "j" in text) or (printed and as_numpy):
            wanted = "wrap"
        elif after_commas or printed or (as_numpy and "i" not in text and numpy_numbers):
            raise ask_about_line_ends()
    if wanted == "wrap":
        account.record("Read the lines within the brackets as one list.")
    account.record(line_ends=wanted)
    return wanted == "wrap"


def _shape(value: Any) -> tuple[int, ...]:
    return (len(value), *_shape(value[0])) if isinstance(value, list) and value else ()


def _read(file: File, account: Account) -> Contents:
    lists = _lists(file.text)
    if not lists:
        raise InputError("The text holds more than lists of numbers in brackets, or none.")
    pieces = [_pieces(node) for _, node in lists]
    complex_ones = [piece for own in pieces if re.search("[ijIJ]", "".join(own)) for piece in own]
    loose = _signs_are_joined(complex_ones, account)
    values = [(name, _value(node, loose, account, True)) for name, node in lists]
    values = [(name, value) for name, value in values if isinstance(value, list)]
    may_be_parts = len(values) == 2 and len(_shape(values[0][1])) > 1 and not complex_ones
    one_shape = len({_shape(value) for _, value in values}) == 1
    if len(values) > 1 and one_shape and not may_be_parts and not any(name for name, _ in values[1:]):
        values = [(values[0][0], [value for _, value in values])]  # a row or a user in each
    elif points := in_order_of_keys(dict(values)):
        values = [("", points)]
    check_variables(len(values))
    contents = Contents()
    for number, (name, value) in enumerate(values, 1):
        if (array := nested_array(value, name or "the list", lambda item: item)) is not None:
            contents.add(name or f"array{number}", array)
    return contents


PRINTOUT = Format(
    name="printout", title="Lists in brackets, as Python prints them", recognises=_recognises, read=_read
)
