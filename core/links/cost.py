"""How long a simulation will take, roughly, before it starts."""

from collections.abc import Sequence

import numpy as np

from core.analysis.union_bound import union_bound
from core.kernels.workers import worker_count
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve, BerSettings
from core.links.links import Link
from core.model.constellation import FloatArray

_BOUND_BUDGET = 2**20  # coordinate pairs, over all points, worth spending on the guess
_BOUND_POINTS = 12


def _bits_per_error(link: Link, values: FloatArray) -> FloatArray:
    """By the single-user union bound; endless where even the bound would be slow."""
    design = link.design
    knots = values if len(values) <= _BOUND_POINTS else np.linspace(values[0], values[-1], _BOUND_POINTS)
    if np.count_nonzero(design.points) * design.m * len(knots) > _BOUND_BUDGET:
        return np.full(len(values), np.inf)
    bounds = np.clip([union_bound(design, float(knot), link.fading) for knot in knots], 1e-30, 0.5)
    return np.exp(-np.interp(values, knots, np.log(bounds)))


def _bits_per_block_error(link: CodedLink, values: FloatArray) -> FloatArray:
    """As if blocks began to get through 1 dB above Shannon's limit, or 3 dB above it in fading.

    From there the block error rate is taken to fall tenfold in every 10 / √block dB.
    """
    code, fading = link.code, link.link.fading
    efficiency = link.users * code.bits_per_symbol * code.rate / len(link.design.points)
    limit_db = 10 * np.log10(np.expm1(min(efficiency, 100) * np.log(2)) / efficiency / fading.antennas)
    decades = (values - limit_db - (3 if fading.fades else 1)) * np.sqrt(code.block) / 10
    if fading.slow:  # the outage falls with the diversity instead
        decades = (
            (values - limit_db) * fading.antennas * max(1, len(link.design.points) / link.users / 1.5) / 10
        )
    return code.block * 10 ** np.clip(decades, 0, 30)


def expected_seconds(link: AnyLink, settings: BerSettings) -> tuple[float, ...]:
    """For each Eb/N0, on one core, from a guess of the error rate."""
    values = np.array(settings.ebn0_db)
    each = (
        _bits_per_block_error(link, values) if isinstance(link, CodedLink) else _bits_per_error(link, values)
    )
    bits = np.minimum(settings.max_bits, settings.min_errors * each)
    return tuple((np.ceil(bits / link.bits_per_frame) * link.seconds_per_frame).tolist())


def estimate_seconds(
    links: Sequence[AnyLink],
    settings: BerSettings,
    workers: int | None = None,
    resume: Sequence[BerCurve] | None = None,
) -> float:
    """The rough wall time of `simulate` with these arguments, good to a factor of a few."""
    counted = {(c.link.key, p.ebn0_db): p.frames for c in resume or () for p in c.points}
    seconds = sum(
        max(0.0, cost - counted.get((link.key, ebn0_db), 0) * link.seconds_per_frame)
        for link in links
        for ebn0_db, cost in zip(settings.ebn0_db, expected_seconds(link, settings), strict=True)
    )
    return seconds / min(worker_count(workers), worker_count())
