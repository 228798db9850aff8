"""Compare: any designs side by side."""

import streamlit as st

from core.model.constellation import Codebook
from core.store.gallery import entry_title
from core.studies.comparison import profile, verdict
from pages.compare.spectra import spectra
from pages.compare.tasks import beko_button, run_task
from pages.figures.plot import draw
from pages.figures.points import side_by_side
from pages.figures.styles import styles_for
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.widgets import shelf
from pages.widgets.design_view import improve_buttons, save_button
from pages.widgets.downloads import download_design, download_table
from pages.widgets.picker import pick
from pages.widgets.tables import for_download, metrics_frame, reference_input, show_gains, show_metrics

top, tasks = st.container(), st.container()
with tasks, guarded():
    run_task()
with top:
    designs = pick(
        "Compare",
        "compare",
        [entry_title(method, 2, 16) for method in ("cccp", "beko")],
        follow=lambda _: True,
    )
if not designs:
    st.info("Pick two or more designs above, or make one on the Design page.")
    st.stop()

by_name = {design.name: design for design in designs}
newest = max((n for n, design in enumerate(designs) if "from" in design.recipe), default=0)
with st.sidebar:
    subject = by_name[st.selectbox("Work on", list(by_name), newest)]
    with st.container(horizontal=True):
        beko_button(subject, designs)
        improve_buttons(subject, "compare", designs)
        save_button(subject, "compare")
        download_design(subject, "subject")
    reference = reference_input(designs)
    with st.container(horizontal=True):
        for address, title in (("error-rate", "Error rate"), ("scma", "SCMA")):
            if st.button(title, help="Simulate the designs picked here."):
                shelf.send(address, designs)

if len(designs) == 1:
    st.info(
        "Pick another design above, or add Beko in the sidebar, to see which is better for which channel."
    )
else:
    st.markdown(f"**{plain(verdict(designs))}**")
metrics = [profile(design).metrics for design in designs]
if len({(m.k, m.m) for m in metrics}) > 1:
    st.caption("These designs differ in K or M, so they do not carry the same bits on the same resources.")
if not all(m.full_diversity for m in metrics):
    st.caption(
        "A design without full diversity loses in fading however large its MPD, so no MPD gain is given."
    )
if any(isinstance(design, Codebook) for design in designs):
    st.caption("For a codebook the distances are the worst user's, and the pictures show the first user.")

few = len(designs) <= 3
if len(designs) > 1:
    with st.container() if few else st.expander(f"Gains over {plain(reference.name)}"):
        show_gains([design for design in designs if design is not reference], reference)

styles = styles_for(designs)
points, spectrum, figures = st.tabs(["Points", "Spectra", "All metrics"], key="show", bind="query-params")
if points.open:
    with points:
        most = max(m.k for m in metrics)
        groups = {f"{first + 1} to {min(first + 3, most)}": first for first in range(0, most, 3)}
        first = groups[st.selectbox("Dimensions", list(groups), width=160)] if most > 3 else 0
        draw(side_by_side(designs, styles, first), "Points on common axes")
if spectrum.open:
    with spectrum:
        draw(spectra(designs, styles), "Distance spectra")
        st.caption("A curve starts at the design's MED or MPD. Further right and lower is better.")
if figures.open:
    with figures:
        show_metrics(designs)
        download_table(for_download(metrics_frame(designs)), "comparison", "compare")
