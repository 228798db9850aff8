"""Points given as magnitudes and angles."""

import numpy as np

from core.files.header import angle_unit, is_in_decibels
from core.files.matrix import Array, join_parts, offset
from core.files.options import Account
from core.files.questions import ask
from core.model.errors import InputError

_RADIANS = {"degrees": np.pi / 180, "radians": 1.0, "pi": np.pi}
_TITLES = {"degrees": "degrees", "radians": "radians", "pi": "multiples of π"}


def from_polar(sizes: Array, angles: Array, account: Account, names: tuple[str, str] = ("", "")) -> Array:
    """r·exp(jθ). The unit of θ is the one asked for, or stated in `names`, or the only one that fits."""
    unit = account.asked.angles or angle_unit(names[1]) or _unit_that_fits(angles)
    account.record(angles=unit)
    if unit == "none":
        return join_parts(sizes, angles)
    if is_in_decibels(names[0]):
        account.record("Took the magnitudes as decibels.")
        with np.errstate(over="ignore"):
            sizes = np.minimum(10 ** (sizes / 20), np.finfo(float).max)
    if (sizes < 0).any():
        raise InputError(f"A magnitude cannot be negative, but one is {sizes.min():g}.")
    account.record(f"Converted magnitudes and angles in {_TITLES[unit]} to Re and Im.")
    return _turned(sizes, angles, unit)


def _turned(sizes: Array, angles: Array, unit: str) -> Array:
    """Right angles come out exact, so that coordinates which coincide are seen to."""
    with np.errstate(invalid="ignore"):
        turn = np.exp(1j * _RADIANS[unit] * angles)
    return sizes * join_parts(*(np.where(abs(part) < 1e-15, 0, part) for part in (turn.real, turn.imag)))


def _unit_that_fits(angles: Array) -> str:
    """Points go round the circle, so their largest angle lies between a third of a turn and a whole one."""
    largest, whole = np.abs(angles).max(), (angles == np.round(angles)).all()
    if 60 <= largest <= 720:
        return "degrees"
    if 2 < largest <= 2 * np.pi + 1e-3 and not whole:
        return "radians"
    raise ask("The file does not give the unit of its angles", "angles", "Which is it?", *_RADIANS)


def join_pairs(first: Array, second: Array, account: Account) -> Array:
    """Re and Im, unless the points sum to zero only when taken as magnitudes and angles."""
    if account.asked.angles:
        return from_polar(first, second, account)
    points = join_parts(first, second)
    if len(points) >= 4 and (first > 0).all():
        units = [unit for unit in ("degrees", "radians") if offset(_turned(first, second, unit)) < 1e-3]
        if units:
            cause = "The pairs of numbers may be magnitudes and angles, since every first one is positive"
            raise ask(cause, "angles", "What are they?", *units, "none")
    return points
