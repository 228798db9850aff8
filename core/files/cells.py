"""The cells of a table, and the numbers that people write in them."""

import cmath
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from core.files.options import Account
from core.files.questions import ask

Cell = str | complex

_REAL = r"(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|nan|inf)"
_COMPLEX = re.compile(
    rf"(?:(?P<real>[+-]?{_REAL}) *(?=[+-]))?(?P<sign>[+-] *-|[+-]?) *"
    rf"(?:(?P<before>{_REAL}) *\*? *(?:im|1?[ij])|1?[ij] *\*? *(?P<after>-?{_REAL}|\(-?{_REAL}\))|[ij])"
)
_SIZE = r"(?:[\d.,]{1,40}(?:[eE][+-]?\d{1,4})?)"
IMAGINARY = rf"(?:{_SIZE}\*?(?:[ijIJ]|im)\b|1?[ijIJ]\*?\(?-?{_SIZE})"
_SPACED = re.compile(
    rf"(?<=[\d.]) {{0,30}}([+-]) {{1,9}}(-?) ?"
    rf"(1?[ijIJ] ?\* ?\(?-?{_SIZE}|{_SIZE} ?\* ?1?[ijIJ]\b|{IMAGINARY}|{_SIZE} [ijIJ]\b"
    rf"|[ijIJ] {_SIZE}(?![\d.,]| [+-] )|[ijIJ]\b)"
)
LOOSE_SIGN = re.compile(rf"(?<=[\d.]) {{1,30}}(?=[+-]-?{IMAGINARY})")
"""The space in `2 +3i`, which MATLAB takes for two numbers and NumPy prints within one."""
_NUMERIC_START = re.compile(r"[(+\- ]*(?:[.,]?\d(?!.*[^\W\d]{3})|(?:nan|inf|infinity)$)", re.IGNORECASE)
_OTHER = {".": ",", ",": "."}
_GROUPS = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[{_OTHER[mark]}]\d+)?") for mark in ".,"
}
_LONGEST = 120


@dataclass(frozen=True, slots=True)
class Row:
    """One row of a text table or a sheet.

    Parameters
    ----------
    number : its place from 1, as the user's editor counts.
    cells : its text and numbers.
    comment : whether it is a comment, which can be a header but never data.
    """

    number: int
    cells: list[Cell]
    comment: bool = False

    @property
    def extent(self) -> int:
        """The number of cells up to the last that holds anything."""
        count = len(self.cells)
        while count and self.cells[count - 1] == "":
            count -= 1
        return count


def parse_number(cell: Cell, mark: str = ".", grouped: bool = False) -> float | complex | None:
    """A real or complex number with the decimal `mark`; None for anything else.

    The other mark may separate thousands where the cell has both, or if `grouped`.

    >>> [parse_number(text) for text in ("1+2i", "(1 - 2j)", "-j", "1D-1", "1,234.5", "1,234", "1_0")]
    [(1+2j), (1-2j), -1j, 0.1, 1234.5, None, None]
    """
    if not isinstance(cell, str):
        return cell
    if not cell or len(cell) > _LONGEST or "_" in cell:
        return None
    other = _OTHER[mark]
    if other in cell:
        if not ((grouped or mark in cell) and _GROUPS[other].fullmatch(cell)):
            return None
        cell = cell.replace(other, "")
    cell = cell.replace(mark, ".")
    try:
        return float(cell)
    except ValueError:
        return _unusual_number(cell)


def _unusual_number(cell: str) -> float | complex | None:
    text = re.sub(r"(?<=[\d.])d(?=[+-]?\d)", "e", cell.lower().removeprefix("'"))
    if wrapped := re.fullmatch(r'\((.*[ij].*)\)|="(.*)"', text):  # (0.5) may be an accountant's −0.5
        text = (wrapped[1] or wrapped[2] or "").strip()
    if re.fullmatch(rf"[+-]? ?{_REAL}|0b[01]+", text):
        return float(text.removeprefix("0b").replace(" ", ""))
    if polar := re.fullmatch(rf"({_REAL}) ?∠ ?([+-]?\d+\.?\d*) ?°", text):
        return cmath.rect(float(polar[1]), math.radians(float(polar[2])))
    if re.fullmatch(r"0x[0-9a-f]{1,4}", text):
        return float(int(text, 16))
    if not (match := _COMPLEX.fullmatch(text)):
        return None
    size = float(match["before"] or (match["after"] or "1").strip("()"))
    return complex(float(match["real"] or 0), -size if match["sign"].count("-") == 1 else size)


def without_inner_spaces(text: str, loose: bool) -> str:
    """Close up each complex number, so that spaces separate numbers; `2 +3i` too, if `loose`.

    >>> without_inner_spaces("1 + 2i  3 - j4  5 + -6i  7 +8i", False)
    '1+2i  3-j4  5+-6i  7 +8i'
    """
    if not re.search("[ijIJ]", text):
        return text
    text = _SPACED.sub(lambda match: match[0].replace(" ", ""), text)
    return LOOSE_SIGN.sub("", text) if loose else text


def looks_numeric(cell: Cell) -> bool:
    """True for numbers and for mistyped ones, which must be reported, not skipped like a title."""
    if not isinstance(cell, str):
        return True
    cell = cell[: _LONGEST + 1]
    if _NUMERIC_START.match(cell):
        return True
    return not re.fullmatch(r"[ijIJ] ?\d*", cell) and parse_number(cell) is not None  # I1 heads a column


def decimal_mark(cells: Iterable[Cell], account: Account) -> str:
    """The mark that most cells use; the others are then reported as mistakes."""
    chosen = account.asked.decimal
    if chosen is None:
        texts = [cell for cell in cells if isinstance(cell, str)]
        points = [text for text in texts if text.rfind(".") > text.rfind(",") and _NUMERIC_START.match(text)]
        commas = [text for text in texts if text.rfind(",") > text.rfind(".") and _NUMERIC_START.match(text)]
        chosen, mark, marked = ("comma", ",", commas) if len(commas) > len(points) else ("point", ".", points)
        thousands = marked and all(map(_GROUPS[mark].fullmatch, marked))
        if thousands and any(re.fullmatch(r"-?(?![01]+$)[1-9]\d\d", text) for text in texts):
            cause = f"The {chosen} in {marked[0]} may be a decimal mark or separate thousands"
            raise ask(cause, "decimal", "Which is the decimal mark?")
        if chosen == "comma":
            account.record("Read commas as decimal marks.")
    account.record(decimal=chosen)
    return "," if chosen == "comma" else "."
