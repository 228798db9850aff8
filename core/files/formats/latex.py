"""A design as a table for LaTeX, and text that LaTeX prints as it is. Neither needs a package."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from core.files.formats.format import Format
from core.model.constellation import Codebook, Design, bit_labels, is_power_of_two

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        [
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "iota",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "pi",
            "rho",
            "sigma",
            "tau",
            "upsilon",
            "phi",
            "chi",
            "psi",
            "omega",
            "Gamma",
            "Delta",
            "Theta",
            "Lambda",
            "Xi",
            "Pi",
            "Sigma",
            "Phi",
            "Psi",
            "Omega",
        ],
        strict=True,
    )
)
_SIGNS = {
    "×": "times",
    "≤": "le",
    "≥": "ge",
    "∞": "infty",
    "±": "pm",
    "‖": "|",
    "↓": "downarrow",
    "·": "cdot",
}
_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*`"},  # these could be taken as arguments, or join into other signs
    **{sign: f"${sign}$" for sign in "<>|"},
    **{sign: f"$\\{name}$" for sign, name in (_GREEK | _SIGNS).items()},
    **{sign: f"$^{{{plain}}}$" for sign, plain in zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", strict=True)},
    **dict.fromkeys(map(chr, [*range(32), *range(127, 161)]), " "),
    **{"“": "``", "”": "''", "‘": "`", "’": "'", "–": "--", "—": "---", "…": r"\dots{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "−": "$-$",
    "₀": "$_0$",
}
_ACCENTED = re.compile("[a-zA-Z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]|[ßæÆøØœŒłŁ]")


def escaped(text: str) -> str:
    r"""Text that LaTeX prints as it is. pdfLaTeX gives the number of a sign that its fonts lack.

    >>> print(escaped(r"50%_a&b\input λ"))
    50\%\_a\&b\textbackslash{}input $\lambda$
    """

    def sign_of(sign: str) -> str:
        if sign in _ESCAPES or sign.isascii():
            return _ESCAPES.get(sign, sign)
        if (parts := unicodedata.normalize("NFD", sign)) and _ACCENTED.fullmatch(parts) and ord(sign) < 0x17F:
            return sign
        kept = sign if sign.isprintable() else ""
        return rf"{{\ifdefined\Umathchar{{}}{kept}\else[U+{ord(sign):04X}]\fi}}"

    return "".join(map(sign_of, unicodedata.normalize("NFC", text))).replace("}$$^{", "")


def _line(cells: Sequence[Any]) -> str:
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(value: str | int | complex) -> str:
    """Numbers have five digits."""
    if isinstance(value, str):
        return escaped(value)
    if value.imag:
        return (
            f"${_real(value.real)} {'-' if value.imag < 0 else '+'} {_real(abs(value.imag))}\\,\\mathrm{{j}}$"
        )
    return f"${_real(value.real)}$"


def _real(value: float) -> str:
    digits, _, exponent = f"{value + 0.0:.5g}".partition("e")
    return f"{digits}\\times 10^{{{int(exponent)}}}" if exponent else digits


def _write(design: Design) -> bytes:
    by_user = isinstance(design, Codebook)
    points = design.points if by_user else design.points[:, :, None]
    labels = [bits or str(m) for m, bits in enumerate(bit_labels(design.m))]
    header = ["User", "Bits" if is_power_of_two(design.m) else "Point"]
    header += [f"{'Resource' if by_user else 'Dimension'} {k + 1}" for k in range(len(points))]
    rows: list[list[Any]] = [
        [user, label, *point]
        for user, own in enumerate(points.T.tolist(), 1)
        for label, point in zip(labels, own, strict=True)
    ]
    first = 0 if by_user else 1
    heading, *body = (_line(row[first:]) for row in (header, *rows))
    start = [f"% {escaped(design.name)}", f"\\begin{{tabular}}{{{'rl'[first:]}{'r' * len(points)}}}"]
    lines = [*start, r"\hline", heading, r"\hline", *body, r"\hline", r"\end{tabular}", ""]
    return "\n".join(lines).encode(errors="replace")


TEX = Format(name="latex", title="LaTeX table", suffix=".tex", mime="text/x-tex", write=_write)
