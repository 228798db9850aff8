"""The two buttons: confirm the ranking by simulation, and design for this link."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from core.methods.effort import describe_seconds, wall_seconds
from core.store import recent
from core.studies.comparison import TIE_DB
from core.studies.ranking.confirm import Confirmation, confirm, outcome, shortlist
from core.studies.ranking.needs import needed_db
from core.studies.ranking.table import Ranking
from core.studies.ranking.tailor import design_for, settings_for
from pages.shell import jobs
from pages.shell.text import plain

CONFIRM, DESIGN = "choose:confirm", "choose:design"
LEAST_GAIN_DB = 0.01


def _job(slot: str, key: Hashable, pressed: bool, work: Callable[[jobs.Job], Any]) -> jobs.Job | None:
    """The job that a button has started, for as long as the link stays the same."""
    job = jobs.current(slot)
    if job and (pressed or job.key != key):
        jobs.drop(slot)
    return jobs.ensure(slot, key, work) if pressed else jobs.current(slot)


def simulate(ranking: Ranking, block: int, pressed: bool) -> list[Confirmation]:
    """Shows the progress or the outcome, and returns the results once there are any."""
    key = (ranking.scenario, block, tuple(entry.design.points.tobytes() for entry in shortlist(ranking)))
    job = _job(
        CONFIRM,
        key,
        pressed,
        lambda job: confirm(ranking, block=block, progress=job.report, cancel=job.cancel),
    )
    if job is None:
        return []
    if not job.ended.is_set():
        code = " with the 5G LDPC code" if ranking.scenario.code_rate else ""
        jobs.watch(job, lambda fraction: (fraction, f"Simulating the best designs{code}…"))
        return []
    st.markdown(plain(outcome(ranking, job.result())))
    return job.result()


def design(ranking: Ranking, pressed: bool) -> None:
    """Shows the progress or the outcome. A design that beats the others joins the user's recent work."""
    scenario, best = ranking.scenario, ranking.entries[0]

    def work(job: jobs.Job) -> str:
        found = design_for(ranking, progress=job.report, cancel=job.cancel)
        gain_db = best.needed_db - needed_db(found, scenario)
        if gain_db < LEAST_GAIN_DB:
            ending = "was stopped before it found" if job.cancel.is_set() else "did not find"
            return f"The search {ending} a better design for this link than “{best.label}”."
        recent.remember(found)  # here, so that it is kept even if the user has left the page
        amount = f"{'only ' * (gain_db < TIE_DB)}{gain_db:.2f} dB less than “{best.label}”"
        return f"The new design needs {amount}. It is in the ranking and in your recent work."

    job = _job(DESIGN, scenario, pressed, work)
    if job and not job.ended.is_set():
        length = describe_seconds(2 * wall_seconds(settings_for(scenario)))
        jobs.watch(job, lambda fraction: (fraction, f"Designing for this link, which takes {length}…"))
    elif job and pressed:
        st.rerun()  # it has ended since the ranking was made
    elif job:
        st.markdown(plain(job.result()))
