"""How many bits a symbol can carry: mutual information (MI), its bitwise form (GMI), and the Gaussian limit.

The receiver knows the gains, and all points are equally likely. MI is the most that any code can carry.
GMI is the most that a binary code can carry when its decoder is given one LLR for each bit, as in 5G;
it depends on the labels too.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.analysis.secant import crossing_db
from core.channels import Channel, as_channel
from core.model.constellation import Constellation, bits_per_symbol
from core.model.errors import InputError, check_number

SAMPLES = 2**16
"""Enough samples of noise and fading for 0.01 bit."""

CODE_RATES = (0.01, 0.99)
"""The least and the greatest code rate for which a threshold is computed."""


@dataclass(frozen=True)
class Information:
    """What a link can carry at one Eb/N0, in bits a symbol (for SCMA, of one user).

    Parameters:
        ebn0_db: Eb/N0 in dB on the uncoded axis, on which N0 = 1 / (log2 M · Eb/N0).
        mi: the mutual information; None for SCMA, whose detector gives only LLRs.
        gmi: the generalised mutual information, which is never larger.
        gaussian_limit: the mutual information of Gaussian symbols with the same energy.
    """

    ebn0_db: float
    mi: float | None
    gmi: float
    gaussian_limit: float


def noise_power(m: int, ebn0_db: float) -> float:
    """N0 = 1 / (log2 M · Eb/N0), on the uncoded axis."""
    check_number("Eb/N0 in dB", ebn0_db, -300, 300)
    return 10 ** (-ebn0_db / 10) / bits_per_symbol(m)


def gaussian_limit(k: int, m: int, ebn0_db: float, channel: Channel | str = "awgn") -> float:
    """K · E[log2(1 + |h|² / (K N0))] bits a symbol, with |h|² summed over the antennas.

    >>> round(gaussian_limit(1, 2, 0.0), 6)
    1.0
    """
    from core.analysis.information_samples import power_table

    powers, weights = power_table(as_channel(channel))
    return k * float(weights @ np.log1p(powers / (k * noise_power(m, ebn0_db)))) / math.log(2)


def information(
    design: Constellation, ebn0_db: float, channel: Channel | str = "awgn", *, samples: int = SAMPLES
) -> Information:
    """MI = log2 M − E[H(X | y, h)] and GMI = log2 M − Σ_b E[H(bit b | y, h)], to 0.01 bit.

    The means are over fixed samples, so the same call always gives the same result. Their number is
    `samples`, rounded up to a power of two and to at least 16 for each point.

    >>> from core.methods.baselines import baseline
    >>> result = information(baseline("qam", 1, 16), 4.0)
    >>> print(f"{result.mi:.2f} {result.gmi:.2f} {result.gaussian_limit:.2f}")
    3.17 3.17 3.47
    """
    from core.analysis import information_kernel as kernel  # numba is slow to import
    from core.analysis.information_samples import LEAST_SHARE, gain_samples, noise_samples

    if not isinstance(design, Constellation):
        raise InputError("This takes a constellation; for a codebook, use link_information with its link.")
    channel, bits = as_channel(channel), bits_per_symbol(design.m)
    count = max(1 << (int(samples) - 1).bit_length(), LEAST_SHARE * design.m)
    work = kernel.workspace(
        np.ascontiguousarray(design.unit.T).view(float),
        max(noise_power(design.m, ebn0_db), 1e-30),
        noise_samples(design.k, count),
        gain_samples(channel, design.k, count),
    )
    kernel.sum_entropies(work)
    limit = gaussian_limit(design.k, design.m, ebn0_db, channel)
    mi = float(np.clip(bits - work.totals[0] / count, 0, min(bits, limit)))
    return Information(float(ebn0_db), mi, float(np.clip(bits - work.totals[1] / count, 0, mi)), limit)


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
        share = min(max(carried(ebn0_db + offset) / bits, 1e-9), 1 - 1e-9)
        return math.log(math.log1p(-share) / math.log1p(-code_rate))

    return crossing_db(excess, guess_db, 0.17)


def ebn0_for_rate(
    design: Constellation,
    code_rate: float,
    channel: Channel | str = "awgn",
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

    def carried(ebn0_db: float) -> float:
        result = information(design, ebn0_db, channel, samples=samples)
        return result.gmi if bitwise else result.mi or 0.0

    return threshold_db(carried, design.m, code_rate, guess_db)


def gaussian_ebn0_for_rate(k: int, m: int, code_rate: float, channel: Channel | str = "awgn") -> float:
    """The coded Eb/N0 in dB at which the Gaussian limit is R log2 M; no design of this size needs less.

    In AWGN it is Shannon's (2^η − 1) / η, for η = R log2 M / K bits a dimension.

    >>> round(gaussian_ebn0_for_rate(1, 16, 0.5), 2)
    1.76
    """
    return threshold_db(lambda ebn0_db: gaussian_limit(k, m, ebn0_db, channel), m, code_rate)
