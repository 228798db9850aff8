"""The information that a link delivers: for one user, MI and GMI; for SCMA, the GMI of the detector's output.

From the LLRs L of bits c, the GMI is the largest value over s > 0 of Σ_b (1 − E[log2(1 + exp(−s (−1)^c L))]).
Exact LLRs have their best scale s at 1. Those of MPA are approximate, and the scale corrects that in part.
In slow fading each block has a GMI of its own, at s = 1, and the link's is what all but its outage reach.
"""

import math
import threading
from collections.abc import Callable
from functools import cache, partial
from itertools import takewhile

import numpy as np

from core.analysis.information import Information, ebn0_for_rate, information, threshold_db
from core.channels.noise import noise_power
from core.kernels.workers import ordered_map
from core.links.links import EBN0_RANGE_DB, Link, SingleUserLink
from core.model.constellation import FloatArray, IntArray, bits_per_symbol

FRAMES = 2**17
"""Enough frames for the GMI of an SCMA user to 0.01 bit, or in slow fading for 32 outages of each."""

_BATCH = 2**12
_BLOCK_SYMBOLS, _BLOCKS_A_BATCH = 256, 64
_FRAMES_AN_OUTAGE = 2**12  # slow fading sends enough blocks for one outage of a user in this many `frames`
_MOST_BLOCKS = 2**17
_BINS, _BINS_A_UNIT = 2000, 100  # LLRs are counted in bins of asinh(L), on each side of zero


def _signed_llrs(link: Link, ebn0_db: float, batch: int, frames: int) -> np.ndarray:
    """(−1)^c · L for (frames, users, log2 M) bits, which is negative where a bit would be decided wrongly."""
    symbol_seed, noise_seed = np.random.SeedSequence(batch).spawn(2)
    symbols = np.random.default_rng(symbol_seed).integers(link.design.m, size=(frames, link.users))
    ones = np.arange(link.design.m)[:, None] >> np.arange(bits_per_symbol(link.design.m))[::-1] & 1
    llrs = link.soft_output(symbols, ebn0_db, noise_seed, block_symbols=_BLOCK_SYMBOLS)
    return llrs * (1 - 2 * ones).astype(np.float32).take(symbols, axis=0)


def _count_llrs(link: Link, ebn0_db: float, batch: int) -> IntArray:
    places = np.rint(np.arcsinh(_signed_llrs(link, ebn0_db, batch, _BATCH)) * _BINS_A_UNIT).astype(int)
    return np.bincount(np.clip(places, -_BINS, _BINS).ravel() + _BINS, minlength=2 * _BINS + 1)


def _block_losses(link: Link, ebn0_db: float, batch: int) -> FloatArray:
    """For each user's blocks in slow fading, the share of the bits that is lost."""
    llrs = _signed_llrs(link, ebn0_db, batch, _BLOCKS_A_BATCH * _BLOCK_SYMBOLS)
    lost = np.log2(1 + np.exp(-np.clip(llrs, -80, 30))).reshape(_BLOCKS_A_BATCH, _BLOCK_SYMBOLS, -1)
    return lost.mean(axis=1).reshape(-1, llrs.shape[2]).mean(axis=1)


def _least_loss(counts: FloatArray) -> float:
    from scipy.optimize import minimize_scalar  # slow to import

    llrs, shares = np.sinh(np.arange(-_BINS, _BINS + 1) / _BINS_A_UNIT), counts / counts.sum()

    def lost(log_scale: float) -> float:
        return float(shares @ np.logaddexp(0, -math.exp(log_scale) * llrs)) / math.log(2)

    return float(minimize_scalar(lost, bounds=(-9, 3)).fun)


