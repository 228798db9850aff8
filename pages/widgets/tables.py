"""Tables of designs."""

import math
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.methods.catalogue import METHODS
from core.model.constellation import Design
from core.studies.comparison import Needed, gain, made_by, profile
from pages.shell.text import decibels, figure, plain
from pages.widgets.controls import design_input

_MADE_BY = {
    "polish": "Polishing",
    "relabel": "Label optimisation",
    "baseline": "A formula",
    "scma": "The paper's SCMA mapping",
    "joint": "Joint codebook design",
}

_ROWS = {
    "Made by": str,
    "K": str,
    "M": str,
    "MED": figure,
    "MPD": figure,
    "Diversity": str,
    "Eb/N0 for BER 1e-5 in AWGN": decibels,
    "Eb/N0 for BER 1e-5 in Rayleigh fading": decibels,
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
        m, method = about.metrics, str(design.recipe.get("method"))
        values = (
            METHODS[method].title if method in METHODS else _MADE_BY.get(method, "A file"),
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


def reference_input(designs: Sequence[Design]) -> int:
    """The number of the design that gains are measured from.

    At first it is Beko's, or else the one that another was improved from, or else the second.
    """
    bekos = [number for number, design in enumerate(designs) if made_by(design) == "beko"]
    sources = [design.recipe.get("from") for design in designs]
    originals = [n for n, design in enumerate(designs) if design.recipe in sources]
    default = [*bekos, *originals, min(1, len(designs) - 1)][0]
    return design_input("Measure gains from", designs, "reference", default)


def power_of_ten(value: float) -> str:
    """An error rate, as the plots' axes write it.

    >>> power_of_ten(1e-5)
    '10⁻⁵'
    """
    return "10" + str(round(math.log10(value))).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def with_gain(text: str, gain_db: float | None) -> str:
    """A table's cell, with what the design gains or loses against the reference."""
    if gain_db is None:
        return text
    return (
        f"{text} ({'gains' if gain_db > 0 else 'loses'} {abs(gain_db):.2f} dB)"
        if abs(gain_db) >= 0.005
        else f"{text} (equal)"
    )


def needed_cells(values: Sequence[float | None], reference: int) -> list[str]:
    """Each design's Eb/N0, with its gain."""
    return [
        "never"
        if value == math.inf
        else with_gain(decibels(value), None if n == reference else gain(value, values[reference]))
        for n, value in enumerate(values)
    ]


def marked(names: Sequence[str], reference: int) -> list[str]:
    return [
        f"{name} (reference)" if n == reference and len(names) > 1 else name for n, name in enumerate(names)
    ]


def show_needed(names: Sequence[str], reference: int, needed: Needed, heading: str) -> None:
    """For each column the Eb/N0 that each design needs, and its gain over the reference."""
    cells = {title: needed_cells(values, reference) for title, values in needed.items()}
    show_table(pd.DataFrame({heading: marked(names, reference)} | cells))
