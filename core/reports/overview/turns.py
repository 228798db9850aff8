"""How each design is turned in the overview, so that only real change moves when λ does."""

from functools import lru_cache

from core.model.constellation import Constellation
from core.studies.alignment import Alignment, align, unturned
from core.studies.lambda_curve import LambdaCurve
from core.studies.with_beko import EXAMPLE


@lru_cache(maxsize=32)
def _along(curve: LambdaCurve) -> dict[Constellation, Alignment]:
    """The default design is not turned, and each other is turned to its neighbour on the way to that one."""
    designs = [point.design for point in curve.points]
    first = min(range(len(designs)), key=lambda n: abs(curve.points[n].lam - EXAMPLE.lam))
    turns = {designs[first]: unturned(curve.k)}
    for n in (*range(first + 1, len(designs)), *range(first - 1, -1, -1)):
        neighbour = designs[n - 1 if n > first else n + 1]
        turns[designs[n]] = align(designs[n].unit, turns[neighbour](neighbour.unit))
    return turns


@lru_cache(maxsize=128)
def turn_of(design: Constellation, curve: LambdaCurve | None) -> Alignment:
    """A CCCP design off the curve is turned to the curve's design of the nearest λ. Others stay as saved."""
    lam = design.recipe.get("lambda")
    if curve is None or not isinstance(lam, int | float):
        return unturned(design.k)
    near = min(curve.points, key=lambda point: abs(point.lam - lam)).design
    turn = _along(curve)[near]
    return turn if near.points.tobytes() == design.points.tobytes() else align(design.unit, turn(near.unit))
