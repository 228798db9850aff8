"""Tables for LaTeX, needing no package."""

import math
from collections.abc import Sequence
from typing import Any

_GREEK = dict(
    zip(
        "αβγδεηθλμπσφ",
        ["alpha", "beta", "gamma", "delta", "epsilon", "eta", "theta", "lambda", "mu", "pi", "sigma", "phi"],
        strict=True,
    )
)
_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ these would be taken as its arguments
        **{sign: f"${sign}$" for sign in "<>|"},
        **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
        **dict.fromkeys(map(chr, [*range(32), 127]), " "),
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "×": r"$\times$",
        "−": "$-$",
        "≤": r"$\le$",
        "≥": r"$\ge$",
        "∞": r"$\infty$",
        "²": "$^2$",
        "₀": "$_0$",
    }
)


def tabular(header: Sequence[str], rows: Sequence[Sequence[Any]], comment: str = "") -> str:
    """Text to the left and numbers, to five digits, to the right; None is a dash."""
    align = "".join("l" if any(isinstance(row[c], str) for row in rows) else "r" for c in range(len(header)))
    lines = [
        *([f"% {_cell(comment)}"] if comment else []),
        f"\\begin{{tabular}}{{{align}}}",
        r"\hline",
        _line(header),
        r"\hline",
        *map(_line, rows),
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join(lines).encode(errors="replace").decode() + "\n"


def _line(cells: Sequence[Any]) -> str:
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(value: Any) -> str:
    if value is None:
        return "--"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, complex) and value.imag:
        return (
            f"${_real(value.real)} {'-' if value.imag < 0 else '+'} {_real(abs(value.imag))}\\,\\mathrm{{j}}$"
        )
    if isinstance(value, int):
        return f"${value}$"
    if isinstance(value, float | complex):
        return f"${_real(value.real)}$"
    return str(value).translate(_ESCAPES)


def _real(value: float) -> str:
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    digits, _, exponent = f"{value + 0.0:.5g}".partition("e")
    return f"{digits}\\times 10^{{{int(exponent)}}}" if exponent else digits
