"""Values that take a while, such as bounds: computed in turn by a job, and remembered."""

import threading
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from core.store.curves import recall_value, remember_value
from pages.shell import jobs

Key = tuple[object, ...]
Tasks = Mapping[Key, Callable[[threading.Event], Any]]
"""Each task takes the event that cancels it, and returns a value that JSON can hold."""


class Values:
    """The values of `tasks`. Long work, by its forecast in seconds, waits for the user's Start."""

    def __init__(self, slot: str, tasks: Tasks, seconds: float = 0.0) -> None:
        self._slot, self._count, self._job = slot, len(tasks), None
        self._known = {key: value for key in tasks if (value := recall_value(key)) is not None}
        missing = {key: task for key, task in tasks.items() if key not in self._known}

        def work(job: jobs.Job) -> None:
            values = dict(self._known)
            for key, task in missing.items():
                value = task(job.cancel)
                if job.cancel.is_set():
                    return
                remember_value(key, value)
                job.report(values := values | {key: value})

        if not missing:
            jobs.drop(slot)
        elif jobs.agreed(slot, tuple(tasks), seconds * len(missing) / len(tasks)):
            self._job = jobs.ensure(slot, tuple(tasks), work)

    def get(self, key: Key) -> Any:
        """The value, or None while it is not there yet."""
        return ((self._job and self._job.progress) or self._known).get(key)

    def watch(self, words: str, view: Callable[[], None] = lambda: None) -> None:
        """Show `view`, under a progress bar for as long as values are missing."""
        if self._job and not self._job.ended.is_set():
            jobs.watch(self._job, lambda values: (len(values) / self._count, words), lambda _: view(), 0.5)
            return
        if self._job:
            self._job.result()
            if self._job.cancel.is_set():
                st.button("Continue", key=f"{self._slot}:continue", on_click=jobs.drop, args=(self._slot,))
        view()

    @property
    def pending(self) -> bool:
        return bool(self._job and not self._job.ended.is_set())
