"""The work of one resource in the message passing algorithm, `LANES` frames at a time.

A table has an entry for each combination of the codewords of the resource's users, the last user changing
fastest. Two entries share a word, each as the upper half of a float32: reading the tables is what takes the
time, and this way those of M = 16 fit the cache. Likelihoods lie between 1 and 2^RANGE_BITS and incoming
messages between FLOOR and 1, so no sum overflows, no product is subnormal, and no message is ever zero.
"""

import math

from core.kernels.lanes import (
    WIDE,
    Lanes,
    Rows,
    bits_of,
    floats,
    from_bits,
    larger,
    load,
    step,
    store,
    sum_or_larger,
    truncate,
)

Pair = tuple[Lanes, Lanes]
RANGE_BITS = 100
FLOOR = 2.0**-60
_ONE = 127 << 23  # the bits of the float 1.0
PEAK = float(_ONE + (RANGE_BITS << 23))


def signal_scale(noise_power: float) -> float:
    """The factor on all signals that makes a squared distance an exponent of two, in units of 2⁻²³."""
    return math.sqrt(2**23 * math.log2(math.e) / noise_power)


@step
def likelihood(exponent: Lanes) -> Lanes:
    """2^RANGE_BITS · exp(−|gap|²/N0), or 1 if larger, within 0.4%, from PEAK − |gap · signal_scale|².

    The whole part of the exponent lands in the exponent field of a float; a parabola corrects the rest.
    """
    fixed = truncate(larger(exponent, _ONE))
    x = from_bits((fixed & 0x7FFFFF) | _ONE)
    return from_bits(fixed) * ((0.23370 * x - 0.69421) * x + 1.45707)


@step
def pack(even: Lanes, odd: Lanes) -> Lanes:
    """The odd value is left in the last bits when the even one is read, and adds about 0x7000 to them.

    That rounds the even value at no cost. The odd one is rounded alike, so that neither is favoured.
    """
    return (bits_of(even) & 0xFFFF0000) | ((bits_of(odd) + 0x7000) >> 16)


@step
def unpack(word: Lanes) -> tuple[Lanes, Lanes]:
    return from_bits(word), from_bits(word << 16)


@step
def _add_last_user(
    table: Rows,
    start: int,
    faded: Rows,
    last: int,
    m: int,
    gaps: Rows,
    rows: int,
    exponents: Rows,
    first: bool,
    final: bool,
) -> None:
    pairs = m >> 1
    for row in range(rows):
        x, y = load(gaps, 2 * row), load(gaps, 2 * row + 1)
        for pair in range(pairs):
            at, cell = 4 * (last * pairs + pair), row * pairs + pair
            even = odd = floats(PEAK)
            if not first:
                even, odd = load(exponents, 2 * cell), load(exponents, 2 * cell + 1)
            a, b, c, d = (
                x - load(faded, at),
                y - load(faded, at + 1),
                x - load(faded, at + 2),
                y - load(faded, at + 3),
            )
            even, odd = even - a * a - b * b, odd - c * c - d * d
            if final:
                store(table, start + cell, pack(likelihood(even), likelihood(odd)))
            else:
                store(exponents, 2 * cell, even)
                store(exponents, 2 * cell + 1, odd)


@step
def fill_table(
    table: Rows,
    start: int,
    faded: Rows,
    users: int,
    m: int,
    gaps: Rows,
    exponents: Rows,
    first: bool,
    final: bool,
) -> None:
    """Take in one antenna, and after the `final` one write the likelihoods from row `start`.

    `faded` is (2·M·users, LANES): each codeword as it arrives. The scratch `gaps` holds the received sample
    in rows 0 and 1, and `exponents` carries the sums from one antenna to the next.
    """
    rows, last = 1, users - 1
    for edge in range(last):
        for back in range(rows):
            row = rows - 1 - back
            x, y = load(gaps, 2 * row), load(gaps, 2 * row + 1)
            for word in range(m):
                store(gaps, 2 * (row * m + word), x - load(faded, 2 * (edge * m + word)))
                store(gaps, 2 * (row * m + word) + 1, y - load(faded, 2 * (edge * m + word) + 1))
        rows *= m
    if first and final:  # with constants, one antenna gets a loop without branches
        _add_last_user(table, start, faded, last, m, gaps, rows, exponents, True, True)
    else:
        _add_last_user(table, start, faded, last, m, gaps, rows, exponents, first, final)


