"""The layout of one 5G NR LDPC code: its sizes, its parity checks and the bits of it that are sent.

A codeword is the information bits, filler bits (zeros) up to a whole number of columns, and the parity bits.
The first two columns and the filler bits are never sent.
"""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from core.channels.coding import DEFAULT_BLOCK, block_with_crc
from core.links.code.rules import (
    LIFTING_SETS,
    check_code,
    choose_base_graph,
    choose_lifting,
    sent_length,
)
from core.model.constellation import IntArray
from core.model.errors import check_whole, use_plain_numbers

Bits = NDArray[np.uint8]
Layer = tuple[IntArray, IntArray]
"""One row of a base graph, which lifts to Z checks: its columns, and the cyclic shift in each."""

CORE_ROWS = 4
"""The first rows of a base graph, which fix the first four columns of parity bits between them."""
PUNCTURED_COLUMNS = 2
DEFAULT_ITERATIONS = 20
LLR_LIMIT = 30.0
"""The decoders clip a received LLR here, so that the parity checks can overrule any one bit."""
MESSAGE_LIMIT = 40.0
"""The decoders clip the LLR that a bit sends to a check here."""


@cache
def lifted_rows(base_graph: int, lifting: int) -> tuple[Layer, ...]:
    """Check z of a row adds up bit (z + shift) mod Z of each of its columns (section 5.3.2)."""
    tables = json.loads((files(__package__) / "base_graphs.json").read_text("utf-8"))
    return tuple(
        (np.array(row["columns"]), np.array(row["shifts"][LIFTING_SETS[lifting]]) % lifting)
        for row in tables[f"base graph {base_graph}"]
    )


@dataclass(frozen=True, init=False)
class Layout:
    """Where the bits of one code block lie. The encoders and decoders work from it.

    Parameters
    ----------
    code_rate, block, bits_per_symbol, payload, base_graph, stated_graph : as in `LdpcCode`.
    """

    code_rate: float
    block: int = DEFAULT_BLOCK
    bits_per_symbol: int = 1
    payload: int | None = None
    stated_graph: int | None = None

    def __init__(
        self,
        code_rate: float,
        block: int = DEFAULT_BLOCK,
        bits_per_symbol: int = 1,
        *,
        payload: int | None = None,
        base_graph: int | None = None,
        stated_graph: int | None = None,
    ) -> None:
        vars(self).update(
            code_rate=code_rate,
            block=block if payload is None else block_with_crc(payload, block),
            bits_per_symbol=bits_per_symbol,
            payload=payload,
            stated_graph=stated_graph if base_graph is None else base_graph,
        )
        use_plain_numbers(self)
        check_code(self.code_rate, self.block, self.stated_graph)
        check_whole("The number of bits in a symbol", self.bits_per_symbol, 1, 16)

    @property
    def base_graph(self) -> int:
        return self.stated_graph or choose_base_graph(self.code_rate, self.payload or self.block)

    @cached_property
    def lifting(self) -> int:
        """Z, the number of bits in a column of the base graph."""
        return choose_lifting(self.base_graph, self.block)

    @property
    def length(self) -> int:
        """E, the number of bits sent for a block."""
        return sent_length(self.code_rate, self.block, self.bits_per_symbol)

    @property
    def rate(self) -> float:
        """The true rate, block / length, which whole symbols can put a little below `code_rate`."""
        return self.block / self.length

    @property
    def title(self) -> str:
        return f"5G LDPC code of rate {self.rate:.3g} ({self.block:,} information bits in {self.length:,})"

    @property
    def information_columns(self) -> int:
        return 22 if self.base_graph == 1 else 10

    @property
    def rows(self) -> tuple[Layer, ...]:
        return lifted_rows(self.base_graph, self.lifting)

    @property
    def size(self) -> int:
        """The number of bits in a whole codeword, before rate matching."""
        return (self.information_columns + len(self.rows)) * self.lifting

    @property
    def filler(self) -> range:
        """The places of the filler bits in a codeword."""
        return range(self.block, self.information_columns * self.lifting)

    @cached_property
    def sent(self) -> IntArray:
        """(length,): the place in the codeword of each bit sent, in the order of sending.

        Rate matching reads the codeword from its third column on, skips the filler bits, and starts again if
        it reaches the end (section 5.4.2.1, redundancy version 0). The interleaver writes the result into
        `bits_per_symbol` rows and reads one column for each symbol (section 5.4.2.2).
        """
        buffer = np.r_[PUNCTURED_COLUMNS * self.lifting : self.block, self.filler.stop : self.size]
        return np.resize(buffer, self.length).reshape(self.bits_per_symbol, -1).T.ravel()

    @cached_property
    def layers(self) -> tuple[IntArray, ...]:
        """The checks that a decoder needs: for each row of the base graph, their places (checks, degree).

        A check outside the core whose own parity bit is not sent says nothing, and is left out. Rows with
        fewer punctured columns, and then with fewer columns, come first, which saves iterations.
        """
        z, last = self.lifting, self.sent.max()
        layers = []
        for number, (columns, shifts) in enumerate(self.rows):
            places = columns * z + (np.arange(z)[:, None] + shifts) % z
            layers.append(places if number < CORE_ROWS else places[places[:, -1] <= last])
        used = [places for places in layers if len(places)]
        return tuple(sorted(used, key=lambda p: ((p[0] < PUNCTURED_COLUMNS * z).sum(), p.shape[1])))

    @cached_property
    def decodable(self) -> bool:
        """Whether the checks give every information bit that is not sent, one by one, when there is no noise.

        They do at all rates up to 0.9. Above that, a few blocks of under 200 bits send too few parity bits.
        """
        unknown = np.ones(self.size, dtype=bool)
        unknown[self.sent] = unknown[self.filler.start : self.filler.stop] = False
        while unknown[: self.block].any():
            solved = np.concatenate([p[unknown[p].sum(axis=1) == 1].ravel() for p in self.layers])
            if not solved.size:
                return False
            unknown[solved] = False
        return True
