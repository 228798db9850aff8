"""Files and saved designs: bring a design in, and keep it."""

import streamlit as st

from core.files import READABLE, read_bytes
from core.model.constellation import Design
from core.model.errors import InputError
from pages.files.reading import open_file, refused
from pages.files.saved import show_saved
from pages.shell import address, controls
from pages.shell.text import plain
from pages.widgets import shelf
from pages.widgets.design_view import show_design
from pages.widgets.recent import show_recent

EXAMPLE = "bits, x1, x2\n00, 1+1i, 1-1i\n01, 1-1i, -1-1i\n11, -1-1i, -1+1i\n10, -1+1i, 1+1i"


def take(key: str) -> None:
    """Hold what was given apart from its widget, which a change of page would empty."""
    given = st.session_state[key]
    if isinstance(given, str):
        st.session_state["files:given"] = (
            (given.encode(errors="replace"), "Pasted points") if given.strip() else None
        )
    else:
        st.session_state.update({"files:given": given and (given.getvalue(), given.name), "files:text": ""})


def close() -> None:
    st.session_state.update({"files:given": None, "files:text": ""})
    address.write({"design": None})


def paste_example() -> None:
    st.session_state["files:text"] = EXAMPLE
    take("files:text")


def paste_box(label: str, height: int) -> None:
    st.text_area(
        label,
        key="files:text",
        on_change=take,
        args=("files:text",),
        placeholder=EXAMPLE,
        height=height,
        persist_state="session",
    )


def invite() -> None:
    left, right = st.columns(2)
    with left:
        st.file_uploader(
            "A constellation or a codebook, in a table, a workbook, a MATLAB or NumPy file or a script",
            key="files:upload",
            on_change=take,
            args=("files:upload",),
            help="The file stays on this computer, and a script is never run. These formats are read:\n"
            + "".join(f"\n- {plain(title)}" for title in READABLE.values()),
        )
        st.button("See how the example is read", on_click=paste_example)
    with right:
        paste_box("Or paste a table, a script or a console's output, then click outside the box", 150)
    show_design(read_bytes(EXAMPLE.encode(), "The example in the box").design, "example")


def _found(reference: str) -> Design:
    if design := shelf.find(reference):
        return design
    raise InputError("That design is not among the recent or saved ones on this computer.")


def show_opened() -> None:
    """A file replaces the upload box, so that its design or its question is on the first screen."""
    given = st.session_state.get("files:given")
    design = None if given else address.read("design", None, _found, "the example")
    if not given and not design:
        return invite()
    with (toolbar := st.container(horizontal=True, vertical_alignment="center")):
        st.button("Open another file", icon=":material/arrow_back:", on_click=close)
    if given:
        design = open_file(given[0], given[1], toolbar)
    if given and st.session_state.get("files:text"):
        place = (
            st.container() if refused() else toolbar.popover("Edit the pasted text", icon=":material/edit:")
        )
        with place, st.container(width=640):
            paste_box("Change the text, then click outside the box", 260)
    address.write({"design": shelf.reference(design) if design else None})
    if design:
        show_design(design, "file")


def show_recent_work() -> None:
    if not show_recent(40):
        st.info("Your recent designs, comparisons, simulations and sweeps will be listed here.")


st.title("Files and saved designs", anchor=False)
controls.views({"Open a file": show_opened, "Saved designs": show_saved, "Recent work": show_recent_work})
