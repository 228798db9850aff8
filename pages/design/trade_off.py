"""The Trade-off view: the MED and MPD of every design of one size. A click makes one the page's design."""

import streamlit as st

from core.analysis.bounds import med_bound, mpd_bound
from core.figures.trade_off import frontier_figure, points_figure, power_figure
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, is_power_of_two
from core.reports.origin import Origin
from core.store.recent import fingerprint
from core.studies.frontier import Frontier, frontier_seconds, known_frontier, trace_frontier
from core.studies.lambda_verdict import on_curve
from core.studies.with_beko import SHORT_SEARCH
from pages.design.controls import ask_for
from pages.design.subject import Subject
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell import address, jobs
from pages.shell.text import figure
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.downloads import download_table
from pages.widgets.tables import metrics_frame


def _by_settings(design: Constellation) -> DesignSettings | None:
    """The settings of a design that the controls alone can name."""
    settings = DesignSettings.from_recipe(dict(design.recipe))
    return settings if design.name == settings.title else None


def _pick(design: Constellation) -> None:
    if settings := _by_settings(design):
        ask_for(settings)
    else:
        address.write({"point": shelf.reference(design), "moved": None})


def _follow_name(designs: dict[str, Constellation], done: bool, instead: str) -> None:
    """A released address gives only the name of a design, which the search may have to find first."""
    for name in address.read_all("point")[-1:]:
        named, known = designs.get(name) or designs.get(name + SHORT_SEARCH), shelf.find(name)
        if named and (_by_settings(named) or not known):
            _pick(named)
            st.rerun()
        if done and not known:
            address.reject("point", instead)


def show_trade_off(subject: Subject) -> None:
    k, m, shown = subject.settings.k, subject.settings.m, subject.design or subject.base
    job = jobs.start(
        "trade-off",
        (k, m),
        lambda job: trace_frontier(k, m, progress=job.report, cancel=job.cancel),
        frontier_seconds(k, m),
    )
    done = job.done
    frontier: Frontier = job.result() if done else job.progress or known_frontier(k, m)
    designs = {design.name: design for design in frontier.designs}
    if not subject.moves:
        _follow_name(designs, done, shown.name)
    same = [name for name, design in designs.items() if fingerprint(design) == fingerprint(shown)]
    name = shown.name if shown.name in same else next(iter(same), None)
    ringed, title = designs.get(name or "", shown), f"The trade-off at ({k},{m})"

    def pick(name: str) -> None:
        if name in designs:
            _pick(designs[name])

    def plot(found: Frontier | None) -> None:
        draw(
            frontier_figure(found or frontier, k, m, ringed),
            title,
            "trade-off",
            pick,
            origin=Origin((found or frontier).designs),
        )

    def status(found: Frontier) -> tuple[float, str]:
        return found.fraction, "Searching for the frontier…" if found.beko else "Designing at each λ…"

    with st.container():
        if job.watch(status, None if frontier.curve else plot, 0.6) and not done:
            st.rerun()
        if done and not job.stopped and frontier.curve and frontier.beko:
            st.markdown(on_curve(frontier.curve, frontier.beko.design), help=TERMS["Unbounded"])
        elif done:
            job.again("The search was stopped. Run it to the end")
    left, right = st.columns([4, 3], gap="medium")
    if done or frontier.curve:
        with left:
            plot(frontier)
    with right:
        key = f"trade-off:{name}"
        st.selectbox(
            "Click a point, or choose a design here",
            designs,
            list(designs).index(name) if name else None,
            key=key,
            on_change=lambda: pick(st.session_state[key]),
        )
        draw(
            points_figure(shown, styles_for([shown])[0]), "Points", "trade-off:points", origin=Origin([shown])
        )
    subject.show_actions()
    if done and is_power_of_two(m):
        st.subheader("The same designs by the power that they need, and by λ", anchor=False)
        draw(
            power_figure(frontier, ringed),
            f"Power needed at ({k},{m})",
            "power",
            pick,
            origin=Origin(frontier.designs),
        )
    if done:
        st.caption(
            "The frontier joins the designs that no other beats in both distances. A short search uses fewer "
            "starts and hops than usual, so a longer one may do better. No design of this size has an MED "
            f"above {figure(med_bound(m))} or an MPD above {figure(mpd_bound(k, m))}."
        )
        download_table(
            metrics_frame(frontier.designs), f"trade-off {k}x{m}", "frontier", Origin(frontier.designs)
        )
