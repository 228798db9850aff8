"""What each result shows in a notebook: a title, a table, and the figure of its page."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from core.analysis.error_rate import ErrorRate
from core.analysis.information import Information
from core.analysis.metrics import Metrics
from core.figures.codebook import OURS, Bar, overview
from core.figures.convergence import solver_curves
from core.figures.error_rates import simulated_figure, true_figure
from core.figures.frames import curve_rows, metrics_row, point_rows
from core.figures.panels import Panels
from core.figures.points import dimensions
from core.figures.scma import user_codebooks
from core.figures.styles import choose_styles
from core.links.curves import BerCurve, BerCurves
from core.methods.joint.results import CodebookResult, CodebookTrace
from core.methods.results import DesignResult, Trace
from core.model.constellation import Codebook, Constellation


class View(NamedTuple):
    """How one result is shown.

    Parameters
    ----------
    title : a few lines at most.
    table : gives the rows or the columns of its table.
    figure : gives its figure, if it has one.
    """

    title: str
    table: Callable[[], Any]
    figure: Callable[[], Panels] | None = None


def _curves(curves: Sequence[BerCurve]) -> View:
    lines = [f"{c.link.design.name}, {c.link.model.label}, {len(c.points)} points" for c in curves]
    title = ";\n ".join(lines if len(lines) <= 5 else [*lines[:4], f"and {len(lines) - 4} more"])
    return View(title, lambda: curve_rows(curves), lambda: simulated_figure(curves))


def view(it: Any) -> View:
    match it:
        case Constellation():
            title = f"{it.name}, with K = {it.k} and M = {it.m}"
            return View(title, lambda: point_rows(it), lambda: dimensions(it.unit, choose_styles([it])[0]))
        case Codebook():
            title = f"{it.name}, with {it.users} users on {it.resources} resources and M = {it.m}"
            return View(title, lambda: point_rows(it), lambda: user_codebooks(it))
        case Trace() | CodebookTrace():
            columns = {name: values for name, values in vars(it).items() if name != "points"}
            return View(f"{len(it) - 1} iterations", lambda: {"iteration": range(len(it))} | columns)
        case DesignResult():
            title = f"{it.design.name}, with MED {it.chosen.med:.4f} and MPD {it.chosen.mpd:.4g}"
            figure = partial(solver_curves, it.trace, it.settings.algorithm, *choose_styles([it.design]))
            return View(f"{title}. {it.explanation}", view(it.trace).table, figure)
        case CodebookResult():
            goal, bars = it.settings.objective, [Bar("This codebook", it.score, OURS)]
            title = f"{it.design.name}. {goal.score_title}: {goal.describe(it.score)}"
            figure = partial(overview, it.settings, it.design.unit, bars, it.trace)
            return View(f"{title}. {it.explanation}", view(it.trace).table, figure)
        case BerCurve():
            return _curves([it])
        case BerCurves():
            return _curves(it)
        case Metrics():
            title = f"MED {it.med:.4f}, MPD {it.mpd:.4g}, diversity {it.diversity} of {it.k}"
            return View(f"{title}, PAPR {it.papr_db:.2f} dB", lambda: [metrics_row(it)])
        case ErrorRate():
            columns = {name: np.ravel(getattr(it, name)) for name in ("ebn0_db", "ber", "ci_low", "ci_high")}
            rates = (
                f"BER {it.ber:.3g} at {it.ebn0_db:g} dB" if np.ndim(it.ber) == 0 else f"{it.ber.size} points"
            )
            return View(f"{it.name}, {it.label}, {rates}", lambda: columns, lambda: true_figure(it))
        case Information():
            title = f"GMI {np.round(it.gmi, 3)} bits a symbol at Eb/N0 = {it.ebn0_db} dB"
            return View(title, lambda: asdict(it) if np.ndim(it.gmi) else [asdict(it)])
    raise TypeError(f"{type(it).__name__} has no view.")
