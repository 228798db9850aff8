"""Find the Eb/N0 at which something is reached, in the few evaluations that a good guess allows."""

import math
from collections.abc import Callable

_SEARCH_DB = (-40.0, 160.0)
_LONGEST_MOVE_DB = 20.0


def crossing_db(
    excess: Callable[[float], float], guess_db: float, slope: float, within_db: float = 1e-3
) -> float:
    """The value in dB at which a rising function is zero; infinite if it stays below zero up to 160 dB.

    It uses the secant rule from `guess_db` and a rough `slope`, and halves the bracket if a step leaves it.

    >>> round(crossing_db(lambda db: 10 ** (db / 10) - 2, 0.0, 1.0), 2)
    3.01
    """
    low, high = _SEARCH_DB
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
    return math.inf if at > _SEARCH_DB[1] - 1 else min(max(at + move, low), high)
