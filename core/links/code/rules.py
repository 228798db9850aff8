"""Which blocks and rates the code has, and the sizes that 3GPP TS 38.212 gives each of them."""

import math
from numbers import Real

from core.channels.coding import BLOCK_RANGE
from core.model.errors import InputError, check_whole

RATE_RANGE = (1 / 5, 948 / 1024)
"""From the rate of the whole of base graph 2 to the highest rate in the standard's tables of modulation."""
COMMON_RATES = ("1/5", "1/3", "1/2", "2/3", "3/4", "4/5", "5/6", "8/9")
_LARGEST_BLOCK_OF_GRAPH_2 = 3840

LIFTING_SETS = {
    base << doublings: index
    for index, base in enumerate((2, 3, 5, 7, 9, 11, 13, 15))
    for doublings in range(8)
    if base << doublings <= 384
}
"""Each of the 51 lifting sizes, with the index of its set of shifts (Table 5.3.2-1)."""


def check_code(code_rate: float, block: int, base_graph: int | None = None) -> None:
    """Refuse a rate or a number of information bits that one code block cannot have."""
    check_whole("The number of information bits in a block of the 5G code", block, *BLOCK_RANGE)
    if not isinstance(code_rate, Real) or not RATE_RANGE[0] <= code_rate <= RATE_RANGE[1]:
        shown = f"{code_rate:g}" if isinstance(code_rate, float) else repr(code_rate)
        raise InputError(f"The rate of the 5G code must be from 1/5 to 948/1024 (0.9257), not {shown}.")
    if base_graph is not None:
        check_whole("The base graph of the 5G code", base_graph, 1, 2)
        if base_graph == 2 and block > _LARGEST_BLOCK_OF_GRAPH_2:
            raise InputError(
                f"Base graph 2 holds at most {_LARGEST_BLOCK_OF_GRAPH_2:,} information bits, not {block:,}."
            )
    elif block > _LARGEST_BLOCK_OF_GRAPH_2 and choose_base_graph(code_rate, block) == 2:
        raise InputError(
            f"At a rate of 1/4 or less, a block of the 5G code holds at most {_LARGEST_BLOCK_OF_GRAPH_2:,} "
            f"information bits, not {block:,}; choose a shorter block or a higher rate."
        )


def choose_base_graph(code_rate: float, payload: int) -> int:
    """Graph 2 for a payload A ≤ 292, or A ≤ 3824 and R ≤ 0.67, or R ≤ 1/4; otherwise graph 1 (section 7.2.2).

    >>> choose_base_graph(1 / 2, 512), choose_base_graph(0.8, 512)
    (2, 1)
    """
    return 2 if payload <= 292 or (payload <= 3824 and code_rate <= 0.67) or code_rate <= 0.25 else 1


def choose_lifting(base_graph: int, block: int) -> int:
    """The smallest lifting size Z with K_b·Z ≥ block (section 5.2.2).

    K_b is 22 in graph 1. In graph 2 it is 6, and 8, 9 or 10 for blocks above 192, 560 or 640 bits.

    >>> choose_lifting(2, 512), choose_lifting(1, 8448)
    (64, 384)
    """
    columns = 22 if base_graph == 1 else 10 if block > 640 else 9 if block > 560 else 8 if block > 192 else 6
    return min(size for size in LIFTING_SETS if columns * size >= block)


def sent_length(code_rate: float, block: int, bits_per_symbol: int) -> int:
    """E = q·⌈block / (R·q)⌉: the number of bits sent, in whole symbols of q bits.

    >>> sent_length(1 / 3, 512, 2), sent_length(1 / 2, 512, 3)
    (1536, 1026)
    """
    return bits_per_symbol * math.ceil(block / (code_rate * bits_per_symbol) - 1e-9)
