"""Tables of designs."""

from collections.abc import Collection, Sequence

import pandas as pd
import streamlit as st

from core.figures.frames import design_row
from core.model.constellation import Design
from core.reports.origin import Origin
from pages.shell.text import decibels, figure, plain
from pages.widgets.downloads import download_table


def show_table(frame: pd.DataFrame, index: bool = False, bold: Collection[str] = ()) -> None:
    """A small table that wraps instead of scrolling. Cells are plain text; those in `bold` stand out."""
    safe = frame.map(lambda cell: f"**{plain(cell)}**" if cell in bold else plain(cell))
    safe = safe.replace(" ± ", "\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}", regex=True)
    st.table(safe.rename(columns=plain, index=plain), hide_index=not index)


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
    origin = Origin(designs)
    download_table(metrics_frame(designs), f"Metrics, {origin.subject}", "metrics", origin)
