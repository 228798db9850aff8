"""What the overview shows, in values that JSON can hold. `types.d.ts` explains the names."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from core.channels import LinkSettings
from core.figures.points import reach_of
from core.figures.styles import GREY, METHOD_STYLES, REGION_COLOURS, REGION_NAMES
from core.figures.trade_off import stretch_label
from core.methods.results import DesignResult, Stop, Trace
from core.methods.settings import DesignSettings
from core.model.constellation import ComplexArray, Constellation
from core.reports.overview.turns import turn_of
from core.store.published import table_one
from core.studies.alignment import Alignment
from core.studies.comparison import made_by
from core.studies.lambda_curve import CurvePoint, LambdaCurve, lambdas_for
from core.studies.lambda_verdict import against_beko, best_point, on_lambda
from core.studies.stored_needs import FADING
from core.studies.terms import TERMS

Data = dict[str, Any]

_MOST_COORDINATES = 30_000  # of all frames of one replay


def _rows(points: ComplexArray) -> np.ndarray:
    return np.ascontiguousarray(points).view(float)


def _rounded(values: np.ndarray) -> list[float]:
    return [float(f"{value:.4g}") for value in values]


def _about(result: DesignResult) -> str:
    """How a run ended, and Table I's figures: Beko's for that method, and otherwise CCCP's."""
    settings = result.settings
    parts = ["CCCP ran away at this λ." if result.stop == Stop.UNBOUNDED else result.explanation]
    if row := table_one().get((settings.k, settings.m)):
        own = settings.method == "beko"
        whose, med, mpd = ("Beko", row.beko_med, row.beko_mpd) if own else ("CCCP", row.med, row.mpd)
        parts.append(f"Published for {whose}: MED {med}, MPD {mpd:g}.")
    return " ".join(parts)


def link_of(settings: DesignSettings) -> LinkSettings:
    """The link on which the designs of these settings are judged."""
    return settings.used_link if "link" in settings.algorithm.parameters else FADING


def bare_entry(name: str, points: ComplexArray, method: str, trace: Trace | None = None) -> Data:
    """Points as they are to be drawn, with nothing said about them."""
    return {
        "name": name,
        "points": _rows(points).round(12).tolist(),
        "colour": METHOD_STYLES[method if method in METHOD_STYLES else "cccp"].colour,
        "med": _rounded(trace.med) if trace else [],
        "mpd": _rounded(trace.mpd) if trace else [],
        "lam": None,
    } | dict.fromkeys(("source", "about", "sentence", "verdict"), "")


def entry(
    design: Constellation,
    result: DesignResult | None,
    beko: Constellation | None,
    curve: LambdaCurve | None,
    frames: int = 0,
    turn: Alignment | None = None,
) -> Data:
    """A design and the run that made it, with at most `frames` frames of its replay."""
    turn = turn or turn_of(design, curve)
    data = bare_entry(design.name, turn(design.unit), made_by(design), result.trace if result else None)
    if beko:
        data["sentence"] = against_beko(design, beko, link_of(result.settings) if result else FADING)
    if not result:
        return data
    method, last = result.settings.algorithm, len(result.trace) - 1
    data |= {"about": _about(result), "sentence": data["sentence"] or method.description}
    if "lam" in method.parameters and result.stop != Stop.CANCELLED:
        data |= {"lam": result.settings.lam, "verdict": on_lambda(result, curve)}
    if frames and last:
        count = int(np.clip(_MOST_COORDINATES // design.points.size, 8, frames))
        early = np.unique((last * np.linspace(0, 1, count) ** 2).round().astype(int))  # they move most then
        shown = np.arange(last + 1) if last < count else early
        thousandths = np.rint(1000 * _rows(turn(result.trace.points[shown]))).astype(int)
        data["replay"] = {"iterations": shown.tolist(), "frames": thousandths.tolist()}
    return data


@lru_cache(maxsize=16)
def _entries(curve: LambdaCurve, beko: Constellation | None, frames: int) -> list[Data]:
    return [entry(point.design, point.run, beko, curve, frames) for point in curve.points]


def _stop(curve: LambdaCurve | None, lam: float) -> Data:
    if not curve:
        return {"lam": lam, "colour": GREY, "region": ""}
    region = curve.region(lam)
    return {"lam": lam, "colour": REGION_COLOURS[region], "region": REGION_NAMES[region]}


def _mark(curve: LambdaCurve, stretch: list[CurvePoint]) -> Data:
    best = best_point(stretch) if len(stretch) > 1 else stretch[0]
    return _stop(curve, best.lam) | {"label": stretch_label(stretch), "med": best.med, "mpd": best.mpd}


def _about_curve(curve: LambdaCurve, usual: bool) -> str:
    if curve.starts < curve.default_starts:
        return "CCCP at each λ (short searches)"
    return "CCCP at each λ" if usual else "CCCP at each λ (default settings)"


def scene(
    shown: Data,
    beko: Constellation | str,
    curve: LambdaCurve | str,
    settings: DesignSettings | None = None,
    frames: int = 0,
) -> Data:
    """An entry beside Beko's design and the λ curve; text in place of either says why it is missing.

    With `settings` that have a λ there is a slider. If they are the curve's own, the curve's designs follow
    it, each with at most `frames` frames of its replay.
    """
    k, m = len(shown["points"]), len(shown["points"][0]) // 2
    rival = None if isinstance(beko, str) else beko
    known = None if isinstance(curve, str) else curve
    usual, lams = False, set[float]()
    if settings and "lam" in settings.algorithm.parameters:
        usual = replace(settings, lam=0).recipe() == DesignSettings(k=k, m=m, lam=0).recipe()
        lams = {settings.lam, *([point.lam for point in known.points] if known else lambdas_for(k, m))}
    entries = _entries(known, rival, frames) if known and usual else []
    theirs = bare_entry(rival.name, rival.unit, "beko") if rival else None
    drawn = [np.array(each["points"]) for each in (shown, theirs, *entries) if each]
    return {
        "k": k,
        "m": m,
        "reach": float(np.ceil(10 * 0.94 * reach_of(*drawn)) / 10),
        "shown": shown,
        "entries": entries,
        "exact": known is not None and known.starts == known.default_starts,
        "lam": settings.lam if settings else 0,
        "stops": [_stop(known, lam) for lam in sorted(lams)],
        "marks": [_mark(known, stretch) for stretch in known.stretches()] if known else [],
        "aboutCurve": _about_curve(known, usual or not lams) if known else curve,
        "beko": theirs,
        "aboutBeko": "" if rival else beko,
        "terms": {
            term: TERMS[term] for term in ("MED", "MPD", "Diversity", "λ", "Gain over Beko", "Unbounded")
        },
    }
