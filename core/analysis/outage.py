"""Slow fading, in which the gains hold for a whole code block.

An outage is a draw of the gains at which the GMI is under R·log2 M, so that even an ideal code fails. Each of
the draws in `fades` needs an Eb/N0 of its own, and together these give the outage at every Eb/N0.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.fades import Fades, fades
from core.analysis.secant import SEARCH_DB, crossings_db, rate_excess
from core.channels import AnyChannel, Channel, as_channel
from core.channels.coding import CODE_RATES
from core.channels.estimate import detector_noise
from core.channels.noise import at_each_ebn0, noise_power
from core.model.constellation import Constellation, FloatArray, IntArray, as_constellation, bits_per_symbol
from core.model.errors import check_number

_NOISE_SAMPLES = 2**16
_SHARED_ERROR_DB = 0.01  # all pools take their noise from the same samples


class Boundary(NamedTuple):
    """Where outages begin.

    Parameters
    ----------
    ebn0_db, margin_db : the coded Eb/N0 at which the outage is the channel's, and its 95% margin, in dB.
    gains : (draws, K), moduli at which the GMI is just R·log2 M at that Eb/N0; none if it is infinite.
    weights : (draws,), the share of each in the slope of the outage.
    """

    ebn0_db: float
    margin_db: float
    gains: FloatArray
    weights: FloatArray


def _block_information(
    design: Constellation, channel: Channel, draws: Fades, which: IntArray, noise_powers: FloatArray
) -> FloatArray:
    """(2, which): the MI and the GMI at some of the draws, each at a noise power of its own."""
    from core.analysis.information_kernel import held_entropies  # numba is slow to import
    from core.analysis.information_samples import noise_samples

    scales = (noise_powers[:, None] + detector_noise(channel, design.unit, 0.0)) ** -0.5
    entropies = held_entropies(
        np.ascontiguousarray(design.unit.T).view(float),
        noise_samples(design.k, _NOISE_SAMPLES),
        which,
        scales * draws.moduli[which],
        scales * np.sqrt(noise_powers[:, None]),
        scales * draws.errors[which] if channel.estimation_error else None,
    )
    return bits_per_symbol(design.m) - entropies


def _gaussian_information(draws: Fades, which: IntArray, noise_powers: FloatArray) -> FloatArray:
    moduli = draws.moduli[which]
    return np.log2(1 + moduli**2 / (moduli.shape[1] * noise_powers[:, None])).sum(axis=1)


def _needed_db(
    carried: Callable[[IntArray, FloatArray], FloatArray], m: int, code_rate: float, guesses: FloatArray
) -> FloatArray:
    """For each draw, the coded Eb/N0 at which `carried(draws, their noise powers)` is R·log2 M."""
    check_number("The code rate", code_rate, *CODE_RATES)

    def excess(which: IntArray, ebn0_db: FloatArray) -> FloatArray:
        powers = noise_power(m, 0) / code_rate * 10 ** (-ebn0_db / 10)
        return rate_excess(carried(which, powers) / bits_per_symbol(m), code_rate)

    return crossings_db(excess, guesses, 0.17)


def _gaussian_needs(draws: Fades, m: int, code_rate: float) -> FloatArray:
    guesses = 3 - 20 * np.log10(draws.moduli.mean(axis=1))
    return _needed_db(lambda *at: _gaussian_information(draws, *at), m, code_rate, guesses)


def _design_needs(
    design: Constellation, code_rate: float, channel: Channel, draws: Fades, bitwise: bool = True
) -> FloatArray:
    def carried(which: IntArray, noise_powers: FloatArray) -> FloatArray:
        return _block_information(design, channel, draws, which, noise_powers)[int(bitwise)]

    return _needed_db(carried, design.m, code_rate, _gaussian_needs(draws, design.m, code_rate) + 1.5)


def _ebn0_for_outage(draws: Fades, needed_db: FloatArray, outage: float) -> float:
    low, high = SEARCH_DB
    if draws.chances(needed_db, high).sum() > outage:
        return math.inf
    while high - low > 1e-4:
        middle = (low + high) / 2
        low, high = (middle, high) if draws.chances(needed_db, middle).sum() > outage else (low, middle)
    return high


def outage_boundary(
    design: Constellation | ArrayLike,
    code_rate: float,
    channel: AnyChannel,
    *,
    bitwise: bool = True,
    seed: int = 0,
) -> Boundary:
    """The Eb/N0 at which the GMI (the MI, if not `bitwise`) falls short as often as the channel's `outage`.

    BPSK needs 0.19 dB at rate 1/2, and a Rayleigh gain is 19.98 dB down in 1% of the blocks:

    >>> round(outage_boundary([[1, -1]], 1 / 2, "rayleigh").ebn0_db, 1)
    20.2
    """
    design, model = as_constellation(design), as_channel(channel)
    draws = fades(model, design.k, True, seed)
    needed = _design_needs(design, code_rate, model, draws, bitwise)
    ebn0_db = _ebn0_for_outage(draws, needed, model.outage)
    if ebn0_db == math.inf:
        return Boundary(ebn0_db, 0.0, np.zeros((0, design.k)), np.zeros(0))
    slopes = draws.slopes(needed, ebn0_db)
    near = slopes > 1e-9 * slopes.max()
    gains = draws.moduli[near] * 10 ** ((needed[near, None] - ebn0_db) / 20)
    margin_db = math.hypot(draws.margin_db(needed, ebn0_db), _SHARED_ERROR_DB)
    return Boundary(ebn0_db, margin_db, gains, slopes[near] / slopes[near].sum())


def outage_probability(
    design: Constellation | ArrayLike, ebn0_db: ArrayLike, code_rate: float, channel: AnyChannel
) -> Any:
    """P(GMI < R·log2 M) at each coded Eb/N0: the block error rate of an ideal code in slow fading.

    It is accurate down to about a tenth of the channel's `outage`.
    """
    design, model = as_constellation(design), as_channel(channel)
    draws = fades(model, design.k, True, 0)
    needed = _design_needs(design, code_rate, model, draws)
    return at_each_ebn0(lambda value_db: float(draws.chances(needed, value_db).sum()), ebn0_db)


def gaussian_outage_ebn0(k: int, m: int, code_rate: float, channel: Channel) -> float:
    """The same Eb/N0 for Gaussian symbols and a receiver that knows the gains."""
    draws = fades(replace(channel, estimation_error=0.0), k, True, 0)
    return _ebn0_for_outage(draws, _gaussian_needs(draws, m, code_rate), channel.outage)


def gaussian_outage_rate(k: int, noise_power: float, channel: Channel) -> float:
    """The bits that Gaussian symbols carry in all but the channel's `outage` of the blocks."""
    draws = fades(replace(channel, estimation_error=0.0), k, False, 0)
    which = np.arange(len(draws.weights))
    return draws.quantile(
        _gaussian_information(draws, which, np.full(len(which), noise_power)), channel.outage
    )


def outage_rates(design: Constellation, noise_power: float, channel: Channel) -> tuple[float, float]:
    """The MI and the GMI that all but the channel's `outage` of the blocks reach."""
    draws = fades(channel, design.k, False, 0)
    which = np.arange(len(draws.weights))
    mi, gmi = _block_information(design, channel, draws, which, np.full(len(which), noise_power))
    return draws.quantile(mi, channel.outage), draws.quantile(gmi, channel.outage)
