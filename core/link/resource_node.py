"""The work of one resource in the message passing algorithm, `LANES` frames at a time.

A table has a row for each combination of the codewords of the resource's users, the last user changing
fastest. Likelihoods lie between 1 and 2^RANGE_BITS and incoming messages between FLOOR and 1, so no sum
overflows float32, no product is subnormal, and no message is ever zero.
"""

import math

from core.link.lanes import (
    Lanes,
    Rows,
    floats,
    from_bits,
    larger,
    load,
    step,
    store,
    truncate,
)

RANGE_BITS = 100
FLOOR = 2.0**-60
_ONE = 127 << 23  # the bits of the float 1.0
_PEAK = float(_ONE + (RANGE_BITS << 23))


def signal_scale(noise_power: float) -> float:
    """The factor on all signals that makes a squared distance an exponent of two, in units of 2⁻²³."""
    return math.sqrt(2**23 * math.log2(math.e) / noise_power)


@step
def likelihood(real: Lanes, imaginary: Lanes) -> Lanes:
    """2^RANGE_BITS · exp(−|gap|²/N0), at least 1, to one part in 5,000, for a gap times `signal_scale`.

    The whole part of the exponent lands in the exponent field of a float, and a cubic raises two to the rest.
    """
    fixed = truncate(larger(_PEAK - real * real - imaginary * imaginary, floats(_ONE)))
    x = from_bits((fixed & 0x7FFFFF) | _ONE)
    return from_bits(fixed & 0x7F800000) * (((0.07802455 * x - 0.00800635) * x + 0.47777248) * x + 0.45213457)


@step
def fill_table(
    table: Rows, start: int, faded: Rows, edges: tuple[int, int], m: int, real: Rows, imaginary: Rows
) -> None:
    """Write the likelihoods from row `start`. Row 0 of the scratch `real` and `imaginary` holds the sample.

    `faded` is (2·M·edges, LANES): each codeword as it arrives. `edges` is the resource's range of them.
    """
    rows, last = 1, edges[1] - 1
    for edge in range(edges[0], last):
        for row in range(rows - 1, -1, -1):
            x, y = load(real, row), load(imaginary, row)
            for word in range(m):
                store(real, row * m + word, x - load(faded, 2 * (edge * m + word)))
                store(imaginary, row * m + word, y - load(faded, 2 * (edge * m + word) + 1))
        rows *= m
    for row in range(rows):
        x, y = load(real, row), load(imaginary, row)
        for word in range(0, m, 2):
            at, to = 2 * (last * m + word), start + row * m + word
            even = likelihood(x - load(faded, at), y - load(faded, at + 1))
            odd = likelihood(x - load(faded, at + 2), y - load(faded, at + 3))
            store(table, to, even)
            store(table, to + 1, odd)


@step
def gather(total: Lanes, term: Lanes, max_log: bool) -> Lanes:
    """The one difference between the detectors: max-log keeps the largest term of each sum."""
    return larger(total, term) if max_log else total + term


@step
def _eliminate(
    table: Rows,
    start: int,
    rows: int,
    m: int,
    weights: Rows,
    weight_start: int,
    incoming: Rows,
    outgoing: Rows,
    at: int,
    reduced: Rows,
    max_log: bool,
) -> None:
    """One pass over a (rows, M) table: the last user's message, and the table with that user summed out."""
    for word in range(m):
        store(outgoing, at + word, 0.0)
    for row in range(0, rows - 3, 4):  # four rows at a time, so that their sums stay in registers
        w0, w1 = load(weights, weight_start + row), load(weights, weight_start + row + 1)
        w2, w3 = load(weights, weight_start + row + 2), load(weights, weight_start + row + 3)
        s0 = s1 = s2 = s3 = floats(0.0)
        for word in range(m):
            cell, belief = start + row * m + word, load(incoming, at + word)
            t0, t1 = load(table, cell), load(table, cell + m)
            t2, t3 = load(table, cell + 2 * m), load(table, cell + 3 * m)
            s0, s1 = gather(s0, t0 * belief, max_log), gather(s1, t1 * belief, max_log)
            s2, s3 = gather(s2, t2 * belief, max_log), gather(s3, t3 * belief, max_log)
            total = gather(gather(load(outgoing, at + word), t0 * w0, max_log), t1 * w1, max_log)
            store(outgoing, at + word, gather(gather(total, t2 * w2, max_log), t3 * w3, max_log))
        store(reduced, row, s0)
        store(reduced, row + 1, s1)
        store(reduced, row + 2, s2)
        store(reduced, row + 3, s3)
    for row in range(rows & ~3, rows):
        w0, s0 = load(weights, weight_start + row), floats(0.0)
        for word in range(m):
            t0 = load(table, start + row * m + word)
            s0 = gather(s0, t0 * load(incoming, at + word), max_log)
            store(outgoing, at + word, gather(load(outgoing, at + word), t0 * w0, max_log))
        store(reduced, row, s0)


@step
def send_messages(
    table: Rows,
    start: int,
    edges: tuple[int, int],
    m: int,
    incoming: Rows,
    outgoing: Rows,
    weights: Rows,
    reduced: Rows,
    max_log: bool,
) -> None:
    """All messages of a resource, for two multiplications per hypothesis whatever the number of users.

    `incoming` and `outgoing` are (M·edges, LANES); `weights` and `reduced` are scratch.
    """
    # The joint prior of the first user, of the first two, and so on, one after another.
    store(weights, 0, 1.0)
    level, rows = 0, 1
    for edge in range(edges[0], edges[1] - 1):
        for row in range(rows):
            weight = larger(load(weights, level + row), floats(FLOOR))
            for word in range(m):
                store(weights, level + rows + row * m + word, weight * load(incoming, edge * m + word))
        level, rows = level + rows, rows * m
    for edge in range(edges[1] - 1, edges[0], -1):
        if max_log:  # a constant in each branch, so each gets its own loop
            _eliminate(table, start, rows, m, weights, level, incoming, outgoing, edge * m, reduced, True)
        else:
            _eliminate(table, start, rows, m, weights, level, incoming, outgoing, edge * m, reduced, False)
        table, start, rows = reduced, 0, rows // m
        level -= rows
    for word in range(m):
        store(outgoing, edges[0] * m + word, load(table, start + word))
