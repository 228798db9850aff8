"""How long a simulation will take, roughly, before it starts."""

from collections.abc import Sequence

import numpy as np

from core.analysis.union_bound import union_bound
from core.kernels.workers import worker_count
from core.links.curves import BerCurve, BerSettings
from core.links.links import Link

_BOUND_BUDGET = 2**20  # coordinate pairs, over all points, worth spending on the guess
_BOUND_POINTS = 12


def expected_seconds(link: Link, settings: BerSettings) -> tuple[float, ...]:
    """For each Eb/N0, on one core, taking the BER to be the single-user union bound.

    Where even the bound would be slow, every point is taken to run to `max_bits`.
    """
    design, values = link.design, np.array(settings.ebn0_db)
    knots = values if len(values) <= _BOUND_POINTS else np.linspace(values[0], values[-1], _BOUND_POINTS)
    bits = np.full(len(values), float(settings.max_bits))
    if np.count_nonzero(design.points) * design.m * len(knots) <= _BOUND_BUDGET:
        bounds = np.clip([union_bound(design, float(knot), link.fading) for knot in knots], 1e-30, 0.5)
        bits = np.minimum(bits, settings.min_errors / np.exp(np.interp(values, knots, np.log(bounds))))
    return tuple((np.ceil(bits / link.bits_per_frame) * link.seconds_per_frame).tolist())


def estimate_seconds(
    links: Sequence[Link],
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
