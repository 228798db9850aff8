"""The encoder and the decoder in plain NumPy, to read beside a textbook and to test the fast ones against."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from core.links.code.layout import CORE_ROWS, DEFAULT_ITERATIONS, LLR_LIMIT, MESSAGE_LIMIT, Bits, Layout
from core.model.constellation import FloatArray


@lru_cache(maxsize=4)
def parity_check_matrix(code: Layout) -> sparse.csr_array:
    """H, with H·c = 0 (mod 2) for every whole codeword c: each entry of the base graph is a shifted identity.

    >>> parity_check_matrix(Layout(1 / 2, 512)).shape
    (2688, 3328)
    """
    z, within = code.lifting, np.arange(code.lifting)
    ones = [
        (row * z + within, column * z + (within + shift) % z)
        for row, (columns, shifts) in enumerate(code.rows)
        for column, shift in zip(columns, shifts, strict=True)
    ]
    checks, places = np.concatenate(ones, axis=1)
    return sparse.csr_array((np.ones(len(checks), dtype=np.uint8), (checks, places)))


@lru_cache(maxsize=4)
def _core_inverse(code: Layout) -> NDArray[np.float32]:
    """The inverse (mod 2) of the square of H in which the core checks meet their parity bits."""
    core, first = CORE_ROWS * code.lifting, code.filler.stop
    square = parity_check_matrix(code)[:core, first : first + core].toarray()
    system = np.hstack([square, np.eye(core, dtype=np.uint8)])
    for column in range(core):  # Gauss–Jordan elimination
        pivot = column + int(system[column:, column].argmax())
        system[[column, pivot]] = system[[pivot, column]]
        others = np.flatnonzero(system[:, column])
        system[others[others != column]] ^= system[column]
    return system[:, core:].astype(np.float32)


def codewords(code: Layout, information: Bits) -> Bits:
    """Whole codewords (blocks, size), for information bits (blocks, block), by solving H·c = 0 (mod 2)."""
    matrix, core, first = parity_check_matrix(code), CORE_ROWS * code.lifting, code.filler.stop
    words = np.zeros((code.size, len(information)), dtype=np.uint8)
    words[: code.block] = information.T
    words[first : first + core] = _core_inverse(code) @ (matrix[:core] @ words % 2) % 2
    words[first + core :] = matrix[core:] @ words % 2  # each later check has one parity bit of its own
    return words.T


def check_messages(llrs: FloatArray) -> FloatArray:
    """What a check tells each of its bits (last axis): 2·atanh Π tanh(L/2), over its other bits.

    The size is found as φ(Σ φ(|L|)), with φ(x) = −ln tanh(x/2).

    >>> check_messages(np.array([1.0, -2.0, 3.0])).round(3)
    array([-1.693,  0.891, -0.735])
    """

    def phi(x: FloatArray) -> FloatArray:
        return np.log1p(2 / np.expm1(np.clip(x, 1e-30, MESSAGE_LIMIT)))

    others = phi(np.abs(llrs)) @ (1 - np.eye(llrs.shape[-1]))
    signs = np.where(llrs < 0, -1.0, 1.0)
    return signs * signs.prod(axis=-1, keepdims=True) * phi(others)


def decode(code: Layout, llrs: FloatArray, iterations: int = DEFAULT_ITERATIONS) -> Bits:
    """Information bits (blocks, block), from LLRs (blocks, length), by layered sum-product decoding."""
    posteriors = np.zeros((len(llrs), code.size))
    np.add.at(posteriors.T, code.sent, np.clip(llrs.T, -LLR_LIMIT, LLR_LIMIT))
    posteriors[:, code.filler] = np.inf
    messages = [np.zeros((len(llrs), *places.shape)) for places in code.layers]
    decided, waiting = np.zeros((len(llrs), code.block), dtype=np.uint8), np.arange(len(llrs))
    for _ in range(iterations):
        for number, places in enumerate(code.layers):
            to_checks = posteriors[:, places] - messages[number]
            messages[number] = check_messages(to_checks)
            posteriors[:, places] = to_checks + messages[number]
        bits = posteriors < 0
        decided[waiting] = bits[:, : code.block]
        failed = np.any([(bits[:, places].sum(axis=2) % 2).any(axis=1) for places in code.layers], axis=0)
        waiting, posteriors, messages = waiting[failed], posteriors[failed], [m[failed] for m in messages]
        if not failed.any():
            break
    return decided