def detector_gmi(
    link: Link,
    ebn0_db: float,
    *,
    frames: int = FRAMES,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> float:
    """The GMI of the detector's LLRs in bits a symbol, as a mean over users; Eb/N0 is on the uncoded axis.

    The frames are the same in every call. Setting `cancel` gives the estimate from the frames so far.

    >>> from core.methods.baselines import baseline
    >>> round(detector_gmi(SingleUserLink(baseline("qam", 1, 4), "awgn"), 0.0), 1)
    1.4
    """
    slow, outage, parts = link.fading.slow, link.fading.outage, []
    blocks = min(frames / _FRAMES_AN_OUTAGE / outage, _MOST_BLOCKS)
    batches = math.ceil(blocks / _BLOCKS_A_BATCH if slow else frames / _BATCH)
    wanted = takewhile(lambda batch: batch == 0 or not (cancel and cancel.is_set()), range(batches))
    for part in ordered_map(partial(_block_losses if slow else _count_llrs, link, ebn0_db), wanted, workers):
        parts.append(part)
        if progress:
            progress(len(parts) / batches)
    lost = float(np.quantile(parts, 1 - outage)) if slow else _least_loss(np.sum(parts, axis=0))
    return bits_per_symbol(link.design.m) * max(0.0, 1 - lost)


def _gaussian_limit(link: Link, ebn0_db: float) -> float:
    """(1/J) Σ_n E[log2 det(I + Σ_j p_nj h_nj h_njᴴ / N0)], where p_nj is user j's energy on resource n.

    In slow fading, one user may be lucky while another is not. The limit is then a user's rate when alone.
    """
    energies, rng = (np.abs(link.points) ** 2).mean(axis=1), np.random.default_rng(0)
    total, power = 0.0, noise_power(link.design.m, ebn0_db)
    if link.fading.slow:
        rates = []
        for own, present in zip(energies.T, link.graph.T, strict=True):
            gains = link.gains(present[:, None]).draw(rng, 2**15)[0]
            rates.append(np.log2(1 + (np.abs(gains) ** 2).sum(axis=1) * own[present] / power).sum(axis=1))
        return float(np.quantile(rates, link.fading.outage))
    for row, present in zip(energies, link.graph, strict=True):
        if present.any():
            gains = link.gains(present[None]).draw(rng, 2**15)[0] * np.sqrt(row[present])
            modes: FloatArray = np.linalg.svd(gains, compute_uv=False)
            total += np.log2(1 + modes**2 / power).sum(axis=1).mean()
    return total / link.users


def link_information(
    link: Link,
    ebn0_db: float,
    *,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Information:
    """`information` for one user. For SCMA, `detector_gmi` and a user's share of the Gaussian sum rate.

    >>> from core.methods.baselines import baseline
    >>> round(link_information(SingleUserLink(baseline("qam", 1, 4), "awgn"), 0.0).gmi, 2)
    1.44
    """
    if isinstance(link, SingleUserLink):
        return information(link.constellation, ebn0_db, link.fading)
    limit = _gaussian_limit(link, ebn0_db)
    gmi = detector_gmi(link, ebn0_db, workers=workers, progress=progress, cancel=cancel)
    return Information(float(ebn0_db), None, min(gmi, limit), limit)


def link_ebn0_for_rate(
    link: Link, code_rate: float, *, workers: int | None = None, cancel: threading.Event | None = None
) -> float:
    """The coded Eb/N0 in dB at which the link's GMI is R log2 M; infinite if it never is.

    >>> from core.methods.baselines import baseline
    >>> round(link_ebn0_for_rate(SingleUserLink(baseline("qam", 1, 4), "awgn"), 0.5), 2)
    0.19
    """
    if isinstance(link, SingleUserLink):
        return ebn0_for_rate(link.constellation, code_rate, link.fading)

    @cache
    def gmi(frames: int, ebn0_db: float) -> float:
        return detector_gmi(link, ebn0_db, frames=frames, workers=workers, cancel=cancel)

    def needed(frames: int, guess_db: float) -> float:
        def carried(ebn0_db: float) -> float:
            return gmi(frames, min(ebn0_db, EBN0_RANGE_DB[1]))

        return threshold_db(carried, link.design.m, code_rate, guess_db)

    return needed(FRAMES, needed(_BATCH, 3.0))  # a rough answer is the guess for the precise one
