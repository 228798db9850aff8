"""Long work for one tab: a thread with a cancel event, watched by a fragment on a timer."""

import math
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from core.methods.effort import LONG_SECONDS, describe_seconds
from pages.shell.frame import guarded
from pages.shell.internals import tab_is_open

ABANDONED_SECONDS = 8.0
"""A job stops by itself when its tab has been gone this long."""

QUICK_SECONDS = 1.2
"""A job forecast to end this soon is waited for, since a live view would only flash and delay it."""


class Job:
    """Runs `work(job)`, which hands `job.report` and `job.cancel` to a core function. It must not call
    Streamlit.
    """

    def __init__(self, key: Hashable, work: Callable[["Job"], Any], present: Callable[[], bool]) -> None:
        self.key, self.cancel, self.ended = key, threading.Event(), threading.Event()
        self.progress: Any = None
        self._outcome: Any = None
        self._error: Exception | None = None
        threading.Thread(target=self._run, args=(work,), name="conlab-job", daemon=True).start()
        threading.Thread(target=self._guard, args=(present,), name="conlab-guard", daemon=True).start()

    def report(self, progress: Any) -> None:
        self.progress = progress

    @property
    def failed(self) -> bool:
        return self._error is not None

    def result(self) -> Any:
        """What the work returned; what it raised is raised here."""
        if self._error:
            raise self._error.with_traceback(self._where)
        return self._outcome

    def _run(self, work: Callable[["Job"], Any]) -> None:
        try:
            self._outcome = work(self)
        except Exception as error:
            self._error, self._where = error, error.__traceback__
        finally:
            self.ended.set()

    def _guard(self, present: Callable[[], bool]) -> None:
        seen = time.monotonic()
        while not self.ended.wait(ABANDONED_SECONDS / 16):
            if present():
                seen = time.monotonic()
            elif time.monotonic() - seen > ABANDONED_SECONDS:
                self.cancel.set()


def current(slot: str) -> Job | None:
    return st.session_state.get(f"job:{slot}")


def drop(slot: str) -> None:
    """Stop and forget a slot's job."""
    if job := st.session_state.pop(f"job:{slot}", None):
        job.cancel.set()


def ensure(slot: str, key: Hashable, work: Callable[[Job], Any], forecast: float = math.inf) -> Job:
    """The slot's job for `key`; a job for anything else is stopped and replaced."""
    job = current(slot)
    if job is None or job.key != key:
        drop(slot)
        job = st.session_state[f"job:{slot}"] = Job(key, work, tab_is_open())
        job.ended.wait(QUICK_SECONDS if forecast < QUICK_SECONDS else 0.15)
    return job


def watch(
    job: Job,
    status: Callable[[Any], tuple[float, str]],
    view: Callable[[Any], None] | None = None,
    seconds: float = 0.4,
) -> None:
    """A progress bar, Stop and a live `view`, until the job ends and the page runs again.

    `status` gives the fraction done and some Markdown; `view` is called with None before the first report.
    """

    @st.fragment(run_every=seconds)
    def live() -> None:
        if job.ended.is_set():
            st.rerun()
        with guarded():
            progress = job.progress
            fraction, words = (
                0.0,
                "Starting. After installation, the first run takes longer because it compiles the solver.",
            )
            if progress is not None:
                fraction, words = status(progress)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(min(1.0, fraction), "Stopping…" if job.cancel.is_set() else words)
                st.button(
                    "Stop",
                    icon=":material/stop:",
                    on_click=job.cancel.set,
                    help="Stops now and keeps the results so far.",
                )
            if view:
                view(progress)

    live()


def rerun_after(job: Job) -> None:
    """Run the page again when this job has ended, showing nothing meanwhile."""

    @st.fragment(run_every=0.7)
    def wait() -> None:
        if job.ended.is_set():
            st.rerun()

    wait()


def agreed(slot: str, key: Hashable, seconds: float) -> bool:
    """Whether to go ahead: long work is announced, and waits for a click."""
    job = current(slot)
    if seconds <= LONG_SECONDS or (job and job.key == key) or st.session_state.get(f"agreed:{slot}") == key:
        return True
    drop(slot)
    st.info(
        f"This may take {describe_seconds(seconds)}. You can stop it at any time and keep the results so far."
    )
    st.button("Start", type="primary", on_click=st.session_state.__setitem__, args=(f"agreed:{slot}", key))
    return False
