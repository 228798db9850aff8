"""What Compare adds to a ranking: the designs against the Rice factor, and a search for a better one."""

from typing import Any

import streamlit as st

from core.channels.families import by_line_of_sight
from core.figures.ranking import against_rice_factor
from core.methods.cccp.methods import Cccp
from core.methods.effort import describe_seconds, wall_seconds
from core.store import recent
from core.studies.gains import gain
from core.studies.ranking.leads import crossings, leads
from core.studies.ranking.needs import Needs, needed
from core.studies.ranking.table import Ranking
from core.studies.ranking.tailor import design_for, settings_for
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell import jobs
from pages.shell.text import plain

_MOST_COMPUTED, _MOST_DRAWN = 14, 5
_LEAST_GAIN_DB = 0.01


def _design(ranking: Ranking, buttons: Any) -> None:
    """The button, and its progress or outcome. A design that beats the others joins recent work."""
    best, settings = ranking.entries[0], settings_for(ranking)

    def work(job: jobs.Job) -> str:
        found = design_for(ranking, progress=job.report, cancel=job.cancel)
        saved = gain(needed(found, ranking.link, ranking.target) or best.needed, best.needed)
        if saved.db < _LEAST_GAIN_DB:
            ending = "was stopped before it found" if job.stopped else "did not find"
            return f"The search {ending} a better design for this link than “{best.name}”."
        recent.remember(found)  # here, so that it is kept even if the user has left the page
        amount = saved.words(f"“{best.name}”")
        return f"The new design needs {amount}. It is in the ranking and in your recent work."

    about = "Searches for the points and labels that need the least Eb/N0 on exactly this link."
    pressed = buttons.button("Design for this link", type="primary", help=about, width="stretch")
    if (job := jobs.current("tailor")) and (job.key != settings or (pressed and job.done)):
        jobs.drop("tailor")
    if job := jobs.start("tailor", settings, work) if pressed else jobs.current("tailor"):
        words = f"Designing for this link, which takes {describe_seconds(2 * wall_seconds(settings))}…"
        if job.watch(lambda fraction: (fraction, words)):
            if pressed:
                st.rerun()  # it has ended since the ranking was made
            st.markdown(plain(job.result()))


def _sight(ranking: Ranking) -> None:
    """The choice, each design that leads somewhere, the reference and the paper's design, then the rest."""
    marked = [
        entry for entry in (ranking.choice, ranking.reference, ranking.first_made_by(Cccp.name)) if entry
    ]
    entries = [*dict.fromkeys([*marked, *ranking.entries])][:_MOST_COMPUTED]
    designs = {entry.name: entry.design for entry in entries}
    needs = Needs([*designs.values()], by_line_of_sight(ranking.link), ranking.target, rough=True)
    job = jobs.start_each("sight", needs.tasks)
    job.watch_each("Computing what the designs need at each Rice factor…")
    if job.done and all(map(all, rows := needs.rows(job.progress))):
        curves = {name: [row[n].db for row in rows] for n, name in enumerate(designs)}  # type: ignore[union-attr]
        leading = [lead.name for lead in leads(curves)]
        names = [*dict.fromkeys([entries[0].name, *leading, *designs])][:_MOST_DRAWN]
        styles = dict(zip(names, styles_for([designs[name] for name in names]), strict=True))
        draw(against_rice_factor(curves, styles, ranking.link), "Eb/N0 against the Rice factor")
        st.caption(plain(crossings(curves)))


def beside_ranking(ranking: Ranking, buttons: Any) -> None:
    _design(ranking, buttons)
    _sight(ranking)
