"""CSV and its relatives: text with a row of cells in each line."""

import csv
import re
from collections import Counter
from functools import partial
from itertools import compress, groupby
from typing import Any

import numpy as np

from core.files.cells import IMAGINARY, LOOSE_SIGN, Cell, Row, parse_number, without_inner_spaces
from core.files.contents import Contents
from core.files.decoding import plain
from core.files.formats.format import File, Format
from core.files.guards import MAX_CELLS, check_cells
from core.files.matrix import offset
from core.files.options import Account
from core.files.questions import ask
from core.model.constellation import Codebook, Design, bit_labels, is_power_of_two
from core.model.errors import InputError
from core.model.limits import MAX_M

_SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
# A spreadsheet's #N/A, #DIV/0! or ##### is a cell that went wrong, not a comment.
_COMMENT = re.compile(r" *(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//)[#%]*")
_PART = r" {0,30}([+-]?(?=\.?\d)[\d.]{1,40}(?:[eE][+-]?\d{1,4})?)[ij]? {0,30}"
_LABELLED = re.compile(r" *(\w{1,20}) *(?::|->|=>|→|=) *(?=[-+(.\d])")
_PAIR = re.compile(rf"(?:\b(?:std::|gr_)?complex(?:<\w{{1,9}}>)?)?\({_PART},{_PART}\)")
_SAMPLE = 12
_LINE_START = 1000


def split_rows(text: str, account: Account) -> list[Row]:
    """The rows that hold anything, with their line numbers."""
    check_cells(max(len(text.split(maxsplit=MAX_CELLS)), *map(text.count, "\n\t;,|")))
    text = _with_pairs_joined(_side_by_side(plain(text)))
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    lines = _unwrapped([(n, line) for n, line in lines if n > (account.asked.skip_rows or 0)], account)
    labels, lines = _without_labels(lines)
    content = [line for _, line in lines if not _COMMENT.match(line)]
    tight = _complex_numbers_hold_spaces(text, account)
    delimiter = account.asked.delimiter or _find_delimiter(content, tight, account)
    account.record(delimiter=delimiter)
    if delimiter == "space" and LOOSE_SIGN.search(text):
        meaning = "one number" if tight else "two numbers"
        account.record(f"Read a spelling such as 2 +3i as {meaning}.", signs="joined" if tight else "apart")
    rows, count = [], 0
    for number, line in lines:
        comment = _COMMENT.match(line)
        if comment:
            line = line[comment.end() :]
        try:
            cells = labels.get(number, []) + _split(line, delimiter, tight)
        except csv.Error as error:
            raise InputError(f"Row {number} has a cell too long to be a number.") from error
        check_cells(count := count + len(cells))
        rows.append(Row(number, cells, comment is not None))
    return rows


def _side_by_side(text: str) -> str:
    """Join the blocks of columns that pandas prints, each but the last marked by a backslash."""
    text = re.sub(r"(?m)^\[\d+ rows x \d+ columns\] *$", "", text)
    lines = text.split("\n")
    if not any(re.search(r" \\ *$", line[-80:]) for line in lines[:50]):
        return text
    runs = groupby(range(len(lines)), lambda place: bool(lines[place].strip()))
    blocks = [list(places) for filled, places in runs if filled]
    marked = [n for n, block in enumerate(blocks) if any(lines[p].rstrip().endswith(" \\") for p in block)]
    if marked != list(range(marked[0], marked[-1] + 1)) or marked[-1] + 1 == len(blocks):
        raise InputError("A block of columns ends in \\, but none follows it, so the text may be cut off.")
    first, *others = blocks[marked[0] : marked[-1] + 2]
    first, lines = first[-len(others[0]) :], [line.rstrip().removesuffix(" \\") for line in lines]
    for block in others:
        rows = [(lines[own].split(), lines[place].split()) for own, place in zip(first, block, strict=False)]
        if len(block) < len(first) or any(own[:1] != row[:1] for own, row in rows[1:]):
            raise InputError(f"The block of columns in row {block[0] + 1} has other rows than the first one.")
        for own, place in zip(first, block, strict=False):
            words = lines[place].split()
            lines[own] += " " + " ".join(words if own == first[0] else words[1:])
            lines[place] = ""
    return "\n".join(lines)


