"""Download buttons; each file is made only when it is asked for."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core.files import writable, write_bytes
from core.files.names import safe_filename
from core.model.constellation import Design
from core.model.errors import InputError
from core.reports.latex_table import page_columns_needed
from core.reports.origin import Origin
from core.reports.paper import Look
from core.reports.report import TABLE_FORMATS, Report
from pages.figures.printing import file_button, open_printing, show_printing
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets import shelf

_SURELY_SMALL = 20_000  # coordinates that every format can hold within the limit on files


def download_design(design: Design, key: str) -> None:
    """The menu is filled only while it is open, because its many buttons would slow every rerun."""
    menu = st.popover("Download", icon=":material/download:", key=f"{key}:download", on_change="rerun")
    if not menu.open:
        return
    design = shelf.catalogue().as_saved(design)
    with menu, st.container(gap=None):
        for suffix, kind in writable().items():
            if design.points.size <= _SURELY_SMALL:
                name, data = safe_filename(design.name, suffix), partial(write_bytes, design, suffix)
                st.download_button(
                    f"{kind.title}, {suffix}",
                    data,
                    name,
                    kind.mime,
                    f"{key}:{suffix}",
                    on_click="ignore",
                    type="tertiary",
                )
            elif st.button(f"Prepare {kind.title}, {suffix}", key=f"{key}:{suffix}", type="tertiary"):
                try:
                    st.download_button(
                        "Download it",
                        write_bytes(design, suffix),
                        safe_filename(design.name, suffix),
                        kind.mime,
                        on_click="ignore",
                    )
                except InputError as error:
                    st.warning(plain(error))


def lazy_menu(label: str, icon: str, key: str) -> Any:
    """A button, and the container of its menu while that is open."""
    menu = st.popover(label, icon=icon, key=key, on_change="rerun")
    if not menu.open:
        menu.space(340)  # so that a menu near the foot of the window opens upwards
    return menu.container(width=450) if menu.open else None


def _tables(report: Report, key: str) -> None:
    usual = "All; in LaTeX, those that fit one column"
    about = "The columns stand in the order in which you pick them."
    picked = st.multiselect("Columns", report.columns, placeholder=usual, key=f"{key}:columns", help=about)
    look = Look(columns=tuple(picked))
    with st.container(horizontal=True, gap="xsmall"):
        for suffix in TABLE_FORMATS:
            file_button(report, suffix, look, key)
    if picked and (needed := page_columns_needed(report.printed_rows(look))) != 1:
        st.caption(
            f"In LaTeX these {'need both columns of the page' if needed else 'are wider than a page'}."
        )


def download_report(make: Callable[[], Report], key: str, label: str = "Download") -> None:
    """One button for all of a result's files. `make` is called only while its menu is open."""
    if menu := lazy_menu(label, ":material/download:", f"{key}:files"):
        with menu, guarded():
            report = make()
            if report.figure:
                arguments = (key, f"{key}:files")
                title = "Figure for print, as PDF or pgfplots…"
                st.button(
                    title, key=f"{key}:print", icon=":material/print:", on_click=open_printing, args=arguments
                )
            _tables(report, key)
            file_button(report, ".html", Look(), key, "Download as a web page")
            if report.origin.designs or report.origin.methods:
                file_button(report, ".bib", Look(), key, "BibTeX of the methods used")
            if commands := [text for name, text in report.origin.rows() if name == "Command"]:
                st.caption("Each file says how it was made. This command gives the same numbers:")
                st.code("\n".join(commands), "shell", wrap_lines=True)
    show_printing(make, key)


def download_table(frame: pd.DataFrame, name: str, key: str, origin: Origin | None = None) -> None:
    download_report(lambda: Report(name, frame, origin=origin or Origin()), key, "Download the table")
