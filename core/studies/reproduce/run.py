"""Compute the designs and the curves that the paper shows."""

import math
import threading
from collections.abc import Callable
from dataclasses import replace

from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed
from core.links.cost import estimate_seconds
from core.links.curves import BerCurve, BerSettings, fraction_done
from core.links.links import Link, ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.baselines import baseline, baseline_names
from core.methods.effort import core_seconds
from core.methods.multistart import optimise
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.store import gallery
from core.store.published import table_one
from core.studies.reproduce.report import BASELINES, NAMES, PANELS, SETTINGS, Report, Size

BEKO_DRAWS = 15
FULL_SECONDS = 1100.0
"""Roughly the full setting's time on one core."""

_DESIGN_SHARE = 0.15


def _plan(report: Report, design: Constellation, channel: str) -> tuple[Link, BerSettings]:
    """Points in even steps up to just past the target, where the bound says that the curve will cross it."""
    target, (*_, alone, step, shared) = report.target(channel), SETTINGS[channel]
    link = ScmaLink(build_codebook(design), channel) if shared else SingleUserLink(design, channel)
    last = ebn0_needed(design, target, alone)
    last += (2 if report.full else 1.5 * math.log2(design.m)) if shared else 0.1 * step
    if shared and not measure(design).full_diversity:  # the other users then cost much more than that
        last += 12
    values = tuple(range(0, step * math.ceil(last / step) + 1, step))
    errors = (1000 if shared else 3000) if report.full else 400
    return link, BerSettings(ebn0_db=values, min_errors=errors, max_bits=round(errors / target))


def reproduce(
    *,
    full: bool = False,
    workers: int | None = None,
    progress: Callable[[Report], None] | None = None,
    cancel: threading.Event | None = None,
) -> Report:
    """Measure what the paper publishes.

    The quick check takes the CCCP and Beko designs from the gallery, and simulates SCMA down to a BER of
    1e-3. The full check designs them afresh, and simulates everything down to 1e-5.
    """
    cancel = cancel or threading.Event()
    stored = ("med", "mpd", "ber") if full else ("med", "mpd", "ber", "cccp", "beko")
    designs = {(method, size): gallery.load_entry(method, *size) for size in table_one() for method in stored}
    report = Report(full, designs, {}, {}, 0.0)

    def update(**changes: object) -> None:
        nonlocal report
        report = replace(report, **changes)  # type: ignore[arg-type]
        if progress:
            progress(report)

    update()
    fresh = [DesignSettings(k=k, m=m, method=n) for k, m in table_one() for n in ("cccp", "beko") if full]
    for settings in fresh:
        design = optimise(settings, workers=workers, cancel=cancel).design
        if cancel.is_set():
            return report
        done = report.fraction + _DESIGN_SHARE * core_seconds(settings) / sum(map(core_seconds, fresh))
        update(designs={**report.designs, (settings.method, (settings.k, settings.m)): design}, fraction=done)
    sizes = dict.fromkeys(size for _, size in PANELS)
    for k, m in sizes:
        draws = (DesignSettings(k=k, m=m, method="beko", starts=1, seed=seed) for seed in range(BEKO_DRAWS))
        update(beko_draws={**report.beko_draws, (k, m): tuple(optimise(s, workers=1).design for s in draws)})

    known: dict[tuple[str, Size], Constellation] = {
        (n, size): baseline(n, *size) for size in sizes for n in BASELINES if n in baseline_names(*size)
    }
    update(designs={**report.designs, **known})
    plans = {
        (channel, name, size): _plan(report, report.designs[name, size], channel)
        for channel, size in PANELS
        for name in NAMES
        if (name, size) in report.designs
    }
    costs = {key: estimate_seconds([link], limits, 1) for key, (link, limits) in plans.items()}
    scale = (1 - report.fraction) / sum(costs.values())
    for key, (link, limits) in plans.items():

        def show(
            curves: tuple[BerCurve, ...], key: tuple[str, str, Size] = key, before: float = report.fraction
        ) -> None:
            update(
                curves={**report.curves, key: curves[0]},
                fraction=min(0.999, before + scale * costs[key] * fraction_done(curves)),
            )

        simulate([link], limits, workers=workers, progress=show, cancel=cancel)
        if cancel.is_set():
            return report
    update(fraction=1.0)
    return report
