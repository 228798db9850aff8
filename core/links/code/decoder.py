"""The fast decoder: layered sum-product, with one code block in each of `LANES` lanes.

A block leaves its lane as soon as its decisions meet every parity check, and the next block takes the lane,
so no block waits for a slower one. Lanes never mix, so a block's result does not depend on the others.

LLRs are kept in bits (base 2). A bit with LLR L is wrong with odds u = 2^−|L|. The weights of an odd and of
an even number of wrong bits in a set grow by (odd, even) → (odd + u·even, even + u·odd), and a check tells
each of its bits log2(even / odd) of the others. This equals the tanh rule, but it subtracts nothing, so it
keeps its precision in float32.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.kernels.lanes import (
    LANES,
    Lanes,
    Rows,
    bits_of,
    floats,
    from_bits,
    if_less,
    kernel,
    lane_rows,
    load,
    step,
    store,
    to_float,
    truncate,
    words,
)
from core.links.code.layout import LLR_LIMIT, MESSAGE_LIMIT, Bits, Layout
from core.model.constellation import IntArray

Places = NDArray[np.uint32]

_TO_BITS = 1 / math.log(2)
_SIGN, _EXPONENT, _MANTISSA, _ONE = 0x80000000, 0x7F800000, 0x007FFFFF, 0x3F800000  # parts of a float32


class _Work(NamedTuple):
    """The code's graph, and the blocks that are being decoded.

    Parameters
    ----------
    check_starts, edge_bit : (checks + 1,), each check's first edge; and (edges,), each edge's bit.
    sent, offsets : (length,), the place of each LLR in the codeword, and from the start of its block.
    posteriors, messages : (places, LANES); and (edges, LANES), from checks to bits.
    partial : (4·degree, LANES), for each edge of one check its LLR, odds and the weights before it.
    age, failed : (1, LANES), the iterations that a block has had, and a sign bit set where a check fails.
    held : (LANES,), the block in each lane, or −1.
    """

    check_starts: Places
    edge_bit: Places
    sent: Places
    offsets: Places
    posteriors: Rows
    messages: Rows
    partial: Rows
    age: Rows
    failed: Rows
    held: IntArray


@step
def _odds(llr: Lanes) -> Lanes:
    """2^−|llr|, to a relative 2e-4, and exactly 1 at 0."""
    size = from_bits(bits_of(llr) & (_SIGN - 1))
    size = if_less(size, MESSAGE_LIMIT * _TO_BITS, size, MESSAGE_LIMIT * _TO_BITS)
    fixed = truncate(float(_ONE) - size * 2.0**23)
    x = from_bits((fixed & _MANTISSA) | _ONE) - 1.0
    return from_bits(fixed & _EXPONENT) * (1.0 + x * (0.695425 + x * (0.226308 + x * 0.078267)))


@step
def _log2(value: Lanes) -> Lanes:
    """To within 1e-3, and exactly 0 at 1."""
    x = from_bits((bits_of(value) & _MANTISSA) | _ONE) - 1.0
    return to_float(bits_of(value) >> 23) - 127.0 + x * (1.422865 + x * (-0.582085 + x * 0.159220))


@step
def _iterate(work: _Work) -> None:
    """Update the checks in turn, each from the posteriors that the ones before it left."""
    starts, edge_bit = work.check_starts, work.edge_bit
    posteriors, messages, partial = work.posteriors, work.messages, work.partial
    kept = if_less(load(work.age, 0), 0.5, 0.0, 1.0)  # a new block ignores the messages of the last one
    for check in range(len(starts) - 1):
        first, degree = np.int64(starts[check]), np.int64(starts[check + 1]) - np.int64(starts[check])
        odd, even, signs = floats(0.0), floats(1.0), words(0)
        for edge in range(degree):
            llr = load(posteriors, edge_bit[np.uint64(first + edge)]) - kept * load(messages, first + edge)
            odds = _odds(llr)
            store(partial, 4 * edge, llr)
            store(partial, 4 * edge + 1, odds)
            store(partial, 4 * edge + 2, odd)
            store(partial, 4 * edge + 3, even)
            odd, even, signs = odd + odds * even, even + odds * odd, signs ^ bits_of(llr)
        odd, even = floats(0.0), floats(1.0)
        for edge in range(degree - 1, -1, -1):
            llr, odds = load(partial, 4 * edge), load(partial, 4 * edge + 1)
            odd_before, even_before = load(partial, 4 * edge + 2), load(partial, 4 * edge + 3)
            size = _log2((even_before * even + odd_before * odd) / (even_before * odd + odd_before * even))
            message = from_bits(bits_of(size) ^ ((signs ^ bits_of(llr)) & _SIGN))
            store(messages, first + edge, message)
            store(posteriors, edge_bit[np.uint64(first + edge)], llr + message)
            odd, even = odd + odds * even, even + odds * odd
    store(work.age, 0, load(work.age, 0) + 1.0)


@step
def _check_parity(work: _Work) -> None:
    failed = words(0)
    for check in range(len(work.check_starts) - 1):
        signs = words(0)
        for edge in range(work.check_starts[check], work.check_starts[check + 1]):
            signs ^= bits_of(load(work.posteriors, work.edge_bit[edge]))
        failed |= signs
    store(work.failed, 0, failed & _SIGN)


@step
def _admit(work: _Work, lane: int, llrs: NDArray[np.float32]) -> None:
    """Undo the interleaving and the rate matching: a bit not sent has LLR 0, and repeats add up."""
    posteriors, limit = work.posteriors, np.float32(LLR_LIMIT)
    for place in range(len(posteriors)):
        posteriors[place, lane] = 0.0
    for bit in range(len(work.sent)):
        llr = min(max(llrs[work.offsets[bit]], -limit), limit)
        posteriors[work.sent[bit], lane] += llr * np.float32(_TO_BITS)
    work.age[0, lane] = 0.0


@kernel
def _decode(
    work: _Work, llrs: NDArray[np.float32], starts: IntArray, iterations: int, decided: Bits, halt: IntArray
) -> None:
    admitted = finished = 0
    while finished < len(starts) and not halt[0]:
        for lane in range(LANES):
            if work.held[lane] < 0 and admitted < len(starts):
                _admit(work, lane, llrs[starts[admitted] :])
                work.held[lane] = admitted
                admitted += 1
        _iterate(work)
        _check_parity(work)
        for lane in range(LANES):
            block = work.held[lane]
            if block >= 0 and (not work.failed[0, lane] or work.age[0, lane] >= iterations):
                for place in range(decided.shape[1]):
                    decided[block, place] = work.posteriors[place, lane] < 0
                work.held[lane] = -1
                finished += 1


@lru_cache(maxsize=16)
def _graph(code: Layout) -> tuple[Places, Places]:
    """Each check's first edge, and each edge's bit. Filler bits are known zeros, and need no edges."""
    real = [(places < code.block) | (places >= code.filler.stop) for places in code.layers]
    degrees = np.concatenate([[0], *(mask.sum(axis=1) for mask in real)])
    edge_bit = np.concatenate([places[mask] for places, mask in zip(code.layers, real, strict=True)])
    return degrees.cumsum().astype(np.uint32), edge_bit.astype(np.uint32)


def decode_blocks(
    code: Layout,
    llrs: NDArray[np.float32],
    starts: IntArray,
    offsets: IntArray,
    iterations: int,
    halt: IntArray,
) -> Bits:
    """Information bits (blocks, block), where the LLR of bit i of block b is `llrs[starts[b] + offsets[i]]`.

    The result is incomplete if `halt[0]` gets set.
    """
    check_starts, edge_bit = _graph(code)
    work = _Work(
        check_starts=check_starts,
        edge_bit=edge_bit,
        sent=code.sent.astype(np.uint32),
        offsets=offsets.astype(np.uint32),
        posteriors=lane_rows(int(edge_bit.max()) + 1),
        messages=lane_rows(len(edge_bit)),
        partial=lane_rows(4 * max(places.shape[1] for places in code.layers)),
        age=lane_rows(1),
        failed=lane_rows(1, np.uint32),
        held=np.full(LANES, -1, dtype=np.int64),
    )
    decided = np.zeros((len(starts), code.block), dtype=np.uint8)
    _decode(work, llrs, starts.astype(np.int64), int(iterations), decided, halt)
    return decided
