"""Files and saved designs: bring a design in, and keep it."""

import streamlit as st

from pages.files.reading import open_file
from pages.files.saved import show_saved
from pages.shell.text import plain
from pages.widgets.design_view import show_design

EXAMPLE = "bits, x1, x2\n00, 1+1i, 1-1i\n01, 1-1i, -1-1i\n11, -1-1i, -1+1i\n10, -1+1i, 1+1i"


def take(key: str) -> None:
    """Hold what was given apart from its widget, which a change of page would empty."""
    given = st.session_state[key]
    if isinstance(given, str):
        st.session_state["files:given"] = (given.encode(), "Pasted points") if given.strip() else None
    else:
        st.session_state["files:given"] = (given.getvalue(), given.name) if given else None


def close() -> None:
    st.session_state.update({"files:given": None, "files:text": ""})


def paste_example() -> None:
    st.session_state["files:text"] = EXAMPLE
    take("files:text")


st.title("Files and saved designs", anchor=False)
opening, saved = st.tabs(["Open a file", "Saved designs"], key="list", bind="query-params")
if opening.open:
    with opening:
        left, right = st.columns(2)
        left.file_uploader(
            "A constellation or a codebook", key="files:upload", on_change=take, args=("files:upload",)
        )
        left.caption(
            "JSON, CSV or other text, Excel, MATLAB, NumPy or AFF3CT. The file stays on this computer."
        )
        right.text_area(
            "Or paste the points, then click outside the box",
            key="files:text",
            on_change=take,
            args=("files:text",),
            placeholder=EXAMPLE,
            persist_state="session",
        )
        if not (given := st.session_state.get("files:given")):
            right.button("Try an example", on_click=paste_example)
        else:
            left.button(
                f"Close {plain(given[1][:60])}", icon=":material/close:", on_click=close, type="tertiary"
            )
            if design := open_file(*given):
                show_design(design, "file")
if saved.open:
    with saved:
        show_saved()
