"""The ranking of constellations or codebooks on a link, as Compare and SCMA show it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core.figures.panels import Panels
from core.links.curves import BerCurve
from core.model.constellation import Design
from core.reports.ranking import ranking_report
from core.studies.gains import Decibels
from core.studies.ranking.confirm import confirming_runs, outcome, shortlist
from core.studies.ranking.needs import Needs
from core.studies.ranking.table import Ranking, cells, stock, with_others
from core.studies.ranking.verdict import basis, verdict
from pages.shell import controls, jobs
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import design_view, shelf, simulation
from pages.widgets.downloads import download_design, download_report
from pages.widgets.scene import Scene
from pages.widgets.tables import show_table

_MOST_ROWS, _HEIGHT = 13, 370  # a longer table scrolls, within this many pixels


def _candidates(scene: Scene) -> list[Design]:
    """The list and, unless the user turns that off, all other known designs with the size of its first."""
    about = "Ranks the baselines, the gallery, and your recent and saved designs beside those of the list."
    with st.sidebar:
        if not controls.switch("Rank all designs of this size", "all", True, help=about):
            return [*scene.designs]
    known, shape = shelf.catalogue(), scene.sent[-1][0].design.points.shape
    saved_first = sorted(known.own.items(), key=lambda pair: pair[1].kept_as is not None)
    own = filter(None, (known.find(name) for name, item in saved_first if item.shape == shape))
    return with_others(scene.designs, [*stock(shape).values(), *own])


def _show_table(frame: pd.DataFrame, listed: Sequence[str]) -> None:
    """The designs of the list are bold."""
    with st.container(height=_HEIGHT if len(frame) > _MOST_ROWS else "content", border=False):
        show_table(cells(frame), bold=listed if len(listed) < len(frame) else ())


def _confirmed(ranking: Ranking, listed: Sequence[str], buttons: Any) -> dict[str, Decibels | None]:
    """Shows the table, with the simulated values once they are asked for, and returns those."""
    runs, simulated = [], dict[str, Decibels | None]()
    with guarded():
        runs = confirming_runs(ranking) if ranking.choice else []
    with buttons:
        about = "Simulates the three best designs and plain QAM. A link with a code uses the 5G LDPC code."
        asked = simulation.asked_for("Confirm by simulation", runs, about)

    def view(curves: Sequence[BerCurve]) -> None:
        simulated.update({run.link.design.name: run.needed(c) for run, c in zip(runs, curves, strict=True)})
        if all(curve.finished for curve in curves):
            st.markdown(plain(outcome(ranking, simulated)))
        _show_table(ranking.to_frame(simulated), listed)

    if asked:
        simulation.run("confirm", runs, view)
    else:
        _show_table(ranking.to_frame(), listed)
    return simulated


def _recommended(ranking: Ranking, design: Design, picker: str) -> None:
    st.subheader(plain(f"The recommended design: {design.name}"), anchor=False)
    with st.container(horizontal=True):
        best = [design, *shelf.picked(picker), *(entry.design for entry in shortlist(ranking))]
        about = "Puts the recommended design first in the list, and adds its nearest rivals."
        controls.action("Show the best in every view", design.name, shelf.choose, picker, best, help=about)
        design_view.save_button(design, "recommended")
        download_design(design, "recommended")
    design_view.show_points(design, "recommended")


def show_ranking(
    scene: Scene, picker: str, beside: Callable[[Ranking, Any], Panels | None] | None = None
) -> None:
    """The advice and the table. `beside` fills the room next to the table, and may add a button."""
    needs = Needs(_candidates(scene), [scene.link], scene.target, scene.system, may_simulate=True)
    job = jobs.start_each("ranking", needs.tasks, needs.seconds)

    def so_far() -> Ranking:
        return Ranking(needs, needs.rows(job.progress)[0])

    if not job.done or job.stopped:
        job.watch_each("Ranking the designs…", lambda: _show_table(so_far().to_frame(), scene.names))
        return
    job.result()
    ranking, (top, side) = so_far(), st.columns([81, 19], vertical_alignment="center")
    (top.success if ranking.choice else top.info)(plain(verdict(ranking)))
    buttons = side.container(gap="xxsmall")
    left, right = st.columns([52, 48]) if beside else (st.container(), st.container())
    with left:
        simulated, figure = _confirmed(ranking, scene.names, buttons), None
        marked = " The designs of your list are bold." if len(needs.designs) > len(scene.designs) else ""
        st.caption(plain(basis(ranking) + marked), help=f"{TERMS['Eb/N0 needed']}\n\n{TERMS['PAPR']}")
    if beside and ranking.choice:
        with right, guarded():
            figure = beside(ranking, buttons)
    with st.sidebar:
        download_report(
            partial(ranking_report, ranking, simulated, figure), "ranking", "Download the ranking"
        )
    if ranking.choice:
        _recommended(ranking, ranking.choice.design, picker)
