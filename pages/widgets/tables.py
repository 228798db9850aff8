"""Tables of designs."""

import math
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.figures.frames import design_row
from core.methods.recipes import is_parent
from core.model.constellation import Design
from core.studies.comparison import Needed, gain, made_by
from pages.shell.text import decibels, figure, plain
from pages.widgets.controls import design_input


def show_table(frame: pd.DataFrame, index: bool = False) -> None:
    """A small table that wraps instead of scrolling, with every cell as plain text."""
    safe = frame.map(plain).rename(columns=plain, index=plain)
    st.table(safe, hide_index=not index)


def metrics_frame(designs: Sequence[Design]) -> pd.DataFrame:
    """A row of numbers for each design."""
    return pd.DataFrame(map(design_row, designs))


def _cell(heading: str, value: object) -> str:
    if heading.endswith(", dB"):
        return decibels(value)  # type: ignore[arg-type]
    return figure(value) if isinstance(value, float) else str(value)


def show_metrics(designs: Sequence[Design]) -> None:
    """A column for each design."""
    rows = [{name.removesuffix(", dB"): _cell(name, v) for name, v in design_row(d).items()} for d in designs]
    show_table(pd.DataFrame(rows).set_index("Design").T, index=True)


def reference_input(designs: Sequence[Design]) -> int:
    """The number of the design that gains are measured from.

    At first it is Beko's, or else the one that another was improved from, or else the second.
    """
    bekos = [number for number, design in enumerate(designs) if made_by(design) == "beko"]
    originals = [n for n, design in enumerate(designs) if any(is_parent(design, other) for other in designs)]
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
