"""Which stored sweep the page shows. Its id is in the address, so a reload or a bookmark finds it again."""

from collections import Counter

import streamlit as st

from core.model.errors import InputError
from core.studies.sweep import store
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.wording import title
from pages.shell import address, controls
from pages.shell.text import plain


def choose(id: str | None) -> None:
    """Show this sweep from the next time the page is drawn; None is the newest."""
    address.write({"sweep": id, "run": None, "deleted": None})


def delete(id: str) -> None:
    present = store.delete_sweep(id)
    address.write({"sweep": None, "run": None, "deleted": id})
    if not present:
        raise InputError("That sweep was already deleted, in another tab or a terminal.")


def _restore(id: str) -> None:
    store.restore_sweep(id)
    choose(id)


def _labels(sweeps: list[Sweep]) -> dict[str, str]:
    labels = {s.id: f"{title(s.plan)}, from {s.created.astimezone():%d %b %H:%M:%S}" for s in sweeps}
    uses = Counter(labels.values())
    return {id: label if uses[label] == 1 else f"{label} ({id})" for id, label in labels.items()}


def chosen_sweep() -> Sweep:
    """The page's title, with the list of stored sweeps beside it. The example is the last of them."""
    sweeps, damaged = store.list_sweeps()
    labels = _labels(sweeps) | {store.EXAMPLE: title(store.open_sweep(store.EXAMPLE).plan)}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Sweep", anchor=False, width="content")
        id = controls.choice(
            "Stored sweeps",
            "sweep",
            [*labels],
            title=labels.__getitem__,
            pinned=True,
            on_change=lambda: address.write({"run": None}),
            label_visibility="collapsed",
        )
        if gone := _labels(store.deleted_sweeps()):
            with st.popover(f"Deleted ({len(gone)})", icon=":material/delete:"):
                for each, label in gone.items():
                    controls.action(f"Restore {plain(label)}", each, _restore, each, type="tertiary")
    if deleted := address.read("deleted", None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("The sweep was deleted.", width="content")
            controls.action("Undo", deleted, _restore, deleted, icon=":material/undo:")
    for item in damaged:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(item.reason))
            controls.action("Delete it", item.file.name, delete, item.file.name)
    for other in (sweep for sweep in sweeps if sweep.id != id and sweep.is_running()):
        label = f"Also running: {plain(title(other.plan))}"
        controls.action(
            label, other.id, choose, other.id, type="tertiary", icon=":material/progress_activity:"
        )
    return store.open_sweep(id)
