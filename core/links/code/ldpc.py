"""One 5G NR LDPC code: its sizes, its parity checks and the bits of it that are sent.

A codeword is the information bits, filler bits (zeros) up to a whole number of columns, and the parity bits.
The first two columns and the filler bits are never sent.
"""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.links.code.rules import (
    DEFAULT_BLOCK,
    LIFTING_SETS,
    check_code,
    choose_base_graph,
    choose_lifting,
    sent_length,
)
from core.model.constellation import IntArray
from core.model.errors import InputError, check_whole, use_plain_numbers

Bits = NDArray[np.uint8]
Layer = tuple[IntArray, IntArray]
"""One row of a base graph, which lifts to Z checks: its columns, and the cyclic shift in each."""

CORE_ROWS = 4
"""The first rows of a base graph, which fix the first four columns of parity bits between them."""
PUNCTURED_COLUMNS = 2
DEFAULT_ITERATIONS = 20
MAX_ITERATIONS = 200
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


@dataclass(frozen=True)
class LdpcCode:
    """One code block of the 5G NR LDPC code, with rate matching and bit interleaving.

    Parameters
    ----------
    code_rate : information bits per bit sent, from 1/5 to 948/1024.
    block : information bits in a block, from 40 to 8,448.
    bits_per_symbol : log2 M, the number of rows of the bit interleaver; 1 leaves the order as it is.

    >>> code = LdpcCode(1 / 2, 512)
    >>> code.base_graph, code.lifting, code.length
    (2, 64, 1024)
    >>> information = np.arange(512) % 3 == 0
    >>> llrs = 2.0 - 4.0 * code.encode(information)
    >>> llrs[::20] *= -1
    >>> bool((code.decode(llrs) == information).all())
    True
    """

    code_rate: float
    block: int = DEFAULT_BLOCK
    bits_per_symbol: int = 1

    def __post_init__(self) -> None:
        use_plain_numbers(self)
        check_code(self.code_rate, self.block)
        check_whole("The number of bits in a symbol", self.bits_per_symbol, 1, 16)

    @property
    def base_graph(self) -> int:
        return choose_base_graph(self.code_rate, self.block)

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

    def encode(self, information: ArrayLike) -> Bits:
        """The bits to send (…, length), for information bits (…, block)."""
        from core.links.code.encoder import codewords  # numba is slow to import

        bits = _last_axis("information bits", information, self.block)
        if not np.isin(bits, (0, 1)).all():
            raise InputError("Information bits must be 0 or 1.")
        words = codewords(self, bits.reshape(-1, self.block).T.astype(np.uint8))
        return words[self.sent].T.reshape(*bits.shape[:-1], self.length)

    def decode(self, llrs: ArrayLike, iterations: int = DEFAULT_ITERATIONS) -> Bits:
        """The information bits (…, block), from ln P(0)/P(1) of the bits sent (…, length)."""
        from core.links.code.decoder import decode_blocks  # numba is slow to import

        check_iterations(iterations)
        values = _last_axis("LLRs", llrs, self.length)
        if np.isnan(values).any():
            raise InputError("An LLR must be a number, not NaN.")
        flat = np.clip(values, -LLR_LIMIT, LLR_LIMIT).astype(np.float32).ravel()
        starts = np.arange(0, flat.size, self.length)
        decided = decode_blocks(self, flat, starts, np.arange(self.length), iterations, np.zeros(1, np.int64))
        return decided.reshape(*values.shape[:-1], self.block)


def check_iterations(iterations: int) -> None:
    check_whole("The number of iterations of the LDPC decoder", iterations, 1, MAX_ITERATIONS)


def _last_axis(name: str, given: ArrayLike, count: int) -> NDArray[np.float64]:
    values = np.asarray(given)
    if values.dtype.kind not in "biuf" or values.shape[-1:] != (count,):
        raise InputError(
            f"This code takes {count:,} {name} a block, as real numbers along the last axis, "
            f"not an array of {values.dtype} with shape {values.shape}."
        )
    return values.astype(np.float64)
