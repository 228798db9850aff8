"""All long work of the dashboard: a thread with a cancel event, watched by a fragment on a timer."""

import threading
import time
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import streamlit as st

from core.methods.effort import LONG_SECONDS, describe_seconds
from core.store.curves import recall_value, remember_value
from pages.shell import address
from pages.shell.frame import guarded
from pages.shell.internals import tab_is_open

ABANDONED_SECONDS = 8.0
"""A tab's job stops by itself when the tab has been gone this long."""

QUICK_SECONDS = 1.2
"""A job forecast to end this soon is waited for, since a live view would only flash and delay it."""

_STARTING = "Starting. After installation, the first run takes longer because it compiles the solver."
_shared: dict[str, "Job"] = {}
_sharing = threading.Lock()

Status = Callable[[Any], tuple[float, str]]
"""From a job's progress, the fraction done and some Markdown."""


class Job:
    """Work that waits for `begin`, and then runs in a thread of its own.

    Parameters
    ----------
    key : what the work is for; a job with another key takes this one's slot.
    work : takes the job, and hands its `report` and `cancel` to a core function. It must not call Streamlit.
    present : whether anyone still waits for the result.
    seconds : the forecast of its time, or 0 if there is none.
    """

    def __init__(
        self, key: Hashable, work: Callable[["Job"], Any], present: Callable[[], bool], seconds: float = 0.0
    ) -> None:
        self.key, self.seconds, self._work, self._present = key, seconds, work, present
        self.cancel, self.ended, self.waiting = threading.Event(), threading.Event(), True
        self.progress: Any = None
        self._outcome: Any = None
        self._error: Exception | None = None

    def begin(self) -> None:
        """Run the work, or run it again if it has ended. Work that is running is left alone."""
        if self.waiting or self.done:
            self.waiting, self._error = False, None
            self.cancel.clear()
            self.ended.clear()
            threading.Thread(target=self._run, name="conlab-job", daemon=True).start()
            threading.Thread(target=self._guard, name="conlab-guard", daemon=True).start()

    def report(self, progress: Any) -> None:
        self.progress = progress

    @property
    def done(self) -> bool:
        return self.ended.is_set()

    @property
    def stopped(self) -> bool:
        return self.cancel.is_set()

    @property
    def failed(self) -> bool:
        return self._error is not None

    def result(self) -> Any:
        """What the work returned; what it raised is raised here."""
        if self._error:
            raise self._error.with_traceback(self._where)
        return self._outcome

    def watch(
        self,
        status: Status,
        view: Callable[[Any], object] | None = None,
        every: float = 0.4,
        row: str | None = None,
    ) -> bool:
        """Whether the job has ended. Until it has, this shows Start, or else its progress and Stop.

        `view` draws the progress, which is None before the first report, again `every` so many seconds.
        `row` is the key of the container that holds the progress bar.
        """

        def live() -> None:
            progress = self.progress
            fraction, words = (0.0, _STARTING) if progress is None else status(progress)
            with st.container(horizontal=True, vertical_alignment="center", key=row):
                st.progress(min(1.0, fraction), "Stopping…" if self.stopped else words)
                about = "Stops now and keeps the results so far."
                st.button("Stop", icon=":material/stop:", on_click=self.cancel.set, help=about)
            if view:
                view(progress)

        if self.done:
            return True
        if self.waiting:
            length = describe_seconds(self.seconds)
            st.info(f"This may take {length}. You can stop it at any time and keep the results so far.")
            st.button("Start", type="primary", on_click=self.begin)
        else:
            poll(live, lambda: self.done, every)
        return False

    def watch_each(self, words: str, view: Callable[[], object] = lambda: None) -> None:
        """For a job of `start_each`: show `view` with the values so far, whatever state the job is in."""
        count = len(self.key)  # type: ignore[arg-type]
        if ended := self.watch(lambda values: (len(values) / count, words), lambda _: view(), 0.5):
            self.result()
            self.again("Continue")
        if ended or self.waiting:
            view()

    def again(self, label: str, **more: Any) -> None:
        """If the job was stopped, a button that runs its work again."""
        if self.stopped:
            st.button(label, key=f"again:{id(self)}", on_click=self.begin, **more)

    def rerun_when_done(self) -> None:
        """Run the page again when the job has ended, showing nothing meanwhile."""
        poll(lambda: None, lambda: self.done, 0.7)

    def _run(self) -> None:
        try:
            self._outcome = self._work(self)
        except Exception as error:
            self._error, self._where = error, error.__traceback__
        finally:
            self.ended.set()

    def _guard(self) -> None:
        seen = time.monotonic()
        while not self.ended.wait(ABANDONED_SECONDS / 16):
            if self._present():
                seen = time.monotonic()
            elif time.monotonic() - seen > ABANDONED_SECONDS:
                self.cancel.set()


def poll(show: Callable[[], object], over: Callable[[], bool], every: float) -> None:
    """Draw `show` again `every` so many seconds, and run the whole page once `over` holds."""

    @st.fragment(run_every=every)
    def live() -> None:
        if over():
            address.forget_late_values()
            st.rerun()
        with guarded():
            show()

    live()


def current(slot: str) -> Job | None:
    return st.session_state.get(f"job:{slot}") or _shared.get(f"job:{slot}")


def drop(slot: str) -> None:
    """Stop and forget a slot's job."""
    if job := st.session_state.pop(f"job:{slot}", None) or _shared.pop(f"job:{slot}", None):
        job.cancel.set()


def start(
    slot: str, key: Hashable, work: Callable[[Job], Any], seconds: float = 0.0, shared: bool = False
) -> Job:
    """The slot's job for `key`. A job for anything else is stopped and replaced.

    Work whose forecast of `seconds` is long waits for the user's Start. The slots of `shared` jobs belong to
    the server, so these jobs outlive their tab, and any tab finds them.
    """
    with _sharing:
        if (job := current(slot)) and job.key == key:
            return job
        drop(slot)
        jobs: Any = _shared if shared else st.session_state
        job = jobs[f"job:{slot}"] = Job(key, work, (lambda: True) if shared else tab_is_open(), seconds)
    if seconds <= LONG_SECONDS:
        job.begin()
        job.ended.wait(QUICK_SECONDS if 0 < seconds < QUICK_SECONDS else 0.15)
    return job


def start_each(slot: str, tasks: Mapping[Any, Callable[[threading.Event], Any]], seconds: float = 0.0) -> Job:
    """A job whose `progress` holds the values of `tasks` so far, by their keys, which are tuples.

    Each task takes the event that cancels it, and returns a value that JSON can hold. The values are
    remembered, so only those that are missing are computed.
    """
    if (job := current(slot)) and job.key == tuple(tasks):
        return job
    known = {key: value for key in tasks if (value := recall_value(key)) is not None}

    def work(job: Job) -> None:
        job.report(known | (job.progress or {}))
        for key in [key for key in tasks if key not in job.progress]:
            value = tasks[key](job.cancel)
            if job.stopped:
                return
            remember_value(key, value)
            job.report(job.progress | {key: value})

    job = start(slot, tuple(tasks), work, seconds * (1 - len(known) / max(1, len(tasks))))
    job.progress = job.progress or known
    return job
