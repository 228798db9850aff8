"""Find the Eb/N0 at which something is reached, in the few evaluations that a good guess allows."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from core.model.constellation import FloatArray, IntArray

SEARCH_DB = (-40.0, 160.0)
_LONGEST_MOVE_DB = 20.0


def crossing_db(
    excess: Callable[[float], float], guess_db: float, slope: float, within_db: float = 1e-3
) -> float:
    """The value in dB at which a rising function is zero; infinite if it stays below zero up to 160 dB.

    It uses the secant rule from `guess_db` and a rough `slope`, and halves the bracket if a step leaves it.

    >>> round(crossing_db(lambda db: 10 ** (db / 10) - 2, 0.0, 1.0), 2)
    3.01
    """
    low, high = SEARCH_DB
    at = min(max(guess_db, low), high)
    value = excess(at)
    for _ in range(100):
        low, high = (at, high) if value < 0 else (low, at)
        move = min(max(-value / slope, -_LONGEST_MOVE_DB), _LONGEST_MOVE_DB)
        if high - low < within_db or (abs(move) < within_db and abs(value) < 0.01):
            break
        move = move if low < at + move < high else (low + high) / 2 - at
        at, before = at + move, value
        value = excess(at)
        slope = max((value - before) / move, 1e-3)
    return math.inf if at > SEARCH_DB[1] - 1 else min(max(at + move, low), high)


def crossings_db(
    excess: Callable[[IntArray, FloatArray], FloatArray], guesses_db: FloatArray, slope: float
) -> FloatArray:
    """`crossing_db` for many functions at once, to about 0.01 dB. `excess` takes their numbers first.

    >>> crossings_db(lambda which, db: 10 ** (db / 10) - 2 - which, np.zeros(2), 1.0).round(1)
    array([3. , 4.8])
    """
    at = np.clip(guesses_db, *SEARCH_DB)
    low, high, slopes = (np.full(len(at), value) for value in (*SEARCH_DB, slope))
    which, found = np.arange(len(at)), np.empty(len(at))
    values = excess(which, at)
    while len(which):
        low, high = np.where(values < 0, at, low), np.where(values < 0, high, at)
        after = at + np.clip(-values / slopes, -_LONGEST_MOVE_DB, _LONGEST_MOVE_DB)
        found[which] = np.clip(after, low, high)
        going = (high - low > 0.02) & (np.abs(after - at) > 0.03)
        after = np.where((low < after) & (after < high), after, (low + high) / 2)
        which, before, at, low, high, earlier = (a[going] for a in (which, at, after, low, high, values))
        values = excess(which, at)
        slopes = np.maximum((values - earlier) / (at - before), 1e-3)
    return np.where(found > SEARCH_DB[1] - 1, np.inf, found)


def rate_excess(share: Any, code_rate: float) -> Any:
    """A function of the share of the bits carried, which is 0 at `code_rate` and nearly linear in dB."""
    return np.log(np.log1p(-np.clip(share, 1e-9, 1 - 1e-9)) / math.log1p(-code_rate))
