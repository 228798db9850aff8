"""How the best constellation changes as the line of sight grows, from Rayleigh fading to AWGN."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.channels.families import RICE_FACTORS
from core.studies.gains import TIE_DB

Curves = Mapping[str, Sequence[float]]
"""By design's name, the Eb/N0 in dB that it needs at each of `RICE_FACTORS`. A tie goes to the first."""


class Lead(NamedTuple):
    """A stretch over which one design is the best.

    Parameters
    ----------
    start : where it begins, as an index into `RICE_FACTORS` that may lie between two of them.
    name : the design's name.
    """

    start: float
    name: str


def leads(curves: Curves) -> list[Lead]:
    """The fewest designs, in turn, that stay level with the best as the Rice factor grows."""
    names, values = list(curves), np.minimum([*curves.values()], 1e3)
    level = values < values.min(axis=0) + TIE_DB
    place, turns = 0, []
    while place < len(RICE_FACTORS):
        lengths = np.cumprod(level[:, place:], axis=1).sum(axis=1)
        turns.append((place, int(lengths.argmax())))
        place += int(lengths.max())
    found = [Lead(0.0, names[turns[0][1]])]
    for (_, old), (place, new) in pairwise(turns):
        ahead = values[old] - values[new]  # positive where the new design is better
        while place > found[-1].start + 1 and ahead[place - 1] > 0:
            place -= 1
        share = np.clip(ahead[place] / max(ahead[place] - ahead[place - 1], 1e-9), 0, 1)
        found.append(Lead(max(place - float(share), found[-1].start), names[new]))
    return found


def crossings(curves: Curves) -> str:
    """At which Rice factors the best design changes."""
    (_, best), *later = leads(curves)
    if not later:
        text, choice = f"No design is clearly better than “{best}” at any Rice factor.", next(iter(curves))
        gap = max(ours - theirs for ours, theirs in zip(curves[choice], curves[best], strict=True))
        behind = choice != best and math.isfinite(gap)
        return f"{text} “{choice}” needs at most {gap:.2f} dB more." if behind else text
    parts, finite = [f"“{best}” is best in Rayleigh fading"], RICE_FACTORS[:-1]
    for start, name in later:
        factor = math.expm1(np.interp(start, range(len(finite)), np.log1p(finite)))
        where = f"from a Rice factor of about {float(f'{factor:.2g}'):g}"
        parts.append(f"“{name}” {'near AWGN' if start > len(finite) - 1 else where}")
    return f"{', '.join(parts[:-1])}, and {parts[-1]}. Rings mark these changes."
