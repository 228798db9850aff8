"""AFF3CT's files.

A codebook (.cb) has a header `J N M`, then for each user N rows of M `re im` pairs. A constellation (.mod)
has a line `re im` for each point, or just `re`.
"""

import math
import re
from collections import Counter
from itertools import chain, islice

import numpy as np

from core.files.cells import decimal_mark, parse_number
from core.files.decoding import plain
from core.files.formats.format import File, Format
from core.files.guards import check_cells
from core.files.options import Account
from core.model.constellation import Codebook, Constellation, Design
from core.model.errors import InputError, check_whole
from core.model.limits import MAX_K, MAX_M

_ONE_USER = "# A codebook of one user"
_HEADER = re.compile(r"\d{1,9} \d{1,9} \d{1,9}( |$)")


def _lines(text: str) -> list[tuple[int, list[str]]]:
    """The numbered lines from the header on, without comments."""
    check_cells(text.count("\n"))
    lines: list[tuple[int, list[str]]] = []
    count = 0
    for number, line in enumerate(plain(text).split("\n"), 1):
        words = re.split("[#%]|//", line, maxsplit=1)[0].replace(";", " ").split()
        check_cells(count := count + len(words))
        if words and (lines or parse_number(words[0]) is not None):
            lines.append((number, words))
    return lines


def _recognises(file: File) -> bool:
    """Text under another name must have this format's header, above rows that fit it."""
    if file.suffix == ".cb" and re.match(r"[^\[{]*\d", file.start):
        return True
    lines = _lines(file.start)[:2]
    if len(lines) < 2 or not _HEADER.fullmatch(" ".join(lines[0][1])):
        return False
    return len(lines[1][1]) == 2 * int(lines[0][1][2])


def _reals(cells: list[tuple[int, str]], account: Account) -> list[float]:
    mark, values = decimal_mark((word for _, word in cells), account), []
    for number, word in cells:
        if not isinstance(value := parse_number(word, mark), float) or not math.isfinite(value):
            raise InputError(f"Row {number} holds {word!r:.40}, which is not a finite real number.")
        values.append(value)
    return values


def _is_mod(file: File) -> bool:
    """Anything else under this suffix is read as the table that it is."""
    lines = _lines(file.start) if file.suffix == ".mod" else []
    real = all(isinstance(parse_number(word), float) for _, words in lines for word in words)
    return real and {len(words) for _, words in lines} in ({1}, {2})


def _read_mod(file: File, account: Account) -> Design:
    lines = _lines(file.text)
    for number, words in lines:
        if len(words) != min(len(lines[0][1]), 2):
            raise InputError(f"Each row of a .mod file holds Re and Im, or only Re, unlike row {number}.")
    values = np.array(_reals([(number, word) for number, words in lines for word in words], account))
    return Constellation((values.view(complex) if len(values) > len(lines) else values)[None], file.name)


def _read(file: File, account: Account) -> Design:
    lines = _lines(file.text)
    first = " ".join(islice(chain.from_iterable(words for _, words in lines), 3))
    if not _HEADER.fullmatch(first):
        raise InputError(f"A .cb file starts with three whole numbers, J N M, not with {first!r:.40}.")
    users, resources, m = map(int, first.split())
    check_whole("The number of users J", users, 1, MAX_M)
    check_whole("The number of resources N", resources, 1, MAX_K)
    check_whole("The number of points M", m, 2, MAX_M)
    cells = [(number, word) for number, words in lines for word in words][3:]
    values = _reals(cells, account)
    lengths = Counter(number for number, _ in cells)
    if len(set(lengths.values())) > 1 and len(lengths) == users * resources:  # else AFF3CT ignores line ends
        row = next(number for number, length in lengths.items() if length != 2 * m)
        raise InputError(f"Row {row} has {lengths[row]} numbers, but M = {m} needs {2 * m} in each row.")
    if len(values) != 2 * users * resources * m:
        raise InputError(
            f"The header {first} calls for {2 * users * resources * m:,} numbers, "
            f"but there are {len(values):,} when the file ends in row {lines[-1][0]}."
        )
    points = np.array(values, float).view(complex).reshape(users, resources, m).transpose(1, 2, 0)
    if users == 1 and _ONE_USER not in file.text:
        return Constellation(points[:, :, 0], file.name)
    return Codebook(points, file.name)


def _write(design: Design) -> bytes:
    """A constellation is written as one user; a last line marks a true codebook of one."""
    points = design.points if isinstance(design, Codebook) else design.points[:, :, None]
    resources, m, users = points.shape
    check_cells(2 * points.size + 3)
    rows = np.ascontiguousarray(points.transpose(2, 0, 1)).view(float).reshape(-1, 2 * m)
    lines = [f"{users} {resources} {m}", *(" ".join(map(repr, row)) for row in rows.tolist())]
    if isinstance(design, Codebook) and users == 1:
        lines.append(_ONE_USER)
    return ("\n".join(lines) + "\n").encode()


CB = Format(
    name="cb", title="AFF3CT codebook", suffix=".cb", recognises=_recognises, read=_read, write=_write
)
MOD = Format(name="mod", title="AFF3CT constellation", suffix=".mod", recognises=_is_mod, read=_read_mod)
