"""Fixed, weighted draws of slow fading, among which deep fades are common.

They are thinned from a large quasi-random pool, which keeps all of its worst draws and ever fewer of the
milder ones. Several independent pools give the margin of a result.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammainc

from core.analysis.combining import combined_gains
from core.channels import Channel
from core.model.constellation import ComplexArray, FloatArray, IntArray

POOLS = 8
_STUDENT_95 = 2.365  # for POOLS − 1 degrees of freedom
_OUTAGES_A_POOL = 80
_POOL_SIZES = (2**10, 2**17)
_WORST_RAYS = 12
_STEP_DB = 0.4  # the width over which single draws give a slope


class Fades(NamedTuple):
    """The gains that code blocks meet.

    Without a line of sight or an estimation error, the length of the gains is independent of their direction.
    A draw then stands for its whole ray, along which the power is Gamma(`order`) with a mean of 1.

    Parameters
    ----------
    moduli : (draws, K), of the estimates, with the antennas combined.
    errors : (draws, K), true gain − estimate, after the same combining.
    weights : (draws,), which sum to 1.
    pool : (draws,), the pool of each.
    order : 0 if a draw stands only for itself.
    """

    moduli: FloatArray
    errors: ComplexArray
    weights: FloatArray
    pool: IntArray
    order: int

    def chances(self, needed_db: FloatArray, ebn0_db: float) -> FloatArray:
        """Each draw's part of the probability of an outage, given the Eb/N0 that each needs."""
        if not self.order:
            return self.weights * (needed_db > ebn0_db)
        return self.weights * gammainc(self.order, self.order * 10 ** ((needed_db - ebn0_db) / 10))

    def slopes(self, needed_db: FloatArray, ebn0_db: float) -> FloatArray:
        """Each draw's part of the fall of that probability in a dB."""
        before, after = (self.chances(needed_db, ebn0_db + side * _STEP_DB) for side in (-1, 1))
        return (before - after) / (2 * _STEP_DB)

    def margin_db(self, needed_db: FloatArray, ebn0_db: float) -> float:
        """The 95% margin of the Eb/N0 at which the outage has the probability that it has at `ebn0_db`."""
        each = POOLS * np.bincount(self.pool, self.chances(needed_db, ebn0_db), POOLS)
        slope = max(float(self.slopes(needed_db, ebn0_db).sum()), 0.01 * float(each.mean()), 1e-300)
        return _STUDENT_95 * float(each.std(ddof=1)) / math.sqrt(POOLS) / slope

    def quantile(self, values: FloatArray, share: float) -> float:
        """The value that this share of the blocks fall short of, if each draw stands only for itself."""
        order = np.argsort(values)
        return float(values[order[np.searchsorted(self.weights[order].cumsum(), share)]])


def _thinned(powers: FloatArray, whole: float, offset: float) -> tuple[IntArray, FloatArray]:
    """The draws to keep, with their weights. The worst `whole` all stay, and then ever fewer.

    A draw is bad if its weakest dimension is, or their product. Which matters depends on the code and design.
    """
    scores = powers.min(axis=1), np.log(powers + 0.02 * powers.mean()).sum(axis=1)
    rank = np.minimum(*(score.argsort().argsort() for score in scores)) + 1
    order = np.lexsort((rank, powers.argmin(axis=1)))
    chances = np.minimum(1, whole / rank[order])
    taken = np.diff(np.floor(offset + chances.cumsum()), prepend=0) > 0
    return order[taken], 1 / chances[taken]


@lru_cache(maxsize=16)
def fades(channel: Channel, k: int, rays: bool = True, seed: int = 0) -> Fades:
    """Draws that suit the channel's outage. They are rays if the channel allows that, and `rays` is set."""
    rays = rays and channel.powers == (0, 1) and not channel.estimation_error
    size = int(np.clip(2 ** math.ceil(math.log2(_OUTAGES_A_POOL / channel.outage)), *_POOL_SIZES))
    whole, parts = _WORST_RAYS if rays else 1.5 * channel.outage * size, []
    for pool, offset in enumerate(np.random.default_rng(seed).random(POOLS)):
        powers, errors, white = combined_gains(channel, k, size, seed * POOLS + pool)
        powers = powers / white[:, None] if rays else powers
        kept, weights = _thinned(powers, whole, offset)
        parts.append((np.sqrt(powers[kept]), errors[kept], weights / weights.sum(), np.full(len(kept), pool)))
    moduli, errors, weights, pools = map(np.concatenate, zip(*parts, strict=True))
    return Fades(moduli, errors, weights / POOLS, pools, k * channel.antennas if rays else 0)
