"""The list of saved designs: open, rename, delete and undo."""

import streamlit as st

from core.model.errors import InputError
from core.store.library import MAX_NAME_LENGTH, Entry, Library
from pages.shell import address, controls
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets import shelf
from pages.widgets.design_view import show_design


def _choose(label: str, key: str, entries: list[Entry]) -> Entry:
    by_id = {entry.id: entry for entry in entries}
    titles = {
        id: f"{len(entries) - place}. {entry.design.name} · {entry.saved.astimezone():%d %b %Y, %H:%M:%S}"
        for place, (id, entry) in enumerate(by_id.items())
    }
    return by_id[controls.choice(label, key, [*by_id], title=titles.__getitem__, pinned=True)]


def _rename(entry: Entry, field: str) -> None:
    with guarded():
        Library().rename(entry.id, shelf.catalogue().free_name(st.session_state[field], entry.design))


def _delete(entry: Entry) -> None:
    present = Library().delete(entry.id)
    address.write({"saved": None, "deleted": entry.id})
    if not present:
        raise InputError(f"“{entry.design.name}” was already deleted, in another tab.")


def _restore(id: str) -> None:
    Library().restore(id)
    address.write({"saved": id, "deleted": None})


def show_saved() -> None:
    library = Library()
    notices = st.container()  # always there, so that what follows keeps its place on the page
    for item in library.damaged():
        notices.warning(
            plain(f"The file {item.file.name} cannot be opened, and is left as it is. {item.reason}")
        )
    deleted = library.deleted()
    for gone in (entry for entry in deleted if entry.id == address.read("deleted", None)):
        with notices.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Deleted {plain(gone.design.name)}.", width="content")
            controls.action("Undo", gone.id, _restore, gone.id, icon=":material/undo:")
    if entries := library.entries():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            entry = _choose("Saved design", "saved", entries)
            old, field = entry.design.name[:MAX_NAME_LENGTH], f"name:{entry.id}:{entry.design.name}"
            with (
                st.form(f"{field}:form", border=False),
                st.container(horizontal=True, vertical_alignment="bottom"),
            ):
                st.text_input("Name", old, MAX_NAME_LENGTH, key=field, required=True)
                st.form_submit_button("Rename", on_click=_rename, args=(entry, field))
            controls.action("Delete", entry.id, _delete, entry, icon=":material/delete:")
        show_design(entry.design, "saved", saved=True)
    else:
        st.info("Nothing is saved yet. Press Save under any design, and it will be here after a restart too.")
    if deleted:
        with st.expander("Deleted designs"):
            gone = _choose("Deleted design", "restore", deleted)
            controls.action("Restore", gone.id, _restore, gone.id)
    st.caption(plain(f"Saved designs are kept in {library.folder}."))
