"""Download buttons; each file is made only when it is asked for."""

from functools import partial

import pandas as pd
import streamlit as st

from core.files import writable, write_bytes
from core.files.names import safe_filename
from core.files.tables import TABLE_FORMATS, table_bytes
from core.model.constellation import Design
from core.model.errors import InputError
from pages.shell.text import plain

_SURELY_SMALL = 20_000  # coordinates that every format can hold within the limit on files


def download_design(design: Design, key: str) -> None:
    """The menu is filled only while it is open, because its many buttons would slow every rerun."""
    menu = st.popover("Download", icon=":material/download:", key=f"{key}:download", on_change="rerun")
    if not menu.open:
        return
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


def download_table(frame: pd.DataFrame, name: str, key: str) -> None:
    with st.container(horizontal=True):
        for suffix, kind in TABLE_FORMATS.items():
            data, file = partial(table_bytes, frame, suffix), safe_filename(name, suffix)
            st.download_button(
                kind.title,
                data,
                file,
                kind.mime,
                f"{key}:{suffix}",
                on_click="ignore",
                icon=":material/download:",
            )
