"""Tables of designs."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.analysis.metrics import gain_db
from core.methods.settings import METHODS
from core.model.constellation import Design
from core.studies.comparison import made_by, mpd_gain_db, profile
from pages.shell.text import decibels, figure, plain

_MADE_BY = METHODS | {
    "polish": "Polishing",
    "relabel": "Label search",
    "baseline": "Its formula",
    "scma": "SCMA mapping",
}

_ROWS = {
    "Made by": str,
    "K": str,
    "M": str,
    "MED": figure,
    "MPD": figure,
    "Diversity": str,
    "Eb/N0 for BER 1e-5 in noise": decibels,
    "Eb/N0 for BER 1e-5 in fading": decibels,
    "Smallest element-wise distance": figure,
    "Pairs at the MED": str,
    "Pairs at the MPD": str,
    "PAPR": decibels,
    "MED below its upper bound": decibels,
    "MPD below its upper bound": decibels,
}


def show_table(frame: pd.DataFrame, index: bool = False) -> None:
    """A small table that wraps instead of scrolling, with every cell as plain text."""
    safe = frame.map(plain).rename(columns=plain, index=plain)
    st.table(safe, hide_index=not index)


def metrics_frame(designs: Sequence[Design]) -> pd.DataFrame:
    """A row of numbers for each design."""
    rows = []
    for design in designs:
        about = profile(design)
        m = about.metrics
        values = (
            _MADE_BY.get(str(design.recipe.get("method")), "A file"),
            m.k,
            m.m,
            m.med,
            m.mpd,
            m.diversity,
            about.needed_db("awgn"),
            about.needed_db("rayleigh"),
            m.min_element_distance,
            m.med_kissing,
            m.mpd_kissing,
            m.papr_db,
            m.med_gap_db,
            m.mpd_gap_db,
        )
        rows.append({"Design": design.name} | dict(zip(_ROWS, values, strict=True)))
    return pd.DataFrame(rows)


def for_download(frame: pd.DataFrame) -> pd.DataFrame:
    """With the unit in the heading, since the cells are bare numbers."""
    return frame.rename(columns={name: f"{name}, dB" for name, form in _ROWS.items() if form is decibels})


def show_metrics(designs: Sequence[Design]) -> None:
    """A column for each design."""
    frame = metrics_frame(designs).set_index("Design")
    show_table(pd.DataFrame({name: frame[name].map(form) for name, form in _ROWS.items()}).T, index=True)


def show_gains(designs: Sequence[Design], reference: Design) -> None:
    theirs, rows = profile(reference), []
    for design in designs:
        ours = profile(design)
        row = {"MED": gain_db(ours.metrics.med, theirs.metrics.med), "MPD": mpd_gain_db(design, reference)}
        for title, channel in (("Eb/N0 saved in noise", "awgn"), ("Eb/N0 saved in fading", "rayleigh")):
            a, b = ours.needed_db(channel), theirs.needed_db(channel)
            row[title] = None if a is None or b is None else b - a
        cells = {title: decibels(value, signed=True) for title, value in row.items()}
        rows.append({f"Gain over {reference.name}": design.name} | cells)
    show_table(pd.DataFrame(rows))


def reference_input(designs: Sequence[Design]) -> Design:
    """The design that gains are measured from: at first Beko's, if one is there."""
    names = [design.name for design in designs]
    bekos = [number for number, design in enumerate(designs) if made_by(design) == "beko"]
    return designs[names.index(st.selectbox("Measure gains from", names, bekos[0] if bekos else 0))]


def show_needed(names: Sequence[str], reference: str, needed: dict[str, Sequence[float | None]]) -> None:
    """For each column the Eb/N0 that each design needs, and its gain over the reference."""

    def cell(values: Sequence[float | None], row: int) -> str:
        ours, theirs = values[row], values[names.index(reference)]
        if ours is None or theirs is None or names[row] == reference:
            return decibels(ours)
        return f"{decibels(ours)} (gain {decibels(theirs - ours, signed=True)})"

    cells = {title: [cell(values, row) for row in range(len(names))] for title, values in needed.items()}
    show_table(pd.DataFrame({"Design": names} | cells))
