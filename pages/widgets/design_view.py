"""One design wherever it appears: its figures, its points, and what can be done with it."""

from collections.abc import Sequence

import streamlit as st

from core.analysis.metrics import user_views
from core.channels import LinkSettings
from core.figures.points import MOST_DIMENSIONS, dimensions
from core.model.constellation import Codebook, Constellation, Design
from core.reports.origin import Origin
from core.store.library import MAX_NAME_LENGTH
from core.store.recent import fingerprint
from core.studies.comparison import profile
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell.frame import guarded
from pages.shell.text import figure, plain
from pages.terms import TERMS
from pages.widgets import shelf
from pages.widgets.downloads import download_design


def headline(design: Design) -> None:
    """MED, MPD and diversity."""
    metrics = profile(design).metrics
    with st.container(horizontal=True):
        st.metric("MED, which counts in AWGN", figure(metrics.med), help=TERMS["MED"])
        st.metric("MPD, which counts in fading", figure(metrics.mpd), help=TERMS["MPD"])
        st.metric("Diversity", f"{metrics.diversity} of {metrics.k}", help=TERMS["Diversity"])


def chosen_user(design: Design, key: str) -> int:
    """The number, from 1, of the user whose points are drawn."""
    if not isinstance(design, Codebook):
        return 1
    st.caption(
        f"This codebook has {design.users} users on {design.resources} resources. Its MED and MPD are those "
        "of the worst user."
    )
    return st.selectbox("User", range(1, design.users + 1), key=f"{key}:user", width=120)


def show_points(design: Design, key: str, height: int = 330, user: int | None = None) -> None:
    points = user_views(design)[(user or chosen_user(design, key)) - 1]
    draw(
        dimensions(points, styles_for([design])[0], height),
        "Points in each dimension",
        key=f"{key}:points",
        origin=Origin([design]),
    )
    if len(points) > MOST_DIMENSIONS:
        st.caption(f"These are the first {MOST_DIMENSIONS} of {len(points)} dimensions.")


def improve_buttons(
    design: Design, key: str, beside: Sequence[Design] = (), link: LinkSettings | None = None
) -> None:
    """Each opens Compare, which does the work and puts the result beside the original."""
    for task, label in (("polish", "Polish"), ("labels", "Optimise labels")):
        if isinstance(design, Constellation) and st.button(label, key=f"{key}:{task}", help=TERMS[label]):
            st.session_state["compare:task"] = (task, shelf.keep(design))
            shelf.send("compare", beside or [design], "Geometry", link)


def _save(design: Design, field: str) -> None:
    """Save under the name in `field`, and show the design by that name wherever it is picked."""
    with guarded():
        lists = {picker: shelf.picked(picker) for picker in shelf.PICKERS.values()}  # by their names so far
        saved = shelf.save(design, st.session_state[field])
        for picker, designs in lists.items():
            if design.name in [other.name for other in designs]:
                shelf.choose(picker, [saved if other.name == design.name else other for other in designs])
        st.session_state["saves"] = st.session_state.get("saves", 0) + 1
        st.toast(f"Saved as “{plain(saved.name)}”. You will find it in every picker and on the Files page.")


def save_button(design: Design, key: str) -> None:
    """Asks for a name, and keeps the design for good."""
    key = f"{key}:save:{st.session_state.get('saves', 0)}"  # a new key closes the popover
    with st.popover("Save", icon=":material/save:", key=key), st.form(f"{key}:form", border=False):
        field = f"{key}:{fingerprint(design)}:{design.name}"
        st.text_input(
            "Name", design.name[:MAX_NAME_LENGTH], MAX_NAME_LENGTH, key=field, required=True, width=320
        )
        st.caption(
            "A saved design is kept for good, while old unsaved ones make way for new work.", width=320
        )
        st.form_submit_button("Save", type="primary", on_click=_save, args=(design, field))


def actions(
    design: Design,
    key: str,
    beside: Sequence[Design] = (),
    saved: bool = False,
    link: LinkSettings | None = None,
) -> None:
    """The row of buttons under a constellation or a codebook.

    The designs `beside` it go along to the other pages, which open on `link`.
    """
    company = [shelf.catalogue().as_saved(design), *beside]
    with st.container(horizontal=True):
        alone = isinstance(design, Constellation)
        if st.button("Compare", key=f"{key}:compare", type="primary"):
            shelf.send("compare", company, "Geometry", link if alone else None)
        if alone and st.button("Error rate", key=f"{key}:error-rate"):
            shelf.send("compare", company, "Error rate", link)
        if st.button("SCMA", key=f"{key}:scma"):
            shelf.send("scma", company, "Ranking", None if alone else link)
        improve_buttons(design, key)
        if not saved:
            save_button(design, key)
        download_design(design, key)


def show_design(design: Design, key: str, saved: bool = False) -> None:
    facts, points = st.columns([2, 3], gap="medium")
    with facts:
        st.subheader(plain(design.name), anchor=False)
        headline(design)
        actions(design, key, saved=saved)
        st.caption("The distances and the plots are those of the points scaled to a mean energy of 1.")
        user = chosen_user(design, key)
    with points:
        show_points(design, key, 280, user)
