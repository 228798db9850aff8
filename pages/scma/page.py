"""SCMA: which design is best when several users share the resources?"""

from collections.abc import Callable

import streamlit as st

from core.channels import LinkSettings
from core.channels.catalogue import scma_channels
from core.links.detectors import DETECTORS
from core.model.constellation import Codebook, Design, is_power_of_two
from core.model.graph import GRAPHS, format_graph, parse_graph
from core.studies.comparison import usual_reference
from core.studies.systems import System, absent_rivals, cautions, graph_to_suit, rivals
from pages.scma import structure, views
from pages.scma.designing.views import show_designing
from pages.shell import controls
from pages.shell.text import plain
from pages.terms import TERMS
from pages.widgets import picker, shelf
from pages.widgets.controls import design_input
from pages.widgets.error_view import show_error_rates
from pages.widgets.information_view import show_information
from pages.widgets.link import link_input
from pages.widgets.ranking_view import show_ranking
from pages.widgets.scene import Scene, fitting
from pages.widgets.simulation import runs_input, target_input

KEY, EXAMPLE = shelf.PICKERS["scma"], [shelf.gallery_design("cccp", 2, 4)]
VIEWS = RANKING, ERROR_RATE, DESIGNING = "Ranking", "Error rate", "Design codebooks"
AUTOMATIC, OWN = "To suit the design", "My own"


def suits(design: Design) -> bool:
    return is_power_of_two(design.m) and (isinstance(design, Codebook) or (design.k == 2 and design.m <= 16))


def graph_input() -> str | None:
    titles = {name: "{1} users on {0} resources".format(*graph.shape) for name, graph in GRAPHS.items()}
    titles, about = {AUTOMATIC: AUTOMATIC, **titles, OWN: OWN}, TERMS["Factor graph"]
    choice = controls.choice("Factor graph", "graph", [*titles], title=titles.__getitem__, help=about)
    text = format_graph(GRAPHS.get(choice, GRAPHS["4x6"]))
    if choice == OWN:
        label = "One row of 0s and 1s for each resource"
        text = controls.text(label, "matrix", text, st.text_area, height=130, max_chars=40_000, help=about)
    return None if choice == AUTOMATIC else text


def system_input(graph: str | None) -> System:
    """Constellations go on the graph of the first codebook, if there is one, so that the loads are alike."""
    chosen = graph and format_graph(parse_graph(graph))  # a wrong graph is reported once, not for each design
    if (own := graph_to_suit(picked)) and chosen not in (None, own):
        st.info(
            "All designs are placed on the factor graph of the first codebook, not on the one that you chose."
        )
    with st.sidebar.expander("Detector"):
        about = "\n\n".join(f"**{name}.** {kind.description}" for name, kind in DETECTORS.items())
        detector = controls.choice("Detector", "detector", [*DETECTORS], help=about)
        rounds = controls.number("MPA iterations", "iterations", 6, 1, 20, st.slider, help=TERMS["MPA"])
    return System(own or chosen, rounds, detector)


def compare(show: Callable[[Scene], None]) -> None:
    """Draw the controls that the ranking and the error rates share, and then one of these views."""
    with link_row:
        link = link_input(LinkSettings("uplink"), channels=scma_channels())
    with st.sidebar:
        compared = controls.switch("Add the baselines", "rivals", True, help=TERMS["SCMA baselines"])
        target = target_input(link, "scma-target", System())
    system, more = system_input(graph), rivals(picked) if compared and picked else []
    with st.spinner("Searching for each user's phase rotation…"):
        designs = fitting([*picked, *more][: shelf.MOST_PICKED], link, system, len(picked))
    if not designs:
        st.info("In the box above, pick a codebook, or a constellation that fits the factor graph.")
        return
    reference = usual_reference(designs)
    if controls.open_view(VIEWS) == ERROR_RATE:
        reference = design_input("Measure gains from", designs, "reference", reference)
    show(scene := Scene(designs, [link], target, reference, system))
    notes = [absent_rivals(designs)] if compared and len(designs) < shelf.MOST_PICKED else []
    st.caption(plain(" ".join([*notes, *cautions(scene.sent[0])])))
    picker.remember_page("scma", EXAMPLE)


def error_rates(scene: Scene) -> None:
    def one() -> int:
        """The design of a part that shows only one."""
        return design_input("Design shown", scene.designs, "shown")

    runs = runs_input(scene)
    parts = {
        "Error rate": lambda: show_error_rates(scene, runs),
        "Each user": lambda: views.each_user(scene.sent[0][number := one()], runs[0][number]),
        "Information": lambda: show_information(scene),
        "Iterations": lambda: views.iterations(scene, number := one(), runs[0][number].settings),
        "Factor graph": lambda: structure.graph(scene.designs[number := one()], scene.sent[0][number]),
        "Codebooks": lambda: structure.codebooks(scene.sent[0][one()].codebook),
        "Superimposed points": lambda: structure.sums(
            link := scene.sent[0][one()], scene.styles[link.design.name]
        ),
    }
    controls.views(parts, "part")


picked = picker.held(KEY, EXAMPLE, suits)
picker.show_heading("SCMA", KEY, picked)
link_row = picker.link_row()
with st.sidebar:
    graph = graph_input()
controls.views(
    {
        RANKING: lambda: compare(lambda scene: show_ranking(scene, KEY)),
        ERROR_RATE: lambda: compare(error_rates),
        DESIGNING: lambda: show_designing(graph or graph_to_suit(picked) or "4x6", link_row),
    }
)
