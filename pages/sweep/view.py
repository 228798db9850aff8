"""One sweep as it runs: progress, Stop and Resume, downloads, and its results so far."""

from dataclasses import replace

import streamlit as st

from core.methods.effort import describe_seconds
from core.reports.sweep import sweep_report
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import EXAMPLE
from core.studies.sweep.sweep import Status, Sweep
from core.studies.sweep.table import table_of
from core.studies.sweep.wording import description
from pages.shell import controls, jobs
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.sweep.answer import chosen_link, stated_need
from pages.sweep.choice import delete
from pages.sweep.results import show_results
from pages.widgets.downloads import download_report

_LARGE_RUNS = 2000  # a table this long is sent to the browser less often
_EXAMPLE = "This sweep comes with the program. To run your own, list its values in the sidebar."


def resume(sweep: Sweep) -> None:
    """Compute the missing rows in a job that outlives this tab."""
    job = jobs.current(f"sweep:{sweep.id}")
    if job and job.done:
        job.begin()
    jobs.start(f"sweep:{sweep.id}", sweep.id, lambda job: run_sweep(sweep, cancel=job.cancel), shared=True)


def _stop(sweep: Sweep) -> None:
    """The sweep may be running in this server's job, or in another process."""
    sweep.ask_to_stop()
    if job := jobs.current(f"sweep:{sweep.id}"):
        job.cancel.set()


def status_of(sweep: Sweep) -> Status:
    """A sweep counts as running from the moment that its job begins."""
    beginning = (job := jobs.current(f"sweep:{sweep.id}")) and not job.done
    status = sweep.status()
    return replace(status, state="running") if beginning and status.state == "stopped" else status


def show_sweep(sweep: Sweep) -> None:
    def show() -> None:
        status = status_of(sweep)
        _controls(sweep, status)
        with st.container(), guarded():
            if status.state == "stopped" and (job := jobs.current(f"sweep:{sweep.id}")):
                job.result()
        show_results(sweep, status.active)

    st.caption(plain(description(sweep.plan)))
    table_of(sweep)  # before the status, which would read the rows without keeping them
    if status_of(sweep).active:
        jobs.poll(show, lambda: not status_of(sweep).active, 1 if sweep.plan.count < _LARGE_RUNS else 2.5)
    else:
        show()


def _words(status: Status) -> str:
    if status.state == "running" and not status.done:
        return f"{status}. The very first run also compiles the solver."
    if status.state == "running":
        return f"{status}, {describe_seconds(status.seconds_left)} left. It continues if you close this tab."
    if status.state == "stopped":
        return f"{status}. The remaining runs take {describe_seconds(status.seconds_left)}."
    return f"{status}."


def _controls(sweep: Sweep, status: Status) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if sweep.id == EXAMPLE:
            st.markdown(_EXAMPLE, width="stretch")
        else:
            st.progress(status.fraction, plain(_words(status)))
        if status.active:
            about, stopping = (
                "The finished runs are kept, and you can resume later.",
                status.state == "stopping",
            )
            controls.action(
                "Stop", sweep.id, _stop, sweep, icon=":material/stop:", disabled=stopping, help=about
            )
        elif status.state == "stopped":
            controls.action("Resume", sweep.id, resume, sweep, type="primary", icon=":material/play_arrow:")
        download_report(lambda: sweep_report(sweep, stated_need(), chosen_link(sweep.plan)), "sweep")
        if not status.active and sweep.id != EXAMPLE:
            about = "You can undo this."
            controls.action("Delete", sweep.id, delete, sweep.id, icon=":material/delete:", help=about)