@step
def _add_row(
    word: Lanes, weight: Lanes, priors: Pair, total: Lanes, message: Pair, max_log: bool
) -> tuple[Lanes, Pair]:
    """Add two entries of a row to that row's total, and to the message about their two codewords."""
    even, odd = unpack(word)
    return sum_or_larger(max_log, total, even * priors[0], odd * priors[1]), (
        sum_or_larger(max_log, message[0], even * weight),
        sum_or_larger(max_log, message[1], odd * weight),
    )


@step
def _eliminate(
    table: Rows,
    start: int,
    rows: int,
    pairs: int,
    weights: Rows,
    level: int,
    incoming: Rows,
    outgoing: Rows,
    at: int,
    reduced: Rows,
    max_log: bool,
) -> None:
    """One pass over a (rows, M) table: the last user's message, and the table with that user summed out.

    It takes as many rows at a time as fit the registers: four with AVX-512, and otherwise two. Both add in
    the same order, so they give the same result.
    """
    for word in range(2 * pairs):
        store(outgoing, at + word, 0.0)
    far = min(2, rows - 2)  # where four rows are wanted and there are two, they come again with no weight
    for tile in range((rows + 2) >> 2 if WIDE else rows >> 1):
        row = tile * (4 if WIDE else 2)
        w0, w1 = load(weights, level + row), load(weights, level + row + 1)
        w2 = w3 = s0 = s1 = s2 = s3 = floats(0.0)
        if WIDE and far:
            w2, w3 = load(weights, level + row + 2), load(weights, level + row + 3)
        for pair in range(pairs):
            cell, word = start + row * pairs + pair, at + 2 * pair
            priors = load(incoming, word), load(incoming, word + 1)
            message = load(outgoing, word), load(outgoing, word + 1)
            s0, message = _add_row(load(table, cell), w0, priors, s0, message, max_log)
            s1, message = _add_row(load(table, cell + pairs), w1, priors, s1, message, max_log)
            if WIDE:
                s2, message = _add_row(load(table, cell + far * pairs), w2, priors, s2, message, max_log)
                s3, message = _add_row(
                    load(table, cell + far * pairs + pairs), w3, priors, s3, message, max_log
                )
            store(outgoing, word, message[0])
            store(outgoing, word + 1, message[1])
        store(reduced, row >> 1, pack(s0, s1))
        if WIDE:
            store(reduced, (row >> 1) + 1, pack(s2, s3))


@step
def send_messages(
    table: Rows,
    start: int,
    first: int,
    users: int,
    bits: int,
    incoming: Rows,
    outgoing: Rows,
    weights: Rows,
    reduced: Rows,
    max_log: bool,
) -> None:
    """All messages of a resource, for two multiplications per hypothesis whatever the number of users.

    `incoming` and `outgoing` are (M·edges, LANES); `weights` and `reduced` are scratch. Max-log is the same
    with each sum replaced by its largest term.
    """
    # The joint prior of the first user, of the first two, and so on, one after another.
    store(weights, 0, 1.0)
    m, pairs, level, rows = 1 << bits, 1 << (bits - 1), 0, 1
    for user in range(users - 1):
        for row in range(rows):
            weight = larger(load(weights, level + row), FLOOR)
            for word in range(m):
                store(
                    weights, level + rows + row * m + word, weight * load(incoming, (first + user) * m + word)
                )
        level, rows = level + rows, rows * m
    for back in range(1, users):
        at = (first + users - back) * m
        if max_log:  # a constant in each branch, so each gets its own loop
            _eliminate(table, start, rows, pairs, weights, level, incoming, outgoing, at, reduced, True)
        else:
            _eliminate(table, start, rows, pairs, weights, level, incoming, outgoing, at, reduced, False)
        table, start, rows = reduced, 0, rows >> bits
        level -= rows
    for pair in range(pairs):
        even, odd = unpack(load(table, start + pair))
        store(outgoing, first * m + 2 * pair, even)
        store(outgoing, first * m + 2 * pair + 1, odd)
