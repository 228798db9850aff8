"""The names of built-in designs: NAME-KxM for a constellation, scma-GOAL-GRAPH-M for a codebook."""

import re

from core.model.errors import InputError


def sized_name(name: str, k: int, m: int) -> str:
    """The text that `parse_sized_name` reads."""
    return f"{name}-{k}x{m}"


def parse_sized_name(text: str, example: str = "mpd-2x16") -> tuple[str, int, int]:
    """(NAME in lower case, K, M) from NAME-KxM. The error for any other text shows `example`.

    >>> parse_sized_name("Star-QAM-2X4")
    ('star-qam', 2, 4)
    """
    match = re.fullmatch(r"(.+)-([0-9]{1,9})[x×]([0-9]{1,9})", text.strip().lower())
    if not match:
        raise InputError(f"A built-in design is named NAME-KxM, such as {example}, not {text!r}.")
    return match[1], int(match[2]), int(match[3])


def codebook_name(goal: str, graph: str, m: int) -> str:
    """The text that `parse_codebook_name` reads."""
    return f"scma-{goal}-{graph}-{m}"


def parse_codebook_name(text: str) -> tuple[str, str, int] | None:
    """(GOAL, GRAPH, M) from scma-GOAL-GRAPH-M, and None for any other text.

    >>> parse_codebook_name("scma-med-4x6-8")
    ('med', '4x6', 8)
    """
    match = re.fullmatch(
        r"scma-([a-z0-9-]+)-([0-9]+x[0-9]+)-([0-9]{1,9})", text.strip().lower().replace("×", "x")
    )
    return (match[1], match[2], int(match[3])) if match else None