def _split(line: str, delimiter: str, tight: bool) -> list[Cell]:
    if "#" in line or "%" in line:
        line = re.sub(r"(?<=[\dij.;]) {1,99}[#%] .*", "", line)
    if delimiter != "semicolon":
        line = line.rstrip("; ")
    if delimiter == "space":
        line = " ".join(without_inner_spaces(line.replace("\t", " "), tight).split())
    separator = _SEPARATORS[delimiter]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if '"' in line else None
    return [cell.strip() for cell in cells or line.split(separator)]


def _complex_numbers_hold_spaces(text: str, account: Account) -> bool:
    """Whether `1 -2j` is one number, as MATLAB and NumPy print it, or two, as in `1 1j -1 -1j`."""
    if account.asked.signs or not LOOSE_SIGN.search(text):
        return account.asked.signs == "joined"
    if without_inner_spaces(text, False) != text:
        return True
    if re.search(rf"(?:^|\s){IMAGINARY}", text) or not re.search(rf"\+{IMAGINARY}", text):
        return False
    if "." not in text and len(text.strip().split("\n")) == 1:
        raise ask_about_signs()
    return True


def ask_about_signs() -> InputError:
    cause = "A spelling such as 2 +3i is two numbers in MATLAB, but may be meant as one"
    return ask(cause, "signs", "Which is it?", settled_by_trial=True)


def ask_about_line_ends() -> InputError:
    cause = "The lines may be the rows of a matrix, or one list that was wrapped"
    return ask(cause, "line_ends", "Which is it?", "wrap", "rows", settled_by_trial=True)


def _with_pairs_joined(text: str) -> str:
    """`(re,im)` as one number. Pairs of 0 and 1 are labels, and with decimal commas (0,5) may be −0.5."""
    if "(" not in text:
        return text
    text = re.sub(r"(?m)^ *\([01](?:, ?[01]){2,11}\)", lambda bits: re.sub("[^01]", "", bits[0]), text)
    rest = _PAIR.sub("", text)
    if "." not in text and re.search(r"\d,\d", rest) and re.search(r"[;\t]", rest):
        return text
    kinds = {part for pair in _PAIR.finditer(text) for part in pair.groups()}
    if kinds <= {"0", "1"}:
        return text
    labels = re.search(r"\(0, ?0\)", text) and re.search(r"\(1, ?1\)", text) and "." in text

    def joined(pair: re.Match[str]) -> str:
        if labels and {pair[1], pair[2]} <= {"0", "1"}:
            return pair[1] + pair[2]
        return f"{pair[1]}{'' if pair[2][0] in '+-' else '+'}{pair[2]}j"

    return _PAIR.sub(joined, text.replace(")(", ") ("))


def _without_labels(lines: list[tuple[int, str]]) -> tuple[dict[int, list[Cell]], list[tuple[int, str]]]:
    """Split off the labels where all rows are written as `011: 1+2i`, `s3 = 1+2i` or `3 -> 1+2i`."""
    found = {number: match for number, line in lines if (match := _LABELLED.match(line))}
    if len({match[1] for match in found.values()}) < 2 or any(
        re.match(r"\s*[-+(.]*\d", line) for n, line in lines if n not in found
    ):
        return {}, lines
    rest = [(n, line[found[n].end() :] if n in found else line) for n, line in lines]
    return {number: [match[1]] for number, match in found.items()}, rest


def _sums_to_zero_only_as_a_list(body: list[str]) -> bool:
    rows = np.array(
        [[parse_number(cell.strip()) or 0 for cell in line.rstrip(",").split(",")] for line in body]
    )
    if not np.isfinite(rows).all():
        return False
    return offset(rows.reshape(-1, 1)) < 1e-6 < min(offset(rows), offset(rows.T))


def _unwrapped(lines: list[tuple[int, str]], account: Account) -> list[tuple[int, str]]:
    """Lines that end in a comma and go on in the next as one line; others as they are."""
    start = next((place for place, (_, line) in enumerate(lines) if re.match(r"\s*[-+(.]*\d", line)), 0)
    body = [line.partition("#")[0].strip() for _, line in lines[start:] if not _COMMENT.match(line)]
    wanted = account.asked.line_ends
    if wanted is None and len(body) > 1 and all(re.search(r"[^,],$", line) for line in body[:-1]):
        counts = [line.rstrip(",;").count(",") + 1 for line in body]
        headed = start and lines[start - 1][1].rstrip(", ").count(",") + 1 == counts[0]
        whole_points = counts[0] <= (1 if re.search("[ij]", "".join(body)) else 2)
        like_csv = body[-1].endswith(",") and ", " not in body[0] and len(set(counts)) == 1
        like_csv = like_csv and not (sum(counts) <= 2 * MAX_M and _sums_to_zero_only_as_a_list(body))
        if not (headed or like_csv or (whole_points and len(set(counts)) == 1)):
            if len(set(counts)) == 1:
                raise ask_about_line_ends()
            wanted = "wrap"
    account.record(line_ends=wanted)
    if wanted != "wrap" or not body:
        return lines
    account.record("Read the lines as one list.")
    return [*lines[:start], (lines[start][0], " ".join(body))]


