"""The list of saved designs: open, rename, delete and undo."""

import streamlit as st

from core.store.library import MAX_NAME_LENGTH, Entry, Library
from pages.shell import address, controls
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets.design_view import show_design


def _choose(label: str, key: str, entries: list[Entry]) -> Entry:
    by_id = {entry.id: entry for entry in entries}
    titles = {
        id: f"{len(entries) - place}. {entry.design.name} · {entry.saved.astimezone():%d %b %Y, %H:%M:%S}"
        for place, (id, entry) in enumerate(by_id.items())
    }
    return by_id[controls.choice(label, key, [*by_id], title=titles.__getitem__, pinned=True)]


def _delete(id: str) -> None:
    Library().delete(id)
    address.write({"saved": None, "deleted": id})


def _restore(id: str) -> None:
    Library().restore(id)
    address.write({"saved": id, "deleted": None})


def show_saved() -> None:
    library = Library()
    for item in library.damaged():
        st.warning(plain(f"The file {item.file.name} cannot be opened, and is left as it is. {item.reason}"))
    deleted = library.deleted()
    for gone in (entry for entry in deleted if entry.id == address.read("deleted", None)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Deleted {plain(gone.design.name)}.", width="content")
            controls.action("Undo", gone.id, _restore, gone.id, icon=":material/undo:")
    if entries := library.entries():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            entry = _choose("Saved design", "saved", entries)
            old = entry.design.name[:MAX_NAME_LENGTH]
            name = st.text_input("Name", old, MAX_NAME_LENGTH, key=f"name:{entry.id}:{old}")
            rename = st.button("Rename")
            controls.action("Delete", entry.id, _delete, entry.id, icon=":material/delete:")
        with guarded():
            if rename:
                library.rename(entry.id, name)
                st.rerun()
        show_design(entry.design, "saved", saved=True)
    else:
        st.info("Nothing is saved yet. Press Save under any design, and it will be here after a restart too.")
    if deleted:
        with st.expander(f"Deleted designs ({len(deleted)})"):
            gone = _choose("Deleted design", "restore", deleted)
            controls.action("Restore", gone.id, _restore, gone.id)
    st.caption(plain(f"Saved designs are kept in {library.folder}."))
