"""Which stored sweep the page shows. Its id is in the URL, so a reload or a bookmark finds it again."""

from collections import Counter

import streamlit as st

from core.studies.sweep import store
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.wording import title
from pages.shell.frame import guarded
from pages.shell.text import plain


def choose(id: str | None) -> None:
    """Show this sweep from the next time the page is drawn; None is the newest."""
    st.session_state["sweep:id"] = id
    st.query_params.pop("run", None)
    if id is None:
        st.query_params.pop("sweep", None)
    else:
        st.query_params["sweep"] = id


def delete(id: str) -> None:
    with guarded():
        store.delete_sweep(id)
        st.session_state["sweep:deleted"] = id
        choose(None)


def _restore(id: str) -> None:
    with guarded():
        store.restore_sweep(id)
        choose(id)
    st.session_state.pop("sweep:deleted", None)


def _labels(sweeps: list[Sweep]) -> dict[str, str]:
    labels = {s.id: f"{title(s.plan)}, from {s.created.astimezone():%d %b %H:%M:%S}" for s in sweeps}
    uses = Counter(labels.values())
    return {id: label if uses[label] == 1 else f"{label} ({id})" for id, label in labels.items()}


def chosen_sweep() -> Sweep | None:
    """The page's title, with the list of stored sweeps beside it."""
    state, (sweeps, damaged) = st.session_state, store.list_sweeps()
    by_id, linked = {sweep.id: sweep for sweep in sweeps}, st.query_params.get("sweep")
    id = linked or next((each for each in (state.get("sweep:id"), *by_id) if each in by_id), None)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Sweep", anchor=False, width="content")
        if sweeps:
            state["sweep:list"] = id if id in by_id else None
            st.selectbox(
                "Stored sweeps",
                list(by_id),
                index=None if id not in by_id else 0,
                format_func=_labels(sweeps).__getitem__,
                key="sweep:list",
                on_change=lambda: choose(state["sweep:list"]),
                label_visibility="collapsed",
                placeholder="Choose a stored sweep",
            )
    if deleted := state.get("sweep:deleted"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("The sweep was deleted.", width="content")
            st.button("Undo", icon=":material/undo:", on_click=_restore, args=(deleted,))
    for item in damaged:
        if item.file.name != id:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(plain(item.reason))
                st.button(
                    "Delete it",
                    key=f"sweep:damaged:{item.file.name}",
                    on_click=delete,
                    args=(item.file.name,),
                )
    for other in sweeps:
        if other.id != id and other.is_running():
            label = f"Also running: {plain(title(other.plan))}"
            st.button(
                label,
                key=f"sweep:other:{other.id}",
                type="tertiary",
                icon=":material/progress_activity:",
                on_click=choose,
                args=(other.id,),
            )
    if id is None:
        return None
    sweep = store.open_sweep(id)
    state["sweep:id"] = id
    if not linked:
        st.query_params["sweep"] = id
    return sweep
