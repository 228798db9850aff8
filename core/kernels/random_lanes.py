"""Random symbols, fading and noise for the kernels: one xoshiro128++ generator in each lane.

The generator is Blackman and Vigna's. Normal values come from the Box–Muller transform, with the
logarithm, sine and cosine as series that are exact to float32.
"""

import math

import numpy as np

from core.kernels.lanes import (
    LANES,
    Lanes,
    Rows,
    bits_of,
    from_bits,
    if_less,
    lane_rows,
    load,
    square_root,
    step,
    store,
    to_float,
)

_ROOT_HALF_BITS = int(np.float32(math.sqrt(0.5)).view(np.uint32))


def new_state(seed: np.random.SeedSequence) -> Rows:
    """(4, LANES): the state of the generators."""
    state = lane_rows(4, np.uint32)
    state[:] = seed.generate_state(4 * LANES).reshape(4, LANES)
    return state


@step
def next_word(state: Rows) -> Lanes:
    """32 random bits."""
    a, b, c, d = load(state, 0), load(state, 1), load(state, 2), load(state, 3)
    total = a + d
    c ^= a
    d ^= b
    store(state, 0, a ^ d)
    store(state, 1, b ^ c)
    store(state, 2, c ^ (b << 9))
    store(state, 3, (d << 11) | (d >> 21))
    return ((total << 7) | (total >> 25)) + a


@step
def _log_near_one(excess: Lanes) -> Lanes:
    """ln(1 + excess), for 1 + excess between √½ and √2."""
    ratio = excess / (excess + 2.0)
    square = ratio * ratio
    return ratio * (2.0 + square * (2 / 3 + square * (2 / 5 + square * (2 / 7))))


@step
def _reduce(value: Lanes) -> tuple[Lanes, Lanes]:
    """(excess, n·ln 2), such that value = (1 + excess)·2ⁿ with 1 + excess between √½ and √2."""
    exponent = (bits_of(value) - _ROOT_HALF_BITS) & 0xFF800000
    return from_bits(bits_of(value) - exponent) - 1.0, to_float(exponent) * (math.log(2.0) / 2**23)


@step
def logarithm(value: Lanes) -> Lanes:
    """The natural logarithm of a positive value."""
    excess, whole = _reduce(value)
    return whole + _log_near_one(excess)


@step
def box_muller(values: Rows, mean: float, deviation: float) -> None:
    """Turn each pair of rows of random bits, coarse and fine, into the parts of a CN(mean, deviation²) value.

    Its modulus is √(−ln u), with u made of the coarse word and the low byte of the fine one. Both u and 1 − u
    keep their relative precision, so noise peaks and deep fades are right down to 2⁻⁴⁰. The upper 24 bits of
    the fine word set the phase. Two short loops let the processor overlap more passes than one long loop.
    """
    for pair in range(len(values) >> 1):
        coarse, fine = bits_of(load(values, 2 * pair)), bits_of(load(values, 2 * pair + 1))
        signed = (to_float(coarse) + (to_float(fine & 255) * 2.0**-8 + 2.0**-9)) * 2.0**-32  # u, or u − 1
        uniform = if_less(signed, 0.0, signed + 1.0, signed)
        excess, whole = _reduce(uniform)
        store(values, 2 * pair, 0.0 - whole - _log_near_one(if_less(uniform, 0.75, excess, signed)))
    for pair in range(len(values) >> 1):
        modulus, fine = square_root(load(values, 2 * pair)) * deviation, bits_of(load(values, 2 * pair + 1))
        angle = (to_float((fine >> 8) & 0x7FFFFF) - (2.0**22 - 0.5)) * (math.pi / 2**23)  # within ±π/2
        x = angle * angle
        sine = 1.0 - x * (1 / 6 - x * (1 / 120 - x * (1 / 5040 - x * (1 / 362880 - x * (1 / 39916800)))))
        cosine = 1.0 - x * (1 / 2 - x * (1 / 24 - x * (1 / 720 - x * (1 / 40320 - x * (1 / 3628800)))))
        radius = from_bits(bits_of(modulus) | (fine & 0x80000000))  # the top bit adds π
        store(values, 2 * pair, radius * cosine + mean)
        store(values, 2 * pair + 1, radius * angle * sine)


@step
def draw_normals(state: Rows, values: Rows, mean: float, deviation: float) -> None:
    """Fill (2·count, LANES) with CN(mean, deviation²) values, real and imaginary parts in alternate rows."""
    for pair in range(len(values) >> 1):
        coarse, fine = next_word(state), next_word(state)
        store(values, 2 * pair, from_bits(coarse))
        store(values, 2 * pair + 1, from_bits(fine))
    box_muller(values, mean, deviation)


@step
def draw_symbols(state: Rows, symbols: Rows, bits: int) -> None:
    """Fill (users, LANES) with symbols of `bits` bits."""
    for row in range(len(symbols)):
        store(symbols, row, next_word(state) >> (32 - bits))
