"""What is known of a link before it is simulated: its union bound, and the Eb/N0 values that suit it."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from core.analysis.information import ebn0_for_rate, threshold_db
from core.analysis.metrics import user_views
from core.analysis.multiuser_bound import bound_seconds, multiuser_bound, multiuser_ebn0_needed
from core.analysis.union_bound import ebn0_needed, union_bound
from core.links.information import detector_gmi
from core.links.links import Link, ScmaLink, SingleUserLink
from core.model.constellation import Constellation
from core.studies.comparison import has_quick_bound, needed_db

AFFORDABLE_SECONDS = 30.0
_SPREAD_DB = 10.0  # a design that needs this much more than the best is not followed to the target
_ROUGH_FRAMES, _ROUGH_SECONDS = 4096, 0.1


def has_bound(link: Link) -> bool:
    """Whether a curve of its union bound is affordable."""
    if isinstance(link, ScmaLink):
        return bound_seconds(link.codebook, link.model) <= AFFORDABLE_SECONDS
    return has_quick_bound(link.design)


def link_bound(link: Link, ebn0_db: Sequence[float]) -> list[float]:
    """The union bound on the BER at each Eb/N0 in dB: for SCMA, that of all users detected together.

    >>> from core.methods.baselines import baseline
    >>> f"{link_bound(SingleUserLink(baseline('qam', 1, 2), 'awgn'), [9.6])[0]:.1e}"
    '9.7e-06'
    """
    if isinstance(link, ScmaLink):
        return np.asarray(multiuser_bound(link.codebook, ebn0_db, link.model)).tolist()
    return [union_bound(link.design, value, link.fading) for value in ebn0_db]


def link_ebn0_needed(link: Link, ber: float) -> float:
    """The Eb/N0 in dB at which `link_bound` is `ber`; infinite if it never is."""
    if isinstance(link, ScmaLink):
        return multiuser_ebn0_needed(link.codebook, ber, link.model)
    return ebn0_needed(link.design, ber, link.fading)


def _interference_db(link: Link) -> float:
    """A generous guess at what other users cost. Only gains that fade user by user make it small."""
    if isinstance(link, SingleUserLink):
        return 0.0
    steady = (link.fading.powers or (1.0,))[0] if link.gain_per_user else 1.0
    return 3 * math.log2(link.design.m) * steady


@lru_cache(maxsize=64)
def _rough_threshold(link: Link, code_rate: float) -> float:
    """About the Eb/N0 in dB that an ideal code needs."""
    if isinstance(link, SingleUserLink):
        return ebn0_for_rate(link.design, code_rate, link.model, samples=_ROUGH_FRAMES)
    if link.seconds_per_frame * _ROUGH_FRAMES <= _ROUGH_SECONDS:
        return threshold_db(
            lambda db: detector_gmi(link, min(db, 100), frames=_ROUGH_FRAMES),
            link.design.m,
            code_rate,
            within_db=0.1,
        )
    alone = Constellation(user_views(link.design)[0])
    return ebn0_for_rate(alone, code_rate, link.fading, samples=_ROUGH_FRAMES) + _interference_db(link) / 3


def _multiples(step: float, low: float, high: float) -> tuple[float, ...]:
    return tuple(round(step * n, 9) for n in range(math.floor(low / step), math.ceil(high / step) + 1))


def suited_ebn0(links: Sequence[Link], ber: float) -> tuple[float, ...]:
    """About a dozen Eb/N0 values in dB, over which these uncoded links' error rates fall to `ber`.

    >>> from core.methods.baselines import baseline
    >>> suited_ebn0([SingleUserLink(baseline("qam", 1, 4), "awgn")], 1e-5)
    (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
    """
    usual = 30.0 if links[0].fading.fades else 12.0
    furthest = 45.0 if links[0].fading.estimation_error else 70.0  # by then an error floor is flat
    needs = [min(needed_db(link.design, ber, link.fading) or usual, furthest) for link in links]
    near = max(need for need in needs if need <= min(needs) + _SPREAD_DB)
    high = min(max(near, min(needs) + _interference_db(links[0])) + 1, 90.0)
    low = max(-30, min(0, high - 9))
    return _multiples(next(step for step in (1, 2, 3, 5, 10) if high - low <= 14 * step), low, high)


def suited_coded_ebn0(link: Link, code_rate: float, block: int, bler: float) -> tuple[float, ...]:
    """Eb/N0 values in dB over which a link's block error rate falls to `bler`.

    They start at what an ideal code needs. Short blocks, high rates in fading and other users all make the
    error rate fall more slowly. In slow fading it falls only with the diversity, by as little as tenfold in
    10 dB, and the ideal code's figure is for the link's outage.
    """
    low = min(_rough_threshold(link, code_rate), 60.0)
    if link.fading.slow:
        further = 10 * math.log10(link.fading.outage / bler)
        high = low + 6 + (further if further > 0 else further / link.fading.antennas / len(link.points))
        return _multiples(2 if abs(further) < 15 else 3, max(low - 6 + min(further, 0), -27), min(high, 90))
    width = 0.6 + (40 / block) ** 0.4 * (2.1 - 0.7 * math.log10(bler))
    in_fading = 1 + (0.15 + 2 * code_rate**4) if link.fading.fades else 1
    width *= in_fading * (1.4 if link.users > 1 else 1)
    step = next((step for step in (0.1, 0.2, 0.5) if width <= 12 * step), 1)
    return _multiples(step, low, low + width)
