"""The frame loop of every detector: symbols, channel, detection, and then a tally of errors or the LLRs."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.kernels.lanes import (
    LANES,
    Rows,
    add_lanes,
    count_ones,
    floats,
    if_less,
    lane_numbers,
    load,
    step,
    store,
    sum_or_larger,
    template,
    words,
)
from core.kernels.random_lanes import draw_symbols, logarithm, new_state
from core.links.compiled.frames import Frames, new_frames, transmit
from core.links.system import System
from core.model.constellation import IntArray

SYMBOL_ERRORS, SQUARED_ERRORS, FIRST_USER = 0, 1, 2
_DRAWN_GAINS = 2**15  # how many gains NumPy draws at once


class Batch(NamedTuple):
    """One call of a kernel.

    Parameters
    ----------
    state : that of the random numbers.
    first, last : it sends frames 0 to `last` − 1, and detects those from `first` on.
    symbols, gains : (frames, J) and (draws, 2·gains), or no rows if the kernel draws them.
    estimates : like `gains`, or no rows if the receiver knows the gains.
    hold : the frames for which each draw of the gains holds.
    llrs : (frames, J·bits) to fill, or no rows to count errors instead.
    tally : wrong symbols, Σ (wrong bits in a frame)², then the wrong bits of each user.
    halt : the kernel returns soon after halt[0] is set.
    """

    state: Rows
    first: int
    last: int
    symbols: NDArray[np.uint32]
    gains: NDArray[np.float32]
    estimates: NDArray[np.float32]
    hold: int
    llrs: NDArray[np.float32]
    tally: IntArray
    halt: IntArray


@step
def _take(rows: Rows, source: NDArray[Any], start: int) -> None:
    for lane in range(min(LANES, len(source) - start)):
        for row in range(len(rows)):
            rows[row, lane] = source[start + lane, row]


@step
def _hold(rows: Rows, source: NDArray[np.float32], start: int, hold: int) -> None:
    """Like `_take`, for a source whose entries each last `hold` frames. The lanes hold the frames before."""
    if len(source) == 0 or (start % hold >= LANES and start % hold + LANES <= hold):
        return
    draw, left = start // hold, hold - start % hold
    for lane in range(LANES):
        for row in range(len(rows)):
            rows[row, lane] = source[draw, row]
        draw, left = (draw, left - 1) if left > 1 else (draw + 1, hold)


@step
def add_errors(tally: IntArray, sent: Rows, decided: Rows, first: int, last: int) -> None:
    """Add the errors of lanes `first` to `last` − 1; `sent` and `decided` are (users, LANES)."""
    lanes = lane_numbers(0.0)
    counted = if_less(lanes, first, 0, if_less(lanes, last, words(0xFFFFFFFF), 0))
    in_frame, symbols, total = words(0), words(0), 0
    for user in range(len(sent)):
        wrong = count_ones((load(sent, user) ^ load(decided, user)) & counted)
        errors = add_lanes(wrong)
        tally[FIRST_USER + user] += errors
        total += errors
        in_frame += wrong
        symbols += (0 - wrong) >> 31
    if total:
        tally[SYMBOL_ERRORS] += add_lanes(symbols)
        tally[SQUARED_ERRORS] += add_lanes(in_frame * in_frame)


@step
def decide_bits(frames: Frames, max_log: bool, soft: bool) -> None:
    """From `posteriors`, set each bit of `decided` to its likelier value, and if `soft` fill `llrs`."""
    bits = frames.bits
    for user in range(len(frames.sent)):
        symbol = words(0)
        for bit in range(bits):
            zero = one = floats(0.0)
            for other in range(1 << (bits - 1)):
                row = (user << bits) + other + (other >> bit << bit)  # a 0 is inserted at `bit`
                zero = sum_or_larger(max_log, zero, load(frames.posteriors, row))
                one = sum_or_larger(max_log, one, load(frames.posteriors, row + (1 << bit)))
            symbol = if_less(zero, one, symbol | (1 << bit), symbol)
            if soft:
                store(frames.llrs, (user + 1) * bits - 1 - bit, logarithm(zero / one))
        store(frames.decided, user, symbol)


@template
def frame_loop(detect: Callable[..., None], receiver: Any, frames: Frames, batch: Batch) -> None:
    """`detect(receiver, frames, soft, halt)` fills `frames.llrs` if `soft`, or else `frames.decided`."""
    soft = len(batch.llrs) > 0
    for start in range(0, batch.last, LANES):
        if batch.halt[0]:
            break
        draw_symbols(batch.state, frames.sent, frames.bits)
        _take(frames.sent, batch.symbols, start)
        _hold(frames.fading.true, batch.gains, start, batch.hold)
        _hold(frames.fading.estimates, batch.estimates, start, batch.hold)
        transmit(frames, batch.state)
        if start + LANES > batch.first:
            detect(receiver, frames, soft, batch.halt)
            add_errors(batch.tally, frames.sent, frames.decided, batch.first - start, batch.last - start)
            for lane in range(min(LANES, len(batch.llrs) - start)):
                for row in range(len(frames.llrs)):
                    batch.llrs[start + lane, row] = frames.llrs[row, lane]


def send(
    link: System,
    kernel: Callable[[System, Frames], Callable[[Batch], None]],
    noise_power: float,
    seed: np.random.SeedSequence,
    span: range,
    halt: IntArray,
    symbols: NDArray[np.uint32] | None = None,
    hold: int = 1,
) -> tuple[IntArray, NDArray[np.float32]]:
    """The tally of the frames in `span` of the stream that `seed` starts, and the LLRs of any `symbols`.

    Gains hold for `hold` frames. The kernel draws Gaussian gains that are new in every frame. NumPy draws all
    others, in pieces of a fixed size, so that a frame's gains do not depend on where the span ends.
    """
    in_kernel = link.fading.powers is not None and hold == 1
    frames = new_frames(link, noise_power, in_kernel)
    run, state = kernel(link, frames), new_state(seed)
    symbols = np.zeros((0, link.users), np.uint32) if symbols is None else symbols
    llrs = np.zeros((len(symbols), link.bits_per_frame), np.float32)
    tally, none = np.zeros(FIRST_USER + link.users, np.int64), np.zeros((0, 0), np.float32)
    if in_kernel:
        run(Batch(state, span.start, span.stop, symbols, none, none, 1, llrs, tally, halt))
        return tally, llrs
    law, generator = link.gains(link.graph), np.random.default_rng(seed)
    draws = LANES * max(1, _DRAWN_GAINS // (len(frames.fading.true) // 2) // LANES // min(hold, 8))
    for start in range(0, span.stop, draws * hold):
        if halt[0]:
            break
        gains, estimates = (
            np.array(each, np.complex64, order="C").reshape(draws, -1).view(np.float32)
            for each in law.draw(generator, draws)
        )
        estimates = estimates if link.fading.estimation_error else none
        first, last = span.start - start, min(draws * hold, span.stop - start)
        run(Batch(state, first, last, symbols[start:], gains, estimates, hold, llrs[start:], tally, halt))
    return tally, llrs
