"""The fast encoder: each column of parity bits is a sum of cyclic shifts of earlier columns.

The first column of parity bits appears in three of the four core rows, twice with the same shift, and every
other core column appears twice without a shift. So the sum of the core rows gives that first column. After
it, each row holds one unknown column, its last, with no shift.
"""

from functools import lru_cache

import numpy as np

from core.kernels.lanes import kernel
from core.links.code.layout import CORE_ROWS, Bits, Layout
from core.model.constellation import IntArray


@lru_cache(maxsize=16)
def _additions(code: Layout) -> IntArray:
    """(additions, 3): the column that is added to, the column that is added, and its shift, in order."""
    first, core = code.information_columns, code.rows[:CORE_ROWS]
    columns, shifts = map(np.concatenate, zip(*core, strict=True))
    unpaired = np.bitwise_xor.reduce(shifts[columns == first])
    additions = [(first, c, s - unpaired) for c, s in zip(columns, shifts, strict=True) if c < first]
    for columns, shifts in core[:-1] + code.rows[CORE_ROWS:]:
        additions += [(columns[-1], c, s) for c, s in zip(columns[:-1], shifts[:-1], strict=True)]
    table = np.array(additions, dtype=np.int64)
    table[:, 2] %= code.lifting
    return table


@kernel
def _add_columns(columns: Bits, additions: IntArray, blocks: int) -> None:
    width = np.uint64(columns.shape[1])  # unsigned indices let the loops become vector instructions
    for number in range(len(additions)):
        target, source = columns[additions[number, 0]], columns[additions[number, 1]]
        shift = np.uint64(additions[number, 2] * blocks)
        for place in range(width - shift):
            target[place] ^= source[place + shift]
        for place in range(shift):
            target[width - shift + place] ^= source[place]


def codewords(code: Layout, information: Bits, whole: bool = False) -> Bits:
    """Codewords (places, blocks), for information bits (block, blocks).

    They end after the last column that is sent, unless `whole` asks for all `code.size` places.
    """
    blocks, additions = information.shape[1], _additions(code)
    last = (code.size - 1 if whole else code.sent.max()) // code.lifting
    words = np.zeros(((last + 1) * code.lifting, blocks), dtype=np.uint8)
    words[: code.block] = information
    _add_columns(words.reshape(last + 1, code.lifting * blocks), additions[additions[:, 0] <= last], blocks)
    return words
