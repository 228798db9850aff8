"""How many bits a symbol can carry: mutual information (MI), its bitwise form (GMI), and the Gaussian limit.

All points are equally likely. MI is the most that any code can carry.
GMI is the most that a binary code can carry when its decoder is given one LLR for each bit, as in 5G;
it depends on the labels too. With an estimation error, both are what the detector's own beliefs achieve. In
slow fading, they are what all but the channel's `outage` of the code blocks reach.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.combining import power_table
from core.analysis.outage import gaussian_outage_ebn0, gaussian_outage_rate, outage_boundary, outage_rates
from core.analysis.secant import crossing_db, rate_excess
from core.channels import AnyChannel, Channel, as_channel
from core.channels.coding import CODE_RATES
from core.channels.noise import at_each_ebn0, noise_power
from core.model.constellation import Constellation, as_constellation, bits_per_symbol
from core.model.errors import check_number, check_whole
from core.model.shown import Tabled

SAMPLES = 2**16
"""Enough samples of noise and fading for 0.01 bit."""


@dataclass(frozen=True)
class Information(Tabled):
    """What a link can carry, in bits a symbol (for SCMA, of one user). A list of Eb/N0 makes each an array.

    Parameters
    ----------
    ebn0_db : Eb/N0 in dB on the uncoded axis, on which N0 = 1 / (log2 M · Eb/N0).
    mi : the mutual information; None for SCMA, whose detector gives only LLRs.
    gmi : the generalised mutual information, which is never larger.
    gaussian_limit : the mutual information of Gaussian symbols with the same energy.
    """

    ebn0_db: Any
    mi: Any
    gmi: Any
    gaussian_limit: Any


def gaussian_limit(k: int, m: int, ebn0_db: float, channel: AnyChannel = "awgn") -> float:
    """K · E[log2(1 + |h|² / (K N0))] bits a symbol, with |h|² summed over the antennas.

    >>> round(gaussian_limit(1, 2, 0.0), 6)
    1.0
    """
    model = replace(as_channel(channel), estimation_error=0.0)
    if model.slow:
        return gaussian_outage_rate(k, noise_power(m, ebn0_db), model)
    powers, weights = power_table(model)
    return k * float(weights @ np.log1p(powers / (k * noise_power(m, ebn0_db)))) / math.log(2)


def _mean_rates(design: Constellation, power: float, channel: Channel, samples: int) -> tuple[float, float]:
    from core.analysis import information_kernel as kernel  # numba is slow to import
    from core.analysis.information_samples import LEAST_SHARE, estimated_samples, gain_samples, noise_samples

    count = max(1 << (int(samples) - 1).bit_length(), LEAST_SHARE * design.m)
    gains, mismatched = gain_samples(channel, design.k, count), channel.estimation_error > 0
    if mismatched:
        points, noise = estimated_samples(design.unit, channel, power, count)
        work = kernel.workspace(points, 1.0, noise, gains)
    else:
        points = np.ascontiguousarray(design.unit.T).view(float)
        work = kernel.workspace(points, power, noise_samples(design.k, count), gains)
    kernel.sum_entropies(work, mismatched)
    mi, gmi = bits_per_symbol(design.m) - (work.totals[2:] if mismatched else work.totals[:2]) / count
    return mi, gmi


def information(
    design: Constellation | ArrayLike,
    ebn0_db: ArrayLike,
    channel: AnyChannel = "awgn",
    *,
    samples: int = SAMPLES,
) -> Information:
    """MI = log2 M − E[H(X | y, h)] and GMI = log2 M − Σ_b E[H(bit b | y, h)], to 0.01 bit.

    The means are over fixed samples, so the same call always gives the same result. Their number is
    `samples`, rounded up to a power of two and to at least 16 for each point. A link's code is not used.

    >>> from core.methods.baselines import baseline
    >>> result = information(baseline("qam", 1, 16), 4.0)
    >>> print(f"{result.mi:.2f} {result.gmi:.2f} {result.gaussian_limit:.2f}")
    3.17 3.17 3.47
    """
    design, model = as_constellation(design, "; conlab information takes both"), as_channel(channel)
    check_whole("The number of samples", samples, 1, 2**26)
    k, m, bits = design.k, design.m, bits_per_symbol(design.m)

    def figures(value_db: float) -> tuple[float, ...]:
        power, limit = max(noise_power(m, value_db), 1e-30), gaussian_limit(k, m, value_db, model)
        mi, gmi = (
            outage_rates(design, power, model) if model.slow else _mean_rates(design, power, model, samples)
        )
        # A mismatched detector's bits can carry more than its belief in the whole point shows.
        mi = float(np.clip(max(mi, gmi) if model.estimation_error else mi, 0, min(bits, limit)))
        return value_db, mi, float(np.clip(gmi, 0, mi)), limit

    found = at_each_ebn0(figures, ebn0_db)
    return Information(*(found if isinstance(found, tuple) else np.moveaxis(found, -1, 0)))


def threshold_db(
    carried: Callable[[float], float],
    m: int,
    code_rate: float,
    guess_db: float = 3.0,
    within_db: float = 1e-3,
) -> float:
    """The coded Eb/N0 in dB at which `carried(uncoded Eb/N0 in dB)` is R log2 M; infinite if it never is.

    It uses the secant rule on log(−log(1 − share of the bits carried)), which is nearly linear in dB.
    """
    check_number("The code rate", code_rate, *CODE_RATES)
    bits, offset = bits_per_symbol(m), 10 * math.log10(code_rate)

    def excess(ebn0_db: float) -> float:
        return float(rate_excess(carried(ebn0_db + offset) / bits, code_rate))

    return crossing_db(excess, guess_db, 0.17)


def ebn0_for_rate(
    design: Constellation | ArrayLike,
    code_rate: float,
    channel: AnyChannel = "awgn",
    *,
    bitwise: bool = True,
    samples: int = SAMPLES,
    guess_db: float = 3.0,
) -> float:
    """The Eb/N0 in dB at which the GMI (the MI, if not `bitwise`) is R log2 M, for a code of rate R.

    It is on the coded axis, N0 = 1 / (R · log2 M · Eb/N0), and is what an ideal code of that rate needs.
    A good `guess_db` only saves time.

    >>> from core.methods.baselines import baseline
    >>> round(ebn0_for_rate(baseline("qam", 2, 16), 0.5), 2)
    0.19
    """
    design = as_constellation(design)
    if as_channel(channel).slow:
        return outage_boundary(design, code_rate, channel, bitwise=bitwise).ebn0_db

    def carried(ebn0_db: float) -> float:
        result = information(design, ebn0_db, channel, samples=samples)
        return result.gmi if bitwise else result.mi

    return threshold_db(carried, design.m, code_rate, guess_db)


def gaussian_ebn0_for_rate(k: int, m: int, code_rate: float, channel: AnyChannel = "awgn") -> float:
    """The coded Eb/N0 in dB at which the Gaussian limit is R log2 M; no design of this size needs less.

    In AWGN it is Shannon's (2^η − 1) / η, for η = R log2 M / K bits a dimension.

    >>> round(gaussian_ebn0_for_rate(1, 16, 0.5), 2)
    1.76
    """
    if (model := as_channel(channel)).slow:
        return gaussian_outage_ebn0(k, m, code_rate, model)
    return threshold_db(lambda ebn0_db: gaussian_limit(k, m, ebn0_db, channel), m, code_rate)
