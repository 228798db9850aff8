"""What the scripts that are written share."""

from core.files.about import ABOUT, about_text
from core.files.decoding import plain
from core.model.constellation import Codebook, Design


def printable_name(design: Design) -> str:
    """The name in one line, for a string literal. The description in the last comment keeps it whole."""
    return "".join(sign if sign.isprintable() else " " for sign in plain(design.name[:200]))


def heading(design: Design, mark: str, layout: str) -> list[str]:
    """Comments that say what the array is; `layout` names its entry with the letters n, k, m and j."""
    if isinstance(design, Codebook):
        size = (
            f"An SCMA codebook: J = {design.users} users on N = {design.resources} resources, M = {design.m}."
        )
        meaning = f"{layout} is what user j sends on resource n for codeword m."
    else:
        size = f"A constellation of M = {design.m} points in K = {design.k} complex dimensions."
        meaning = f"{layout} is coordinate k of point m."
    labels = (
        "The points stand in the order of their labels: the first carries the bits 0...0, the last 1...1."
    )
    return [f"{mark} {line}" for line in (size, meaning, labels)]


def description(design: Design, mark: str) -> str:
    """The name and recipe as one line of ASCII, which no language takes for more than a comment."""
    return f"{mark} {ABOUT}: {about_text(design).strip()}"


def literal(number: complex, unit: str) -> str:
    """A complex number with every digit.

    >>> literal(0.5 - 1e-9j, "i")
    '0.5-1e-09i'
    """
    return f"{number.real!r}{number.imag:+}{unit}"
