"""The parts of the check of the paper."""

import inspect
from collections.abc import Callable
from dataclasses import asdict
from functools import partial

import pandas as pd
import streamlit as st

from core.figures.code_rates import needed_by_rate
from core.figures.error_rates import READING, add_key, add_points, ber_axes, line_look
from core.figures.frames import curve_rows
from core.figures.panels import Panels
from core.figures.points import add_overlay, reach_of
from core.figures.styles import GREY, METHOD_STYLES, Style
from core.methods.cccp.paper import paper_cccp
from core.reports.origin import Origin
from core.studies import behind_a_code
from core.studies.reproduce.claims import HOW_JUDGED, claim_cells, claims, tally
from core.studies.reproduce.report import NAMES, PANELS, SETTINGS, Report, table_cells, table_rows
from pages.figures.plot import draw
from pages.terms import TERMS
from pages.widgets.downloads import download_table
from pages.widgets.tables import show_table


def _origin(report: Report) -> Origin:
    curves = report.curves.values()
    links, seeds = [curve.link.settings for curve in curves], [curve.settings.seed for curve in curves]
    return Origin([*report.designs.values()], links, seeds)


def _claim_numbers(report: Report) -> pd.DataFrame:
    """Each number and each margin has a column of its own."""
    rows = [asdict(claim) for claim in claims(report)]
    for row in rows:
        row["spread_low_db"], row["spread_high_db"] = row.pop("spread_db") or (None, None)
    return pd.DataFrame(rows)


def _claims(report: Report) -> None:
    st.markdown(f"**{tally(report)}** {behind_a_code.finding()}")
    show_table(pd.DataFrame(claim_cells(report)))
    st.caption(HOW_JUDGED)
    download_table(_claim_numbers(report), "claims", "paper", _origin(report))


def _table(report: Report) -> None:
    st.caption(
        "Each cell gives the minimum Euclidean distance (MED) and then the minimum product distance (MPD), "
        "at unit energy. Larger is better for both. The gallery holds the best designs of longer searches, "
        "so they can differ from those of the Design page. The last two columns are from the gallery."
    )
    show_table(pd.DataFrame(table_cells(report)))
    download_table(pd.DataFrame(table_rows(report)), "Table I", "paper", _origin(report))


def _points(report: Report) -> None:
    panels = Panels([4], 250, legend=True, gap=0.04)
    for panel, m in enumerate((4, 8, 16, 32)):
        if design := report.designs.get(("cccp", (2, m))):
            labels = "index" if m <= 16 else ""
            add_overlay(panels, panel, design.unit, reach_of(design.unit), labels, legend=panel == 0)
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
            sizes, gains = [str(row["m"]) for row in rows], [row.get(f"{name}_gain_db") for row in rows]
            look = line_look(panels, title, style)
            panels.add(panel, sizes, gains, mode="lines+markers", showlegend=panel == 0, **look)
        panels.label(panel, f"K = {k}", "M", "MPD gain over Beko (dB)")
        panels.x(panel)["type"] = "category"
    draw(panels, "MPD gain over Beko")
    st.caption(
        "As in the paper, a gain here is 10 log₁₀ of the ratio of the MPDs, whereas the other pages use "
        "20 log₁₀. Our designs are compared with our own run of Beko's method."
    )
    download_table(pd.DataFrame(table_rows(report)), "Table I", "paper", _origin(report))


def _curves(report: Report, scma: bool) -> None:
    cases = [(channel, size) for channel, size in PANELS if SETTINGS[channel].scma == scma]
    panels = Panels([len(cases)], 300, legend=True, gap=0.06)
    for panel, (channel, size) in enumerate(cases):
        curves = {n: report.curves.get((channel, n, size)) for n in NAMES if (n, size) in report.designs}
        for method, curve in curves.items():
            placed = [(point.ebn0_db, point) for point in (curve.points if curve else ())]
            add_points(panels, panel, placed, NAMES[method], METHOD_STYLES[method])["showlegend"] = panel == 0
        values = [value for curve in curves.values() if curve for value in curve.settings.ebn0_db] or [0, 10]
        title = f"({size[0]},{size[1]}) in {SETTINGS[channel].title}"
        ber_axes(panels, panel, title, values, report.target(channel) / 10)
        if panel:
            del panels.y(panel)["title"]
    add_key(panels)
    draw(panels, "Uplink SCMA BER" if scma else "BER at K = 3")
    st.caption(f"{READING} We add Gray QAM wherever the bits divide evenly among the dimensions.")
    download_table(
        pd.DataFrame(curve_rows([*report.curves.values()])), "error rates", "paper", _origin(report)
    )


def _code(report: Report) -> None:
    st.markdown(f"**The paper's links have no error-correcting code.** {behind_a_code.finding()}")
    draw(needed_by_rate(("awgn", "rayleigh", behind_a_code.SLOW), 260), "The Eb/N0 needed at each code rate")
    st.caption(behind_a_code.HOW_COMPUTED)


def _algorithm(report: Report) -> None:
    code, words = st.columns([4, 1])
    code.code(inspect.getsource(paper_cccp), "python")
    words.markdown(
        "This function is the paper's algorithm, with the paper's symbols and equation numbers. The `ecos` "
        "and `clarabel` engines run it, and the fast engine is tested against it.\n\n"
        f"**The problem has no global minimum.** {TERMS['Unbounded']}"
    )


PARTS: dict[str, Callable[[Report], None]] = {
    "The claims": _claims,
    "Table I": _table,
    "Points at K = 2": _points,
    "MPD gain": _mpd_gain,
    "Error rate at K = 3": partial(_curves, scma=False),
    "Uplink SCMA": partial(_curves, scma=True),
    "With a code": _code,
    "The algorithm": _algorithm,
}
