"""Counting errors inside the kernels."""

import numpy as np

from core.kernels.lanes import LANES, Rows, step
from core.model.constellation import IntArray

SYMBOL_ERRORS, SQUARED_ERRORS, FIRST_USER = 0, 1, 2
"""Places in a tally: wrong symbols, Σ (wrong bits in a frame)², then the wrong bits of each user."""


@step
def add_errors(tally: IntArray, sent: Rows, decided: Rows, first: int, last: int) -> None:
    """Add the errors of lanes `first` to `last` − 1; `sent` and `decided` are (users, LANES)."""
    for lane in range(max(first, 0), min(last, LANES)):
        in_frame = 0
        for user in range(len(sent)):
            wrong = np.int64(sent[user, lane] ^ decided[user, lane])
            if wrong:
                tally[SYMBOL_ERRORS] += 1
                while wrong:
                    wrong &= wrong - 1
                    tally[FIRST_USER + user] += 1
                    in_frame += 1
        if in_frame:
            tally[SQUARED_ERRORS] += in_frame * in_frame
