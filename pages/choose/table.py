"""The ranking as a table."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.studies.ranking.confirm import Confirmation
from core.studies.ranking.table import Ranking
from pages.terms import TERMS

_ROW_HEIGHT, _MOST_ROWS = 28, 12
NEEDED, EXTRA, SIMULATED = "Eb/N0 (dB)", "Extra (dB)", "Simulated (dB)"


def ranking_frame(ranking: Ranking, results: Sequence[Confirmation]) -> pd.DataFrame:
    """A row for each design, the best first."""
    found, least = {result.label: result for result in results}, ranking.entries[0].needed_db
    rows = []
    for entry in ranking.entries:
        row = {
            "Design": entry.label,
            NEEDED: entry.needed_db,
            EXTRA: entry.needed_db - least,
        }
        if result := found.get(entry.label):
            row[SIMULATED] = f"{result.ebn0_db:.2f} ± {(result.high_db - result.low_db) / 2:.2f}"
        rows.append(row)
    return pd.DataFrame(rows).fillna({SIMULATED: ""})


def scroll_note(frame: pd.DataFrame) -> str:
    return f"Scroll the table to see all {len(frame)} designs." * (len(frame) > _MOST_ROWS)


def show_ranking(frame: pd.DataFrame) -> None:
    number = st.column_config.NumberColumn
    st.dataframe(
        frame,
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height=38 + _ROW_HEIGHT * min(len(frame), _MOST_ROWS),
        column_order=[c for c in frame if c != EXTRA or SIMULATED not in frame],
        column_config={
            "Design": st.column_config.TextColumn(width=225),
            NEEDED: number(width=85, format="%.2f", help=TERMS["Eb/N0 needed"]),
            EXTRA: number(
                width=80, format="%.2f", help="How much more Eb/N0 it needs than the first design."
            ),
            SIMULATED: st.column_config.TextColumn(
                width=105, help="The Eb/N0 in the simulation, with its 95% interval."
            ),
        },
    )