def _digits_read(line: str, delimiter: str, tight: bool) -> int:
    try:
        cells = [str(cell) for cell in _split(line[:_LINE_START], delimiter, tight)]
    except csv.Error:
        return 0
    numbers = (cell for cell in cells if any(parse_number(cell, mark, True) is not None for mark in ".,"))
    return sum(character.isdigit() for cell in numbers for character in cell)


def _find_delimiter(lines: list[str], tight: bool, account: Account) -> str:
    """The separator that turns most of the digits into numbers, in most rows."""
    numbered = [line for line in lines if re.search(r"\d", line)]
    sample = numbered[:: len(numbered) // _SAMPLE + 1]
    names = [name for name, mark in _SEPARATORS.items() if name == "space" or any(mark in s for s in sample)]
    if "comma" in names and not any('"' in line for line in sample):
        if account.asked.decimal == "comma":
            names.remove("comma")
        elif account.asked.decimal is None:
            _check_comma_separates(lines)
    wins: Counter[str] = Counter()
    for line in sample:
        scores = {name: _digits_read(line, name, tight) for name in names}
        wins.update(name for name in names if scores[name] == max(scores.values()))
    best = [name for name in names if wins[name] > len(sample) / 2] or [max(names, key=wins.__getitem__)]
    if best[0] == "tab" and "space" in best and _only_lined_up(numbered):
        return "space"
    return best[0]


def _only_lined_up(lines: list[str]) -> bool:
    """Whether runs of tabs only line up the columns, and mark no empty cells."""
    return len({line.count("\t") for line in lines}) > 1 and len({len(line.split()) for line in lines}) == 1


def _check_comma_separates(lines: list[str]) -> None:
    titles = [line for line in lines[:9] if re.search(r"[^\W\d]{2}|^\s*[^\W\d]", line)]
    body = [line.strip() for line in lines[len(titles) :]]
    headed = titles and titles[-1].count(",") == 1
    if body and not headed and all(re.fullmatch(r"[+-]?\d+(,\d+([eE][+-]?\d+)?)?", line) for line in body):
        example = next((line for line in body if "," in line), body[0])[:40]
        cause = f"A row such as {example} may be one number with a decimal comma, or two numbers"
        raise ask(cause, "decimal", "Which is the decimal mark?")


def _read(file: File, account: Account) -> Contents:
    return Contents(sheets={"": split_rows(file.text, account)})


def point_rows(design: Design) -> list[list[Any]]:
    """A header, then a row for each point: [user,] index, [bits,] re1, im1, re2, …"""
    by_user = isinstance(design, Codebook)
    points = design.points if by_user else design.points[:, :, None]
    parts = [f"{part}{k + 1}" for k in range(len(points)) for part in ("re", "im")]
    rows: list[list[Any]] = [["user", "index", "bits", *parts]]
    kept = [by_user, True, is_power_of_two(design.m), *parts]
    check_cells(sum(map(bool, kept)) * (design.m * points.shape[2] + 1))
    bits = bit_labels(design.m)
    for user, own in enumerate(points.T.copy().view(float).tolist(), 1):
        rows += [[user, m, bits[m], *point] for m, point in enumerate(own)]
    return [list(compress(row, kept)) for row in rows]


def _write(separator: str, design: Design) -> bytes:
    return "".join(separator.join(map(str, row)) + "\n" for row in point_rows(design)).encode()


def _format(name: str, title: str, mime: str, separator: str) -> Format:
    """A table has no mark to be recognised by: it is the text that no other format recognises."""
    write = partial(_write, separator)
    return Format(
        name=name,
        title=title,
        suffix=f".{name}",
        mime=mime,
        recognises=lambda file: False,
        read=_read,
        write=write,
    )


CSV = _format("csv", "CSV", "text/csv", ",")
TSV = _format("tsv", "Tab-separated text", "text/tab-separated-values", "\t")
TXT = _format("txt", "Space-separated text", "text/plain", " ")
