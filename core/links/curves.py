"""What a simulation is asked for, and what it gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from core.channels.noise import ebn0_values
from core.links.coded import AnyLink
from core.links.intervals import ber_interval
from core.links.links import EBN0_RANGE_DB
from core.model.constellation import IntArray
from core.model.errors import InputError, check_choice, check_whole
from core.model.limits import MAX_SEED
from core.model.shown import Plotted

MAX_POINTS = 200
MAX_ERRORS = 10**12
MAX_BITS = 10**13
_REPORTED = ("ebn0_db", "frames", "bits", "bit_errors", "ber", "ci_low", "ci_high", "symbol_errors", "ser")
_REPORTED_WITH_CODE = ("blocks", "block_errors", "bler", "bler_low", "bler_high")


@dataclass(frozen=True, kw_only=True)
class BerSettings:
    """What to simulate. A point ends at `min_errors` errors or `max_bits` bits, whichever comes first.

    Parameters
    ----------
    ebn0_db : one or more values of Eb/N0 in dB, from −30 to 100; kept in ascending order, without repeats.
    min_errors : wrong bits, or on a coded link wrong blocks, since a wrong block holds many wrong bits.
    max_bits : information bits, of all users together.
    seed : fixes every random number.

    >>> BerSettings(ebn0_db=[10, 0, 10], min_errors=100).ebn0_db
    (0.0, 10.0)
    """

    ebn0_db: tuple[float, ...]
    min_errors: int = 200
    max_bits: int = 10_000_000
    seed: int = 0

    def __post_init__(self) -> None:
        values = ebn0_values(self.ebn0_db, *EBN0_RANGE_DB)
        check_whole("The number of Eb/N0 values", len(values), 1, MAX_POINTS)
        check_whole("The number of errors to count", self.min_errors, 1, MAX_ERRORS)
        check_whole("The number of bits to send", self.max_bits, 1, MAX_BITS)
        check_whole("The seed", self.seed, 0, MAX_SEED)
        object.__setattr__(self, "ebn0_db", tuple(sorted({round(value, 9) + 0.0 for value in values})))


@dataclass(frozen=True, kw_only=True)
class BerPoint:
    """The counts at one Eb/N0. With no errors, `ci_high` is the upper limit.

    Parameters
    ----------
    ebn0_db, frames, bits : Eb/N0 in dB, and what was sent. With a code, bits are information bits.
    symbol_errors, block_errors, user_errors : wrong symbols before decoding, blocks, and bits of each user.
    squared_errors, squared_block_errors : Σ (wrong bits in a frame)², and the same for blocks.
    symbols_per_block : 0 on a link without a code.
    stop : min-errors, max-bits, cancelled or, in a progress report, running.
    """

    ebn0_db: float
    frames: int
    bits: int
    symbol_errors: int
    squared_errors: int
    user_errors: tuple[int, ...]
    symbols_per_block: int = 0
    block_errors: int = 0
    squared_block_errors: int = 0
    stop: str = "running"

    def plus(self, frames: int, bits: int, tally: IntArray) -> "BerPoint":
        symbol_errors, squared_errors, *user_errors = tally[: 2 + self.users].tolist()
        block_errors, squared_block_errors = tally[-2:].tolist() if self.coded else (0, 0)
        return replace(
            self,
            frames=self.frames + frames,
            bits=self.bits + bits,
            symbol_errors=self.symbol_errors + symbol_errors,
            squared_errors=self.squared_errors + squared_errors,
            user_errors=tuple(np.add(self.user_errors, user_errors).tolist()),
            block_errors=self.block_errors + block_errors,
            squared_block_errors=self.squared_block_errors + squared_block_errors,
        )

    @property
    def users(self) -> int:
        return len(self.user_errors)

    @property
    def coded(self) -> bool:
        return self.symbols_per_block > 0

    @property
    def counted_errors(self) -> int:
        """The errors that `BerSettings.min_errors` counts."""
        return self.block_errors if self.coded else self.bit_errors

    @property
    def bit_errors(self) -> int:
        return sum(self.user_errors)

    @property
    def ber(self) -> float:
        return self.bit_errors / self.bits

    @property
    def ser(self) -> float:
        return self.symbol_errors / (self.frames * self.users * max(1, self.symbols_per_block))

    @property
    def user_ber(self) -> tuple[float, ...]:
        return tuple(errors * self.users / self.bits for errors in self.user_errors)

    @cached_property
    def interval(self) -> tuple[float, float]:
        """Code blocks that cannot be decoded have at most about half of their bits wrong."""
        burst = self.bits / self.frames / 2 if self.coded else None
        return ber_interval(
            self.frames, self.bits // self.frames, self.bit_errors, self.squared_errors, burst
        )

    @property
    def ci_low(self) -> float:
        return self.interval[0]

    @property
    def ci_high(self) -> float:
        return self.interval[1]

    @property
    def blocks(self) -> int:
        return self.frames * self.users if self.coded else 0

    @property
    def bler(self) -> float | None:
        """The share of code blocks with a wrong information bit; None without a code."""
        return self.block_errors / self.blocks if self.coded else None

    @cached_property
    def bler_interval(self) -> tuple[float, float] | tuple[None, None]:
        """The blocks of one SCMA frame share their noise, so the interval treats them as one burst."""
        if not self.coded:
            return None, None
        return ber_interval(self.frames, self.users, self.block_errors, self.squared_block_errors)

    @property
    def bler_low(self) -> float | None:
        return self.bler_interval[0]

    @property
    def bler_high(self) -> float | None:
        return self.bler_interval[1]

    def as_dict(self) -> dict[str, Any]:
        """The figures to report, in values that JSON can hold."""
        names = _REPORTED + _REPORTED_WITH_CODE if self.coded else _REPORTED
        return {name: getattr(self, name) for name in (*names, "stop")} | {"user_ber": [*self.user_ber]}


@dataclass(frozen=True, kw_only=True)
class BerCurve(Plotted):
    """The simulated error rates of one link.

    Parameters
    ----------
    link, settings : what was asked for.
    points : in ascending order of Eb/N0, without the values at which nothing is counted yet.
    expected_seconds : a rough cost for each value of `settings.ebn0_db`.
    """

    link: AnyLink
    settings: BerSettings
    points: tuple[BerPoint, ...]
    expected_seconds: tuple[float, ...]

    @property
    def finished(self) -> bool:
        ended = sum(point.stop in ("min-errors", "max-bits") for point in self.points)
        return ended == len(self.settings.ebn0_db)


class BerCurves(Plotted, tuple[BerCurve, ...]):
    """A tuple with a curve for each link."""


def fraction_done(curves: Sequence[BerCurve]) -> float:
    """From 0 to 1, each point weighted by its expected cost; it never falls during a run."""
    if all(curve.finished for curve in curves):
        return 1.0
    done = 0.0
    for curve in curves:
        settings = curve.settings
        seconds = dict(zip(settings.ebn0_db, curve.expected_seconds, strict=True))
        for point in curve.points:
            share = max(point.counted_errors / settings.min_errors, point.bits / settings.max_bits)
            done += min(1.0, share) * seconds[point.ebn0_db]
    return min(0.999, done / sum(sum(curve.expected_seconds) for curve in curves))


def ebn0_at(curve: BerCurve, ber: float, of: str = "ber") -> float | None:
    """The Eb/N0 in dB at which the curve first falls through `ber`, straight on a log scale between points.

    `of` is "ber", or "bler" for the block error rate of a coded link. The result is None if no two
    neighbouring points with errors lie on either side of the target.
    """
    check_choice("The error rate to read", of, ("ber", "bler"))
    if not 0 < ber < 1:
        raise InputError(f"The target {of.upper()} must lie between 0 and 1, not {ber}.")
    rates = [(point.ebn0_db, rate) for point in curve.points if (rate := getattr(point, of))]
    for (left, above), (right, below) in pairwise(rates):
        if above >= ber >= below and above > below:
            return left + (right - left) * math.log(above / ber) / math.log(above / below)
    return None
