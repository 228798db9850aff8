"""Several simulations at once. Each goes on from the counts remembered, and closes in on its target."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.channels.coding import DEFAULT_BLOCK
from core.kernels.workers import ordered_map, worker_count
from core.links.coded import AnyLink, CodedLink, with_code
from core.links.curves import MAX_BITS, BerCurve, BerSettings
from core.links.links import EBN0_RANGE_DB, Link
from core.links.monte_carlo import simulate
from core.store.curves import recall_curve, remember_curve
from core.studies.gains import Decibels, around, crossing, rate_of

_REMEMBER_SECONDS = 2.0
_MOST_ADDED = 14
_STEEPEST = 10  # over a larger fall between two points, a straight line misplaces the crossing
_FEWEST_ERRORS = 3  # that the limit on bits must allow at the target, for more points to be of use


@dataclass(frozen=True)
class Run:
    """One simulation.

    Parameters
    ----------
    link : what is simulated.
    settings : the values of Eb/N0 to begin with, and the limits.
    target : a bit error rate, or on a coded link a block error rate. Points are added where the curve
        falls through it steeply.
    onward : whether points are also added beyond the ends, until the curve crosses the target.
    """

    link: AnyLink
    settings: BerSettings
    target: float | None = None
    onward: bool = False

    @property
    def of(self) -> str:
        return "bler" if isinstance(self.link, CodedLink) else "ber"

    def floor(self, curve: BerCurve) -> float:
        """The error rate at the highest Eb/N0, if the curve is still clearly above the target there; or 0."""
        if self.target is None or not curve.points or curve.points[-1].ebn0_db < EBN0_RANGE_DB[1]:
            return 0.0
        rate, low, _ = rate_of(curve.points[-1], self.of)
        return rate if low > self.target else 0.0

    def needed(self, curve: BerCurve) -> Decibels | None:
        """Where the run's curve crosses the target; infinite if it ends on a `floor`."""
        if self.floor(curve):
            return Decibels(math.inf)
        return crossing(curve, self.target, self.of) if self.target else None

    def after(self, curve: BerCurve) -> BerSettings | None:
        """The settings with one more point, or None if a finished curve needs none."""
        values, last = curve.settings.ebn0_db, curve.points[-1]
        trials = self.settings.max_bits / (last.bits / last.blocks if last.coded else 1)
        if not self.target or self.target * trials < _FEWEST_ERRORS:
            return None
        if pair := around(curve, self.target, self.of):
            above, below = (rate_of(point, self.of)[0] for point in pair)
            value = (pair[0].ebn0_db + pair[1].ebn0_db) / 2 if above > _STEEPEST * below else values[0]
        elif not self.onward:
            return None
        elif rate_of(last, self.of)[0] > self.target:
            value = min(values[-1] + 2 * (values[-1] - values[-2]), EBN0_RANGE_DB[1])
        else:
            value = max(values[0] - 2 * (values[1] - values[0]), EBN0_RANGE_DB[0])
        if value in values or len(values) >= len(self.settings.ebn0_db) + _MOST_ADDED:
            return None
        return replace(curve.settings, ebn0_db=(*values, value))


def run_near(link: Link, target: float, guess_db: float, errors: int) -> Run:
    """The simulation that finds the Eb/N0 for `target`, from what a bound or an ideal code needs.

    A point at the target counts `errors` wrong bits, or on a coded link that many short blocks.
    """
    sent = with_code(link)
    bits = sent.code.block if isinstance(sent, CodedLink) else 1
    if bits == 1 or link.fading.slow:
        step = 0.5 if guess_db < 15 and bits == 1 else 2.0
        low = guess_db - step / 2 if bits == 1 else guess_db + 0.5
    else:  # a longer block has a steeper curve, which lies nearer the limit and needs fewer errors
        width = math.sqrt(DEFAULT_BLOCK / bits)
        errors = max(errors // 10, round(errors * min(1, width**2)))
        step, low = 0.25 * width, guess_db + 0.4 + 0.6 * width
    low = round(min(max(low, EBN0_RANGE_DB[0]), EBN0_RANGE_DB[1] - step - 1), 2)
    most = min(round(errors / target * bits), MAX_BITS)
    return Run(
        sent, BerSettings(ebn0_db=(low, low + step), min_errors=errors, max_bits=most), target, onward=True
    )


def recalled(run: Run) -> BerCurve:
    """The counts so far. The curve is finished only if the run would add no point to it."""
    curve = recall_curve(run.link, run.settings)
    while curve.finished and (settings := run.after(curve)):
        curve = recall_curve(run.link, settings)
    return curve


def simulate_runs(
    runs: Sequence[Run],
    *,
    progress: Callable[[list[BerCurve]], object] | None = None,
    cancel: threading.Event | None = None,
) -> list[BerCurve]:
    """A curve for each run. They go side by side, so that all curves fill in together.

    `progress` gets the latest curves, in one thread at a time and never older than the last.
    """
    latest, lock = [recalled(run) for run in runs], threading.Lock()
    workers = min(worker_count(), -(-2 * worker_count() // len(runs)))

    def finish(number: int) -> BerCurve:
        run, remembered = runs[number], time.monotonic()

        def report(curves: Sequence[BerCurve]) -> None:
            nonlocal remembered
            with lock:
                latest[number] = curves[0]
                if progress:
                    progress([*latest])
            if time.monotonic() - remembered > _REMEMBER_SECONDS:
                remember_curve(curves[0])
                remembered = time.monotonic()

        settings: BerSettings | None = latest[number].settings
        try:
            while settings:
                earlier = [recall_curve(run.link, settings), latest[number]]
                (curve,) = simulate(
                    [run.link], settings, workers=workers, progress=report, cancel=cancel, resume=earlier
                )
                settings = run.after(curve) if curve.finished else None
        finally:
            remember_curve(latest[number])
        return curve

    return list(ordered_map(finish, range(len(runs)), len(runs)))
