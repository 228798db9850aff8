"""Moves of single points, as the overview makes them and as an address holds them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from core.analysis.metrics import COINCIDE, pair_distances
from core.methods.recipes import parent_entry
from core.model.constellation import Constellation, unit_energy
from core.model.errors import InputError

EDITED = ", edited"

_NUMBER = r"(-?\d{1,6}(?:\.\d+)?(?:e-\d+)?)"


class Move(NamedTuple):
    """One coordinate in a new place.

    Parameters
    ----------
    point, dimension : its column and its row, counted from 0.
    place : its new value, at the scale at which the design had unit mean energy before any move.
    """

    point: int
    dimension: int
    place: complex


def moves_text(moves: Iterable[Move]) -> str:
    """Seven decimals keep a point that was put onto another within `COINCIDE` of it.

    >>> moves_text([Move(5, 0, 0.25 - 1j), Move(1, 1, 0j)])
    '5_0_0.25_-1.0~1_1_0.0_0.0'
    """
    return "~".join(f"{i}_{k}_{round(place.real, 7)}_{round(place.imag, 7)}" for i, k, place in moves)


def parse_moves(text: str, k: int, m: int) -> tuple[Move, ...]:
    """The moves that `moves_text` wrote, for a design of this size."""
    moves = []
    for part in text.split("~"):
        match = re.fullmatch(rf"(\d{{1,4}})_(\d{{1,4}})_{_NUMBER}_{_NUMBER}", part)
        if not match or int(match[1]) >= m or int(match[2]) >= k:
            raise InputError(f"A move must name one of {m} points, one of {k} dimensions, and a place.")
        moves.append(Move(int(match[1]), int(match[2]), complex(float(match[3]), float(match[4]))))
    return tuple(moves)


@lru_cache(maxsize=32)
def edited(design: Constellation, moves: tuple[Move, ...]) -> Constellation | None:
    """The design after the moves, at unit mean energy. If two points then coincide there is no design.

    >>> bpsk = Constellation([[1, -1]], "BPSK")
    >>> edited(bpsk, (Move(1, 0, 1j),)).name, edited(bpsk, (Move(1, 0, 1 + 0j),))
    ('BPSK, edited', None)
    """
    if not moves:
        return design
    points = design.unit.copy()
    for move in moves:
        points[move.dimension, move.point] = move.place
    if not points.any() or pair_distances(unit_energy(points)).euclidean.min() < COINCIDE:
        return None
    name = design.name.removesuffix(EDITED) + EDITED
    return Constellation(unit_energy(points), name, {"method": "edited", **parent_entry(design)})
