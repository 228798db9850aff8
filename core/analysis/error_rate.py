"""The true bit error rate of one uncoded user, by importance sampling (see `tilting`).

The relative error hardly grows with Eb/N0, so a rate of 1e-12 costs no more than one of 1e-3.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.tilting import Tilting
from core.channels import AnyChannel, Channel, as_channel
from core.channels.noise import at_each_ebn0, ebn0_values, noise_power
from core.model.constellation import Constellation, as_constellation, bits_per_symbol
from core.model.errors import InputError, check_number, check_whole
from core.model.limits import MAX_SEED
from core.model.shown import Plotted

EBN0_RANGE_DB = (-60.0, 140.0)
PRECISION = 0.01

_FIRST_DRAWS = 128
_WORST_VARIANCE = 2.0  # of a draw over its squared mean; a worse design gets a wider interval, not more draws
_NORMAL_95 = 1.96
_ROUNDING = 1e-4  # the kernel works in single precision
_UNDERFLOW = -745.0
_MOST_ENTRIES = 2**22


@dataclass(frozen=True)
class ErrorRate(Plotted):
    """The BER of one user without a code. A list of Eb/N0 makes each figure an array.

    Parameters
    ----------
    ebn0_db : Eb/N0 in dB.
    ber : the bit error rate of the link's detector, which is ML if the receiver knows the gains.
    ci_low, ci_high : its 95% interval.
    name, label : the design's name, and the link in words.
    """

    ebn0_db: Any
    ber: Any
    ci_low: Any
    ci_high: Any
    name: str = ""
    label: str = ""


def has_error_rate(design: Constellation, channel: Channel) -> bool:
    """Whether the tables of all pairs are small enough: up to K = 64 at M = 256, or 16 with correlation."""
    width = max(design.k, design.k**2 // 4) if channel.correlated else design.k
    return width * design.m**2 <= _MOST_ENTRIES


def log_error_rate(
    design: Constellation,
    ebn0_db: float,
    channel: Channel,
    precision: float,
    seed: int = 0,
    symbols: bool = False,
) -> tuple[float, float]:
    """ln BER (or ln SER), and its 95% margin as a share of that rate. Where it underflows, ln of a bound."""
    from core.analysis.error_kernel import weighted_errors  # numba is slow to import

    tilting = Tilting(design.unit, channel, noise_power(design.m, ebn0_db), symbols)
    if tilting.log_bound < _UNDERFLOW:
        return tilting.log_bound, 0.0

    def estimate(count: int, stage: int) -> tuple[float, float]:
        """The mean of a draw, and its variance over the squared mean."""
        streams = np.random.SeedSequence(seed, spawn_key=(stage,))
        means = weighted_errors(tilting, tilting.draw(count, np.random.default_rng(streams)), streams)
        # Each draw is a stratum. Neighbours' differences overstate the variance a little, and never hide it.
        mean = max(float(means.mean()), 1e-30)
        return mean, float(np.mean(np.diff(means) ** 2)) / 2 / mean**2

    count, (mean, variance) = _FIRST_DRAWS, estimate(_FIRST_DRAWS, 0)
    wanted = math.ceil(min(variance or _WORST_VARIANCE, _WORST_VARIANCE) * (_NORMAL_95 / precision) ** 2)
    if wanted > count:
        count, (mean, variance) = wanted, estimate(wanted, 1)
    widening = 1 + 10 / count  # few draws give an uncertain variance
    return tilting.log_bound + math.log(mean), _NORMAL_95 * widening * math.sqrt(variance / count) + _ROUNDING


def error_rate(
    design: Constellation | ArrayLike,
    ebn0_db: ArrayLike,
    channel: AnyChannel = "rayleigh",
    *,
    precision: float = PRECISION,
    seed: int = 0,
) -> ErrorRate:
    """The true BER of one user, E[wrong bits] / log2 M, without waiting for rare errors.

    A link's code is not used. Slow fading has the same mean error rate as fast fading.

    Parameters
    ----------
    design : a `Constellation` or a complex (K, M) array, with M a power of two and K·M² at most 2²².
    ebn0_db : Eb/N0 in dB, a number or a list, from −60 to 140.
    channel : a `LinkSettings`, or the name of a channel.
    precision : the half-width of the 95% interval to aim for, as a share of the BER, from 0.002 to 0.5.
    seed : fixes every random number. The result at one Eb/N0 does not depend on the others.

    BPSK in Rayleigh fading has the BER ½ (1 − √(γ/(1+γ))):

    >>> [f"{ber:.1e}" for ber in error_rate([[1, -1]], [10, 110], "rayleigh").ber]
    ['2.3e-02', '2.5e-12']
    """
    design, model = as_constellation(design, "; simulate its error rate instead"), as_channel(channel)
    bits_per_symbol(design.m)
    ebn0_values(ebn0_db, *EBN0_RANGE_DB)
    check_number("The precision", precision, 0.002, 0.5)
    check_whole("The seed", seed, 0, MAX_SEED)
    if not has_error_rate(design, model):
        raise InputError(
            f"A design with K = {design.k} and M = {design.m:,} has too many pairs of points for its true "
            "error rate; use the union bound, or simulate it."
        )

    def figures(value_db: float) -> tuple[float, ...]:
        log_ber, margin = log_error_rate(design, value_db, model, precision, int(seed))
        ber = math.exp(log_ber)
        return value_db, ber, ber * max(0.0, 1 - margin), min(1.0, ber * (1 + margin))

    found = at_each_ebn0(figures, ebn0_db)
    values_db, ber, low, high = found if isinstance(found, tuple) else np.moveaxis(found, -1, 0)
    return ErrorRate(values_db, ber, low, high, design.name, model.label)


def error_floor(design: Constellation | ArrayLike, channel: AnyChannel) -> float:
    """The BER that an estimation error leaves however strong the signal is; 0 if there is none.

    >>> from core.channels import LinkSettings
    >>> round(error_floor([[1, -1]], LinkSettings("rayleigh", estimation_error=0.19)), 2)  # ½ (1 − √0.81)
    0.05
    """
    model = as_channel(channel)
    return error_rate(design, EBN0_RANGE_DB[1], model).ber if model.estimation_error else 0.0
