"""Text to rows of cells: CSV and its relatives, and matrices pasted from MATLAB or Python."""

import csv
import re
from collections import Counter
from functools import partial
from typing import Any

from core.files.cells import Cell, Row, parse_number
from core.files.contents import Contents
from core.files.decoding import plain
from core.files.formats.format import File, Format
from core.files.guards import MAX_CELLS, check_cells
from core.files.options import Account, ask
from core.model.constellation import Codebook, Design, bit_labels, is_power_of_two
from core.model.errors import InputError

_SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
# A spreadsheet's #N/A, #DIV/0! or ##### is a cell that went wrong, not a comment.
_COMMENT = re.compile(r" *(?:#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//)[#%]*")
_IMAGINARY = r"[\d.,]{1,40}(?:[eE][+-]?\d{1,4})?\*?[ijIJ]\b"
_SAMPLE = 12
_LINE_START = 1000


def split_rows(text: str, account: Account) -> list[Row]:
    """The rows that hold anything, with their line numbers."""
    check_cells(max(len(text.split(maxsplit=MAX_CELLS)), *map(text.count, "\n\t;,|")))
    lines = _unbracketed([(n, line) for n, line in enumerate(plain(text).split("\n"), 1) if line.strip()])
    lines = [(n, line) for n, line in lines if n > (account.asked.skip_rows or 0)]
    content = [line for _, line in lines if not _COMMENT.match(line)]
    tight = _complex_numbers_hold_spaces(text)
    delimiter = account.asked.delimiter or _find_delimiter(content, tight, account)
    account.record(delimiter=delimiter)
    rows, count = [], 0
    for number, line in lines:
        comment = _COMMENT.match(line)
        if comment:
            line = line[comment.end() :]
        try:
            cells = _split(line, delimiter, tight)
        except csv.Error as error:
            raise InputError(f"Row {number} has a cell too long to be a number.") from error
        check_cells(count := count + len(cells))
        rows.append(Row(number, cells, comment is not None))
    return rows


def _split(line: str, delimiter: str, tight: bool) -> list[Cell]:
    if "#" in line or "%" in line:
        line = re.sub(r"(?<=[\dij.;]) {1,99}[#%] .*", "", line)
    if delimiter != "semicolon":
        line = line.rstrip("; ")
    if delimiter == "space":
        if tight:
            line = re.sub(rf"(?<=[\d.])\s{{0,9}}([+-])\s{{0,9}}(?={_IMAGINARY})", r"\1", line)
        line = " ".join(line.split())
    separator = _SEPARATORS[delimiter]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if '"' in line else None
    return [cell.strip() for cell in cells or line.split(separator)]


def _complex_numbers_hold_spaces(text: str) -> bool:
    """Whether `1 -2j` is one number, as MATLAB and NumPy print it, or two, as in `1 1j -1 -1j`."""
    if not re.search(r"[\d.*][ijIJ]\b", text):
        return False
    text = plain(text)
    if re.search(rf"[\d.] {{1,9}}[+-] {{1,9}}{_IMAGINARY}", text):
        return True
    return not re.search(rf"(?:^|[\s\[]){_IMAGINARY}", text) and bool(re.search(rf"\+{_IMAGINARY}", text))


def _unbracketed(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The rows of `C = [1 2; 3 4];` or `array([[1, 2], [3, 4]])`; other text is left as it is."""
    code = [(number, line) for number, line in lines if not _COMMENT.match(line)]
    text = "\n".join(re.sub(r"[#%].*", "", line) for _, line in code)
    start = re.match(r"\s*(?:\w+\s*=\s*)?(?:[\w.]+\()?(\[\s*){1,9}(?=[-+.(\d])", text)
    if not start or re.match(r"[01 ]+\][,;\t ]+[-+.\d]", text[start.end() :]):
        return lines
    if text.count("[") != text.count("]"):
        raise InputError(f"A bracket is still open in row {code[-1][0]}, so the text may be cut off.")
    if start[0].count("[") > 2:
        raise InputError("A three-dimensional array can be pasted as JSON, but not in this printed form.")
    nested, end = start[0].count("[") == 2, text.rindex("]")
    if not re.fullmatch(r"(?:,\s*dtype=[\w.]+)?\)?;?\s*", text[end + 1 :]) or "=" in text[start.end() : end]:
        raise InputError(f"Only one plain matrix can be read, but row {code[-1][0]} holds more than that.")
    rows, line = [], start[0].count("\n")
    for piece in re.findall(r"[^\]]+" if nested else r"(?:\.\.\. *\n|[^;\n])+|\n", text[start.end() : end]):
        if cells := re.sub(r"\.\.\. *\n|\n", " ", piece).strip("[,; "):
            rows.append((code[line + piece.partition("[")[0].count("\n") * ("[" in piece)][0], cells))
        line += piece.count("\n")
    return rows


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
    labelled, bits = is_power_of_two(design.m), bit_labels(design.m)
    parts = [f"{part}{k + 1}" for k in range(len(points)) for part in ("re", "im")]
    rows: list[list[Any]] = [["user"] * by_user + ["index"] + ["bits"] * labelled + parts]
    check_cells(len(rows[0]) * (design.m * points.shape[2] + 1))
    for user, own in enumerate(points.T.copy().view(float).tolist(), 1):
        rows += [[user] * by_user + [m] + [bits[m]] * labelled + point for m, point in enumerate(own)]
    return rows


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
