"""Work that adds a design to the Compare page: a Beko run, polishing, or new labels."""

from typing import Any

import streamlit as st

from core import gallery
from core.comparison import profile
from core.constellation import Constellation, Design
from core.design.effort import wall_seconds
from core.design.results import DesignProgress
from core.design.settings import DesignSettings
from core.design.with_beko import beko_settings
from pages.parts import jobs, shelf
from pages.parts.text import plain

_DOING = {"beko": "Running Beko for", "polish": "Polishing", "labels": "Optimising the labels of"}
_TASK = "compare:task"


def _size(design: Design) -> DesignSettings:
    return DesignSettings(k=profile(design).metrics.k, m=design.m)


def _work(task: str, design: Any, job: jobs.Job) -> Constellation:
    from core.design.improve import optimise_labels, polish  # these load the compiler
    from core.design.multistart import optimise

    if task == "labels":
        return optimise_labels(design, cancel=job.cancel)
    if task == "polish":
        return polish(design, progress=job.report, cancel=job.cancel).design
    size = _size(design)
    if gallery.entries_of_size(size.k, size.m):
        return shelf.gallery_design("beko", size.k, size.m)
    return optimise(beko_settings(size), progress=job.report, cancel=job.cancel).design


def beko_button(design: Design) -> None:
    label = f"Add Beko ({profile(design).metrics.k},{design.m})"
    st.button(label, type="primary", on_click=st.session_state.__setitem__, args=(_TASK, ("beko", design)))


def _outcome(task: str, before: Design, after: Design) -> str:
    old, new = profile(before), profile(after)
    if task == "polish":
        changes = (
            f"{name.upper()} {getattr(old.metrics, name):.4g} → {getattr(new.metrics, name):.4g}"
            for name in ("mpd", "med")
        )
        return f"Polished: {', '.join(changes)}, diversity {old.metrics.diversity} → {new.metrics.diversity}."
    saved = (old.needed_db("rayleigh") or 0) - (new.needed_db("rayleigh") or 0)
    return (
        f"The new labels save {saved:.2f} dB in fading." if saved >= 0.005 else "No better labels were found."
    )


def run_task() -> None:
    """Carry out the task that a button left, and add its design to those picked."""
    if _TASK not in st.session_state:
        return
    task, design = key = st.session_state[_TASK]
    try:
        size = _size(design)
        effort = (
            beko_settings(size)
            if task == "beko"
            else DesignSettings(k=size.k, m=size.m, method="mpd", starts=2)
        )
        if task != "labels" and not jobs.agreed("compare", key, wall_seconds(effort)):
            st.button("Not now", on_click=st.session_state.pop, args=(_TASK,))
            return
        job = jobs.ensure("compare", key, lambda job: _work(task, design, job))
        if not job.ended.is_set():

            def status(progress: DesignProgress) -> tuple[float, str]:
                return progress.fraction, f"{_DOING[task]} {plain(design.name)}"

            jobs.watch(job, status)
            return
        made = shelf.keep(job.result())
    except Exception:
        del st.session_state[_TASK]
        raise
    del st.session_state[_TASK]
    jobs.drop("compare")
    shelf.add("designs", made.name)
    if task != "beko":
        st.success(_outcome(task, design, made))
