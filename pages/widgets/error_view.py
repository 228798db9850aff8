"""The error rates of several designs, as Compare and SCMA show them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from core.figures.error_rates import RATES, READING, computed_lines, error_rates, span_of
from core.figures.panels import Panels
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve
from core.reports.error_rates import curves_origin, error_report, needs_of
from core.reports.origin import Origin
from core.reports.report import Report
from core.studies.comparison import power_of_ten, quoted
from core.studies.link_bounds import has_bound
from core.studies.ranking.needs import aim
from core.studies.simulations import Run
from pages.figures.plot import draw
from pages.shell import jobs
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import imported, simulation
from pages.widgets.downloads import download_report
from pages.widgets.scene import Row, Scene

Runs = Sequence[Sequence[Run]]
"""A row for each link, with a run for each design."""

_MULTIUSER_LINES = (
    "Thin lines are the multi-user union bound. It holds for the best possible receiver, so the simulated "
    "MPA can lie above it, especially in AWGN."
)


def _lines(link: AnyLink, span: tuple[float, float], _: object) -> object:
    return computed_lines(link, span)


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


def _figure(scene: Scene, runs: Runs, values: Mapping[Any, Any], flat: Sequence[BerCurve]) -> Panels:
    curves = iter(flat)
    rows = [[replace(next(curves), settings=run.settings) for run in row] for row in runs]
    lines = {c.link.key: values.get(("lines", c.link.key, span_of(row)), {}) for row in rows for c in row}
    return error_rates(rows, scene.styles, lines, scene.target, imported.all_curves())


def _origin(scene: Scene, curves: Sequence[BerCurve]) -> Origin:
    return curves_origin(curves, scene.designs, scene.target, [*imported.kept()], scene.reference)


def _report(scene: Scene, runs: Runs, values: Mapping[Any, Any], curves: Sequence[BerCurve]) -> Report:
    needs = needs_of(curves, scene.target, imported.all_curves(), scene.reference)
    return error_report(
        curves, scene.target, needs, _origin(scene, curves), _figure(scene, runs, values, curves)
    )


def _show(scene: Scene, runs: Runs, values: Mapping[Any, Any], flat: Sequence[BerCurve]) -> None:
    curves, of = iter(flat), runs[0][0].of
    pairs = [[(run, next(curves)) for run in row] for row in runs]
    simulated = [[run.needed(curve) for run, curve in row] for row in pairs]
    computed = [] if scene.link.code_rate else scene.needs.rows(values)
    st.markdown(_lead(scene, of, simulated, computed))
    if others := imported.all_curves():
        needs = needs_of(flat[-len(scene.designs) :], scene.target, others)
        st.markdown(plain(" ".join(need.gap for need in needs if need.gap)))

    columns: dict[str, Row] = {}
    for number, place in enumerate(scene.places):
        if computed:
            columns[f"I{place[1:]}, by the bound"] = computed[number]
        columns[f"I{place[1:]}, simulated"] = simulated[number]
    scene.show_table(f"Eb/N0 needed for {power_of_ten(scene.target)}", columns)

    draw(_figure(scene, runs, values, flat), "Error rate", origin=_origin(scene, flat))
    st.caption(
        f"{plain(_caption(scene, runs[0][0].link))} Run longer makes the simulated values more precise. A "
        "dash in the table means that the curve has not crossed the target."
    )


def show_error_rates(scene: Scene, runs: Runs) -> None:
    """The gains in a sentence, the Eb/N0 that each design needs, and the curves."""
    tasks = {} if scene.link.code_rate else scene.needs.tasks
    for row in runs:
        span = span_of(row)
        tasks |= {("lines", run.link.key, span): partial(_lines, run.link, span) for run in row}
    with (buttons := st.sidebar.container(horizontal=True)):
        imported.import_button(runs[-1][0].link)
    job = jobs.start_each("computed", tasks, 0.5)
    pending, flat = not job.done, [run for row in runs for run in row]
    if curves := simulation.run("simulated", flat, lambda now: _show(scene, runs, job.progress, now)):
        if pending and job.done:  # the last values came after the figure was drawn
            st.rerun()
        job.watch_each("Computing the union bounds…")
        with buttons:
            download_report(partial(_report, scene, runs, job.progress, curves), "simulated")
    st.caption(f"**Eb/N0.** {TERMS['Eb/N0']}")
