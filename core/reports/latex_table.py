"""A table of results for LaTeX. It needs no package, and fits the columns of IEEEtran."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from core.files.formats.latex import escaped
from core.reports.paper import WIDTHS, width_of, wrapped

_PADDING = 6.0
_NARROWEST_TEXT = 58.0
_SHORT = {
    "ebn0_db": "Eb/N0 (dB)",
    r"^(b|bl|s)er$": lambda match: match[0].upper(),
    r"(, |_| in )d[bB]$": " (dB)",
    r" needed| for (a )?(BER|BLER) (of )?\S+| fading": "",
    r"[Bb]its per dimension": "Bits/dim.",
    "Diversity": "Div.",
    "Margin": "±",
    "Smallest element-wise distance": "Min. elem. dist.",
    "below its upper bound": "gap",
    "Pairs at the": "Pairs at",
    r"(?<=[a-z])_(?=[a-z])": " ",
}
# Columns give way from the right: first those that match neither of these, then those of the second.
_KEPT = (
    re.compile(r"Eb/N0|ebn0|[Gg]ain|^(K|M|λ|[Dd]esign|Method|Link|Channel|ber|bler)$"),
    re.compile(r"Spread|Margin|±|Basis|PAPR|^M[EP]D$"),
)


@dataclass(frozen=True)
class _Column:
    """One column, ready to set.

    Parameters
    ----------
    name : its full heading.
    heading : the lines of its short heading.
    cells : each as LaTeX.
    width : what it takes on one line, in points.
    text : whether it holds words, which may wrap.
    """

    name: str
    heading: list[str]
    cells: list[str]
    width: float
    text: bool

    @property
    def least(self) -> float:
        return (
            min(self.width, max(_NARROWEST_TEXT, *map(width_of, self.heading))) if self.text else self.width
        )


def number_form(name: str, values: Sequence[float]) -> str:
    """One format for a whole column, so that its digits are even."""
    sizes = [abs(value) for value in values if value and math.isfinite(value)]
    in_db = re.search(r"dB|_db", name)
    if not in_db and (re.search(r"(?i)^(ber|bler|ser|ci)(\b|_)", name) or min(sizes, default=1) < 1e-3):
        return ".1e"
    exact = next((n for n in range(3) if all(abs(round(size, n) - size) < 1e-12 for size in sizes)), None)
    if in_db and not name.startswith("ebn0"):
        return ".2f"
    if exact is not None:
        return f".{exact}f"
    return ".2f" if in_db or max(sizes) >= 10 else ".3f" if min(sizes) >= 0.1 else ".4f"


def _number(value: float, form: str) -> tuple[str, str]:
    """As LaTeX, and as text of about the same width."""
    if math.isinf(value):
        return ("$\\infty$", "∞") if value > 0 else ("$-\\infty$", "−∞")
    digits, _, exponent = format(value, form if value or "f" in form else ".0f").partition("e")
    digits = digits.lstrip("-") if not float(digits) else digits
    if exponent:
        return f"${digits}{{\\times}}10^{{{int(exponent)}}}$", f"{digits}×10{int(exponent)}".replace("-", "−")
    return f"${digits}$", digits.replace("-", "−")


def _breakable(text: str) -> str:
    """A long word may break after every few letters."""
    words = (
        re.findall(".{1,4}", word) if width_of(word) > _NARROWEST_TEXT - 4 else [word]
        for word in text.split()
    )
    return " ".join(r"\allowbreak{}".join(map(escaped, pieces)) for pieces in words)


def _heading(text: str) -> str:
    return escaped(text).replace("Eb/N0", "$E_b/N_0$")


def _column(name: str, values: Sequence[Any]) -> _Column:
    known = [value for value in values if value is not None]
    text = any(isinstance(value, bool) or not isinstance(value, int | float) for value in known)
    form = "" if text else number_form(name, known)
    pairs = []
    for value in values:
        words = (
            "--" if value is None else ("yes" if value else "no") if isinstance(value, bool) else str(value)
        )
        pairs.append((_breakable(words), words) if text or value is None else _number(value, form))
    short = name
    for pattern, replacement in _SHORT.items():
        short = re.sub(pattern, replacement, short)  # type: ignore[call-overload]
    short = short[:1].upper() + short[1:] if short.isascii() else short
    width = max(
        [width_of(words) for _, words in pairs] + [width_of(word) for word in short.split()], default=0
    )
    while len(heading := wrapped(short, width)) > 3:
        width += 4
    return _Column(name, heading or [""], [cell for cell, _ in pairs], width, text)


def _needed(columns: Sequence[_Column]) -> float:
    return sum(column.least + _PADDING for column in columns) - _PADDING


def _rank(name: str) -> int:
    return next((rank for rank, form in enumerate(_KEPT) if form.search(name)), len(_KEPT))


def shared_values(rows: Sequence[Sequence[Any]]) -> dict[str, Any]:
    """The columns, other than results, in which every row has the same value. A note can give them once."""
    header, *body = rows
    return {
        name: body[0][n]
        for n, name in enumerate(header)
        if len(body) > 1
        and len({row[n] for row in body}) == 1
        and not re.search(r"dB|_db|^(ber|bler)$", name)
    }


def fitting_columns(rows: Sequence[Sequence[Any]], width: int = 1) -> list[str]:
    """The headings of as many columns as fit, with the names, the Eb/N0 and the gains before all else."""
    shared = shared_values(rows)
    columns = [_column(name, values) for name, *values in zip(*rows, strict=True) if name not in shared]
    columns = [column for column in columns if set(column.cells) - {"--", ""} or not column.cells]
    while len(columns) > 1 and _needed(columns) > WIDTHS[width]:
        columns.remove(max(reversed(columns[1:]), key=lambda column: _rank(column.name)))
    return [column.name for column in columns] or list(rows[0][:1])


def page_columns_needed(rows: Sequence[Sequence[Any]]) -> int | None:
    """Whether a table needs 1 or 2 columns of the page; None if it fits neither."""
    needed = _needed([_column(name, values) for name, *values in zip(*rows, strict=True)])
    return next((width for width, points in WIDTHS.items() if needed <= points), None)


def latex_table(rows: Sequence[Sequence[Any]], width: int = 1, note: str = "") -> str:
    """A `tabular` of the headings and rows, with `note` beneath it. Text wraps where room is short."""
    columns = [_column(name, values) for name, *values in zip(*rows, strict=True)]
    spare = max(0.0, WIDTHS[max(width, page_columns_needed(rows) or 2)] - _needed(columns))
    wanted = sum(column.width - column.least for column in columns)
    share = min(1.0, spare / wanted) if wanted else 1.0
    widths = [column.least + share * (column.width - column.least) for column in columns]
    wraps = [room < column.width for room, column in zip(widths, columns, strict=True)]
    kinds = [
        f"p{{{room:.1f}pt}}" if wrap else "l" if column.text else "r"
        for room, wrap, column in zip(widths, wraps, columns, strict=True)
    ]

    def heading(column: _Column) -> str:
        lines = r"\\".join(map(_heading, column.heading))
        side = "l" if column.text else "r"
        return (
            rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{lines}\end{{tabular}}"
            if len(column.heading) > 1
            else lines
        )

    def line(cells: Sequence[str]) -> str:
        cells = [rf"\raggedright {cell}" if wrap else cell for cell, wrap in zip(cells, wraps, strict=True)]
        return " & ".join(cells) + (r" \tabularnewline" if wraps[-1] else r" \\")

    total = sum(widths) + _PADDING * (len(columns) - 1)
    across = rf"\multicolumn{{{len(columns)}}}{{@{{}}p{{{max(total - 8, 100):.0f}pt}}@{{}}}}"
    under = rf"{across}{{\raggedright {_breakable(note)}}}".replace("Eb/N0", "$E_b/N_0$")
    return "\n".join(
        [
            r"\begingroup\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.15}%",
            rf"\begin{{tabular}}{{@{{}}{''.join(kinds)}@{{}}}}",
            r"\hline",
            line([heading(column) for column in columns]),
            r"\hline",
            *map(line, zip(*(column.cells for column in columns), strict=True)),
            r"\hline",
            *([under] if note else []),
            r"\end{tabular}\endgroup",
            "",
        ]
    )
