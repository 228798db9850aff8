"""Blocks of numbers under headings: what the consoles of MATLAB, Octave and R show, a user or a part."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from core.files.cells import parse_number, without_inner_spaces
from core.files.contents import Contents
from core.files.decoding import plain
from core.files.formats.format import File, Format
from core.files.guards import check_cells, check_variables
from core.files.matrix import Array
from core.files.options import Account
from core.model.errors import InputError

_NAME = re.compile(r"([A-Za-z][\w.{}]{0,63}|\[\d+,\d+\]) ?(?:\(:, ?:, ?(\d{1,4})\))? ?=(?: ?\d+[×x][\w× ]+)?")
_USER = re.compile(
    r"[#%/=*\- ]{0,40}([a-z ]{0,30}(?:user|layer|codebook|cb|ue))[ _#]{0,3}(\d{1,4})[:,;=*\-\s]{0,80}", re.I
)
_PART = re.compile(r"[#%/=*\- ]{0,40}((?:re|im|real|imag|imaginary)(?: parts?)?)[:,;=*\-\s]{0,80}", re.I)
# MATLAB also shows "Columns 1 through 4" in Chinese, Japanese and Korean.
_COLUMNS = re.compile(
    r"(?:Columns? |(?=.*[列열])[^-+\d.]{0,4})(\d{1,6})(?:(?: through | and | to |[^-+\d.a-z]{1,6})(\d{1,6}))?"
    r"[^-+\d.a-z]{0,6}",
    re.IGNORECASE,
)
_FACTOR = re.compile(r"(\d{1,9}(?:\.\d{0,20})?(?:e[+-]?\d{1,3})?) {0,9}[*×]", re.IGNORECASE)
_SIZE = re.compile(r"\d+(?:[×x]\d+|-element) [A-Za-z].*")
_R_PLACE = re.compile(r"\[(\d{1,6})\] +")
_NUMERIC = re.compile(r"[-+(]? ?(?:\.?\d|Inf|NaN)")


@dataclass
class _Block:
    """A matrix, or a page of an array.

    Parameters
    ----------
    name, page, factor : what stands above it.
    pieces : the lists of rows into which the console splits a wide matrix.
    """

    name: str
    page: int = 1
    factor: float = 1.0
    pieces: list[list[list[complex]]] = field(default_factory=lambda: [[]])

    def matrix(self) -> Array:
        pieces = [np.array(piece) for piece in self.pieces if piece]
        if len({len(piece) for piece in pieces}) > 1:
            raise InputError(f"The groups of columns of {self.name} differ in length, so rows are missing.")
        with np.errstate(all="ignore"):
            return np.hstack(pieces) * self.factor


def _lines(text: str) -> list[tuple[int, str]]:
    check_cells(text.count("\n"))
    return [(n, line.strip()) for n, line in enumerate(plain(text).split("\n"), 1) if line.strip()]


def _numbers(line: str) -> list[complex | None]:
    text = without_inner_spaces(line.replace("\t", " "), True).strip(",; ")
    return [parse_number(word) for word in re.split(r"[\s;]+|,\s*(?=[-+(]|\d*\.|0\b)", text)]


def _recognises(file: File) -> bool:
    """Some heading has a row of numbers right below it, and no bracket makes the text a script."""
    lines = [line for _, line in _lines(file.start)[:2000] if not _SIZE.fullmatch(line)]
    if len(lines) > 1 and all(map(_R_PLACE.match, lines[1:])) and "[1]" in lines[0] + lines[1]:
        return len(_numbers(lines[-2])) > 2 or len(lines) == 2
    shown = [line for line in lines if not line.startswith((">>", "octave"))]
    if any(re.search(r"= *[\[{]|^\[(?!\d+,\d+\])", line) for line in shown):
        return False
    headings = [a for a, b in pairwise(lines) if _NUMERIC.match(b) and None not in _numbers(b)[:2]]
    console = any(kind.fullmatch(line) for line in headings for kind in (_NAME, _COLUMNS, _FACTOR))
    return console or any(sum(bool(kind.fullmatch(line)) for line in headings) > 1 for kind in (_USER, _PART))


def _read(file: File, account: Account) -> Contents:
    blocks, count, columns = [_Block("ans")], 0, None
    for number, line in _lines(file.text):
        block = blocks[-1]
        if name := _NAME.fullmatch(line):
            title = re.sub(r"\[(?:1,(\d+)|(\d+),1)\]", r"cell \1\2", name[1])
            blocks.append(_Block(title, int(name[2] or 1)))
            columns = None
        elif user := _USER.fullmatch(line):
            blocks.append(_Block(f"{user[1].strip()} {user[2]}"))
        elif part := _PART.fullmatch(line):
            blocks.append(_Block(part[1]))
        elif factor := _FACTOR.fullmatch(line):
            if any(block.pieces) and not columns:
                blocks.append(block := _Block(f"ans (line {number})"))
            block.factor = float(factor[1])
            account.record(f"Multiplied the numbers by the console's common factor, {block.factor:g}.")
        elif columns_here := _COLUMNS.fullmatch(line):
            columns, had = columns_here, sum(len(piece[0]) for piece in block.pieces if piece)
            if int(columns[1]) != had + 1:
                raise InputError(
                    f"Row {number} goes on with column {columns[1]}, but {had} columns precede it."
                )
            block.pieces.append([])
        elif place := _R_PLACE.match(line):
            block.pieces.append([_row(line[place.end() :], number, [], None)])
        elif _NUMERIC.match(line) and not _SIZE.fullmatch(line):
            width = int(columns[2] or columns[1]) - int(columns[1]) + 1 if columns else None
            block.pieces[-1].append(_row(line, number, block.pieces[-1], width))
            check_cells(count := count + len(block.pieces[-1][-1]))
        check_variables(len(blocks))
    return _contents([block for block in blocks if any(block.pieces)])


def _row(line: str, number: int, above: list[list[complex]], width: int | None) -> list[complex]:
    numbers = _numbers(line)
    row = [value for value in numbers if value is not None]
    if len(row) < len(numbers):
        raise InputError(f"Row {number} holds something that is not a number: {line!r:.60}.")
    if len(row) != (width := width or len(above[0] if above else row)):
        raise InputError(f"Row {number} has {len(row)} of {width} numbers, so the text may be cut off.")
    return row


def _contents(blocks: list[_Block]) -> Contents:
    """The pages of one name make one array; a name that is shown twice gives two."""
    contents, arrays = Contents(), list[tuple[str, list[Array]]]()
    for block in blocks:
        if block.page == 1:
            arrays.append((block.name, []))
        elif not arrays or (arrays[-1][0], len(arrays[-1][1]) + 1) != (block.name, block.page):
            raise InputError(f"The page before {block.name}(:,:,{block.page}) is missing.")
        arrays[-1][1].append(block.matrix())
    for name, pages in arrays:
        if len({page.shape for page in pages}) > 1:
            raise InputError(f"The pages of {name} differ in size, so the text may be cut off.")
        while name in contents.arrays:
            name += "'"
        contents.add(name, np.stack(pages, axis=2) if len(pages) > 1 else pages[0])
    return contents


CONSOLE = Format(name="console", title="MATLAB or Octave console", recognises=_recognises, read=_read)
