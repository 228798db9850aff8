"""What Compare adds to a ranking: a search for a better design, and the figures beside the table."""

from typing import Any

import streamlit as st

from core.figures.panels import Panels
from core.methods.effort import describe_seconds, wall_seconds
from core.store import recent
from core.studies.gains import gain
from core.studies.ranking.needs import needed
from core.studies.ranking.table import Ranking
from core.studies.ranking.tailor import design_for, settings_for
from pages.compare.beside import show_beside
from pages.shell import jobs
from pages.shell.frame import guarded
from pages.shell.text import plain

_LEAST_GAIN_DB = 0.01


def _design(ranking: Ranking, buttons: Any) -> None:
    """The button, and its progress or outcome. A design that beats the others joins recent work."""
    best, settings = ranking.entries[0], settings_for(ranking)

    def work(job: jobs.Job) -> str:
        found = design_for(ranking, progress=job.report, cancel=job.cancel)
        saved = gain(needed(found, ranking.link, ranking.target) or best.needed, best.needed)
        if saved.db <= max(saved.margin_db, _LEAST_GAIN_DB):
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


def beside_ranking(ranking: Ranking, buttons: Any) -> Panels | None:
    with guarded():
        _design(ranking, buttons)
    return show_beside(ranking)
