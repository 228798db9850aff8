"""Work that adds a design to the Compare page: a Beko run, polishing, or new labels."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from core.methods.effort import wall_seconds
from core.methods.improve import optimise_labels, polish
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, Design, as_constellation
from core.store import gallery
from core.studies.comparison import made_by, profile
from core.studies.design_cache import cached_design
from core.studies.gains import gain
from core.studies.stored_needs import FADING, power_needed
from core.studies.with_beko import beko_settings
from pages.shell import address, jobs
from pages.shell.text import plain
from pages.widgets import shelf

_DOING = {"beko": "Running Beko's method for", "polish": "Polishing", "labels": "Optimising the labels of"}
_TASK = "compare:task"


def _size(design: Design) -> DesignSettings:
    return DesignSettings(k=profile(design).metrics.k, m=design.m)


def _make(task: str, design: Any, job: jobs.Job) -> Constellation:
    if task == "labels":
        return optimise_labels(design, cancel=job.cancel)
    if task == "polish":
        return polish(design, progress=job.report, cancel=job.cancel).design
    size = _size(design)
    if ("beko", size.k, size.m) in gallery.entries():
        return shelf.gallery_design("beko", size.k, size.m)
    return cached_design(beko_settings(size), progress=job.report, cancel=job.cancel).design


def beko_button(design: Design, picked: Sequence[Design]) -> None:
    """Offered unless Beko's design of this size is there already."""
    size = profile(design).metrics.k, design.m
    if not any(made_by(other) == "beko" and other.points.shape == size for other in picked):
        task = {_TASK: ("beko", design)}
        st.button(f"Add Beko ({size[0]},{size[1]})", on_click=st.session_state.update, args=(task,))


def _improvement(task: str, before: Design, after: Design) -> str | None:
    """What was gained, or None if that is nothing worth showing."""
    if task == "labels":
        saved = gain(*(power_needed(as_constellation(design), FADING) for design in (after, before)))
        return f"The new labels save {saved} in Rayleigh fading." if saved.db > saved.margin_db else None
    old, new = profile(before).metrics, profile(after).metrics
    if new.diversity == old.diversity and new.mpd < 1.001 * old.mpd:
        return None
    return (
        f"Polishing took the MPD from {old.mpd:.4g} to {new.mpd:.4g}, the MED from {old.med:.4g} to "
        f"{new.med:.4g}, and the diversity from {old.diversity} to {new.diversity}."
    )


def _work(task: str, design: Design, job: jobs.Job) -> tuple[Design | None, str | None]:
    """The new design, if it is worth having, and what it gains. It is kept even if the user has moved on."""
    made = _make(task, design, job)
    gained = None if task == "beko" else _improvement(task, design, made)
    return (shelf.catalogue().keep(made) if gained or task == "beko" else None), gained


def run_task(picker: str) -> None:
    """Carry out the task that a button left, and add its design to those of the picker."""
    if _TASK not in st.session_state:
        return
    task, design = key = st.session_state[_TASK]
    try:
        size = _size(design)
        effort = beko_settings(size) if task == "beko" else replace(size, method="mpd", starts=2)
        seconds = 0.0 if task == "labels" else wall_seconds(effort)
        job = jobs.start("compare", key, lambda job: _work(task, design, job), seconds)
        if not job.watch(lambda progress: (progress.fraction, f"{_DOING[task]} {plain(design.name)}")):
            if job.waiting:
                st.button("Not now", on_click=st.session_state.pop, args=(_TASK,))
            return
        made, gained = job.result()
    except Exception:
        del st.session_state[_TASK]
        raise
    del st.session_state[_TASK]
    jobs.drop("compare")
    if made is None:
        st.info(f"The search found nothing better than “{plain(design.name)}”.")
        return
    if gained:
        st.success(gained)
    shelf.choose(picker, [*shelf.picked(picker)[: shelf.MOST_PICKED - 1], made])
    address.write({"subject": None, "reference": None})
