"""Improve a design that already exists: its points, or its labels."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.bounds import med_bound
from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed, union_bound
from core.channels.noise import noise_power
from core.channels.rayleigh import Rayleigh
from core.methods.direct.labelling import better_order
from core.methods.multistart import optimise
from core.methods.recipes import parent_entry
from core.methods.results import DesignProgress, DesignResult
from core.methods.settings import TARGET_BER, DesignSettings
from core.model.constellation import Constellation, as_constellation
from core.model.errors import check_whole
from core.model.limits import MAX_DESIGN_M, MAX_SEED


def polish(
    design: Constellation | ArrayLike,
    *,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> DesignResult:
    """Maximise the full-diversity MPD subject to MED ≥ the design's MED, starting from the design itself.

    >>> qpsk = [[1, 1, -1, -1], [1, -1, 1, -1]]
    >>> measure(qpsk).diversity, measure(polish(qpsk).design).diversity
    (1, 2)
    """
    design = as_constellation(design, "; design_codebook improves a codebook")
    floor = min(measure(design).med, med_bound(design.m))
    starts = 8 if design.k * design.m <= 192 and design.m <= 64 else 2
    settings = DesignSettings(k=design.k, m=design.m, method="mpd", min_med=floor, seed=seed, starts=starts)
    result: Any = optimise(settings, workers=workers, progress=progress, cancel=cancel, start_from=design)
    recipe = {"method": "polish", "seed": seed, "stop": result.stop.value, **parent_entry(design)}
    return replace(result, design=Constellation(result.design.points, f"{design.name}, polished", recipe))


def optimise_labels(
    design: Constellation | ArrayLike, *, seed: int = 0, cancel: threading.Event | None = None
) -> Constellation:
    """The same points, in the order with the least Σ Hamming(i, j)·P(i → j) found in Rayleigh fading.

    The result is never worse than the design. For QPSK it finds Gray labels, in which 00 lies opposite 11:

    >>> points = optimise_labels([[1, 1j, -1, -1j]]).points[0]
    >>> bool(points[0] == -points[3])
    True
    """
    design = as_constellation(design, "; design_codebook improves a codebook")
    check_whole("The seed", seed, 0, MAX_SEED)
    check_whole("M, for the label search,", design.m, 2, MAX_DESIGN_M)
    ebn0_db = min(ebn0_needed(design, TARGET_BER, "rayleigh"), 100.0)
    g, rng = 1 / (4 * noise_power(design.m, ebn0_db)), np.random.default_rng(seed)
    best, lowest = design, union_bound(design, ebn0_db, "rayleigh")
    for temperature in (0.0, *(1.0, 0.5, 0.25) * 4, 0.1, 0.0):
        trial = Constellation(best.points[:, better_order(best.unit, g, Rayleigh(), temperature, rng, 200)])
        if (bound := union_bound(trial, ebn0_db, "rayleigh")) < lowest * (1 - 1e-12):
            best, lowest = trial, bound
        if cancel and cancel.is_set():
            break
    recipe = {"method": "relabel", "seed": seed, **parent_entry(design)}
    return Constellation(best.points, f"{design.name}, relabelled", recipe)
