"""The 5G NR LDPC code as users see it: bits in, and bits out."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.links.code.layout import DEFAULT_ITERATIONS, LLR_LIMIT, Bits, Layout
from core.model.errors import InputError, check_whole

MAX_ITERATIONS = 200


class LdpcCode(Layout):
    """One code block of the 5G NR LDPC code, with rate matching and bit interleaving.

    Parameters
    ----------
    code_rate : information bits per bit sent, from 1/5 to 948/1024.
    block : information bits in a block, from 40 to 8,448, with any CRC. It chooses the lifting.
    bits_per_symbol : log2 M, the number of rows of the bit interleaver; 1 leaves the order as it is.
    payload : the bits of a transport block, in place of `block`, which becomes the payload and its CRC. The
        payload chooses the base graph; without one, `block` does. The CRC itself is not computed.
    base_graph, stated_graph : 1 or 2, in place of that choice. `dataclasses.replace` uses the second name.

    >>> code = LdpcCode(1 / 2, 512)
    >>> code.base_graph, code.lifting, code.length
    (2, 64, 1024)
    >>> information = np.arange(512) % 3 == 0
    >>> llrs = 2.0 - 4.0 * code.encode(information)
    >>> llrs[::20] *= -1
    >>> bool((code.decode(llrs) == information).all())
    True
    """

    def encode(self, information: ArrayLike) -> Bits:
        """The bits to send (…, length), for information bits (…, block).

        They are `uint8`, in which 1 - 2 * bits wraps round to 255. Write 1.0 - 2.0 * bits for signs.

        >>> signs = 1.0 - 2.0 * LdpcCode(1 / 2, 40).encode([1] * 40)
        >>> sorted(set(signs.tolist()))
        [-1.0, 1.0]
        """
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
