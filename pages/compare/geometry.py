"""The Geometry view: the designs' points on common axes, their distances and their spectra."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from core.analysis.metrics import user_views
from core.channels import SCMA_CHANNELS, LinkSettings
from core.figures.panels import Panels
from core.figures.points import add_points, dimensions, reach_of
from core.figures.spectra import spectra
from core.figures.styles import Style
from core.methods.recipes import parent_of
from core.methods.settings import TARGET_BER
from core.model.constellation import Codebook, Design
from core.reports.origin import Origin
from core.reports.report import Report
from core.reports.web_page import plot, tag
from core.studies import standing
from core.studies.ranking.needs import aim
from core.studies.systems import System, graph_to_suit, separation
from pages.compare.tasks import beko_button
from pages.figures.plot import draw
from pages.shell import controls, jobs
from pages.shell.text import plain
from pages.widgets.controls import design_input, group_input
from pages.widgets.design_view import improve_buttons, save_button
from pages.widgets.downloads import download_design, download_report
from pages.widgets.scene import Scene
from pages.widgets.tables import metrics_frame, show_metrics

_MOST_DIMENSIONS = 3
_ROOM, _LEAST_PANEL = 900, 95  # pixels: the page's width at 1280×720, and the least width of a plot
_LEAST_HEIGHT = 130  # stacked cards are wide enough for plots of this size
_STYLE = """<style>
.st-key-cards > div {{ flex: 0 0 calc((100% + 1rem) / {across} - 1.01rem) !important; min-width: 0; }}
@media (max-width: 1000px) {{ .st-key-cards > div {{ flex-basis: 100% !important; }} }}
</style>"""


def _side_by_side(designs: Sequence[Design], styles: Sequence[Style]) -> None:
    """A card for each design with three of its dimensions. In a narrow window they stack."""
    views = [user_views(design)[0] for design in designs]
    with st.sidebar:
        first = group_input("Dimensions", max(map(len, views)), _MOST_DIMENSIONS, "dimensions")
    count, reach = min(_MOST_DIMENSIONS, max(map(len, views)) - first), reach_of(*views)
    across = min(len(designs), _ROOM // (count * _LEAST_PANEL), 4)
    size = min(210, _ROOM // (across * count) - 20)
    st.html(_STYLE.format(across=across))
    cards = st.container(horizontal=True, key="cards")
    for number, (design, points, style) in enumerate(zip(designs, views, styles, strict=True)):
        panels = Panels([count], size, gap=0.04)
        panels.stack = False
        panels.layout.update(height=max(size, _LEAST_HEIGHT) + 50, margin={"l": 25, "r": 2, "t": 24, "b": 26})
        for panel in range(count):
            if first + panel >= len(points):
                panels.hide(panel)
                continue
            labels = "index" if design.m <= (16 if size >= 180 else 8 if size >= 120 else 0) else ""
            trace = add_points(panels, panel, points[first + panel], style, reach, labels)
            trace["marker"]["size"] = max(4, trace["marker"]["size"] - (3 if size < 180 else 0))
            panels.note(panel, f"Dimension {first + panel + 1}", 0.5, 1, xanchor="center", yanchor="bottom")
            panels.x(panel)["nticks"] = panels.y(panel)["nticks"] = 4
            panels.y(panel)["showticklabels"] = panel == 0
        with cards.container(border=True, gap=None):
            st.markdown(f"**{plain(design.name)}**")
            draw(panels, f"Points of {design.name}", key=f"card:{number}", origin=Origin([design]))


def _subject_input(scene: Scene, picked: Sequence[Design]) -> int:
    designs = scene.designs
    improved = max((n for n, design in enumerate(designs) if parent_of(design) is not None), default=0)
    subject = design_input("Improve, save or download", designs, "subject", improved)
    with st.sidebar.container(horizontal=True):
        improve_buttons(designs[subject], "compare", picked, scene.link)
        save_button(designs[subject], "compare")
        download_design(designs[subject], "subject")
        beko_button(designs[subject], picked)
    return subject


def _web_figures(scene: Scene) -> Iterator[str]:
    """The figures of this view, for its web page. A codebook shows its first user."""
    styles = [*scene.styles.values()]
    for design, style in zip(scene.designs, styles, strict=True):
        points = plot(dimensions(user_views(design)[0], style), f"Points of {design.name}")
        yield tag("h2", design.name) + points
    yield tag("h2", "Distance spectra") + plot(spectra(scene.designs, styles), "Distance spectra")


def _standing(scene: Scene, subject: int) -> None:
    """The sentence and the table. Beside a codebook, all users count together, on each channel of SCMA."""
    subject, measure = scene.other_than_reference(subject), standing.one_user
    if any(isinstance(design, Codebook) for design in scene.designs):
        links, system = [*map(LinkSettings, SCMA_CHANNELS)], System(graph_to_suit(scene.designs))
        scene, measure = replace(scene, links=links, target=TARGET_BER, system=system), standing.all_users
    with st.spinner("Measuring the distances…"):
        texts, otherwise = measure(scene.designs, subject, scene.reference)
    job = jobs.start_each("geometry", scene.needs.tasks, scene.needs.seconds)

    def view() -> None:
        rows = scene.needs.rows(job.progress)
        sentence = scene.headline(rows, aim(scene.link, scene.target, scene.system), subject)
        if len(scene.designs) == 1:
            st.markdown(f"{sentence} Pick a second design above, or add Beko's in the sidebar.")
        else:
            st.markdown(sentence if "power" in sentence else f"**{plain(otherwise)}**")
        columns = {f"Eb/N0 {at}": row for at, row in zip(scene.places, rows, strict=True) if any(row)}
        scene.show_table("Design", texts | {title: scene.gains(row) for title, row in columns.items()})

    def report() -> Report:
        columns = dict(zip(scene.places, scene.needs.rows(job.progress), strict=True))
        summary, every = scene.numbers(columns), metrics_frame(scene.designs)
        summary = summary.join(every[["K", "M", "MED", "MPD", "Diversity"]])
        if scene.system:
            codebooks = (standing.mapped(design, scene.system.graph) for design in scene.designs)
            summary["Superimposed MED"] = [codebook and separation(codebook) for codebook in codebooks]
        reference = scene.names[scene.reference]
        note = f"Eb/N0 is {aim(scene.link, scene.target, scene.system)}. Gains are over {reference}."
        name, figures = f"Comparison, {scene.origin.subject}", partial(_web_figures, scene)
        return Report(name, every, summary, origin=scene.origin, note=note, more=figures)

    job.watch_each("Computing the Eb/N0 that each design needs…", view)
    with st.sidebar:
        download_report(report, "compare", "Download the comparison")


def show_geometry(scene: Scene, picked: Sequence[Design]) -> None:
    designs, styles = scene.designs, [*scene.styles.values()]

    def spectrum() -> None:
        draw(spectra(designs, styles), "Distance spectra", origin=Origin(designs))
        st.caption(
            "Each curve counts the pairs of points that lie this close or closer, so it starts at the "
            "design's MED or MPD. A curve that starts further right and rises more slowly is better."
        )

    with st.container():
        _standing(scene, _subject_input(scene, picked))
    parts = {
        "Points": lambda: _side_by_side(designs, styles),
        "Spectra": spectrum,
        "All metrics": lambda: show_metrics(designs),
    }
    controls.views(parts, "show")
    st.caption(standing.cautions(designs))
