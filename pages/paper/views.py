"""The parts of the page that checks the paper."""

import pandas as pd
import streamlit as st

from core.studies.reproduce.claims import HOW_JUDGED, claim_cells
from core.studies.reproduce.report import (
    NAMES,
    SCMA_SIZES,
    SINGLE_USER_SIZES,
    Report,
    Size,
    table_cells,
    table_rows,
)
from pages.figures.error_rates import READING, add_curve, ber_axes
from pages.figures.plot import Panels, draw
from pages.figures.points import add_overlay, reach_of
from pages.figures.styles import GREY, METHOD_STYLES, Style
from pages.widgets.tables import show_table


def _claims(report: Report) -> None:
    show_table(pd.DataFrame(claim_cells(report)))
    st.caption(HOW_JUDGED)


def _table(report: Report) -> None:
    st.caption("Each cell is MED / MPD at unit energy. The last two columns are precomputed.")
    show_table(pd.DataFrame(table_cells(report)))


def _points(report: Report) -> None:
    panels = Panels([4], 250, legend=True, gap=0.04)
    for panel, m in enumerate((4, 8, 16, 32)):
        if design := report.designs.get(("cccp", (2, m))):
            add_overlay(
                panels, panel, design.unit, reach_of(design.unit), "index" if m <= 16 else "", panel == 0
            )
        panels.label(panel, f"Our CCCP, M = {m}")
    draw(panels, "The designs for K = 2")


def _mpd_gain(report: Report) -> None:
    panels = Panels([2], 290, legend=True)
    lines = {
        "published": ("CCCP, published", Style(GREY, "hexagram")),
        "cccp": ("Our CCCP", METHOD_STYLES["cccp"]),
        "best": ("Our best MPD", METHOD_STYLES["mpd"]),
    }
    for panel, k in enumerate((2, 3)):
        rows = [row for row in table_rows(report) if row["k"] == k]
        for name, (title, style) in lines.items():
            look = {"color": style.colour, "symbol": style.symbol, "size": 11}
            gains = [row.get(f"{name}_gain_db") for row in rows]
            panels.add(
                panel,
                [str(row["m"]) for row in rows],
                gains,
                mode="lines+markers",
                marker=look,
                name=title,
                legendgroup=name,
                showlegend=panel == 0,
            )
        panels.label(panel, f"K = {k}", "M", "MPD over Beko's, dB")
        panels.x(panel)["type"] = "category"
    draw(panels, "MPD gain over Beko")
    st.caption(
        "In the paper's dB, 10 log₁₀ of the ratio; the other pages use 20 log₁₀. Our lines are against "
        "our own Beko."
    )


def _curves(report: Report, cases: list[tuple[str, Size]], name: str) -> None:
    panels = Panels([len(cases)], 300, legend=True, gap=0.06)
    for panel, (channel, size) in enumerate(cases):
        curves = {n: report.curves.get((channel, n, size)) for n in NAMES if (n, size) in report.designs}
        for method, curve in curves.items():
            add_curve(
                panels, panel, curve, NAMES[method], METHOD_STYLES[method], joined=True, legend=panel == 0
            )
        values = [value for curve in curves.values() if curve for value in curve.settings.ebn0_db] or [0, 10]
        title = {"awgn": "AWGN", "rayleigh": "Rayleigh", "uplink": "Uplink SCMA"}[channel]
        ber_axes(panels, panel, f"{title}, ({size[0]},{size[1]})", values, report.target(channel) / 10)
        if panel:
            del panels.y(panel)["title"]
    draw(panels, name)
    st.caption(
        READING
        + (" The paper's Jiang baseline is missing: we do not have it." if cases[0][0] == "uplink" else "")
    )


VIEWS = {
    "The claims": _claims,
    "Table I": _table,
    "Points at K = 2": _points,
    "MPD gain": _mpd_gain,
    "Error rate at K = 3": lambda r: _curves(
        r, [(c, s) for c in ("awgn", "rayleigh") for s in SINGLE_USER_SIZES], "BER at K = 3"
    ),
    "Uplink SCMA": lambda r: _curves(r, [("uplink", size) for size in SCMA_SIZES], "Uplink SCMA BER"),
}
