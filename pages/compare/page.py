"""Compare: any designs side by side."""

import streamlit as st

from core.methods.recipes import parent_of
from core.store.gallery import entry_title
from core.studies.comparison import profile
from pages.compare.points import MOST_DIMENSIONS, show_side_by_side
from pages.compare.spectra import spectra
from pages.compare.standing import cautions, standing
from pages.compare.tasks import beko_button, run_task
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell.frame import guarded
from pages.widgets import shelf
from pages.widgets.controls import design_input, group_input, qam_input
from pages.widgets.design_view import improve_buttons, save_button
from pages.widgets.downloads import download_design, download_table
from pages.widgets.picker import pick, remember_page
from pages.widgets.tables import metrics_frame, reference_input, show_metrics, show_table

EXAMPLE = [entry_title(name, 2, 16) for name in ("cccp", "beko")]

top, tasks = st.container(), st.container()
with tasks, guarded():
    run_task()
with top:
    picked = pick("Compare", "compare", EXAMPLE, lambda _: True)
if not picked:
    st.info("Pick two or more designs in the box above, or make one on the Design page.")
    st.stop()

with st.sidebar:
    designs = qam_input(picked)
    reference = reference_input(designs)
    first = group_input(
        "Dimensions", max(profile(d).metrics.k for d in designs), MOST_DIMENSIONS, "dimensions"
    )
    with st.container(horizontal=True):
        for address, title in (("error-rate", "Error rate"), ("scma", "SCMA")):
            if st.button(title, help="Simulates the designs picked here."):
                shelf.send(address, picked)
    st.divider()
    improved = max((n for n, design in enumerate(designs) if parent_of(design) is not None), default=0)
    subject = design_input("Improve, save or download", designs, "subject", improved)
    with st.container(horizontal=True):
        improve_buttons(designs[subject], "compare", picked)
        save_button(designs[subject], "compare")
        download_design(designs[subject], "subject")
        beko_button(designs[subject], picked)

sentence, table = standing(designs, reference, subject)
st.markdown(sentence if len(designs) > 1 else "Pick a second design above, or add Beko's in the sidebar.")
styles = styles_for(designs)
points, spectrum, figures = st.tabs(["Points", "Spectra", "All metrics"], key="show", bind="query-params")
if points.open:
    with points:
        show_side_by_side(designs, styles, first)
        show_table(table if len(designs) <= 5 else table.T, index=True)
if spectrum.open:
    with spectrum:
        draw(spectra(designs, styles), "Distance spectra")
        st.caption(
            "Each curve counts the pairs of points that lie this close or closer, so it starts at the "
            "design's MED or MPD. A curve that starts further right and rises more slowly is better."
        )
if figures.open:
    with figures:
        show_metrics(designs)
        download_table(metrics_frame(designs), "comparison", "compare")
st.caption(cautions(designs))
remember_page("compare", EXAMPLE)
