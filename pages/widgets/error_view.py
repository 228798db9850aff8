"""The error rates of several designs, as Error rate and SCMA show them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import pandas as pd
import streamlit as st

from core.figures.error_rates import (
    RATES,
    READING,
    Lines,
    computed_lines,
    error_rates,
    rate_of,
    span_of,
)
from core.figures.frames import curve_rows
from core.figures.panels import Panels
from core.links.coded import CodedLink
from core.links.curves import BerCurve, ebn0_at
from core.links.links import Link
from core.studies.comparison import TIE_DB
from core.studies.link_bounds import has_bound, link_ebn0_needed
from core.studies.simulations import recalled
from pages.figures.plot import draw
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import simulation
from pages.widgets.background import Values
from pages.widgets.downloads import download_table
from pages.widgets.scene import Scene, show_headline, where
from pages.widgets.tables import power_of_ten, show_needed

Curves = Sequence[Sequence[BerCurve]]
"""A row for each channel, with a curve for each design."""

Rows = Sequence[Sequence[float | None]]

_CLOSE_DB = 3.0  # the enlarged panel shows the designs this close to the best
_MULTIUSER_LINES = (
    "Thin lines are the multi-user union bound. It holds for the best possible receiver, so the simulated "
    "MPA can lie above it, especially in AWGN."
)


def _crossing(curve: BerCurve, target: float, of: str) -> float | None:
    """Where a curve reaches the target, once its points there have all their errors."""
    settled = tuple(point for point in curve.points if point.stop != "running")
    return ebn0_at(replace(curve, points=settled), target, of=of)


def _uncertainty_db(curve: BerCurve, at: float, of: str) -> float:
    """Half the 95% interval of a crossing: that of the points around it, over the slope between them."""
    seen = (point for point in curve.points if point.bit_errors and point.stop != "running")
    left, right = next(pair for pair in pairwise(seen) if pair[1].ebn0_db >= at - 1e-9)
    (above, _, most_above), (below, _, most_below) = rate_of(left, of), rate_of(right, of)
    share = (at - left.ebn0_db) / (right.ebn0_db - left.ebn0_db)
    spread = math.hypot((1 - share) * math.log(most_above / above), share * math.log(most_below / below))
    return spread * (right.ebn0_db - left.ebn0_db) / max(abs(math.log(above / below)), 1e-3)


def _needed(link: Link, ber: float, _: object) -> float | None:
    return link_ebn0_needed(link, ber)


def _lines(link: Link, span: tuple[float, float], _: object) -> Lines:
    return computed_lines(link, span)


def _bounds(scene: Scene) -> Values:
    tasks: dict[Any, Any] = {}
    for row in _rows(scene, recalled(scene.groups)):
        for link in (curve.link for curve in row if isinstance(curve.link, Link) and has_bound(curve.link)):
            tasks["bound", link.key, scene.target] = partial(_needed, link, scene.target)
            tasks["lines", link.key, span_of(row)] = partial(_lines, link, span_of(row))
    return Values(f"{scene.slot}:bounds", tasks)


def _rows(scene: Scene, flat: Sequence[BerCurve]) -> Curves:
    return [flat[first : first + len(scene.names)] for first in range(0, len(flat), len(scene.names))]


def _enlarge(panels: Panels, scene: Scene, crossings: Sequence[float | None]) -> None:
    """Turn the second panel into a close view of where the best curves cross the target."""
    known = [value for value in crossings if value is not None and math.isfinite(value)]
    panels.layout["annotations"][1]["text"] = "<b>The same, enlarged near the target</b>"
    panels.y(1).update(range=[math.log10(scene.target) + side for side in (-0.6, 0.6)])
    panels.y(1).update(dtick="D2", minorloglabels="complete")
    if known:
        margin = 1.8 if scene.links[0][0].fading.fades else 0.8
        panels.x(1)["range"] = [
            min(known) - margin,
            max(x for x in known if x <= min(known) + _CLOSE_DB) + margin,
        ]


def _caption(scene: Scene) -> str:
    link = scene.groups[0][0][0]
    if isinstance(link, CodedLink):
        return f"The code is the {link.code.title}. {READING}"
    lacking = [link.design.name for link in scene.links[0] if not has_bound(link)]
    lines = _MULTIUSER_LINES if link.users > 1 else "Lines are union bounds."
    return f"{lines} {READING}" + bool(lacking) * f" The bound would take too long for {'; '.join(lacking)}."


def _lead(scene: Scene, curves: Sequence[BerCurve], simulated: Rows, bounded: Rows) -> None:
    """The headline. One user's bound is tight, but SCMA's ignores MPA, so it stands in only for simulation
    that has not reached the target.
    """
    of, places = "bler" if scene.code_rate else "ber", [where(row[0].model) for row in scene.links]
    target = f"a {RATES[of].lower()} of {power_of_ten(scene.target)}"
    crossed = any(row[scene.reference] is not None and row[0] is not None for row in simulated)
    if (scene.links[0][0].users == 1 or not crossed) and None not in (at for row in bounded for at in row):
        needed, basis, tie_db = bounded, "the union bound", TIE_DB
    else:
        crossings = zip(curves, (at for row in simulated for at in row), strict=True)
        errors = sorted(_uncertainty_db(curve, at, of) for curve, at in crossings if at is not None)
        tie_db = max(0.1, math.hypot(*errors[-2:]))
        needed, basis = simulated, f"simulation (to ±{tie_db:.1f} dB)"
    waiting = (
        f"The gains appear here once the curves have crossed {target}. If they end before that, press Run "
        "longer, choose a higher target, or type other Eb/N0 values under Simulation settings."
    )
    link = scene.links[0][0]
    opening = (
        f"With {link.users} users on {len(link.design.points)} resources, for" if link.users > 1 else "For"
    )
    lead = f"{opening} {target} by {basis}"
    show_headline(scene, dict(zip(places, needed, strict=True)), lead, waiting, tie_db)


def _show(scene: Scene, title: str, bounds: Values, flat: Sequence[BerCurve]) -> None:
    curves, of = _rows(scene, flat), "bler" if scene.code_rate else "ber"
    places, level = [where(row[0].model) for row in scene.links], power_of_ten(scene.target)
    simulated = [[_crossing(curve, scene.target, of) for curve in row] for row in curves]
    bounded = [[bounds.get(("bound", link.key, scene.target)) for link in row] for row in scene.links]

    _lead(scene, flat, simulated, bounded)

    styles = dict(zip(scene.names, scene.styles, strict=True))
    lines = {c.link.key: bounds.get(("lines", c.link.key, span_of(row))) or {} for row in curves for c in row}
    twice = len(curves) == 1 and of == "ber"
    panels = error_rates([*curves, *curves] if twice else curves, styles, lines, scene.target, of)
    if twice:
        _enlarge(panels, scene, [at or bound for at, bound in zip(simulated[0], bounded[0], strict=True)])
    draw(panels, title)

    columns: dict[str, Sequence[float | None]] = {}
    for place, row, bound in zip(places, simulated, bounded, strict=True):
        columns |= {} if scene.code_rate else {f"I{place[1:]}, by the bound": bound}
        columns[f"I{place[1:]}, simulated"] = row
    show_needed(scene.names, scene.reference, columns, f"Eb/N0 needed for {level}")
    st.caption(
        f"{plain(_caption(scene))} Run longer makes the simulated values more precise. A dash in the table "
        "means that the curve does not cross the target."
    )
    if of == "bler":
        draw(error_rates(curves, styles, lines), "Bit error rate after decoding")


def show_error_rates(scene: Scene, title: str) -> None:
    """The gains in a sentence, the curves, and the Eb/N0 that each design needs. `title` names the figure."""
    bounds = _bounds(scene)
    pending = bounds.pending
    if curves := simulation.run(scene.slot, scene.groups, partial(_show, scene, title, bounds)):
        if pending and not bounds.pending:  # the last bounds came after the figure was drawn
            st.rerun()
        bounds.watch("Computing the union bounds…")
        download_table(pd.DataFrame(curve_rows(curves)), title, scene.slot)
    st.caption(f"**Eb/N0.** {TERMS['Eb/N0']}")
