"""The error rates of several designs, as Compare and SCMA show them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core.figures.error_rates import RATES, READING, computed_lines, error_rates, span_of
from core.figures.frames import curve_rows
from core.figures.panels import Panels
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve
from core.studies.comparison import power_of_ten, quoted
from core.studies.link_bounds import has_bound
from core.studies.ranking.needs import aim
from core.studies.simulations import Run
from pages.figures.plot import draw
from pages.shell import jobs
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import simulation
from pages.widgets.downloads import download_table
from pages.widgets.scene import Row, Scene

Runs = Sequence[Sequence[Run]]
"""A row for each link, with a run for each design."""

_CLOSE_DB = 3.0  # the enlarged panel shows the designs this close to the best
_MULTIUSER_LINES = (
    "Thin lines are the multi-user union bound. It holds for the best possible receiver, so the simulated "
    "MPA can lie above it, especially in AWGN."
)


def _lines(link: AnyLink, span: tuple[float, float], _: object) -> object:
    return computed_lines(link, span)


def _enlarge(panels: Panels, scene: Scene, crossings: Row) -> None:
    """Turn the second panel into a close view of where the best curves cross the target."""
    known = [value.db for value in crossings if value and math.isfinite(value.db)]
    panels.layout["annotations"][1]["text"] = "<b>The same, enlarged near the target</b>"
    panels.y(1).update(range=[math.log10(scene.target) + side for side in (-0.6, 0.6)])
    panels.y(1).update(dtick="D2", minorloglabels="complete")
    if known:
        margin, last = 1.8 if scene.sent[0][0].fading.fades else 0.8, min(known) + _CLOSE_DB
        panels.x(1)["range"] = [min(known) - margin, max(x for x in known if x <= last) + margin]


def _caption(scene: Scene, link: AnyLink) -> str:
    if isinstance(link, CodedLink):
        return f"The code is the {link.code.title}. {READING}"
    text = f"{_MULTIUSER_LINES if scene.system else 'Lines are union bounds.'} {READING}"
    lacking = [link.design.name for link in scene.sent[-1] if not has_bound(link)]
    return f"{text} The bound would take too long for {quoted(lacking)}." if lacking else text


def _lead(scene: Scene, of: str, simulated: Sequence[Row], computed: Sequence[Row]) -> str:
    """One user's figures are computed. SCMA's bound ignores MPA, so it only stands in for the simulation."""
    target = f"a {RATES[of].lower()} of {power_of_ten(scene.target)}"
    whole = all(map(all, simulated))
    if computed and all(map(all, computed)) and not (scene.system and whole):
        return scene.headline(computed, aim(scene.link, scene.target, scene.system))
    return scene.headline(simulated, f"for {target}, by simulation") or (
        f"The gains appear here once the curves have crossed {target}. If they end before that, press Run "
        "longer, choose a higher target, or type other Eb/N0 values under Simulation settings."
    )


def _show(scene: Scene, runs: Runs, values: Mapping[Any, Any], flat: Sequence[BerCurve]) -> None:
    curves, of = iter(flat), runs[0][0].of
    pairs = [[(run, next(curves)) for run in row] for row in runs]
    simulated = [[run.needed(curve) for run, curve in row] for row in pairs]
    computed = [] if scene.link.code_rate else scene.needs.rows(values)
    st.markdown(_lead(scene, of, simulated, computed))

    columns: dict[str, Row] = {}
    for number, place in enumerate(scene.places):
        if computed:
            columns[f"I{place[1:]}, by the bound"] = computed[number]
        columns[f"I{place[1:]}, simulated"] = simulated[number]
    scene.show_table(f"Eb/N0 needed for {power_of_ten(scene.target)}", columns)

    rows = [[replace(curve, settings=run.settings) for run, curve in row] for row in pairs]
    lines = {c.link.key: values.get(("lines", c.link.key, span_of(row)), {}) for row in rows for c in row}
    twice = len(rows) == 1 and of == "ber"
    panels = error_rates([*rows, *rows] if twice else rows, scene.styles, lines, scene.target, of)
    if twice:
        _enlarge(panels, scene, [at or bound for at, bound in zip(simulated[0], computed[0], strict=True)])
    draw(panels, "Error rate")
    st.caption(
        f"{plain(_caption(scene, runs[0][0].link))} Run longer makes the simulated values more precise. A "
        "dash in the table means that the curve has not crossed the target."
    )
    if of == "bler":
        draw(error_rates(rows, scene.styles, lines), "Bit error rate after decoding")


def show_error_rates(scene: Scene, runs: Runs) -> None:
    """The gains in a sentence, the Eb/N0 that each design needs, and the curves."""
    tasks = {} if scene.link.code_rate else scene.needs.tasks
    for row in runs:
        span = span_of(row)
        tasks |= {("lines", run.link.key, span): partial(_lines, run.link, span) for run in row}
    job = jobs.start_each("computed", tasks, 0.5)
    pending, flat = not job.done, [run for row in runs for run in row]
    if curves := simulation.run("simulated", flat, lambda now: _show(scene, runs, job.progress, now)):
        if pending and job.done:  # the last values came after the figure was drawn
            st.rerun()
        job.watch_each("Computing the union bounds…")
        download_table(pd.DataFrame(curve_rows(curves)), "Error rate", "simulated")
    st.caption(f"**Eb/N0.** {TERMS['Eb/N0']}")
