"""Several simulations at once, which go on from the counts remembered and add to them."""

import threading
import time
from collections.abc import Callable, Sequence

from core.kernels.workers import ordered_map, worker_count
from core.links.coded import AnyLink
from core.links.curves import BerCurve, BerSettings
from core.links.monte_carlo import simulate
from core.store.curves import recall_curve, remember_curve

Group = tuple[Sequence[AnyLink], BerSettings]
"""Links that share their Eb/N0 values and limits."""

_REMEMBER_SECONDS = 2.0


def recalled(groups: Sequence[Group]) -> list[BerCurve]:
    """The counts so far, a curve for each link in order."""
    return [recall_curve(link, settings) for links, settings in groups for link in links]


def simulate_groups(
    groups: Sequence[Group],
    *,
    progress: Callable[[list[BerCurve]], object] | None = None,
    cancel: threading.Event | None = None,
) -> list[BerCurve]:
    """A curve for each link in order. The groups run side by side, so that all curves fill in together.

    `progress` gets every group's latest curves, in one thread at a time and never older than the last.
    """
    latest: list[Sequence[BerCurve]] = [recalled([group]) for group in groups]
    lock, workers = threading.Lock(), min(worker_count(), -(-2 * worker_count() // len(groups)))

    def run(number: int) -> Sequence[BerCurve]:
        remembered = time.monotonic()

        def report(curves: Sequence[BerCurve]) -> None:
            nonlocal remembered
            with lock:
                latest[number] = curves
                if progress:
                    progress([curve for group in latest for curve in group])
            if time.monotonic() - remembered > _REMEMBER_SECONDS:
                list(map(remember_curve, curves))
                remembered = time.monotonic()

        try:
            return simulate(
                *groups[number], workers=workers, progress=report, cancel=cancel, resume=latest[number]
            )
        finally:
            list(map(remember_curve, latest[number]))

    return [curve for curves in ordered_map(run, range(len(groups)), len(groups)) for curve in curves]
