"""The dialog in which a figure is made ready for print."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from core.reports.paper import WIDTHS, Look
from core.reports.report import FIGURE_FORMATS, FORMATS, Report
from pages.shell import address
from pages.shell.frame import guarded
from pages.shell.text import plain

_OPEN = "printing:open"
_KEPT: Any = {"persist_state": "session"}
_WIDTHS = {1: "One column", 2: "Two columns"}
_PIXELS_A_POINT = {1: 1.75, 2: 1.4}


def file_button(report: Report, suffix: str, look: Look, key: str, label: str = "") -> None:
    """The file is made only when it is asked for. If no command makes it, it gives the page's address."""
    if not report.origin.commands:
        page = f"{st.context.url or ''}?{urlencode(address.query(), doseq=True)}".rstrip("?")
        report = replace(
            report, origin=replace(report.origin, settings=[*report.origin.settings, ("Page", page)])
        )
    data, name = partial(report.to_bytes, suffix, look), report.filename(suffix)
    st.download_button(
        label or FORMATS[suffix],
        data,
        name,
        key=f"{key}:{suffix}",
        on_click="ignore",
        icon=":material/download:",
    )


def open_printing(key: str, menu: str = "") -> None:
    """Open the dialog of the figure `key`, and close the menu from which it was asked for."""
    st.session_state[_OPEN] = key
    if menu:
        st.session_state[menu] = False


def _close() -> None:
    st.session_state.pop(_OPEN, None)


def _reworded(label: str, text: str, key: str, empty: str, **more: Any) -> str:
    return st.text_input(label, text, key=f"{key}:{text}", placeholder=empty, live=True, **_KEPT, **more)[
        :200
    ]


def _choices(report: Report, key: str) -> Look:
    from core.reports.sheet import legend_names, main_panels, panel_titles  # Matplotlib is slow to import

    assert report.figure
    titles, usual, legend = panel_titles(report.figure), main_panels(report.figure), {}
    width = st.radio("Width", _WIDTHS, 0, _WIDTHS.get, f"{key}:width", horizontal=True, **_KEPT)

    def picked(number: int, title: str) -> bool:
        label = plain(title or f"Panel {number}")
        return len(titles) == 1 or st.checkbox(label, number in usual, f"{key}:{number}:{title}", **_KEPT)

    with st.container(horizontal=True, gap="xsmall"):
        panels = [number for number, title in titles.items() if picked(number, title)]
    heading = _reworded("Heading", report.heading, f"{key}:heading", "None")
    with st.container(gap="xxsmall"):
        if entries := legend_names(report.figure):
            st.caption("Legend. Reword an entry, or empty it to leave its curve out.")
        for number, name in enumerate(entries, 1):
            label, empty = f"Legend entry {number}", f"{name} is left out"
            legend[name] = _reworded(label, name, f"{key}:legend", empty, label_visibility="collapsed")
    changed = {old: new for old, new in legend.items() if new != old}
    chosen = () if panels == usual else tuple(panels)
    return Look(width, (), chosen, changed, None if heading == report.heading else heading)


@st.dialog("Save the figure for print", width="large", on_dismiss=_close)
def _dialog(report: Report, key: str) -> None:
    from core.reports import pdf, sheet  # Matplotlib is slow to import

    assert report.figure
    left, right = st.columns([2, 3], gap="medium")
    with left:
        look = _choices(report, key)
    with right, guarded():
        with st.container(horizontal=True):
            for suffix in FIGURE_FORMATS:
                file_button(report, suffix, look, key)
        picture = pdf.picture(sheet.lay_out(report.figure, look, report.heading), "png")
        st.image(picture, width=round(WIDTHS[look.width] * _PIXELS_A_POINT[look.width]))
        st.caption("The figure fits the columns of IEEEtran, with type of about 8 points.")


def show_printing(make: Callable[[], Report], key: str) -> None:
    """Shows the dialog if it is open for this key."""
    if st.session_state.get(_OPEN) == key and (report := make()).figure:
        _dialog(report, f"{key}:printing")
