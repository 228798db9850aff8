"""What the scripts that are written share."""

from core.files.about import ABOUT, about_text
from core.files.decoding import plain
from core.files.formats.scripts.limits import MAX_WRITTEN
from core.model.constellation import Codebook, Design
from core.model.errors import InputError

_LABELS = "The points stand in the order of their labels: the first carries the bits 0...0, the last 1...1."


def printable_name(design: Design) -> str:
    """The name in one line, for a string literal. The description in the last comment keeps it whole."""
    return "".join(sign if sign.isprintable() else " " for sign in plain(design.name[:200]))


def script(design: Design, suffix: str, mark: str, entry: str, lines: list[str]) -> bytes:
    """The `lines` between comments that say what the array's `entry` is, and one with the name and recipe."""
    if design.points.size > MAX_WRITTEN:
        raise InputError(f"A {suffix} file can hold at most {MAX_WRITTEN:,} coordinates; use .mat.")
    if isinstance(design, Codebook):
        size = (
            f"An SCMA codebook: J = {design.users} users on N = {design.resources} resources, M = {design.m}."
        )
        meaning = f"{entry} is what user j sends on resource n for codeword m."
    else:
        size = f"A constellation of M = {design.m} points in K = {design.k} complex dimensions."
        meaning = f"{entry} is coordinate k of point m."
    heading = [f"{mark} {line}" for line in (size, meaning, _LABELS)]
    return "\n".join([*heading, *lines, f"{mark} {ABOUT}: {about_text(design).strip()}", ""]).encode()


def literal(number: complex, unit: str) -> str:
    """A complex number with every digit.

    >>> literal(0.5 - 1e-9j, "i")
    '0.5-1e-09i'
    """
    return f"{number.real!r}{number.imag:+}{unit}"
