"""What is said about a codebook: its score, and its gain over the mapping and the record."""

from typing import NamedTuple

import streamlit as st

from core.figures.codebook import MAPPING, OURS, RECORD, START, Bar
from core.methods.joint.settings import CodebookSettings
from core.model.constellation import Codebook
from core.model.errors import InputError
from core.model.graph import format_graph
from core.store.published import codebook_record
from core.studies.codebooks import papers_constellation
from core.studies.gains import Decibels
from core.studies.systems import codebook_of
from pages.shell import jobs
from pages.shell.text import plain

_UNKNOWN = "unknown"


def mapped(settings: CodebookSettings) -> Codebook | None:
    """The paper's mapping on this graph, where the gallery has a constellation that fits."""
    if (constellation := papers_constellation(settings)) is None:
        return None
    try:
        return codebook_of(constellation, format_graph(settings.matrix), settings.model)
    except InputError:
        return None


def _mapping_score(settings: CodebookSettings) -> float | str:
    try:
        return settings.objective.score(codebook, settings) if (codebook := mapped(settings)) else _UNKNOWN
    except InputError:  # too large to measure
        return _UNKNOWN


def mapping_score(settings: CodebookSettings) -> float | None:
    """It is computed in the background. None until it is there, and where there is none."""
    key = "mapping's score", settings.goal, settings.model.label, settings.graph, settings.m
    job = jobs.start_each("mapping", {key: lambda _: _mapping_score(settings)})
    known = job.progress.get(key)
    if known is None and not job.failed:
        with st.sidebar:
            job.rerun_when_done()
    return None if known == _UNKNOWN else known


class Scores(NamedTuple):
    """Scores by the goal.

    Parameters
    ----------
    ours, mapping, start : those of this codebook, of the paper's mapping and of the starting design.
    """

    ours: float
    mapping: float | None
    start: float | None = None


def bars(settings: CodebookSettings, known: Scores, name: str = "This codebook") -> list[Bar]:
    record = codebook_record(settings)
    rows = [
        (name, known.ours, OURS),
        (f"Best public file, {record and record.authors}", record.score if record else None, RECORD),
        ("The paper's mapping", known.mapping, MAPPING),
        ("The starting design", known.start, START),
    ]
    return [Bar(name, score, colour) for name, score, colour in rows if score is not None]


def verdict(settings: CodebookSettings, known: Scores) -> str:
    """One sentence in dB, or what the goal is where there is nothing to compare with."""
    goal, record = settings.objective, codebook_record(settings)
    rivals = {"the paper's mapping": known.mapping}
    if record:
        rivals[f"the best public file that we found ({record.authors})"] = record.score
    if all(score is None for score in rivals.values()):
        return goal.description
    gains = {whom: goal.gain_db(known.ours, score) for whom, score in rivals.items() if score is not None}
    parts = [Decibels(db).words(whom) for whom, db in gains.items()]
    caution = "" if settings.model.fading.fades else " For a link with fading, choose another goal."
    return f"{plain(goal.gain_condition(settings))}, **this codebook needs {', and '.join(parts)}.**{caution}"
