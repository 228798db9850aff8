"""The list of saved designs: open, rename, delete and undo."""

import streamlit as st

from core.store.library import MAX_NAME_LENGTH, Entry, Library
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets.design_view import show_design


def _title(entry: Entry) -> str:
    return f"{entry.design.name} · {entry.saved.astimezone():%d %b %Y, %H:%M:%S}"


def _choose(label: str, entries: list[Entry], key: str) -> Entry:
    by_id = {entry.id: entry for entry in entries}
    titles = {
        id: f"{len(entries) - number}. {_title(entry)}" for number, (id, entry) in enumerate(by_id.items())
    }
    ids, last = list(by_id), st.session_state.get(key)
    st.session_state[key] = st.selectbox(
        label, ids, ids.index(last) if last in ids else 0, titles.__getitem__
    )
    return by_id[st.session_state[key]]


def _restore(library: Library, id: str) -> None:
    library.restore(id)
    st.session_state["saved:chosen"] = id
    st.rerun()


def show_saved() -> None:
    library = Library()
    for item in library.damaged():
        st.warning(plain(f"The file {item.file.name} cannot be opened, and is left as it is. {item.reason}"))
    deleted = library.deleted()
    for gone in (entry for entry in deleted if entry.id == st.session_state.get("saved:deleted")):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"Deleted {plain(gone.design.name)}.", width="content")
            if st.button("Undo", icon=":material/undo:"):
                _restore(library, gone.id)
    if entries := library.entries():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            entry = _choose("Saved design", entries, "saved:chosen")
            name = st.text_input(
                "Name",
                entry.design.name[:MAX_NAME_LENGTH],
                MAX_NAME_LENGTH,
                key=f"name:{entry.id}:{entry.design.name}",
            )
            rename, delete = st.button("Rename"), st.button("Delete", icon=":material/delete:")
        with guarded():
            if rename:
                library.rename(entry.id, name)
            if delete:
                library.delete(entry.id)
                st.session_state["saved:deleted"] = entry.id
            if rename or delete:
                st.rerun()
        show_design(entry.design, "saved", saved=True)
    else:
        st.info("Nothing is saved yet. Press Save under any design, and it will be here after a restart too.")
    if deleted:
        with st.expander(f"Deleted designs ({len(deleted)})"):
            gone = _choose("Deleted design", deleted, "saved:to-restore")
            if st.button("Restore"):
                _restore(library, gone.id)
    st.caption(plain(f"Saved designs are kept in {library.folder}."))
