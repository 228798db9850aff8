"""One sweep as it runs: progress, Stop and Resume, downloads, and its results so far."""

from functools import partial

import streamlit as st

from core.files.names import safe_filename
from core.methods.effort import describe_seconds
from core.reports.sweep import SWEEP_FORMATS, export_bytes
from core.studies.sweep.running import background_problem, start_in_background
from core.studies.sweep.sweep import Status, Sweep
from core.studies.sweep.wording import description
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.sweep.choice import delete
from pages.sweep.results import show_results

_LARGE_RUNS = 2000  # a table this long is sent to the browser less often


def show_sweep(sweep: Sweep) -> None:
    st.caption(plain(description(sweep.plan)))
    active = sweep.status().active

    @st.fragment(run_every=(1 if sweep.plan.count < _LARGE_RUNS else 2.5) if active else None)
    def live() -> None:
        with guarded():
            status = sweep.status()
            if status.active != active or not sweep.folder.is_dir():
                st.rerun()  # to start or end the timer
            _controls(sweep, status)
            show_results(sweep, status.active)

    live()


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
        st.progress(status.fraction, plain(_words(status)))
        stop = status.active and st.button(
            "Stop",
            icon=":material/stop:",
            disabled=status.state == "stopping",
            help="The finished runs are kept, and you can resume later.",
        )
        resume = status.state == "stopped" and st.button(
            "Resume", type="primary", icon=":material/play_arrow:"
        )
        with st.popover("Download", icon=":material/download:"):
            for suffix, kind in SWEEP_FORMATS.items():
                data, name = (
                    partial(export_bytes, sweep, suffix),
                    safe_filename(sweep.plan.name or f"sweep {sweep.id}", suffix),
                )
                st.download_button(
                    f"{kind.title}, {suffix}",
                    data,
                    name,
                    kind.mime,
                    f"sweep:{suffix}",
                    on_click="ignore",
                    type="tertiary",
                )
        remove = not status.active and st.button(
            "Delete", icon=":material/delete:", help="You can undo this."
        )
    with st.container(), guarded():
        if stop:
            sweep.ask_to_stop()
        if resume:
            start_in_background(sweep)
        if remove:
            delete(sweep.id)
        if stop or resume or remove:
            st.rerun()
        if status.state == "stopped" and (problem := background_problem(sweep)):
            st.warning(plain(problem))
