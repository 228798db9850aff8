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
from core.links.links import Link
from core.reports.error_rates import curves_origin, error_report, needs_of
from core.reports.origin import Origin
from core.reports.report import Report
from core.studies.comparison import power_of_ten, quoted
from core.studies.gains import Decibels
from core.studies.link_bounds import has_bound, link_ebn0_needed
from core.studies.ranking.needs import aim, floor_of, floor_words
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

_ONE_USERS_LINES = "Thick lines are the true rate, which is computed, and thin lines the union bound."
_MULTIUSER_LINES = (
    "Thin lines are the multi-user union bound. It holds for the best possible receiver, so the simulated "
    "MPA can lie above it, especially in AWGN."
)


def _lines(link: AnyLink, span: tuple[float, float], _: object) -> object:
    return computed_lines(link, span)


def _bound(link: Link, target: float, _: object) -> float:
    return link_ebn0_needed(link, target)


def _caption(scene: Scene, link: AnyLink) -> str:
    if isinstance(link, CodedLink):
        return f"The code is the {link.code.title}. {READING}"
    text = f"{_MULTIUSER_LINES if scene.system else _ONE_USERS_LINES} {READING}"
    lacking = [link.design.name for link in scene.sent[-1] if not has_bound(link)]
    return f"{text} There is no bound for {quoted(lacking)} on this link." if lacking else text


def _lead(scene: Scene, of: str, simulated: Sequence[Row], computed: Sequence[Row]) -> str:
    """One user's figures are computed. SCMA's bound ignores MPA, so it only stands in for the simulation."""
    target = f"a {RATES[of].lower()} of {power_of_ten(scene.target)}"
    whole = all(map(all, simulated))
    if computed and all(map(all, computed)) and not (scene.system and whole):
        return scene.headline(computed, aim(scene.link, scene.target, scene.system))
    return scene.headline(simulated, f"for {target}, by simulation") or (
        f"The gains appear here once the curves have crossed {target} with enough errors counted. If they "
        "end before that, press Run longer, choose a higher target, or type other Eb/N0 values under "
        "Simulation settings."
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


def _columns(
    scene: Scene, simulated: Sequence[Row], computed: Sequence[Row], values: Mapping[Any, Any]
) -> dict[str, Sequence[object]]:
    """One user's gains stand beside the true values, and those of SCMA or of a code beside the simulated."""
    columns: dict[str, Sequence[object]] = {}
    for number, (place, sent) in enumerate(zip(scene.places, scene.sent, strict=True)):
        heading = f"I{place[1:]}"
        if scene.system or not computed:
            columns[f"{heading}, simulated"] = scene.gains(simulated[number])
            columns |= {f"{heading}, by the bound": scene.gains(computed[number])} if computed else {}
            continue
        bounds = (values.get(("bound", link.key, scene.target)) for link in sent)
        columns[heading], columns[f"{heading}, simulated"] = scene.gains(computed[number]), simulated[number]
        if number == len(scene.links) - 1:
            columns[f"{heading}, by the bound"] = [None if db is None else Decibels(db) for db in bounds]
    return columns


def _show(scene: Scene, runs: Runs, values: Mapping[Any, Any], flat: Sequence[BerCurve]) -> None:
    curves, of = iter(flat), runs[0][0].of
    pairs = [[(run, next(curves)) for run in row] for row in runs]
    simulated = [[run.needed(curve) for run, curve in row] for row in pairs]
    computed = [] if scene.link.code_rate else scene.needs.rows(values)
    if scene.system or scene.link.code_rate:
        floors, sentence = [run.floor(curve) for run, curve in pairs[-1]], ""
    else:
        floors = [floor_of(design, scene.link) for design in scene.designs]
        sentence = floor_words(scene.designs, scene.link)
    st.markdown(f"{_lead(scene, of, simulated, computed)} {plain(sentence)}")
    if others := imported.all_curves():
        needs = needs_of(flat[-len(scene.designs) :], scene.target, others)
        st.markdown(plain(" ".join(need.gap for need in needs if need.gap)))

    columns = _columns(scene, simulated, computed, values)
    if any(floors):
        columns["Error floor"] = [floor and f"{floor:.1e}" for floor in floors]
    scene.show_table(f"Eb/N0 needed for {power_of_ten(scene.target)}", columns)

    draw(_figure(scene, runs, values, flat), "Error rate", origin=_origin(scene, flat))
    st.caption(
        f"{plain(_caption(scene, runs[0][0].link))} Run longer makes the simulated values more precise. A "
        "dash in the table means that the curve has not crossed the target, or has too few errors there."
    )


def show_error_rates(scene: Scene, runs: Runs) -> None:
    """The gains in a sentence, the Eb/N0 that each design needs, and the curves."""
    tasks = {} if scene.link.code_rate else scene.needs.tasks
    for row in runs:
        span = span_of(row)
        tasks |= {("lines", run.link.key, span): partial(_lines, run.link, span) for run in row}
    alone = [link for link in scene.sent[-1] if not (scene.system or scene.link.code_rate)]
    tasks |= {
        ("bound", a.key, scene.target): partial(_bound, a, scene.target) for a in filter(has_bound, alone)
    }
    with (buttons := st.sidebar.container(horizontal=True)):
        imported.import_button(runs[-1][0].link)
    job = jobs.start_each("computed", tasks, 0.5)
    pending, flat = not job.done, [run for row in runs for run in row]
    if curves := simulation.run("simulated", flat, lambda now: _show(scene, runs, job.progress, now)):
        if pending and job.done:  # the last values came after the figure was drawn
            st.rerun()
        job.watch_each("Computing the lines…")
        with buttons:
            download_report(partial(_report, scene, runs, job.progress, curves), "simulated")
    elif pending:
        job.rerun_when_done()
    st.caption(f"**Eb/N0.** {TERMS['Eb/N0']}")
